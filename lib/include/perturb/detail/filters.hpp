// The rungs that use doubles. Each is written once for any `Code`: an object with a `shape` and an
// `evaluate<Number>(atom)` that runs the formula, taking each atom's value from `atom(node)`, and that of
// each quotient or root from `atom(node, a, b)`.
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

  /// Notes the atom's size and returns its value. A NaN may be missing from the maxima.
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

/// Rung 1 for a polynomial: the sign, or 0 if unsure. Right in every floating-point mode; unsure if an atom
/// is not finite.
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

template <class... F>
struct Overloaded : F... {
  using F::operator()...;
};
template <class... F>
Overloaded(F...) -> Overloaded<F...>;

/// A value within `error_bound(roundings, magnitude)` of the truth. In unrolled code the count is a constant.
struct Bounded {
  double value = 0, magnitude = 0, roundings = 0;

  Bounded() = default;
  Bounded(double number, double size, double count) : value(number), magnitude(size), roundings(count) {}
  explicit Bounded(std::int64_t constant)
      : value(static_cast<double>(constant)), magnitude(std::max(std::abs(value), 1.0)) {}
  PERTURB_INLINE friend Bounded operator-(Bounded a) { return {-a.value, a.magnitude, a.roundings}; }
  PERTURB_INLINE friend Bounded operator+(Bounded a, Bounded b) {
    return {a.value + b.value, a.magnitude + b.magnitude, std::max(a.roundings, b.roundings) + 1};
  }
  PERTURB_INLINE friend Bounded operator-(Bounded a, Bounded b) { return a + -b; }
  PERTURB_INLINE friend Bounded operator*(Bounded a, Bounded b) {
    return {a.value * b.value, a.magnitude * b.magnitude, a.roundings + b.roundings + 1};
  }
};

/// Rung 1 for any formula, and right in every floating-point mode. The radius is infinite or NaN unless every
/// divisor is surely not zero, and every radicand surely positive.
///
/// A quotient or a root becomes a new atom, whose error is at most k u times a magnitude of its own, so
/// `error_bound` holds from there on. Write A and B for the operands as computed, and E for their bounds.
/// - If |B| > 2^10 E_B, then A/B errs by at most (E_A + |A/B| E_B) / (|B| - E_B), which is under
///   (max(k_A, k_B) + 1) (1 + 2^-9) u (m_A + |A/B| m_B) / |B|.
/// - If A > E_A, then sqrt(A) errs by at most E_A / sqrt(A), which is (k_A + 1) u m_A / sqrt(A).
/// Either magnitude is at least the value, so 3 more roundings cover those of the value and of the magnitude
/// itself. The floor covers underflow, and an overflow leaves the magnitude above the ceiling.
template <class Code>
PERTURB_INLINE Interval bounded_value(const Code& code, const double* x) {
  // Far from the origin, the coordinates of a constructed point must not inflate a divisor's magnitude.
  LargestAtoms largest[] = {LargestAtoms(code.shape.floor), LargestAtoms(code.shape.floor)};
  const auto like = [&](const Node& node) PERTURB_INLINE_LAMBDA -> LargestAtoms& {
    return largest[!code.shape.polynomial && node.step == Step::coordinate];
  };
  code.template evaluate<double>(
      Overloaded{[&](const Node& node) PERTURB_INLINE_LAMBDA { return like(node).add(node, x); },
                 [](const Node&, double, double) PERTURB_INLINE_LAMBDA { return 0.0; }});
  // This maximum may miss a NaN, but the NaN then reaches the value or the magnitude.
  double greatest = std::max(largest[0].overall(), largest[1].overall());
  bool sure = true;
  const auto atom = [&](const Node& node) PERTURB_INLINE_LAMBDA {
    return Bounded(atom_value(node, x), like(node).beside(node).value, node.step == Step::difference ? 1 : 0);
  };
  const auto partial = [&](const Node& node, Bounded a, Bounded b) PERTURB_INLINE_LAMBDA {
    constexpr double tiny = 0x1p-300;  // Smaller operands are raised to this, so that no trap is set off.
    const bool divide = node.step == Step::divide;
    const double least = error_bound(b.roundings, divide ? 0x1p10 : 1) * b.magnitude;
    const double operand = divide ? std::abs(b.value) : b.value;
    sure &= operand > least + tiny;
    Bounded result(0, 0, (std::max(a.roundings, b.roundings) + 1) * (1 + 0x1p-9) + 3);
    if (divide) {
      const double inverse = 1 / std::max(operand, tiny);
      result.value = a.value * std::copysign(inverse, b.value);
      result.magnitude = a.magnitude * inverse + std::abs(result.value) * (b.magnitude * inverse);
    } else {
      result.value = std::sqrt(std::max(operand, tiny));
      result.magnitude = a.magnitude / result.value;
    }
    result.magnitude += code.shape.floor;
    greatest = std::max(result.magnitude, greatest);
    return result;
  };
  const Bounded whole = code.template evaluate<Bounded>(Overloaded{atom, partial});
  if (sure && greatest < code.shape.ceiling && whole.roundings < 0x1p20) [[likely]]
    return Interval(whole.value, error_bound(whole.roundings, whole.magnitude));
  return Interval(whole.value, std::numeric_limits<double>::infinity());
}

/// Compares bits, because the processor may flush a difference to zero. A result of false proves nothing.
PERTURB_INLINE bool is_zero_atom(const Node& atom, const double* x) {
  return std::bit_cast<std::uint64_t>(x[atom.a]) ==
         (atom.step == Step::difference ? std::bit_cast<std::uint64_t>(x[atom.b]) : 0);
}

/// Rung 2. Like rung 1, it gives an unbounded interval unless the formula is surely defined.
template <class Code>
Interval interval_value(const Code& code, const double* x) {
  const auto atom = [&](const Node& node) PERTURB_INLINE_LAMBDA {
    return node.step == Step::difference ? Interval::rounded(x[node.a] - x[node.b], 0) : Interval(x[node.a]);
  };
  const auto partial = [](const Node& node, const Interval& a, const Interval& b) {
    if (node.step == Step::divide) return a / b;
    return a.sign() > 0 ? sqrt(a) : Interval(0, std::numeric_limits<double>::infinity());
  };
  return code.template evaluate<Interval>(Overloaded{atom, partial});
}

/// The numbers of rung 2 for a formula that is called without being recorded.
struct Enclosure {
  Interval range;
  bool defined = true;  ///< no divisor can be zero, and no radicand negative

  Enclosure() = default;
  Enclosure(const Interval& interval, bool sure) : range(interval), defined(sure) {}
  explicit Enclosure(double value) : range(value) {}
  template <Integer I>
  Enclosure(I value) : range(value) {}
  int sign() const { return defined ? range.sign() : 0; }

  using In = const Enclosure&;
  friend Enclosure operator+(In a) { return a; }
  friend Enclosure operator-(In a) { return {-a.range, a.defined}; }
  friend Enclosure operator+(In a, In b) { return {a.range + b.range, a.defined && b.defined}; }
  friend Enclosure operator-(In a, In b) { return {a.range - b.range, a.defined && b.defined}; }
  friend Enclosure operator*(In a, In b) { return {a.range * b.range, a.defined && b.defined}; }
  friend Enclosure operator/(In a, In b) {
    return b.sign() != 0 ? Enclosure(a.range / b.range, a.defined) : Enclosure({}, false);
  }
  friend Enclosure sqrt(In a) { return {sqrt(a.range), a.sign() > 0}; }
  Enclosure& operator+=(In b) { return *this = *this + b; }
  Enclosure& operator-=(In b) { return *this = *this - b; }
  Enclosure& operator*=(In b) { return *this = *this * b; }
  Enclosure& operator/=(In b) { return *this = *this / b; }
};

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
