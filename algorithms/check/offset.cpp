// The laws of offset.hpp. The result must lie between the true offsets by two distances.
//
// True offsets grow with the distance. So a result that differs from the true offset by the distance itself
// only near its boundary lies between the two, and most results are proved that way. The others are compared
// with both. Those two distances are nearer to the given one than the law says by one unit in the last place,
// which pays for the rounding of the pieces.
#include <perturb/offset.hpp>

#include "check/arc_comparison.hpp"
#include "check/carriers.hpp"
#include "check/measure.hpp"
#include "check/pieces.hpp"

namespace perturb::detail::check {
namespace {

/// Whether the result differs from the truth only within the distance of the true boundary.
bool is_near_truth(const ArcResult& result, const Curves& curves, const std::vector<Segment>& truth,
                   const Exact& distance) {
  Cover cover(result.frame, Metric::round, distance, guides_along(curves, truth));
  const std::vector<Cover::Edge> rest = subtract_truth(result, curves, truth, distance);
  return !cover.check_difference(
      cancel_along_carriers(rest, result.frame, distance, [&](Index i) { return cover.guide(i); }));
}

/// `side` is +1 if the result must lie inside the truth, and -1 if it must cover it. Points within the
/// distance of the true boundary, or of the further `guides`, are excused.
Verdict compare(const ArcResult& result, const Curves& curves, const std::vector<Segment>& truth,
                std::vector<Segment> guides, int side, const Exact& distance) {
  std::vector<Cover::Edge> contours;
  for (Index i = 0; i < truth.size(); ++i)
    contours.push_back({result.frame.shortened(curves.precise(truth[i])), side, i});
  for (Index e = 0; e < result.edges.size(); ++e) contours.push_back({result.arc(e), -side});
  guides.insert(guides.begin(), truth.begin(), truth.end());
  const auto stray =
      Cover(result.frame, Metric::round, distance, guides_along(curves, guides)).find_stray(contours, 1);
  if (!stray) return std::nullopt;
  return fault_at(side < 0 ? "the result lacks points that should be inside"
                           : "the result covers points that should be outside",
                  stray->point);
}

/// `outlines` hold the edges, and are the region unless this is a stroke.
Verdict check(const std::vector<ArcRing>& outlines, const std::vector<Course>& courses, bool is_stroke,
              const std::vector<ArcPolygon>& polygons, const OffsetOptions& options) {
  if (!(options.miter_limit >= 1 && options.miter_limit <= 1000 && options.snap >= 0 &&
        is_finite(options.snap)))
    throw InvalidInput(
        "a result cannot be checked unless the miter limit is from 1 to 1000, and snap is 0 or more");
  Bounds bounds = bounds_of(outlines, {});
  const Exact own_accuracy = arc_accuracy_in(bounds);
  double farthest = 0;
  for (const Course& course : courses) farthest = std::max(farthest, std::abs(course.distance));
  farthest *=
      std::max(options.join == Join::miter ? options.miter_limit : 1, options.cap == Cap::square ? 1.5 : 1);
  if (!(bounds.largest() + farthest + 4 * options.miter_limit * options.snap < 0x1p1022))
    throw InvalidInput("the offset leaves the range of doubles");
  bounds.add({bounds.low[0] - farthest, bounds.low[1] - farthest});
  bounds.add({bounds.high[0] + farthest, bounds.high[1] + farthest});
  const Exact fifth = greater(over(2 * arc_accuracy_in(bounds), 5), 2 * Exact(options.snap));

  if (Verdict fault = find_malformed(polygons, 2)) return fault;
  ArcResult result(polygons, Frame(bounds), own_accuracy, options.snap);
  const Verdict sliver = result.find_sliver();
  if (Verdict fault = sliver ? sliver : arc_validity(polygons)) return fault;
  const bool by_distance = options.join == Join::round && (!is_stroke || options.cap == Cap::round);
  for (const int side : {0, -1, 1}) {
    const Exact shift = side * (fifth - Exact(last_place(bounds.largest())));
    const bool grows = is_stroke || courses.empty() || (Exact(courses[0].distance) + shift).sign() > 0;
    // A corner that is at the miter limit, but for rounding, may go either way.
    OffsetOptions shifted = options;
    shifted.miter_limit *= 1 + (grows ? side : -side) * 0x1p-40;
    Curves curves(result.frame);
    std::vector<Segment> region, guides;
    for (std::size_t i = 0; !is_stroke && i < outlines.size(); ++i) curves.add(outlines[i], {1, 0}, region);
    Pieces pieces(curves, shifted);
    for (const Course& course : courses) {
      const Exact distance = Exact(course.distance) + shift;
      if (distance.sign() > 0) pieces.add(course, false, distance);
      if (distance.sign() == (is_stroke ? 1 : -1)) pieces.add(course, true, magnitude(distance));
    }
    const std::vector<Segment> truth = pieces.boundary(grows ? Op::unite : Op::subtract, region);
    if (side == 0) {
      // Of the four fifths that the law allows, one is ample for the rounding of the pieces.
      if (is_near_truth(result, curves, truth, 3 * fifth)) break;
      continue;
    }
    if (!by_distance) {
      guides = region;
      guides.insert(guides.end(), pieces.sides().begin(), pieces.sides().end());
    }
    if (Verdict fault = compare(result, curves, truth, std::move(guides), side, 4 * fifth)) return fault;
  }
  return result.find_needless_vertex();
}

}  // namespace
}  // namespace perturb::detail::check

namespace perturb {

std::optional<Fault> check_offset(const std::vector<ArcPolygon>& region, double distance,
                                  const std::vector<ArcPolygon>& result, const OffsetOptions& options) {
  namespace check = detail::check;
  const detail::DefaultFloatingPoint mode;
  if (!detail::is_finite(distance)) throw InvalidInput("the distance of an offset must be finite");
  if (const auto fault =
          check::find_malformed(region, 2) ? check::find_malformed(region, 2) : check::arc_validity(region))
    throw InvalidInput("the region of an offset must be valid to be checked, but " + fault->message);
  std::vector<ArcRing> rings;
  std::vector<check::Course> courses;
  for (const auto& entry : check::Nesting(region).rings)
    courses.emplace_back(rings.emplace_back(*entry.ring), true, distance);
  return check::check(rings, courses, false, result, options);
}

std::optional<Fault> check_offset(const std::vector<Polygon>& region, double distance,
                                  const std::vector<ArcPolygon>& result, const OffsetOptions& options) {
  return check_offset(detail::check::as_arcs(region), distance, result, options);
}

std::optional<Fault> check_stroke(const std::vector<Polyline>& paths, double width,
                                  const std::vector<ArcPolygon>& result, const OffsetOptions& options) {
  const detail::DefaultFloatingPoint mode;
  std::vector<ArcRing> rings;
  std::vector<detail::check::Course> courses;
  for (const Polyline& path : paths) {
    ArcRing& ring = rings.emplace_back(path.vertices);
    if (!path.closed && !ring.empty()) ring.back().bulge = 0;
    const double own = path.width.value_or(width);
    if (!(own >= 0 && detail::is_finite(own)))
      throw InvalidInput("the width of a stroke must be finite, and 0 or more");
    for (std::uint64_t id = 0; const auto& [p, bulge] : ring)
      detail::check::require_finite(id++, std::array{p[0], p[1], bulge});
    courses.emplace_back(ring, path.closed, own / 2);
  }
  return detail::check::check(rings, courses, true, result, options);
}

}  // namespace perturb
