// The laws of arcs.hpp, against the true boundary.
#include <perturb/arcs.hpp>

#include "check/arc_comparison.hpp"
#include "check/carriers.hpp"
#include "check/measure.hpp"
#include "check/truth.hpp"

namespace perturb::detail::check {
namespace {

std::pair<Frame, Exact> measure(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b) {
  const Bounds bounds = bounds_of(a, b);
  return {Frame(bounds), arc_accuracy_in(bounds)};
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

  if (Verdict fault = find_malformed(polygons, options.perturbed ? 1 : 2)) return fault;
  ArcResult result(polygons, frame, accuracy, options.snap);
  Sweep sweep(input);
  const std::vector<Segment> truth = true_boundary(input, sweep, edges, {op, options.fill, options.at_least});
  // The true segments come first among the guides, though they only repeat parts of the edges.
  edges.insert(edges.begin(), truth.begin(), truth.end());
  Cover cover(frame, Metric::round, result.accuracy, guides_along(input, edges));
  // This marks the edges that have close neighbours, but the points covered are judged first.
  const Verdict sliver = options.perturbed ? Verdict() : result.find_sliver();
  Verdict changed;
  const std::vector<Cover::Edge> rest =
      subtract_truth(result, input, truth, result.accuracy, options.perturbed ? nullptr : &changed);
  const auto carrier_of = [&](Index i) {
    const std::optional<Arc> whole = input.edge(truth[i].curve);
    return whole && !whole->is_major() ? *whole : frame.shortened(input.precise(truth[i]));
  };
  Verdict fault = cover.check_difference(cancel_along_carriers(rest, frame, result.accuracy, carrier_of));
  if (options.perturbed) {
    if (!fault) fault = pair_rings(result, input, truth);
    return fault ? fault : result.find_stray_ring(cover);
  }
  if (!fault) fault = sliver;
  if (!fault) fault = arc_validity(polygons);
  if (!fault) fault = result.find_needless_vertex();
  return fault ? fault : changed;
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
