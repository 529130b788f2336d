// The oracle's numbers. They share nothing with `Exact`, which they judge.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <utility>

namespace perturb::detail {

/// mpz_class takes no `long long`, and its `long` may have 32 bits.
template <std::integral I>
mpz_class big_integer(I value) {
  using Long = std::conditional_t<std::is_signed_v<I>, long, unsigned long>;
  if constexpr (sizeof(I) <= sizeof(Long)) {
    return static_cast<Long>(value);
  } else {
    return (mpz_class(static_cast<Long>(value >> 32)) << 32) + static_cast<unsigned long>(value & 0xffffffff);
  }
}

/// mantissa * 2^exponent.
struct Dyadic {
  mpz_class mantissa;
  long exponent = 0;

  Dyadic() = default;
  Dyadic(mpz_class digits, long power) : mantissa(std::move(digits)), exponent(power) {}
  template <std::integral I>
  explicit Dyadic(I value) : mantissa(big_integer(value)) {}
  explicit Dyadic(double value) {
    if (value == 0) return;
    int power = 0;
    const auto digits = static_cast<std::int64_t>(std::frexp(value, &power) * 0x1p53);
    const int zeros = std::countr_zero(static_cast<std::uint64_t>(digits));
    mantissa = big_integer(digits >> zeros);
    exponent = power - 53 + zeros;
  }

  int sign() const { return sgn(mantissa); }
  long width() const { return static_cast<long>(mpz_sizeinbase(mantissa.get_mpz_t(), 2)); }
  /// A nonzero magnitude is in [2^(top - 1), 2^top).
  long top() const { return exponent + width(); }
  /// The value, correct to 52 bits.
  long double approximate() const {
    long power = 0;
    const long double head = mpz_get_d_2exp(&power, mantissa.get_mpz_t());
    return std::scalbln(head, power + exponent);
  }

  friend Dyadic operator*(const Dyadic& a, const Dyadic& b) {
    return {a.mantissa * b.mantissa, a.exponent + b.exponent};
  }
  friend Dyadic operator-(const Dyadic& a) { return {-a.mantissa, a.exponent}; }
  friend Dyadic operator+(const Dyadic& a, const Dyadic& b) { return aligned(a, b, mpz_add); }
  friend Dyadic operator-(const Dyadic& a, const Dyadic& b) { return aligned(a, b, mpz_sub); }

 private:
  static Dyadic aligned(const Dyadic& a, const Dyadic& b, void (*combine)(mpz_ptr, mpz_srcptr, mpz_srcptr)) {
    const long low_a = a.sign() != 0 ? a.exponent : b.exponent, low_b = b.sign() != 0 ? b.exponent : low_a;
    Dyadic result;
    result.exponent = std::min(low_a, low_b);
    mpz_ptr out = result.mantissa.get_mpz_t();
    const bool shift_a = low_a > low_b;
    mpz_mul_2exp(out, (shift_a ? a : b).mantissa.get_mpz_t(), std::abs(low_a - low_b));
    combine(out, shift_a ? out : a.mantissa.get_mpz_t(), shift_a ? b.mantissa.get_mpz_t() : out);
    return result;
  }
};

}  // namespace perturb::detail
