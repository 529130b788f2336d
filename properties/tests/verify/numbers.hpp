// The number types of hand-made predicates.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>

#include <perturb/exact.hpp>

namespace perturb::candidates {

using detail::Int128;
using detail::Uint128;

/// A double with what Shewchuk's error bounds need: the permanent, and the roundings that a term suffers.
struct Tracked {
  double value = 0, permanent = 0;
  int roundings = 0;
  bool underflowed = false;

  Tracked(double x = 0) : value(x), permanent(std::abs(x)) {}
  Tracked(double x, double size, int count, bool lost)
      : value(x), permanent(size), roundings(count), underflowed(lost) {}

  friend Tracked operator-(const Tracked& a) { return {-a.value, a.permanent, a.roundings, a.underflowed}; }
  friend Tracked operator+(const Tracked& a, const Tracked& b) {
    const double sum = a.value + b.value;
    const int count = std::max(a.roundings, b.roundings);
    return {sum, count == 0 ? std::abs(sum) : a.permanent + b.permanent, count + 1,
            a.underflowed || b.underflowed};
  }
  friend Tracked operator-(const Tracked& a, const Tracked& b) { return a + -b; }
  friend Tracked operator*(const Tracked& a, const Tracked& b) {
    const double size = a.permanent * b.permanent;
    const bool lost = size < 0x1p-900 && a.permanent != 0 && b.permanent != 0;
    return {a.value * b.value, size, a.roundings + b.roundings + 1, lost || a.underflowed || b.underflowed};
  }
  Tracked& operator+=(const Tracked& b) { return *this = *this + b; }

  double bound() const { return roundings * 0x1.00001p-53 * permanent; }
};

/// About 106 bits, by Dekker's and Knuth's transformations.
struct DoubleDouble {
  double high = 0, low = 0;

  DoubleDouble(double x = 0, double rest = 0) : high(x), low(rest) {}
  static DoubleDouble sum(double a, double b) {
    const double s = a + b, taken = s - a;
    return {s, (a - (s - taken)) + (b - taken)};
  }
  friend DoubleDouble operator-(DoubleDouble a) { return {-a.high, -a.low}; }
  friend DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
    const DoubleDouble s = sum(a.high, b.high);
    return sum(s.high, s.low + a.low + b.low);
  }
  friend DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + -b; }
  friend DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
    const double p = a.high * b.high;
    return sum(p, std::fma(a.high, b.high, -p) + a.high * b.low + a.low * b.high);
  }
  DoubleDouble& operator+=(DoubleDouble b) { return *this = *this + b; }
};

/// Rounds each result to 64 bits, like the x87's extended precision but on any platform.
struct Extended {
  Exact value;

  Extended(double x = 0) : value(x) {}
  /// A double takes the first 53 bits, and the rest is rounded to 11. Numbers near the limits stay exact.
  explicit Extended(const Exact& x) : value(x) {
    const double head = x.to_double();
    if (!(std::abs(head) > 0x1p-900 && std::abs(head) < 0x1p1000)) return;
    const bool rounded_up_to_power =
        std::abs(head) == std::ldexp(1, std::ilogb(head)) && (x - Exact(head)).sign() * x.sign() < 0;
    const double unit = std::ldexp(1, std::ilogb(head) - 63 - (rounded_up_to_power ? 1 : 0));
    value = Exact(head) + Exact(std::nearbyint((x - Exact(head)).to_double() / unit) * unit);
  }
  explicit operator double() const { return value.to_double(); }
  friend Extended operator-(const Extended& a) { return Extended(-a.value); }
  friend Extended operator+(const Extended& a, const Extended& b) { return Extended(a.value + b.value); }
  friend Extended operator-(const Extended& a, const Extended& b) { return Extended(a.value - b.value); }
  friend Extended operator*(const Extended& a, const Extended& b) { return Extended(a.value * b.value); }
  Extended& operator+=(const Extended& b) { return *this = *this + b; }
};

/// Wraps around, without undefined behaviour.
struct Wrapping {
  Uint128 bits = 0;

  Wrapping(double x = 0) : bits(static_cast<Uint128>(static_cast<Int128>(x))) {}
  static Wrapping of(Uint128 bits) { return std::bit_cast<Wrapping>(bits); }
  friend Wrapping operator-(Wrapping a) { return of(-a.bits); }
  friend Wrapping operator+(Wrapping a, Wrapping b) { return of(a.bits + b.bits); }
  friend Wrapping operator-(Wrapping a, Wrapping b) { return of(a.bits - b.bits); }
  friend Wrapping operator*(Wrapping a, Wrapping b) { return of(a.bits * b.bits); }
  Wrapping& operator+=(Wrapping b) { return *this = *this + b; }
};

/// Exact, except that one subtraction was typed as an addition.
struct Mistyped {
  static inline int subtractions_before_typo = 0;
  Exact value;

  Mistyped(double x = 0) : value(x) {}
  explicit Mistyped(Exact x) : value(std::move(x)) {}
  friend Mistyped operator-(const Mistyped& a) { return Mistyped(-a.value); }
  friend Mistyped operator+(const Mistyped& a, const Mistyped& b) { return Mistyped(a.value + b.value); }
  friend Mistyped operator-(const Mistyped& a, const Mistyped& b) {
    return subtractions_before_typo-- == 0 ? a + b : a + -b;
  }
  friend Mistyped operator*(const Mistyped& a, const Mistyped& b) { return Mistyped(a.value * b.value); }
  Mistyped& operator+=(const Mistyped& b) { return *this = *this + b; }
};

}  // namespace perturb::candidates
