// Numbers that never round.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>

#include <perturb/detail/platform.hpp>
#include <perturb/error.hpp>

namespace perturb {

/// How a construction rounds.
enum class Round {
  nearest,  ///< to the nearest double, ties to even
  integer,  ///< to the nearest integer, ties upward; from 2^53 on, where every double is one, like `nearest`
};

/// A big integer times a power of two: every double, and every sum and product of them. Values of up to
/// about 1,200 significant bits stay off the heap. No operation depends on the floating-point mode.
///
/// An operation throws `LimitExceeded` if its result would have over 2^33 bits, or would have its last bit
/// beyond 2^(±2^35).
class Exact {
 public:
  using Limb = detail::Limb;  ///< an unsigned word of 64 bits

  Exact() {}  // Not defaulted: Exact() would then clear the whole buffer.
  /// Throws `InvalidInput` for NaN and infinity.
  explicit Exact(double value);
  /// Any integer of up to 128 bits.
  template <detail::Integer I>
  Exact(I value) {
    const auto [low, high] = detail::magnitude_of(value);
    local_[0] = low;
    size_ = (value > I{}) - (value < I{});
    if constexpr (sizeof(I) > sizeof(Limb)) {
      local_[1] = high;
      trim(2, size_ < 0);
    }
  }
  /// magnitude * 2^exponent, negated on request. The least significant limb comes first.
  Exact(std::span<const Limb> magnitude, bool negative, int exponent);
  /// @{
  /// A value type.
  Exact(const Exact& other) { *this = other; }
  Exact(Exact&& other) noexcept { *this = std::move(other); }
  Exact& operator=(const Exact& other);
  Exact& operator=(Exact&& other) noexcept;
  /// @}
  ~Exact() { delete[] heap_; }

  /// -1, 0 or +1.
  int sign() const { return (size_ > 0) - (size_ < 0); }
  /// Rounded once. Infinite if too large.
  double to_double(Round mode = Round::nearest) const;

  /// @{
  /// Arithmetic and comparison never round.
  friend Exact operator+(const Exact& a, const Exact& b) { return sum(a, b, b.size_); }
  friend Exact operator-(const Exact& a, const Exact& b) { return sum(a, b, -b.size_); }
  friend Exact operator*(const Exact& a, const Exact& b);
  friend Exact operator+(const Exact& a) { return a; }
  friend Exact operator-(Exact a) {
    a.size_ = -a.size_;
    return a;
  }
  Exact& operator+=(const Exact& b) { return *this = *this + b; }
  Exact& operator-=(const Exact& b) { return *this = *this - b; }
  Exact& operator*=(const Exact& b) { return *this = *this * b; }
  friend bool operator==(const Exact& a, const Exact& b);
  /// @}

  /// *this / divisor, which must be representable; `divisor` is positive.
  Exact divided_exactly(unsigned divisor) const;

  /// @{
  /// a / b and the square root, cut to at least `bits` significant bits, with the last bit set if anything
  /// was cut. Rounding that to `bits - 2` bits or fewer therefore equals rounding the true value.
  /// Throw `InvalidInput` for a zero divisor and a negative radicand.
  friend Exact quotient(const Exact& a, const Exact& b, int bits);
  friend Exact root(const Exact& a, int bits);
  /// @}

  /// Every digit, as "-12" or "5*2^-70".
  friend std::string to_string(const Exact& a);

 private:
  static constexpr int local_capacity = 20;

  static Exact sum(const Exact& a, const Exact& b, int signed_size_of_b);
  int length() const { return size_ < 0 ? -size_ : size_; }
  const Limb* limbs() const { return heap_ != nullptr ? heap_ : local_; }
  Limb* limbs() { return heap_ != nullptr ? heap_ : local_; }
  Limb* reserve(std::int64_t length);
  void pad(const Exact& source, int length);
  void trim(int length, bool negative);

  // The value is limbs * 2^(64 exponent_), with the sign of size_. The first and last limbs are not zero.
  int size_ = 0;
  int exponent_ = 0;
  Limb* heap_ = nullptr;  // Owned. <memory> would add a tenth to the compile time of a user's predicate.
  Limb local_[local_capacity];
};

}  // namespace perturb
