// The rungs that use doubles. Each is written once for any `Code`: an object with a `shape` and an
// `evaluate<Number>(atom)` that runs the formula, taking each atom's value from `atom(node)`.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstdint>

#include <perturb/detail/shape.hpp>
#include <perturb/interval.hpp>

PERTURB_BEGIN_STRICT_MATH

namespace perturb::detail {

template <class Number>
PERTURB_INLINE Number atom_value(const Node& atom, const Number* x) {
  return atom.step == Step::difference ? x[atom.a] - x[atom.b] : x[atom.a];
}

struct Magnitude {
  double value = 0;

  Magnitude() = default;
  template <class T>
  explicit Magnitude(T number) : value(std::abs(static_cast<double>(number))) {}
  friend Magnitude operator-(Magnitude a) { return a; }
  friend Magnitude operator+(Magnitude a, Magnitude b) { return of(a.value + b.value); }
  friend Magnitude operator-(Magnitude a, Magnitude b) { return of(a.value + b.value); }
  friend Magnitude operator*(Magnitude a, Magnitude b) { return of(a.value * b.value); }

  static Magnitude of(double positive) {
    Magnitude result;
    result.value = positive;
    return result;
  }
};

/// A bound on the error of a value whose terms were each rounded at most k times, given its magnitude m.
///
/// In any rounding mode an operation multiplies its result by some 1 + d with |d| <= u = 2^-52, and fusing a
/// multiplication with an addition only removes a rounding. So the error is at most ((1 + u)^k - 1) M, where
/// M <= m (1 + u)^k is the true magnitude. An underflow, flushed to zero or not, adds under 2^-1021 to a
/// result whose magnitude is at least 2^-900, which acts like raising u by 2^-121. For k < 2^20 the total is
/// below (k + 2^-10) u m, which leaves room for the rounding of this product.
constexpr double error_bound(double roundings, double magnitude) {
  return (roundings + 1) * 0x1p-52 * magnitude;
}

/// The largest atom on each axis, which overestimates the others there. With these in place of the atoms, the
/// compiler can merge most steps of a magnitude.
class LargestAtoms {
 public:
  PERTURB_INLINE explicit LargestAtoms(double floor) : sizes_{floor, floor, floor, floor} {}

  /// Returns the atom's value. A NaN may escape.
  PERTURB_INLINE double add(const Node& atom, const double* x) {
    const double value = atom_value(atom, x);
    sizes_[atom.value % 4] = std::max(std::abs(value), sizes_[atom.value % 4]);
    in_use_[atom.value % 4] = true;
    return value;
  }
  PERTURB_INLINE Magnitude beside(const Node& atom) const { return Magnitude::of(sizes_[atom.value % 4]); }
  PERTURB_INLINE double overall() const {
    double size = sizes_[0];
    if (in_use_[1]) size = std::max(size, sizes_[1]);
    if (in_use_[2]) size = std::max(size, sizes_[2]);
    if (in_use_[3]) size = std::max(size, sizes_[3]);
    return size;
  }

 private:
  double sizes_[4];
  bool in_use_[4] = {};
};

/// What rung 1 found. An atom that is not finite makes the value infinite or NaN.
struct Rough {
  double value, largest_atom;
};

/// Rung 1: the sign, or 0 if unsure. Right in every floating-point mode; unsure if an atom is not finite.
template <class Code>
PERTURB_INLINE int filter_sign(const Code& code, const double* x, Rough& rough) {
  LargestAtoms largest(code.shape.floor);
  rough.value = code.template evaluate<double>([&](const Node& atom)
                                                   PERTURB_INLINE_LAMBDA { return largest.add(atom, x); });
  rough.largest_atom = largest.overall();
  const Magnitude magnitude = code.template evaluate<Magnitude>(
      [&](const Node& atom) PERTURB_INLINE_LAMBDA { return largest.beside(atom); });
  if (rough.largest_atom < code.shape.ceiling &&
      std::abs(rough.value) > error_bound(code.shape.roundings, magnitude.value)) [[likely]] {
    return 2 * (rough.value > 0) - 1;
  }
  return 0;
}

/// By its bits, because the unit may flush a difference to zero. False says nothing.
PERTURB_INLINE bool is_zero_atom(const Node& atom, const double* x) {
  return std::bit_cast<std::uint64_t>(x[atom.a]) ==
         (atom.step == Step::difference ? std::bit_cast<std::uint64_t>(x[atom.b]) : 0);
}

/// Rung 2.
template <class Code>
Interval interval_value(const Code& code, const double* x) {
  return code.template evaluate<Interval>([&](const Node& atom) PERTURB_INLINE_LAMBDA {
    return atom.step == Step::difference ? Interval::rounded(x[atom.a] - x[atom.b], 0) : Interval(x[atom.a]);
  });
}

/// A rounded value beside its magnitude. While `series_in_range` holds, magnitudes do not underflow, so a
/// magnitude of 0 proves that the value is exactly 0.
struct Estimate {
  double value = 0;
  Magnitude magnitude;

  Estimate() = default;
  Estimate(double number, Magnitude size) : value(number), magnitude(size) {}
  template <class T>
  explicit Estimate(T number) : value(static_cast<double>(number)), magnitude(number) {}
  friend Estimate operator-(Estimate a) { return {-a.value, a.magnitude}; }
  friend Estimate operator+(Estimate a, Estimate b) { return {a.value + b.value, a.magnitude + b.magnitude}; }
  friend Estimate operator-(Estimate a, Estimate b) { return {a.value - b.value, a.magnitude - b.magnitude}; }
  friend Estimate operator*(Estimate a, Estimate b) { return {a.value * b.value, a.magnitude * b.magnitude}; }

  /// The sign as a coefficient of a formula of this shape, or 0 if unsure.
  int sign(const Shape& shape) const {
    const double bound = error_bound(shape.series_roundings, magnitude.value);
    return (value > bound) - (value < -bound);
  }
};

/// Whether an atom keeps the coefficients' magnitudes in range. Its perturbation is an integer below 2^33.
PERTURB_INLINE bool series_in_range(const Shape& shape, double atom) {
  const double size = std::abs(atom);
  return ((size >= shape.floor) | (size == 0)) & (size + 0x1p33 < shape.ceiling);
}

/// value + slope * e1, dropping higher powers.
template <class Number>
struct Dual {
  Number value = {}, slope = {};

  Dual() = default;
  Dual(const Number& at_zero, const Number& rate) : value(at_zero), slope(rate) {}
  template <std::integral I>
  Dual(I constant) : value(static_cast<Number>(constant)) {}
  PERTURB_INLINE friend Dual operator-(const Dual& a) { return {-a.value, -a.slope}; }
  PERTURB_INLINE friend Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value, a.slope + b.slope};
  }
  PERTURB_INLINE friend Dual operator-(const Dual& a, const Dual& b) {
    return {a.value - b.value, a.slope - b.slope};
  }
  PERTURB_INLINE friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.value * b.slope + a.slope * b.value};
  }
};

/// Rung 4's fast path, for a formula that is zero at x: the sign of f(x + e1 y), or 0 if unsure. Right in
/// every floating-point mode. An atom's perturbation is at most 2^32.
template <class Code>
PERTURB_NOINLINE int first_order_sign(const Code& code, const double* x, const double* y) {
  LargestAtoms largest(code.shape.floor);
  const auto series = code.template evaluate<Dual<double>>([&](const Node& atom) PERTURB_INLINE_LAMBDA {
    return Dual<double>(largest.add(atom, x), atom_value(atom, y));
  });
  const auto magnitude = code.template evaluate<Dual<Magnitude>>([&](const Node& atom) PERTURB_INLINE_LAMBDA {
    return Dual<Magnitude>(largest.beside(atom), Magnitude::of(0x1p32));
  });
  if (series_in_range(code.shape, largest.overall()) &&
      std::abs(series.slope) > error_bound(code.shape.series_roundings, magnitude.slope.value)) [[likely]] {
    return 2 * (series.slope > 0) - 1;
  }
  // If every atom is zero, f(x + e1 y) = e1^degree f(y).
  bool all_zero = code.shape.homogeneous;
  for (const Node& node : code.nodes) all_zero = all_zero && (!node.is_atom() || is_zero_atom(node, x));
  Rough unused{};
  return all_zero ? filter_sign(code, y, unused) : 0;
}

}  // namespace perturb::detail

PERTURB_END_STRICT_MATH
