// The Voronoi cells of points, within a box. Any finite points will do, inside the box or not.
// A point's *true cell* is the part of the box that is no nearer to another point than to it. As written:
//
//  1. A cell is empty, or a simple counterclockwise ring: a valid OGC polygon.
//  2. The cells tile the box exactly. Every edge is on the box, or is an edge of one other cell, bit for bit.
//  3. Every place in a cell is within `polygon_accuracy` of its true cell, in each coordinate: two units in
//     the last place of the box's largest coordinate. A point that repeats an earlier one has an empty cell.
//  4. Every corner is the double nearest to a corner of some true cell, so cocircular points share one.
//  5. A cell has just the corners of its true cell, rounded and without repeats, or none if fewer than three
//     are left, unless that would break law 1 somewhere. Then sides are bent through other corners nearby.
//
// Cells are NOT always convex, and one that is thinner than the accuracy may be empty or miss its point.
//
// Errors: `InvalidInput` for a box that is not finite or has no area, and as in delaunay.hpp; `LimitExceeded`
// if a great many cells, each far thinner than a unit in the last place, crowd so that law 3 is not reached.
#pragma once

#include <perturb/delaunay.hpp>

namespace perturb {

/// For `voronoi` and its checker.
struct VoronoiOptions {
  /// The lowest corner and the highest. If absent, the box around the points with a margin of a tenth of its
  /// longer side, or of 1 around a single point, as far as doubles allow.
  std::optional<std::array<Point, 2>> box = {};
  Probe* probe = nullptr;  ///< watches and steers every sign
  /// Called now and then with the share of the work that is done. It may throw to cancel.
  std::function<void(double)> progress = {};
  int threads = 1;  ///< as in `DelaunayOptions`
};

/// Cells that tile a box.
struct VoronoiDiagram {
  /// The box's lowest corner and its highest.
  std::array<Point, 2> box;
  /// The cell of each point.
  std::vector<Ring> cells;
  /// The clean Delaunay triangulation. Cells with a side in common have an edge in it, unless it is empty.
  Triangulation dual;
};

/// The Voronoi cells of the points. A point's id is its index.
VoronoiDiagram voronoi(std::span<const Point> points, const VoronoiOptions& options = {});

/// For braced lists of points.
inline VoronoiDiagram voronoi(const std::vector<Point>& points, const VoronoiOptions& options = {}) {
  return voronoi(std::span(points), options);
}

/// For any range of a program's own points, as in ranges.hpp.
template <class Projection = std::identity, PointRange<Projection> R>
  requires(!std::convertible_to<R, std::span<const Point>> || !std::same_as<Projection, std::identity>)
VoronoiDiagram voronoi(R&& points, const VoronoiOptions& options = {}, Projection projection = {}) {
  return voronoi(to_points(points, std::ref(projection)), options);
}

/// Proves the laws above in exact arithmetic, or returns the first that fails. Where the options have no box,
/// any that holds the points passes. Bad input throws.
std::optional<Fault> check_voronoi(std::span<const Point> points, const VoronoiDiagram& result,
                                   const VoronoiOptions& options = {});

}  // namespace perturb
