#include <perturb/polygons.hpp>

#include "arrangement/sweep.hpp"
#include "common/input.hpp"
#include "common/rings.hpp"
#include "polygons/rounding.hpp"
#include "polygons/segments.hpp"

namespace perturb {
namespace detail {
namespace {

/// Subcurves that wind once around each polygon. They end at exact crossings, so nothing is rounded.
std::vector<Subcurve> resolve(const Segments& segments, Sweep<Segments>& sweep, const std::vector<Polygon>& a,
                              const std::vector<Polygon>& b) {
  std::vector<Subcurve> subcurves, parts, ring;
  std::size_t next = 0;
  const auto fill_next_ring = [&]() -> const Boundary& {
    ring.clear();
    segments.append_subcurves(next++, 0, ring);
    return sweep.run(ring, {Op::unite, Fill::nonzero});
  };
  for (int operand = 0; operand < 2; ++operand) {
    for (const Polygon& polygon : operand == 0 ? a : b) {
      if (polygon.holes.empty()) {
        fill_next_ring().append_subcurves(operand, subcurves);
        continue;
      }
      parts.clear();
      for (std::size_t i = 0; i <= polygon.holes.size(); ++i)
        fill_next_ring().append_subcurves(i == 0 ? 0 : 1, parts);
      sweep.run(parts, {Op::subtract, Fill::positive}).append_subcurves(operand, subcurves);
    }
  }
  return subcurves;
}

/// `gather` returns the subcurves of both operands.
template <class Gather>
std::vector<Polygon> combine(const std::vector<const Ring*>& rings, const Rule& rule,
                             const BooleanOptions& options, const Gather& gather) {
  const DefaultFloatingPoint mode;
  validate(options);
  Segments segments(rings, options.perturbed, options.probe);
  const auto boundary_of = [&](Segments& geometry, const std::function<void(double)>& progress) {
    Sweep<Segments> sweep(geometry, options.max_crossings);
    const std::vector<Subcurve> subcurves = gather(geometry, sweep);
    sweep.progress = progress;
    return Boundary(std::move(sweep.run(subcurves, rule)));
  };
  Boundary boundary = boundary_of(segments, options.progress);
  if (checking(options.probe) && segments.has_chords()) {
    Probe uncounted{generator_of(options.probe)};
    Segments whole(rings, options.perturbed, &uncounted, false);
    Boundary reference = boundary_of(whole, {});
    if (round_vertices(whole, reference) != round_vertices(segments, boundary))
      throw Disagreement("sweeping chords in place of their edges changed the result");
  }
  if (options.perturbed) return round_vertices(segments, boundary);
  if (options.grid > 0) return round_to_grid(round_vertices(segments, boundary), options);
  return round_validly(segments, boundary, options.probe);
}

}  // namespace
}  // namespace detail

std::vector<Polygon> boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b,
                             const BooleanOptions& options) {
  const auto gather = [&](const detail::Segments& segments, auto& /*sweep*/) {
    std::vector<detail::Subcurve> subcurves;
    for (std::size_t i = 0; i < segments.rings(); ++i)
      segments.append_subcurves(i, i < a.size() ? 0 : 1, subcurves);
    return subcurves;
  };
  return detail::combine(detail::list_rings(a, b), {op, options.fill, options.at_least}, options, gather);
}

std::vector<Polygon> overlay(Op op, const std::vector<Polygon>& a, const std::vector<Polygon>& b,
                             const BooleanOptions& options) {
  return detail::combine(detail::list_rings(a, b), {op, Fill::positive, options.at_least}, options,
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
