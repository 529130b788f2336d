// The laws of arcs.hpp, against the true boundary.
#include <perturb/arcs.hpp>

#include "check/arc_comparison.hpp"
#include "check/truth.hpp"

namespace perturb::detail::check {
namespace {

/// 10^-12 of a size, or 64 units in the last place of the largest coordinate if that is more.
Exact accuracy_for(const Exact& size, const Bounds& bounds) {
  const Exact unit(last_place(bounds.largest()));
  return unit * Exact(std::max(over(size, 1'000'000'000'000 * unit).to_double(), 64.0));
}

std::pair<Frame, Exact> measure(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b) {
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
  const Position sides = position_of(bounds.high) - position_of(bounds.low);
  return {Frame(bounds), accuracy_for(at_most(sides.x, sides.y) ? sides.y : sides.x, bounds)};
}

std::pair<Frame, Exact> measure(const std::vector<CircleRing>& a, const std::vector<CircleRing>& b) {
  Bounds bounds;
  for (const auto* operand : {&a, &b}) {
    for (const CircleRing& ring : *operand) {
      for (const CircleArc& arc : ring) {
        const auto [x, y, radius] = arc.circle.coordinates;
        if (!(radius > 0) || !all_finite(std::array{std::abs(x) + radius, std::abs(y) + radius}))
          throw InvalidInput("a circle needs a positive radius and must stay finite: " +
                             to_string(Packed(arc.circle)));
        bounds.add({x - radius, y - radius});
        bounds.add({x + radius, y + radius});
      }
    }
  }
  return {Frame(bounds), accuracy_for(Exact(bounds.largest()), bounds)};
}

template <class AnyRing>
Verdict check(Op op, const std::vector<AnyRing>& a, const std::vector<AnyRing>& b,
              const std::vector<ArcPolygon>& polygons, const BooleanOptions& options) {
  const DefaultFloatingPoint mode;
  require_sensible(op, options);
  if (options.grid > 0) throw InvalidInput("a grid applies only to polygons");
  const auto [frame, accuracy] = measure(a, b);
  OwnProbe probe(options.probe);
  Curves input(frame, options.perturbed || std::is_same_v<AnyRing, CircleRing>, probe.get());
  std::vector<Segment> edges;
  for (const AnyRing& ring : a) input.add(ring, {1, 0}, edges);
  for (const AnyRing& ring : b) input.add(ring, {0, 1}, edges);

  for (const auto& entry : Nesting(polygons).rings) {
    if (entry.ring->size() < (options.perturbed ? 1 : 2))
      return Fault{"a ring has too few edges to be closed"};
    for (const auto& [p, bulge] : *entry.ring) {
      if (!all_finite(std::array{p[0], p[1], bulge}))
        return Fault{"the result has a number that is not finite"};
    }
  }
  ArcResult result(polygons, frame, accuracy);
  Sweep sweep(input);
  const std::vector<Segment> truth = true_boundary(input, sweep, edges, {op, options.fill, options.at_least});
  // The true segments come first among the guides, though they only repeat parts of the edges.
  edges.insert(edges.begin(), truth.begin(), truth.end());
  Cover cover(frame, Metric::round, accuracy,
              {static_cast<Index>(edges.size()), [&](Index i) { return input.box(edges[i]); },
               [&](Index i) { return input.precise(edges[i]); }});
  std::vector<Cover::Edge> rest;
  // This marks the edges that have close neighbours, but the points covered are judged first.
  const Verdict sliver = options.perturbed ? Verdict() : result.find_sliver();
  const Verdict changed = subtract_truth(result, input, truth, rest);
  Verdict fault = cover.check_difference(rest);
  if (options.perturbed) {
    if (!fault) fault = pair_rings(result, input, truth);
  } else {
    if (!fault) fault = sliver;
    if (!fault) fault = result.find_crossing();
    if (!fault) fault = result.find_needless_vertex();
    if (!fault) fault = changed;
  }
  return fault ? fault : result.find_stray_ring(cover);
}

}  // namespace
}  // namespace perturb::detail::check

namespace perturb {

std::optional<Fault> check_boolean(Op op, const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                                   const std::vector<ArcPolygon>& result, const BooleanOptions& options) {
  return detail::check::check(op, a, b, result, options);
}

std::optional<Fault> check_boolean_on_circles(Op op, const std::vector<CircleRing>& a,
                                              const std::vector<CircleRing>& b,
                                              const std::vector<ArcPolygon>& result,
                                              const BooleanOptions& options) {
  return detail::check::check(op, a, b, result, options);
}

}  // namespace perturb
