#include "arcs/boolean.hpp"

#include "arcs/circle_arcs.hpp"
#include "arcs/clean.hpp"
#include "arcs/edges.hpp"
#include "arrangement/layers.hpp"
#include "common/input.hpp"
#include "common/rings.hpp"

namespace perturb {
namespace detail {
namespace {

void validate_for_arcs(const BooleanOptions& options) {
  validate(options);
  if (options.grid > 0)
    throw InvalidInput("a grid applies only to polygons: it would move arcs off their circles");
}

std::vector<ArcPolygon> finish(Outline outline, const BooleanOptions& options) {
  return options.perturbed ? outline.polygons() : clean(std::move(outline), options);
}

/// `run` takes a sweep and its edges, and returns the boundary, or null if it gives up.
template <class Run>
std::optional<std::vector<ArcPolygon>> combine_edges(EdgeTable table, const Frame& frame,
                                                     const BooleanOptions& options, const Run& run) {
  std::optional<Outline> outline;
  {
    Edges edges(std::move(table), frame.snapping(options.snap));
    Sweep<Edges> sweep(edges, options.max_crossings, edges.threads());
    sweep.progress = options.progress;
    Boundary* boundary = run(sweep, edges);
    if (boundary == nullptr) return std::nullopt;
    outline = outline_of(edges, *boundary, options.perturbed ? Necks::kept : Necks::closed);
  }
  return finish(std::move(*outline), options);
}

}  // namespace

std::vector<ArcPolygon> unite_counted(const std::vector<ArcRing>& rings, std::vector<int> times,
                                      const BooleanOptions& options) {
  const DefaultFloatingPoint mode;
  EdgeTable table = EdgeTable::of(rings, {}, options);
  table.times = std::move(times);
  return *combine_edges(std::move(table), frame_of(rings), options,
                        [&](Sweep<Edges>& sweep, const Edges& edges) {
                          return &sweep.run(edges.subcurves(), {Op::unite, options.fill});
                        });
}

std::optional<std::vector<ArcPolygon>> unite_unless_dense(const std::vector<ArcRing>& rings,
                                                          const Frame& frame, const BooleanOptions& options) {
  validate_for_arcs(options);
  return combine_edges(EdgeTable::of(rings, {}, options), frame, options,
                       [&](Sweep<Edges>& sweep, const Edges& edges) {
                         return sweep.try_run(edges.subcurves(), {Op::unite, options.fill}, true);
                       });
}

std::vector<ArcPolygon> boolean_by_halves(Op op, const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                                          const BooleanOptions& options) {
  return *combine_edges(EdgeTable::of(a, b, options), frame_of(a, b), options,
                        [&](Sweep<Edges>& sweep, Edges& edges) {
                          std::vector<Contour> contours = edges.contours();
                          if (contours.empty()) return &sweep.run(edges.subcurves(), {op});
                          if (options.progress)
                            sweep.progress = [&](double /*share*/) { options.progress(0); };
                          const auto second = std::ranges::find(contours, 1, &Contour::operand);
                          std::vector<Subcurve> layers;
                          for (auto whole = contours.begin(); whole != second; ++whole)
                            layers.insert(layers.end(), whole->subcurves.begin(), whole->subcurves.end());
                          append_layers(sweep, {second, contours.end()}, 1, layers);
                          sweep.progress = options.progress;
                          return &sweep.run(layers, {op});
                        });
}

}  // namespace detail

std::vector<ArcPolygon> boolean(Op op, const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                                const BooleanOptions& options) {
  using namespace detail;
  const DefaultFloatingPoint mode;
  validate_for_arcs(options);
  return *combine_edges(
      EdgeTable::of(a, b, options), frame_of(a, b), options, [&](Sweep<Edges>& sweep, Edges& edges) {
        return &sweep_contours(sweep, edges.subcurves(), {op, options.fill, options.at_least},
                               a.size() + b.size(), [&] { return edges.contours(); });
      });
}

std::vector<ArcPolygon> boolean_on_circles(Op op, const std::vector<CircleRing>& a,
                                           const std::vector<CircleRing>& b, const BooleanOptions& options) {
  using namespace detail;
  const DefaultFloatingPoint mode;
  validate_for_arcs(options);
  const Frame frame = frame_of(a, b).snapping(options.snap);
  CircleArcs arcs(a, b, frame, options.probe);
  Sweep<CircleArcs> sweep(arcs, options.max_crossings, {options.threads, options.probe});
  sweep.progress = options.progress;
  Boundary& boundary = sweep.run(arcs.subcurves(), {op, options.fill, options.at_least});
  return finish(outline_of(arcs, boundary, frame), options);
}

double arc_accuracy(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b) {
  const detail::DefaultFloatingPoint mode;
  const detail::Frame frame = detail::frame_of(a, b);
  return detail::fenced(std::ldexp(frame.accuracy, frame.exponent));
}

double signed_area(const ArcRing& ring) {
  const detail::DefaultFloatingPoint mode;
  double area = 0;
  detail::for_each_edge(ring, [&](const ArcVertex& from, const Point& to) {
    area += detail::between(ring[0].point, from.point).cross(detail::between(from.point, to)) / 2 +
            detail::Arc(from.point, to, from.bulge).area_beside_chord();
  });
  return detail::fenced(area);
}

}  // namespace perturb
