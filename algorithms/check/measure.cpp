#include "check/measure.hpp"

namespace perturb::detail::check {

Bounds bounds_of(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b) {
  const auto for_each_edge = [&](const auto& visit) {
    for (const auto* operand : {&a, &b}) {
      for (const ArcRing& ring : *operand) {
        for (std::size_t i = 0; i < ring.size(); ++i)
          visit(ring[i].point, ring[(i + 1) % ring.size()].point, ring[i].bulge);
      }
    }
  };
  Bounds bounds;
  std::uint64_t id = 0;
  for_each_edge([&](const Point& p, const Point& /*q*/, double bulge) {
    require_finite(id++, std::array{p[0], p[1], bulge});
    bounds.add(p);
  });
  for_each_edge([&](const Point& p, const Point& q, double bulge) {
    // No point of an arc is farther from its chord than half of this.
    const double bow = (std::abs(q[0] - p[0]) + std::abs(q[1] - p[1])) * std::abs(bulge);
    const auto stays_inside = [&](int c) {
      return bounds.low[c] + bow < std::min(p[c], q[c]) && std::max(p[c], q[c]) < bounds.high[c] - bow;
    };
    if (bulge == 0 || (stays_inside(0) && stays_inside(1))) return;
    const Arc arc{position_of(p), position_of(q), Exact(bulge)};
    for (const int way : {1, -1}) {
      const Position corner{way * arc.extreme({way, 0}), way * arc.extreme({0, way})};
      // Rounding may take an arc that reaches the largest double a little beyond it.
      if (!at_most(length(corner - position_of(point_of(corner))), two_to(980)))
        throw InvalidInput("the arc from " + text_of(p) + " leaves the range of doubles");
      bounds.add(point_of(corner));
    }
  });
  return bounds;
}

Exact accuracy_for(const Exact& size, const Bounds& bounds) {
  const Exact unit(last_place(bounds.largest()));
  return unit * Exact(std::max(over(size, 1'000'000'000'000 * unit).to_double(), 64.0));
}

Exact arc_accuracy_in(const Bounds& bounds) {
  const Position sides = position_of(bounds.high) - position_of(bounds.low);
  return accuracy_for(greater(sides.x, sides.y), bounds);
}

}  // namespace perturb::detail::check
