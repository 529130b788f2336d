#include "arcs/exact_edges.hpp"

#include <perturb/detail/double_double.hpp>

namespace perturb::detail {
namespace {

/// (a + b sqrt(c)) / d. Where the terms would cancel, the conjugate is used instead, so the 64-bit root and
/// quotient leave a relative error under 2^-62 before the one rounding to a double.
double evaluate(const Exact& a, const Exact& b, const Exact& c, const Exact& d, int exponent) {
  const Exact::Limb one = 1;
  const Exact scale({&one, 1}, false, exponent), surd = b.sign() != 0 ? b * root(c, 64) : Exact();
  if (a.sign() * surd.sign() >= 0) return quotient((a + surd) * scale, d, 64).to_double();
  return quotient((a * a - b * b * c) * scale, d * (a - surd), 64).to_double();
}

/// For a point whose homogeneous weight is 0 for the input as given, as where two copies of a circle cross
/// once they are perturbed. Its rational and its irrational term still have finite limits, because they are
/// the middle of a chord of a finite circle and half that chord.
Point construct_limit(const EdgeTable& table, const ImplicitPoint& implicit, int exponent) {
  ExactEdges<Term> edges(table);
  const auto [numerator, weight] = edges.point(implicit);
  const auto coordinate = [&, &w = weight.a](const Surd<Term>& x) {
    const Fraction middle = edges.limit_of(x.a, w);
    const Fraction square = x.c != nullptr ? edges.limit_of(x.b * x.b * *x.c, w * w) : Fraction{0, 1};
    return evaluate(middle.numerator * square.denominator, edges.plain_sign(x.b) * middle.denominator,
                    square.numerator * square.denominator, middle.denominator * square.denominator, exponent);
  };
  return {coordinate(numerator.x), coordinate(numerator.y)};
}

/// Computes the point in double-double arithmetic. Returns nothing unless that is sure to round to the same
/// doubles as `evaluate`.
std::optional<Point> construct_quickly(const EdgeTable& table, const ImplicitPoint& implicit, int exponent) {
  ExactEdges<DoubleDouble> edges(table);
  const auto [numerator, weight] = edges.point(implicit);
  const DoubleDouble root = numerator.x.c != nullptr && implicit.root != 0 ? sqrt(*numerator.x.c) : 0;
  Point point{};
  for (int axis = 0; const auto& x : {numerator.x, numerator.y}) {
    const auto nearest = ((x.a + x.b * root) / weight.a).nearest(0x1p-61);
    if (!nearest || !std::isnormal(point[axis++] = std::ldexp(nearest->value, exponent))) return std::nullopt;
  }
  return point;
}

Point construct_exactly(const EdgeTable& table, const ImplicitPoint& implicit, int exponent) {
  ExactEdges<Exact> edges(table);
  const Homogeneous<Surd<Exact>> point = edges.point(implicit);
  if (point.weight.a.sign() == 0) return construct_limit(table, implicit, exponent);
  const auto coordinate = [&](const Surd<Exact>& x) {
    return evaluate(x.a, x.b, x.c != nullptr ? *x.c : x.b, point.weight.a, exponent);
  };
  return {coordinate(point.numerator.x), coordinate(point.numerator.y)};
}

}  // namespace

Point construct(const EdgeTable& table, const ImplicitPoint& implicit, int exponent) {
  if (table.probe != nullptr) ++table.probe->constructions;
  const std::optional<Point> quick = construct_quickly(table, implicit, exponent);
  if (quick && !checking(table.probe)) return *quick;
  const Point exact = construct_exactly(table, implicit, exponent);
  if (quick && *quick != exact) throw Disagreement("the filter on a point on an arc is wrong");
  return exact;
}

}  // namespace perturb::detail
