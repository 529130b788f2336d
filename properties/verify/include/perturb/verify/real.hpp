// The numbers of reference formulas.
#pragma once

#include <compare>
#include <memory>
#include <utility>

#include <perturb/detail/platform.hpp>

namespace perturb {
namespace detail {
struct Ball;
}

/// A real number, computed to as many bits as it takes. It carries its own error bound, and a comparison is
/// never guessed: one that is too close, or a tie, throws a private exception on which the Verifier starts
/// the reference again with more bits or more infinitesimals. So a reference must not `catch (...)`.
class Real {
 public:
  /// @{
  /// Exactly that number, or 0.
  Real() : Real(0.0) {}
  Real(double value);
  template <detail::Integer I>
  Real(I value) : Real(integer(detail::magnitude_of(value), value < I{})) {}
  /// @}
  /// @{
  /// For the Verifier's own use.
  explicit Real(std::shared_ptr<const detail::Ball> ball) : ball_(std::move(ball)) {}
  const detail::Ball& ball() const { return *ball_; }
  /// @}

  /// -1 or +1.
  int sign() const;

  /// Throws `InvalidInput` for a negative radicand.
  friend Real sqrt(const Real& a);
  /// The magnitude.
  friend Real abs(const Real& a);

  /// @{
  /// As on real numbers.
  friend Real operator+(const Real& a, const Real& b);
  friend Real operator-(const Real& a);
  friend Real operator*(const Real& a, const Real& b);
  friend Real operator/(const Real& a, const Real& b);
  friend Real operator+(const Real& a) { return a; }
  friend Real operator-(const Real& a, const Real& b) { return a + -b; }
  Real& operator+=(const Real& b) { return *this = *this + b; }
  Real& operator-=(const Real& b) { return *this = *this - b; }
  Real& operator*=(const Real& b) { return *this = *this * b; }
  Real& operator/=(const Real& b) { return *this = *this / b; }
  friend std::strong_ordering operator<=>(const Real& a, const Real& b) { return (a - b).sign() <=> 0; }
  friend bool operator==(const Real& a, const Real& b) { return (a - b).sign() == 0; }
  /// @}

 private:
  static Real integer(detail::DoubleWord magnitude, bool negative);

  std::shared_ptr<const detail::Ball> ball_;
};

}  // namespace perturb
