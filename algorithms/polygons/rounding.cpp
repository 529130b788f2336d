// Rounding a crossing bends its edges, which may then cross others. Most results are
// clear of that (see clearance.hpp). For the others, the repair has two stages.
//
// First the rounded rings are swept again, and what they wind around positively is kept. If that needs no new
// rounding, it is exactly valid. Each pass moves edges by at most half a unit in the last place of their own
// coordinates, so small features near the origin survive beside large ones. Nothing forces this to end.
//
// After three passes, or one that finds far more crossings than edges, the exact boundary is snap rounded
// instead, on the grid of the largest coordinate's last place: at first only at the ends of edges that cross,
// and at last at every vertex. The exact boundary has no crossings, so that leaves none, and the repair ends.
//
// A bundle of n edges within a unit of each other bounds n^2 slivers, each of which would be bent through n
// pixels. Those lie within the accuracy of the true boundary, so they are dropped first.
#include "polygons/rounding.hpp"

#include <algorithm>
#include <cmath>

#include "common/rings.hpp"
#include "polygons/clearance.hpp"
#include "polygons/snap.hpp"

namespace perturb::detail {
namespace {

constexpr int plain_passes = 3, local_snap_passes = 8;
/// With at most this many rings, slivers are kept: they cost little, and may be real features.
constexpr std::size_t few_rings = 256;

struct Rounded {
  std::vector<Polygon> polygons;
  bool is_valid = false;
};

/// One sweep of closed contours, which keeps what they wind around positively.
class Pass {
 public:
  /// A bundle of nearly collinear edges can cross far more often once it is rounded than it did before, so
  /// all but a thorough pass may give up. Only a lenient one accepts a result that it had to round.
  enum Effort { thorough, bounded, lenient };

  Pass(const std::vector<Polygon>& polygons, Effort effort, Probe* probe)
      : segments_(list_rings(polygons), false, probe) {
    Subcurves subcurves;
    for (std::size_t ring = 0; ring < segments_.rings(); ++ring) segments_.append_subcurves(ring, subcurves);
    Sweep<Segments> sweep(segments_, effort == thorough ? UINT64_MAX : 1000 + 2 * subcurves.size());
    sweep.witnesses = &crossings_;
    try {
      const Corners corners(segments_, sweep.run(subcurves, Rule{}), {});
      auto clear = effort == lenient ? polygons_if_clear(corners) : std::nullopt;
      result = clear ? Rounded{std::move(*clear), true} : Rounded{corners.polygons(), corners.moved() == 0};
    } catch (const LimitExceeded&) {
      if (effort == thorough) throw;
      gave_up = true;
    }
  }

  void heat_crossings(SnapRounder& snapper, double unit) const {
    for (const Segments::Crossing& crossing : crossings_) snapper.heat(segments_.pixel(crossing, unit));
  }

  /// The contours must be the snapper's, or their latest routes.
  void heat_ends_of_crossing_edges(SnapRounder& snapper) const {
    for (const Segments::Crossing& crossing : crossings_) {
      snapper.heat_source_of(crossing.left);
      snapper.heat_source_of(crossing.right);
    }
  }

  Rounded result;
  bool gave_up = false;

 private:
  Segments segments_;
  std::vector<Segments::Crossing> crossings_;
};

double magnitude_of(const std::vector<Polygon>& polygons) {
  Box box;
  for_each_ring(polygons, [&](const Ring& ring) {
    for (const Point& point : ring) box.add(point);
  });
  return box.magnitude();
}

std::vector<SnapRounder::Contour> contours_of(const std::vector<Polygon>& polygons, double unit) {
  std::vector<SnapRounder::Contour> contours;
  for_each_ring(polygons, [&](const Ring& ring) {
    contours.emplace_back();
    for (std::size_t i = 0; i < ring.size(); ++i) {
      contours.back().push_back(
          {{ring[i], ring[(i + 1) % ring.size()]}, ring[i], SnapRounder::centre_of(ring[i], unit)});
    }
  });
  return contours;
}

/// Puts the contours of a rounded boundary back on its exact lines and crossings.
void unround(std::vector<SnapRounder::Contour>& contours, const Segments& segments, const Boundary& boundary,
             const Loops& loops, double unit) {
  for (std::size_t i = 0; i < contours.size(); ++i) {
    std::size_t edge = 0;
    for (const Index index : loops.of(loops.loops[i])) {
      const HalfEdge& half_edge = boundary.half_edges[index];
      const std::size_t skipped = segments.skipped_by(half_edge.curve).size();
      if (skipped == 0) contours[i][edge].line = segments.line(half_edge.curve);
      if (!segments.is_vertex(half_edge.from()))
        contours[i][edge].pixel = segments.pixel(segments.kept(half_edge.from()), unit);
      edge += 1 + skipped;
    }
  }
}

/// Twice the height of p over the line ab, less a multiple of its sides.
constexpr auto beyond_strip = [](auto a, auto b, auto p, auto width) {
  return 2 * cross(a, b, a, p) - width[0] * (b[0] - a[0]) - width[1] * (b[1] - a[1]);
};

/// Whether all vertices are within 1.5 units of a line. They were within 2 before rounding, and so then was
/// every point inside of the ring.
bool is_sliver(const Ring& ring, double unit, Probe* probe) {
  Box box;
  for (const Point& point : ring) box.add(point);
  const int axis = box.high[0] - box.low[0] < box.high[1] - box.low[1] ? 1 : 0;
  const auto [first, last] = std::ranges::minmax(ring, {}, [&](const Point& point) { return point[axis]; });
  const auto is_beyond = [&](const Point& a, const Point& b, const Point& p) {
    const Point width{a[0] < b[0] ? 3 * unit : -3 * unit, a[1] < b[1] ? 3 * unit : -3 * unit};
    return exact_sign(probe, beyond_strip, Site<2>{0, a}, Site<2>{1, b}, Site<2>{2, p}, Site<2>{3, width}) >
           0;
  };
  return std::ranges::none_of(
      ring, [&, &a = first, &b = last](const Point& p) { return is_beyond(a, b, p) || is_beyond(b, a, p); });
}

/// Drops the contours of slivers, and of their holes. `contours` has one for each ring of the polygons.
void drop_slivers(std::vector<Polygon>& polygons, std::vector<SnapRounder::Contour>& contours, double unit,
                  Probe* probe) {
  auto contour = contours.begin();
  for (Polygon& polygon : polygons) {
    const bool is_dropped = is_sliver(polygon.shell, unit, probe);
    for_each_ring(std::span(&polygon, 1), [&](Ring& ring) {
      if (is_dropped || (&ring != &polygon.shell && is_sliver(ring, unit, probe)))
        ring.clear(), contour->clear();
      ++contour;
    });
  }
  std::erase_if(contours, [](const auto& edges) { return edges.empty(); });
}

/// Heats more pixels until the result is `done`, and at last those of all vertices.
template <std::predicate<const Rounded&> Done>
std::vector<Polygon> snap_until(const Done& done, SnapRounder& snapper, Probe* probe) {
  for (int pass = 0; pass < local_snap_passes; ++pass) {
    Pass snapped(snapper.route(), Pass::bounded, probe);
    if (done(snapped.result)) return std::move(snapped.result.polygons);
    if (snapped.gave_up) break;
    snapped.heat_ends_of_crossing_edges(snapper);
  }
  snapper.heat_all_vertices();
  Rounded snapped = Pass(snapper.route(), Pass::thorough, probe).result;
  if (!snapped.is_valid) throw Disagreement("snap rounding left a crossing; please report this input");
  return std::move(snapped.polygons);
}

/// For contours that may cross anywhere. A vertex that is on the grid attracts no edge unless it must.
std::vector<Polygon> snap_all(const std::vector<Polygon>& polygons, double unit, Probe* probe) {
  SnapRounder snapper(contours_of(polygons, unit), unit, probe);
  Pass(polygons, Pass::thorough, probe).heat_crossings(snapper, unit);
  const auto pixels_to_heat = [&](const std::vector<Polygon>& shapes) {
    std::vector<Point> centres;
    for_each_ring(shapes, [&](const Ring& ring) {
      for (const Point& point : ring) {
        if (const Point centre = SnapRounder::centre_of(point, unit); centre != point)
          centres.push_back(centre);
      }
    });
    return centres;
  };
  for (const Point& centre : pixels_to_heat(polygons)) snapper.heat(centre);
  return snap_until([&](const Rounded& r) { return r.is_valid && pixels_to_heat(r.polygons).empty(); },
                    snapper, probe);
}

/// Finishes the first stage of the repair, given its first pass.
Rounded finish_plain_passes(Pass& first, Probe* probe) {
  Rounded repaired = std::move(first.result);
  for (int pass = 1; pass < plain_passes && !repaired.is_valid && !first.gave_up; ++pass) {
    Pass next(repaired.polygons, pass + 1 < plain_passes ? Pass::lenient : Pass::bounded, probe);
    if (next.gave_up) break;
    repaired = std::move(next.result);
  }
  return repaired;
}

}  // namespace

double unit_in_last_place(double magnitude) {
  return std::ldexp(1.0, std::ilogb(std::max(magnitude, std::numeric_limits<double>::min())) - 52);
}

std::vector<Polygon> round_vertices(const Segments& segments, Boundary& boundary, const Threads& threads) {
  return Corners(segments, boundary, threads).polygons();
}

std::vector<Polygon> round_validly(const Segments& segments, Boundary& boundary, const Threads& threads,
                                   Probe* probe) {
  const Corners corners(segments, boundary, threads);
  if (auto clear = polygons_if_clear(corners)) {
    if (Probe uncounted; checking(probe) && corners.moved() > 0 &&
                         Pass(corners.polygons(), Pass::thorough, &uncounted).result.polygons != *clear)
      throw Disagreement("a sweep changes a rounded result that was found clear");
    return std::move(*clear);
  }
  std::vector<Polygon> rounded = corners.polygons();
  std::optional<Pass> first(std::in_place, rounded, Pass::lenient, probe);
  if (Rounded repaired = finish_plain_passes(*first, probe); repaired.is_valid)
    return std::move(repaired.polygons);

  const double unit = unit_in_last_place(magnitude_of(rounded));
  std::vector<SnapRounder::Contour> contours = contours_of(rounded, unit);
  unround(contours, segments, boundary, corners.loops, unit);
  if (contours.size() > few_rings) {
    drop_slivers(rounded, contours, unit, probe);
    first.emplace(rounded, Pass::bounded, probe);
  }
  SnapRounder snapper(contours, unit, probe);
  first->heat_ends_of_crossing_edges(snapper);
  return snap_until([](const Rounded& r) { return r.is_valid; }, snapper, probe);
}

std::vector<Polygon> round_to_grid(std::vector<Polygon> polygons, const BooleanOptions& options) {
  // A grid that is finer than the doubles is doubled until they can hold it.
  double grid = options.grid;
  for (const double finest = 2 * unit_in_last_place(magnitude_of(polygons)); grid < finest;) grid *= 2;
  const auto transform = [&](const auto& map) {
    for_each_ring(polygons, [&](Ring& ring) {
      for (Point& point : ring) point = {map(point[0]), map(point[1])};
    });
  };
  // With a grid of 0.1, pixel 3 should be 3 / 10, which prints as 0.3, and not 3 * 0.1, which does not.
  const auto centre = [grid, per_unit = std::round(1 / grid)](double pixel) {
    constexpr double most = std::numeric_limits<double>::max();
    return 1 / per_unit == grid ? pixel / per_unit : std::clamp(pixel * grid, -most, most);
  };
  transform([&](double x) { return centre(std::round(x / grid)) == x ? std::round(x / grid) : x / grid; });
  polygons = snap_all(polygons, 1, options.probe);
  transform(centre);
  Pass first(polygons, Pass::lenient, options.probe);
  if (Rounded repaired = finish_plain_passes(first, options.probe); repaired.is_valid)
    return std::move(repaired.polygons);
  return snap_all(polygons, unit_in_last_place(magnitude_of(polygons)), options.probe);
}

}  // namespace perturb::detail
