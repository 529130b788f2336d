#include <perturb/polygons.hpp>

#include <perturb/arcs.hpp>

#include "arrangement/layers.hpp"
#include "common/input.hpp"
#include "common/rings.hpp"
#include "polygons/all_pairs.hpp"
#include "polygons/edge_sums.hpp"
#include "polygons/rounding.hpp"
#include "polygons/segments.hpp"
#include "polygons/window.hpp"

namespace perturb {
namespace detail {
namespace {

Winding unit_of(int operand, int sign = 1) { return {operand == 0 ? sign : 0, operand == 0 ? 0 : sign}; }

/// Visits subcurves that wind as each ring does, with the ring's number.
template <class Visit>
void for_each_subcurve(const std::vector<Ring>& a, const std::vector<Ring>& /*b*/, const Segments& segments,
                       Sweep<Segments>& /*sweep*/, const Visit& visit) {
  for (std::size_t ring = 0; ring < segments.rings(); ++ring) {
    segments.for_each_subcurve(ring, unit_of(ring < a.size() ? 0 : 1),
                               [&](const Subcurve& subcurve)
                                   PERTURB_INLINE_LAMBDA { visit(ring, subcurve); });
  }
}

/// Visits subcurves that wind once around each polygon, with the polygon's number. They end at exact
/// crossings, so nothing is rounded.
template <class Visit>
void for_each_subcurve(const std::vector<Polygon>& a, const std::vector<Polygon>& b, const Segments& segments,
                       Sweep<Segments>& sweep, const Visit& visit) {
  Subcurves filled, scratch;
  std::size_t ring = 0;
  const auto fill_next_ring = [&](int operand) {
    if (const int winding = segments.convex_winding(ring)) {
      return segments.for_each_subcurve(ring++, unit_of(operand, winding),
                                        [&](const Subcurve& subcurve) { filled.push_back(subcurve); });
    }
    scratch.clear();
    segments.append_subcurves(ring++, scratch);
    sweep.run(scratch, {Op::unite, Fill::nonzero}).append_subcurves(operand, filled);
  };
  for (std::size_t i = 0; i < a.size() + b.size(); ++i) {
    const int operand = i < a.size() ? 0 : 1;
    const std::size_t holes = (operand == 0 ? a[i] : b[i - a.size()]).holes.size();
    filled.clear();
    fill_next_ring(holes == 0 ? operand : 0);
    for (std::size_t hole = 0; hole < holes; ++hole) fill_next_ring(1);
    if (holes > 0) {
      const Boundary& boundary = sweep.run(filled, {Op::subtract, Fill::positive});
      filled.clear();
      boundary.append_subcurves(operand, filled);
    }
    for (const Subcurve& subcurve : filled) visit(i, subcurve);
  }
}

/// Cleaning arcs keeps straight edges straight.
std::vector<Polygon> snapped(const std::vector<Polygon>& polygons, const BooleanOptions& options) {
  const auto points_of = [](const ArcRing& ring) {
    Ring points;
    for (const ArcVertex& vertex : ring) points.push_back(vertex.point);
    return points;
  };
  std::vector<Polygon> result;
  for (const ArcPolygon& polygon :
       boolean(Op::unite, arc_rings_of(polygons), {},
               {.probe = options.probe, .snap = options.snap, .threads = options.threads})) {
    result.push_back({points_of(polygon.shell)});
    std::ranges::transform(polygon.holes, std::back_inserter(result.back().holes), points_of);
  }
  return result;
}

/// What a Boolean is asked. The segments of its rings may be those of a cropped copy.
template <class Shape>
struct Operands {
  const std::vector<Shape>&a, &b;
};

template <class Shape>
Subcurves subcurves_of(const Operands<Shape>& operands, const Segments& segments, Sweep<Segments>& sweep,
                       bool may_share) {
  if (may_share) {
    EdgeSums sums(segments);
    for_each_subcurve(operands.a, operands.b, segments, sweep,
                      [&](std::size_t, const Subcurve& subcurve)
                          PERTURB_INLINE_LAMBDA { sums.add(subcurve); });
    return std::move(sums).sums();
  }
  Subcurves all;
  all.reserve(segments.has_chords() ? 0 : segments.nodes());
  for_each_subcurve(operands.a, operands.b, segments, sweep,
                    [&](std::size_t, const Subcurve& subcurve) { all.push_back(subcurve); });
  return all;
}

/// One for each shape that has an edge. Their own crossings were counted when they were first gathered.
template <class Shape>
std::vector<Contour> contours_of(const Operands<Shape>& operands, Segments& segments) {
  std::vector<Contour> contours;
  Sweep<Segments> uncounted(segments, UINT64_MAX);
  std::size_t latest = SIZE_MAX;
  for_each_subcurve(
      operands.a, operands.b, segments, uncounted, [&](std::size_t shape, const Subcurve& subcurve) {
        if (std::exchange(latest, shape) != shape)
          contours.push_back({{}, subcurve.weight.a != 0 ? 0 : 1, segments.line(subcurve.curve)[0]});
        contours.back().subcurves.push_back(subcurve);
      });
  return contours;
}

template <class Shape>
Boundary boundary_of(Segments& segments, const Rule& rule, const BooleanOptions& options,
                     const Operands<Shape>& operands) {
  Sweep<Segments> sweep(segments, options.max_crossings, {options.threads, options.probe});
  const std::size_t shapes = operands.a.size() + operands.b.size();
  const Subcurves subcurves = subcurves_of(operands, segments, sweep, !options.perturbed && shapes > 2);
  sweep.progress = options.progress;
  return std::move(
      sweep_contours(sweep, subcurves, rule, shapes, [&] { return contours_of(operands, segments); }));
}

/// The result before any snapping or grid.
template <class Shape>
std::vector<Polygon> rounded_result(const RingList& rings, const Rule& rule, const BooleanOptions& options,
                                    const Operands<Shape>& operands) {
  Segments segments(rings, options.perturbed, options.probe);
  Boundary boundary = boundary_of(segments, rule, options, operands);
  const Threads threads(options.threads, options.probe);
  if (checking(options.probe) && (segments.has_chords() || options.threads > 1)) {
    Probe uncounted{generator_of(options.probe)};
    Segments whole(rings, options.perturbed, &uncounted, false);
    Boundary reference =
        boundary_of(whole, rule, {.perturbed = options.perturbed, .max_crossings = UINT64_MAX}, operands);
    if (round_vertices(whole, reference, {}) != round_vertices(segments, boundary, threads))
      throw Disagreement("sweeping by slabs, or chords in place of their edges, changed the result");
  }
  return options.perturbed || (options.grid > 0 && options.snap == 0)
             ? round_vertices(segments, boundary, threads)
             : round_validly(segments, boundary, threads, options.probe);
}

template <class Shape>
std::vector<Polygon> cropped_result(const Operands<Shape>& operands, const Rule& rule,
                                    const BooleanOptions& options) {
  const RingList rings = list_rings(operands.a, operands.b);
  const std::size_t of_a = rings.size() - list_rings(operands.b).size();
  // The perturbed answer needs the vertices' ids.
  if (const auto cropped = options.perturbed ? std::nullopt : crop(rule.op, rings, of_a, options.probe)) {
    // Should the shortcuts cross often, this bounds the waste, and keeps them from passing the limit.
    BooleanOptions bounded = options;
    bounded.max_crossings = std::min<std::uint64_t>(options.max_crossings, 4 * cropped->vertices);
    bool is_cancelled = false;
    bounded.progress = [&](double share) {
      is_cancelled = true;
      if (options.progress) options.progress(share);
      is_cancelled = false;
    };
    try {
      return rounded_result(cropped->rings, rule, bounded, operands);
    } catch (const LimitExceeded&) {
      if (is_cancelled) throw;
    }
  }
  return rounded_result(rings, rule, options, operands);
}

template <class Shape>
std::vector<Polygon> combine(const std::vector<Shape>& a, const std::vector<Shape>& b, const Rule& rule,
                             const BooleanOptions& options) {
  const DefaultFloatingPoint mode;
  validate(options);
  // A probe watches the sweep's signs. No sweep of so few crossings could pass this limit.
  std::optional<std::vector<Polygon>> quick;
  if (!options.perturbed && options.grid == 0 && options.max_crossings >= 4 * few_edges &&
      (options.probe == nullptr || checking(options.probe)))
    quick = combine_all_pairs(a, b, rule);
  std::vector<Polygon> result;
  if (quick && !checking(options.probe)) {
    result = std::move(*quick);
  } else {
    result = cropped_result(Operands<Shape>{a, b}, rule, options);
    if (quick && *quick != result) throw Disagreement("testing all pairs of edges and sweeping them differ");
  }
  if (options.snap > 0) result = snapped(result, options);
  if (options.grid > 0) result = round_to_grid(std::move(result), options);
  return result;
}

}  // namespace
}  // namespace detail

std::vector<Polygon> boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b,
                             const BooleanOptions& options) {
  return detail::combine(a, b, {op, options.fill, options.at_least}, options);
}

std::vector<Polygon> overlay(Op op, const std::vector<Polygon>& a, const std::vector<Polygon>& b,
                             const BooleanOptions& options) {
  return detail::combine(a, b, {op, Fill::positive, options.at_least}, options);
}

// The first rounding and two repairs that round again move an edge by half a unit each; snap rounding
// replaces those repairs. On a grid, the first rounding adds 1/2 unit, scaling down and up and the grid's
// reciprocal under 3, a grid that had to be doubled 2, and the repair 1.5.
double polygon_accuracy(double magnitude, double grid) {
  const detail::DefaultFloatingPoint mode;
  const double pixel = detail::fenced(grid), largest = detail::fenced(magnitude) + pixel;
  const double unit = detail::unit_in_last_place(std::min(largest, std::numeric_limits<double>::max()));
  return detail::fenced(pixel > 0 ? pixel / 2 + 8 * unit : 2 * unit);
}

}  // namespace perturb
