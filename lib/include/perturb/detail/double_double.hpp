// Intervals about a sum of two doubles (Dekker), which are narrow enough to round most constructions.
//
// For the library's own sources: it needs standard arithmetic, and no fused multiply-add.
#pragma once

#include <cmath>
#include <limits>
#include <optional>

#include <perturb/detail/platform.hpp>

namespace perturb::detail {

/// The reals within about `radius` of high + low, where |low| <= e |high| and e = 2^-53.
///
/// An operation computes the error of its leading term exactly. Its other terms, at most five, are each below
/// 4e times the size of the result, or of the operands of a sum. Rounding and adding them, and dropping those
/// of second order, loses less than 64 e^2 = 2^-100 of that size, and underflow less than 2^-1000. Each
/// radius is short by at most 2^-19 of itself, which `nearest` makes up for. An overflow leaves a part that
/// is not finite.
class DoubleDouble {
 public:
  DoubleDouble(double exact = 0) : high_(exact) {}

  /// a - b, exactly.
  static DoubleDouble difference(double a, double b) { return sum(a, -b, 0); }

  struct Nearest {
    double value;
    bool differs;  ///< no member of the interval equals `value`
  };
  /// The double to which all reals in the interval round, if they agree, after widening it by the relative
  /// error `share`. The default, which is the least allowed, covers the rounding of the sums below.
  std::optional<Nearest> nearest(double share = 0x1p-100) const {
    const double margin = 2 * radius_ + share * std::abs(high_);
    if (!(is_finite(high_) && high_ + (low_ + margin) == high_ && high_ + (low_ - margin) == high_))
      return std::nullopt;
    return Nearest{high_ + 0.0, std::abs(low_) > margin};
  }

  friend DoubleDouble operator-(const DoubleDouble& a) { return {-a.high_, -a.low_, a.radius_}; }
  PERTURB_INLINE friend DoubleDouble operator+(const DoubleDouble& a, const DoubleDouble& b) {
    const DoubleDouble leading = sum(a.high_, b.high_, 0);
    return sum(leading.high_, leading.low_ + (a.low_ + b.low_),
               a.radius_ + b.radius_ + 0x1p-100 * (std::abs(a.high_) + std::abs(b.high_)));
  }
  PERTURB_INLINE friend DoubleDouble operator-(const DoubleDouble& a, const DoubleDouble& b) {
    return a + -b;
  }
  PERTURB_INLINE friend DoubleDouble operator*(const DoubleDouble& a, const DoubleDouble& b) {
    const DoubleDouble leading = product(a.high_, b.high_);
    return corrected(leading.high_, leading.low_ + (a.high_ * b.low_ + a.low_ * b.high_),
                     std::abs(a.high_) * b.radius_ + a.radius_ * (std::abs(b.high_) + b.radius_));
  }
  friend DoubleDouble operator/(const DoubleDouble& a, const DoubleDouble& b) {
    if (!b.is_tight()) return unknown();
    const double quotient = a.high_ / b.high_;
    const DoubleDouble back = product(quotient, b.high_);
    const double remainder = a.high_ - back.high_ - back.low_ + a.low_ - quotient * b.low_;
    return corrected(quotient, remainder / b.high_,
                     (a.radius_ + std::abs(quotient) * b.radius_ + 0x1p-1000) / std::abs(b.high_));
  }
  friend DoubleDouble sqrt(const DoubleDouble& a) {
    if (!a.is_tight() || a.high_ < 0) return unknown();
    const double root = std::sqrt(a.high_);
    const DoubleDouble back = product(root, root);
    return corrected(root, (a.high_ - back.high_ - back.low_ + a.low_) / (2 * root),
                     (a.radius_ + 0x1p-1000) / root);
  }

 private:
  DoubleDouble(double high, double low, double radius) : high_(high), low_(low), radius_(radius) {}
  static DoubleDouble unknown() { return {0, 0, std::numeric_limits<double>::infinity()}; }
  bool is_tight() const { return std::abs(high_) > 0x1p20 * radius_ && is_finite(high_); }

  /// Knuth's exact sum.
  PERTURB_INLINE static DoubleDouble sum(double a, double b, double radius) {
    const double high = a + b, part_of_b = high - a;
    return {high, (a - (high - part_of_b)) + (b - part_of_b), radius};
  }
  /// Dekker's exact product.
  PERTURB_INLINE static DoubleDouble product(double a, double b) {
    const auto upper_half = [](double x) { return x * 0x8000001p0 - (x * 0x8000001p0 - x); };
    const double high = a * b, a1 = upper_half(a), a0 = a - a1, b1 = upper_half(b), b0 = b - b1;
    return {high, a1 * b1 - high + a1 * b0 + a0 * b1 + a0 * b0, 0};
  }
  /// Normalises leading + rest, where rest is far smaller, and adds one operation's error to the radius.
  PERTURB_INLINE static DoubleDouble corrected(double leading, double rest, double inherited) {
    const double high = leading + rest;
    return {high, rest - (high - leading), inherited + 0x1p-100 * std::abs(leading) + 0x1p-1000};
  }

  double high_, low_ = 0, radius_ = 0;
};

}  // namespace perturb::detail
