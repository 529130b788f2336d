#include "check/arc.hpp"

#include <algorithm>
#include <cfloat>

namespace perturb::detail::check {
namespace {

const Exact& least(const Exact& a, const Exact& b) { return at_most(a, b) ? a : b; }

/// Whether an arc takes in what lies after its start, before its end, or both.
bool spans(const Arc& arc, bool after_start, bool before_end) {
  return arc.is_major() ? after_start || before_end : after_start && before_end;
}

}  // namespace

Point point_of(const Position& p) {
  return {std::clamp(p.x.to_double(), -DBL_MAX, DBL_MAX), std::clamp(p.y.to_double(), -DBL_MAX, DBL_MAX)};
}

Exact two_to(int exponent) {
  const Exact::Limb one = 1;
  return {{&one, 1}, false, exponent};
}

// The chord makes half the sweep with the tangent, and the bulge is the tangent of half of that. All three
// terms carry the factor |g| |chord|.
Arc Arc::along(const Equation<Exact>& curve, const Position& from, const Position& to) {
  const Position chord = to - from;
  const Exact sine = curve.k * chord.norm(), cosine = curve.gradient(from).cross(chord);
  if (sine.sign() == 0) return {from, to};
  const Exact one = length({sine, cosine});
  return {from, to, cosine.sign() >= 0 ? over(sine, one + cosine) : over(one - cosine, sine)};
}

Position Arc::middle() const { return Exact(0.5) * (from + to - bulge * (to - from).left()); }

Arc Arc::first_half() const { return {from, middle(), over(bulge, 1 + length({1, bulge}))}; }

// The circle's extreme is a radius times 1 - cos beyond the start, for the angle between the outward normal
// there and the direction. It belongs to the arc if the arc sets out towards it, and arrives away from it.
Exact Arc::extreme(const Position& direction) const {
  const Exact start = from.dot(direction);
  Exact ends = -least(-start, -to.dot(direction));
  if (bulge.sign() == 0 || is_point()) return ends;
  const Equation<Exact> curve = equation();
  const Exact sine = curve.g.cross(direction), cosine = bulge.sign() * curve.g.dot(direction);
  if (!spans(*this, sine.sign() > 0, curve.gradient(to).cross(direction).sign() < 0)) return ends;
  const Exact one = length(curve.g);
  return start +
         over(cosine.sign() > 0 ? over(sine * sine, one + cosine) : one - cosine, 2 * magnitude(curve.k));
}

// Along any arc, the ratio of the distances from its two ends only rises.
bool Arc::reaches_first(const Position& a, const Position& b) const {
  return at_most((a - from).norm() * (b - to).norm(), (b - from).norm() * (a - to).norm());
}

Exact Arc::gap(const Arc& other) const { return length(middle() - other.middle()); }

// At the distance s to the right of the curve, its equation has the value |g| s + k s^2.
bool is_within(const Exact& distance, Metric metric, const Arc& arc, const Position& point) {
  const Position p = point - arc.from, q = point - arc.to;
  if (metric == Metric::square) {
    const auto between = [&](const Exact& a, const Exact& b) {
      return at_most(least(a, b), distance) && at_most(least(-a, -b), distance);
    };
    return between(p.x, q.x) && between(p.y, q.y) &&
           at_most(magnitude(p.cross(q)), distance * (magnitude(p.x - q.x) + magnitude(p.y - q.y)));
  }
  const Exact square = distance * distance;
  if (at_most(least(p.norm(), q.norm()), square)) return true;
  const Equation<Exact> curve = arc.equation();
  if (!spans(arc, curve.g.cross(p).sign() > 0, curve.gradient(arc.to).cross(q).sign() < 0)) return false;
  const Exact linear = curve.value(point) - curve.k * square;
  return at_most(linear * linear, curve.g.norm() * square);
}

std::vector<Arc> sleeve(const Exact& distance, Metric metric, const Arc& arc) {
  std::vector<Arc> edges;
  const auto contour = [&](std::initializer_list<std::pair<Position, Exact>> vertices) {
    const std::pair<Position, Exact>* previous = vertices.end() - 1;
    for (const auto& vertex : vertices) {
      edges.push_back({previous->first, vertex.first, previous->second});
      previous = &vertex;
    }
  };
  const Position &p = arc.from, &q = arc.to;
  if (metric == Metric::square) {
    const Position ahead{at_most(p.x, q.x) ? distance : -distance, at_most(p.y, q.y) ? distance : -distance};
    const Position left = ahead.left();
    contour({{p - ahead, 0}, {p - left, 0}, {q - left, 0}, {q + ahead, 0}, {q + left, 0}, {p + left, 0}});
    return edges;
  }
  if (arc.bulge.sign() < 0) return sleeve(distance, metric, arc.reversed());
  const Equation<Exact> curve = arc.equation();
  const Exact size = length(curve.g);
  // Where the radius is less than the distance, the inner side shrinks to the centre, and discs do the rest.
  const bool tight = at_most(size, 2 * curve.k * distance);
  if (tight) {
    for (const Position& end : {p, q})
      contour({{end + Position{distance, 0}, 1}, {end - Position{distance, 0}, 1}});
    if (arc.is_point()) return edges;
  }
  const Exact step = over(distance, size);
  const Position first = step * curve.g, last = step * curve.gradient(q);
  if (tight) {
    contour({{p + first, arc.bulge}, {q + last, 0}, {p - over(Exact(0.5), curve.k) * curve.g, 0}});
  } else {
    contour({{p + first, arc.bulge}, {q + last, 1}, {q - last, -arc.bulge}, {p - first, 1}});
  }
  return edges;
}

}  // namespace perturb::detail::check
