#include <perturb/polygons.hpp>

#include <perturb/arcs.hpp>

#include "arrangement/layers.hpp"
#include "common/input.hpp"
#include "common/rings.hpp"
#include "polygons/rounding.hpp"
#include "polygons/segments.hpp"
#include "polygons/window.hpp"

namespace perturb {
namespace detail {
namespace {

/// The subcurves of both operands, and where those of each ring or polygon end.
struct Operands {
  Subcurves subcurves;
  SmallVector<std::size_t, 8> ends;

  std::vector<Contour> contours(const Segments& segments) const {
    std::vector<Contour> all;
    for (std::size_t first = 0; const std::size_t end : ends) {
      const auto part = std::span(subcurves).subspan(first, end - first);
      if (std::exchange(first, end) == end) continue;
      all.push_back(
          {{part.begin(), part.end()}, part[0].weight.a != 0 ? 0 : 1, segments.line(part[0].curve)[0]});
    }
    return all;
  }
};

/// Subcurves that wind once around each polygon. They end at exact crossings, so nothing is rounded.
Operands resolve(const Segments& segments, Sweep<Segments>& sweep, const std::vector<Polygon>& a,
                 const std::vector<Polygon>& b) {
  Operands operands;
  Subcurves parts, ring;
  std::size_t next = 0;
  const auto fill_next_ring = [&]() -> const Boundary& {
    ring.clear();
    segments.append_subcurves(next++, 0, ring);
    return sweep.run(ring, {Op::unite, Fill::nonzero});
  };
  for (int operand = 0; operand < 2; ++operand) {
    for (const Polygon& polygon : operand == 0 ? a : b) {
      parts.clear();
      for (std::size_t i = 0; !polygon.holes.empty() && i <= polygon.holes.size(); ++i)
        fill_next_ring().append_subcurves(i == 0 ? 0 : 1, parts);
      (polygon.holes.empty() ? fill_next_ring() : sweep.run(parts, {Op::subtract, Fill::positive}))
          .append_subcurves(operand, operands.subcurves);
      operands.ends.push_back(operands.subcurves.size());
    }
  }
  return operands;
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

/// `gather` returns the operands.
template <class Gather>
Boundary boundary_of(Segments& segments, const Rule& rule, const BooleanOptions& options,
                     const Gather& gather) {
  Sweep<Segments> sweep(segments, options.max_crossings, {options.threads, options.probe});
  const Operands operands = gather(segments, sweep);
  sweep.progress = options.progress;
  return std::move(sweep_contours(sweep, operands.subcurves, rule, operands.ends.size(),
                                  [&] { return operands.contours(segments); }));
}

/// The result before any snapping or grid.
template <class Gather>
std::vector<Polygon> rounded_result(const RingList& rings, const Rule& rule, const BooleanOptions& options,
                                    const Gather& gather) {
  Segments segments(rings, options.perturbed, options.probe);
  Boundary boundary = boundary_of(segments, rule, options, gather);
  const Threads threads(options.threads, options.probe);
  if (checking(options.probe) && (segments.has_chords() || options.threads > 1)) {
    Probe uncounted{generator_of(options.probe)};
    Segments whole(rings, options.perturbed, &uncounted, false);
    Boundary reference = boundary_of(whole, rule, {.max_crossings = UINT64_MAX}, gather);
    if (round_vertices(whole, reference, {}) != round_vertices(segments, boundary, threads))
      throw Disagreement("sweeping by slabs, or chords in place of their edges, changed the result");
  }
  return options.perturbed || (options.grid > 0 && options.snap == 0)
             ? round_vertices(segments, boundary, threads)
             : round_validly(segments, boundary, threads, options.probe);
}

template <class Gather>
std::vector<Polygon> cropped_result(const RingList& rings, std::size_t of_a, const Rule& rule,
                                    const BooleanOptions& options, const Gather& gather) {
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
      return rounded_result(cropped->rings, rule, bounded, gather);
    } catch (const LimitExceeded&) {
      if (is_cancelled) throw;
    }
  }
  return rounded_result(rings, rule, options, gather);
}

template <class Shape, class Gather>
std::vector<Polygon> combine(const std::vector<Shape>& a, const std::vector<Shape>& b, const Rule& rule,
                             const BooleanOptions& options, const Gather& gather) {
  const DefaultFloatingPoint mode;
  validate(options);
  const RingList rings = list_rings(a, b);
  std::vector<Polygon> result =
      cropped_result(rings, rings.size() - list_rings(b).size(), rule, options, gather);
  if (options.snap > 0) result = snapped(result, options);
  if (options.grid > 0) result = round_to_grid(std::move(result), options);
  return result;
}

}  // namespace
}  // namespace detail

std::vector<Polygon> boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b,
                             const BooleanOptions& options) {
  const auto gather = [&](const detail::Segments& segments, auto& /*sweep*/) {
    detail::Operands operands;
    operands.subcurves.reserve(segments.has_chords() ? 0 : segments.nodes());
    for (std::size_t i = 0; i < segments.rings(); ++i) {
      segments.append_subcurves(i, i < a.size() ? 0 : 1, operands.subcurves);
      operands.ends.push_back(operands.subcurves.size());
    }
    return operands;
  };
  return detail::combine(a, b, {op, options.fill, options.at_least}, options, gather);
}

std::vector<Polygon> overlay(Op op, const std::vector<Polygon>& a, const std::vector<Polygon>& b,
                             const BooleanOptions& options) {
  return detail::combine(a, b, {op, Fill::positive, options.at_least}, options,
                         [&](auto& segments, auto& sweep) { return detail::resolve(segments, sweep, a, b); });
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
