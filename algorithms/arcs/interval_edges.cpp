#include "arcs/interval_edges.hpp"

#include <algorithm>

namespace perturb::detail {

IntervalEdges::IntervalEdges(const EdgeTable& table, int exponent)
    : table_(table), exponent_(exponent), supports_(table.vertices.size()), discs_(supports_.size()) {
  table.threads.for_ranges(supports_.size(), 2048, [&](std::size_t first, std::size_t last) {
    for (auto edge = static_cast<Index>(first); edge < last; ++edge) {
      const Place p = vertex(edge), q = vertex(table.next[edge]);
      auto& [origin, g, k] = supports_[edge] = table.bend(edge) == 0
                                                   ? Support<Interval>::straight(p, q)
                                                   : Support<Interval>::curved(p, q, bulge(edge));
      k.radius = std::max(k.radius, least_radius);
      discs_[edge].bend = 0;
      if (!(std::abs(g.x.middle) + std::abs(g.y.middle) < 64 * std::abs(k.middle))) continue;
      const Place outward = (Interval(0.5) / k) * g;
      discs_[edge] = {origin - outward, outward.dot(outward), table.bend(edge)};
    }
  });
}

Line<Interval> IntervalEdges::line(const ImplicitPoint& implicit) const {
  const Support<Interval>& base = supports_[implicit.first];
  if (implicit.kind == ImplicitPoint::turning_point) return diameter(base, up());
  return common_chord(base, table_.bend(implicit.first), supports_[implicit.second],
                      table_.bend(implicit.second) == 0);
}

IntervalEdges::Place IntervalEdges::point(const ImplicitPoint& implicit) const {
  if (implicit.kind == ImplicitPoint::vertex) return vertex(implicit.first);
  if (table_.bend(implicit.first) != 0) return meeting(implicit).point;
  const Support<Interval>& base = supports_[implicit.first];
  const Line<Interval> cut = line(implicit);
  return base.origin + (cut.offset / cut.normal.cross(base.g)) * base.g.turned_left();
}

// With e from the first centre to the second, the point is (h e + s e') / 2|e|^2 from the first, where
// h = |e|^2 + r1^2 - r2^2 and s^2 = 4 r1^2 |e|^2 - h^2. The sign of (z - c2) x (z - c1) is that of -s.
IntervalEdges::Found IntervalEdges::meeting(const Disc& first, const Disc& second, int root) {
  const Place e = second.centre - first.centre;
  const Interval square = e.dot(e), twice = square + square;
  const Interval h = square + (first.square_of_radius - second.square_of_radius);
  const Interval discriminant = (first.square_of_radius + first.square_of_radius) * twice - h * h;
  if (discriminant.sign() <= 0) return {discriminant.sign()};
  const Interval s = sqrt(discriminant) / twice;
  return {
      1, first.centre + ((h / twice) * e + (root * first.bend * second.bend > 0 ? -s : s) * e.turned_left())};
}

// Otherwise the formulas of ExactEdges::point, arranged to avoid cancellation.
IntervalEdges::Found IntervalEdges::meeting(const ImplicitPoint& implicit) const {
  const Disc &first = discs_[implicit.first], &second = discs_[implicit.second];
  if (implicit.kind == ImplicitPoint::meeting && first.bend * second.bend * implicit.root != 0) {
    const Found found = meeting(first, second, implicit.root);
    if (found.discriminant < 0 ||
        (found.discriminant > 0 && found.point.x.radius + found.point.y.radius < 0x1p-40))
      return found;
  }
  const Support<Interval>& base = supports_[implicit.first];
  const Line<Interval> cut = line(implicit);
  const Meeting quadratic(base, cut);
  if (quadratic.discriminant.sign() < 0) return {-1};
  const Interval root = implicit.root == 0 ? Interval() : implicit.root * sqrt(quadratic.discriminant);
  const Interval t = implicit.root * quadratic.b.middle > 0 ? -2 * quadratic.c / (quadratic.b + root)
                                                            : (root - quadratic.b) / (2 * base.k);
  return {quadratic.discriminant.sign(),
          base.origin + (1 / quadratic.norm) * (t * cut.normal.turned_left() - cut.offset * cut.normal)};
}

}  // namespace perturb::detail
