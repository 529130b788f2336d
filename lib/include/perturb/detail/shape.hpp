// What can be known about a recorded formula before it sees any input.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <perturb/detail/platform.hpp>
#include <perturb/detail/tape.hpp>

PERTURB_BEGIN_STRICT_MATH

namespace perturb::detail {

/// Each root doubles the degree of the polynomials that decide a sign.
inline constexpr int max_roots = 6;

/// The *magnitude* of an expression is its value with every sign made positive. Quotients and roots count as
/// atoms here.
struct Shape {
  int degree = 0;           ///< as written; cancellation may make the true degree lower
  bool homogeneous = true;  ///< all terms have that degree
  int weight_bits = 0;      ///< the magnitude is at most 2^weight_bits when all atoms are 1
  /// The most roundings that any one term of the expanded expression passes through, when evaluating its
  /// value, and when evaluating a coefficient of its power series.
  double roundings = 0, series_roundings = 0;
  /// With every atom 0 or within [floor, ceiling), no nonzero magnitude leaves [2^-900, 2^1000].
  double floor = 0, ceiling = 0;
  bool polynomial = true;

  /// The width of the value, sign included, when every atom is an integer below 2^atom_bits.
  constexpr int bits(int atom_bits) const { return degree * atom_bits + weight_bits + 1; }
};

constexpr Shape combined_shape(Step step, const Shape& a, const Shape& b) {
  if (step == Step::negate) return a;
  if (step == Step::multiply) {
    if (a.degree + b.degree > 4096 || a.weight_bits + b.weight_bits > 1 << 20) {
      throw InvalidInput("a formula's degree is above 4096, or its coefficients have over a million bits");
    }
    // A coefficient of a product of series adds up to min(degree) + 1 products.
    return {a.degree + b.degree, a.homogeneous && b.homogeneous, a.weight_bits + b.weight_bits,
            a.roundings + b.roundings + 1,
            a.series_roundings + b.series_roundings + 1 + std::min(a.degree, b.degree)};
  }
  return {std::max(a.degree, b.degree), a.homogeneous && b.homogeneous && a.degree == b.degree,
          std::max(a.weight_bits, b.weight_bits) + 1, std::max(a.roundings, b.roundings) + 1,
          std::max(a.series_roundings, b.series_roundings) + 1};
}

/// The shape of every node. Only the last, the formula's own, has its floor and ceiling, and says
/// whether it is a polynomial.
constexpr std::vector<Shape> shapes_of(std::span<const Node> nodes) {
  std::vector<Shape> shapes;
  shapes.reserve(nodes.size());
  int degree = 1, weight_bits = 0, roots = 0;
  bool polynomial = true;
  for (const Node& node : nodes) {
    Shape shape;
    if (node.is_partial()) {
      shape.degree = 1;
      polynomial = false;
      if (node.step == Step::root && ++roots > max_roots)
        throw InvalidInput("a formula has more than 6 different square roots");
    } else if (node.has_operands()) {
      shape = combined_shape(node.step, shapes[node.a], shapes[node.b]);
    } else if (node.is_atom()) {
      shape.degree = 1;
      shape.roundings = shape.series_roundings = node.step == Step::difference ? 1 : 0;
    } else {
      while ((std::int64_t{1} << shape.weight_bits) < std::max(node.value, -node.value)) ++shape.weight_bits;
    }
    degree = std::max(degree, shape.degree);
    weight_bits = std::max(weight_bits, shape.weight_bits);
    shapes.push_back(shape);
  }
  // Constants are nonzero integers, so a magnitude lies between floor^degree and
  // 2^weight_bits * ceiling^degree. A zero ceiling turns the filters off where their proofs do not hold.
  Shape& whole = shapes.back();
  whole.polynomial = polynomial;
  whole.floor = power_of_two(-900 / degree);
  if (weight_bits < 1000 && whole.series_roundings < 1 << 20)
    whole.ceiling = power_of_two((1000 - weight_bits) / degree);
  return shapes;
}

}  // namespace perturb::detail

PERTURB_END_STRICT_MATH
