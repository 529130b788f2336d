// Growing and shrinking regions, and widening paths. Arcs stay arcs, and straight edges stay straight.
//
// With round joins and caps, a region grown by d is the points within d of it; shrunk by d, the points
// farther than d from its outside; and a stroke is the points within half its width of a path. Otherwise each
// edge contributes its normals of that length, and each outer corner and each end its join or cap.
//
//  1. The result is a clean answer of the Booleans on arcs: valid as written, without slivers, and joined.
//  2. It covers the true offset by |d| - a/5 and stays inside that by |d| + a/5 (the other way round if it
//     shrinks), except within 4a/5 of their boundaries, where a is `offset_accuracy`. So with round joins and
//     caps it is wrong only at points whose distance is within a of |d|. With others, the sides of each
//     strip, join and cap count as boundaries too: where two meet at a tiny angle, the least rounding moves
//     their crossing far.
//
// Errors: `InvalidInput` for NaN, infinity, a negative width, a result that leaves the range of doubles, or
// bad options; `LimitExceeded`.
#pragma once

#include <optional>
#include <vector>

#include <perturb/boolean.hpp>

namespace perturb {

/// What closes an outer corner: an arc, the two sides extended, or a straight edge.
enum class Join { round, miter, bevel };
/// What ends a path: a half disc, nothing, or half a square.
enum class Cap { round, butt, square };

/// For `offset`, `stroke` and their checkers.
struct OffsetOptions {
  Join join = Join::round;  ///< for every outer corner
  /// A miter whose tip would be more than this many times the distance from its vertex is a bevel. From 1 to
  /// 1000.
  double miter_limit = 4;
  Cap cap = Cap::round;  ///< for the ends of open paths
  /// @{
  /// As in `BooleanOptions`. `snap` applies to the region, and again to the result.
  Fill fill = Fill::nonzero;
  double snap = 0;
  std::uint64_t max_crossings = BooleanOptions().max_crossings;
  Probe* probe = nullptr;
  std::function<void(double)> progress = {};
  int threads = 1;
  /// @}
};

/// @{
/// A negative distance shrinks. The region is the clean union of the input, as `boolean` or `overlay` finds
/// it.
std::vector<ArcPolygon> offset(const std::vector<ArcRing>& rings, double distance,
                               const OffsetOptions& options = {});
std::vector<ArcPolygon> offset(const std::vector<Ring>& rings, double distance,
                               const OffsetOptions& options = {});
std::vector<ArcPolygon> offset(const std::vector<Polygon>& polygons, double distance,
                               const OffsetOptions& options = {});
/// @}
/// For an earlier result. The region is what its rings wind around positively.
std::vector<ArcPolygon> offset(const std::vector<ArcPolygon>& polygons, double distance,
                               const OffsetOptions& options = {});

/// A path, which may cross itself. Unless it is closed, its last bulge is ignored. One that stays at a point
/// is stroked as two caps, along the x axis.
struct Polyline {
  ArcRing vertices;                  ///< in order
  bool closed = false;               ///< whether the last joins the first
  std::optional<double> width = {};  ///< if it has one of its own
};

/// The union of the widened paths. `width` is for those that have none.
std::vector<ArcPolygon> stroke(const std::vector<Polyline>& paths, double width,
                               const OffsetOptions& options = {});

/// Twice the `arc_accuracy` of the box around the edges, once it is grown by the distance: by 1.5 times that
/// for square caps, and by the limit times that for miters. It is at least 10 times `snap`.
double offset_accuracy(const std::vector<ArcRing>& rings, double distance, const OffsetOptions& options = {});

/// @{
/// Prove both laws, or return the first that fails. `region` is the clean union of the input, which
/// `check_boolean` or `check_overlay` proves in turn. Any result gets a verdict; bad input or options throw
/// `InvalidInput`.
std::optional<Fault> check_offset(const std::vector<ArcPolygon>& region, double distance,
                                  const std::vector<ArcPolygon>& result, const OffsetOptions& options = {});
std::optional<Fault> check_offset(const std::vector<Polygon>& region, double distance,
                                  const std::vector<ArcPolygon>& result, const OffsetOptions& options = {});
std::optional<Fault> check_stroke(const std::vector<Polyline>& paths, double width,
                                  const std::vector<ArcPolygon>& result, const OffsetOptions& options = {});
/// @}

}  // namespace perturb
