// An offset is a Boolean of the region and the band beside its boundary.
//
// Of the accuracy a, the Boolean takes a/2. The band's vertices are off by a few units in the last place, and
// by its slack of a/32; as its edges are at most half circles, it is within a/5 of the true one.
#include <perturb/offset.hpp>

#include <perturb/arcs.hpp>
#include <perturb/polygons.hpp>

#include "arcs/boolean.hpp"
#include "arcs/frame.hpp"
#include "common/input.hpp"
#include "common/rings.hpp"
#include "offset/band.hpp"

namespace perturb {
namespace detail {
namespace {

BooleanOptions for_booleans(const OffsetOptions& options, Fill fill) {
  return {.fill = fill,
          .max_crossings = options.max_crossings,
          .probe = options.probe,
          .snap = options.snap,
          .threads = options.threads};
}

double accuracy_without_snap(const std::vector<ArcRing>& rings, double distance,
                             const OffsetOptions& options) {
  if (!is_finite(distance)) throw InvalidInput("the distance of an offset must be finite");
  if (!(options.miter_limit >= 1 && options.miter_limit <= 1000))
    throw InvalidInput("the miter limit must be from 1 to 1000");
  const double reach =
      std::max(options.join == Join::miter ? options.miter_limit : 1, options.cap == Cap::square ? 1.5 : 1);
  const Box box = box_around(rings).grown(reach * std::abs(distance));
  if (box.empty()) return 0;
  if (!(box.magnitude() < 0x1p1021)) throw InvalidInput("the offset leaves the range of doubles");
  return 2 * arc_accuracy({{{box.low}, {box.high}}});
}

/// The band's near sides cancel the region's edges, or each other, so the far sides alone wind around the
/// result: negatively if the band is taken away. Only where they bury many crossings is the band cut into
/// pieces.
std::vector<ArcPolygon> combine(Op op, std::vector<ArcRing> region, const Band& band,
                                const OffsetOptions& options) {
  BooleanOptions how = for_booleans(options, op == Op::unite ? Fill::positive : Fill::negative);
  how.progress = options.progress;
  const std::vector<ArcRing> sides = band.far_sides();
  if (auto result = unite_unless_dense(sides, frame_of(region, sides), how)) return std::move(*result);
  for (ArcRing& ring : region) {
    const std::vector<Leg> legs = legs_of(ring, true);
    ring.clear();  // It must share its edges with the band exactly.
    for (const Leg& leg : legs) ring.push_back({leg.from, leg.bulge});
  }
  return boolean_by_halves(op, region, band.pieces(), how);
}

std::vector<ArcPolygon> offset_region(std::vector<ArcRing> rings, double distance,
                                      const OffsetOptions& options) {
  const DefaultFloatingPoint mode;
  Band band(options, false, accuracy_without_snap(rings, distance, options) / 32);
  if (distance == 0) return boolean(Op::unite, rings, {}, for_booleans(options, Fill::positive));
  for (const ArcRing& ring : rings)
    band.add(distance > 0 ? legs_of(ring, true) : reversed(legs_of(ring, true)), std::abs(distance));
  return combine(distance > 0 ? Op::unite : Op::subtract, std::move(rings), band, options);
}

}  // namespace
}  // namespace detail

std::vector<ArcPolygon> offset(const std::vector<ArcRing>& rings, double distance,
                               const OffsetOptions& options) {
  const auto region = boolean(Op::unite, rings, {}, detail::for_booleans(options, options.fill));
  return detail::offset_region(detail::arc_rings_of(region), distance, options);
}

std::vector<ArcPolygon> offset(const std::vector<Ring>& rings, double distance,
                               const OffsetOptions& options) {
  const auto region = boolean(Op::unite, rings, {}, detail::for_booleans(options, options.fill));
  return detail::offset_region(detail::arc_rings_of(region), distance, options);
}

std::vector<ArcPolygon> offset(const std::vector<Polygon>& polygons, double distance,
                               const OffsetOptions& options) {
  const auto region = overlay(Op::unite, polygons, {}, detail::for_booleans(options, Fill::positive));
  return detail::offset_region(detail::arc_rings_of(region), distance, options);
}

std::vector<ArcPolygon> offset(const std::vector<ArcPolygon>& polygons, double distance,
                               const OffsetOptions& options) {
  OffsetOptions positive = options;
  positive.fill = Fill::positive;
  return offset(detail::arc_rings_of(polygons), distance, positive);
}

std::vector<ArcPolygon> stroke(const std::vector<Polyline>& paths, double width,
                               const OffsetOptions& options) {
  using namespace detail;
  const DefaultFloatingPoint mode;
  double widest = 0;
  const auto note = [&](double w) {
    if (!(w >= 0)) throw InvalidInput("the width of a stroke must be 0 or more");
    return w;
  };
  note(width);
  std::vector<ArcRing> rings;
  for (const Polyline& path : paths) {
    widest = std::max(widest, note(path.width.value_or(width)));
    ArcRing& ring = rings.emplace_back(path.vertices);
    if (!path.closed && !ring.empty()) ring.back().bulge = 0;
  }
  Band band(options, true, accuracy_without_snap(rings, widest / 2, options) / 32);
  for (const Polyline& path : paths) {
    const double half = path.width.value_or(width) / 2;
    if (half == 0 || path.vertices.empty()) continue;
    std::vector<Leg> legs = legs_of(path.vertices, path.closed);
    const bool is_point = legs.empty();
    if (is_point) legs.push_back({path.vertices[0].point, path.vertices[0].point, 0, {0, -1}, {0, -1}, 0, 0});
    std::vector<Leg> back = reversed(legs);
    if (path.closed && !is_point) {
      band.add(std::move(legs), half);
      band.add(std::move(back), half);
    } else {
      legs.insert(legs.end(), back.begin(), back.end());
      band.add(std::move(legs), half, true);
    }
  }
  return combine(Op::unite, {}, band, options);
}

double offset_accuracy(const std::vector<ArcRing>& rings, double distance, const OffsetOptions& options) {
  const detail::DefaultFloatingPoint mode;
  return detail::fenced(
      std::max(detail::accuracy_without_snap(rings, detail::fenced(distance), options), 10 * options.snap));
}

}  // namespace perturb
