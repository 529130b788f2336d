// Intervals that leave the rounding mode alone.
#pragma once

#include <cmath>
#include <limits>

#include <perturb/detail/strict_math.hpp>

PERTURB_BEGIN_STRICT_MATH

namespace perturb {

/// The reals within `radius` of `middle`. The result of an operation contains the result on any members of
/// its operands. After an overflow the radius is infinite or NaN, and the interval claims nothing.
/// Needs rounding to nearest and subnormals; fused multiply-add is harmless.
struct Interval {
  double middle = 0;  ///< the best guess
  double radius = 0;  ///< not negative

  constexpr Interval() = default;
  /// With the default spread, the interval holds `centre` alone.
  constexpr explicit Interval(double centre, double spread = 0) : middle(centre), radius(spread) {}
  /// Implicit, so that formulas may use integer constants. Integers beyond 2^53 may round.
  template <detail::Integer I>
  constexpr Interval(I value) : middle(static_cast<double>(value)) {
    if (middle >= 0x1p53 || middle <= -0x1p53) radius = (middle < 0 ? -middle : middle) * 0x1p-53;
  }

  /// The sign of every member, or 0 if they may differ.
  int sign() const { return (middle > radius) - (-middle > radius); }
  /// @{
  /// Bounds on the members. The subtraction or addition rounds by at most 2^-53 (|middle| + radius), which
  /// `rounded` adds beforehand. Both are NaN or infinite after an overflow.
  double lower() const { return radius == 0 ? middle : middle - rounded(middle, radius).radius; }
  double upper() const { return radius == 0 ? middle : middle + rounded(middle, radius).radius; }
  /// @}

  /// The interval about a freshly rounded `value` whose operands' radii contribute `inherited`.
  /// Rounding `value` lost at most 2^-53 |value|, or 2^-1075 if it underflowed. The radius itself is computed
  /// from non-negative terms in under 12 operations: together they lose less than 2^-48 of it, and less than
  /// 2^-1000 to underflow.
  PERTURB_INLINE static Interval rounded(double value, double inherited) {
    return Interval(value, (inherited + std::abs(value) * 0x1p-53) * (1 + 0x1p-48) + 0x1p-1000);
  }

  /// @{
  /// Negation is exact. Sums inherit both radii.
  PERTURB_INLINE friend Interval operator+(const Interval& a) { return a; }
  PERTURB_INLINE friend Interval operator-(const Interval& a) { return Interval(-a.middle, a.radius); }
  PERTURB_INLINE friend Interval operator+(const Interval& a, const Interval& b) {
    return rounded(a.middle + b.middle, a.radius + b.radius);
  }
  PERTURB_INLINE friend Interval operator-(const Interval& a, const Interval& b) {
    return rounded(a.middle - b.middle, a.radius + b.radius);
  }
  /// @}
  /// (a + s)(b + t) - ab = at + s(b + t).
  PERTURB_INLINE friend Interval operator*(const Interval& a, const Interval& b) {
    return rounded(a.middle * b.middle,
                   std::abs(a.middle) * b.radius + a.radius * (std::abs(b.middle) + b.radius));
  }
  /// (a + s)/(b + t) - a/b = (s - (a/b) t)/(b + t). The two small terms make up for underflow in the quotient
  /// and in the product, which later steps would magnify.
  friend Interval operator/(const Interval& a, const Interval& b) {
    if (b.sign() == 0) return Interval(0, std::numeric_limits<double>::infinity());
    const double quotient = a.middle / b.middle;
    const double spread = a.radius + (std::abs(quotient) + 0x1p-1000) * b.radius + 0x1p-1000;
    return rounded(quotient, spread / (std::abs(b.middle) - b.radius));
  }
  /// The roots of the non-negative members: |sqrt(x) - sqrt(m)| = |x - m| / (sqrt(x) + sqrt(m)).
  friend Interval sqrt(const Interval& a) {
    if (a.sign() <= 0) return rounded(0, std::sqrt(std::abs(a.middle) + a.radius));
    const double root = std::sqrt(a.middle);
    return rounded(root, a.radius / root);
  }
  /// @{
  /// As the binary operators.
  Interval& operator+=(const Interval& b) { return *this = *this + b; }
  Interval& operator-=(const Interval& b) { return *this = *this - b; }
  Interval& operator*=(const Interval& b) { return *this = *this * b; }
  /// @}
};

}  // namespace perturb

PERTURB_END_STRICT_MATH
