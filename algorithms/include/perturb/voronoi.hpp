// The Voronoi cells of points, within a box. Any finite points will do, inside the box or not.
//
//  1. A cell is the part of the box that is no nearer to another point than to its own, counterclockwise,
//     with each corner the double nearest to the exact one. So neighbours share their corners bit for bit,
//     and cocircular points have one corner in common.
//  2. Consecutive corners that round to the same doubles are listed once.
//  3. A cell is empty if its point repeats an earlier one, or if it has no positive area once rounded.
// Rounding may leave a cell short of convex, or, if it is thinner than a unit in the last place, of simple.
//
// Errors: `InvalidInput` for a box that is not finite or has no area, and as in delaunay.hpp.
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
  /// The lowest corner and the highest.
  std::array<Point, 2> box;
  /// By point.
  std::vector<Ring> cells;
  /// The clean Delaunay triangulation. Cells with a side in common have an edge in it, unless it is empty.
  Triangulation dual;
};

/// A point's id is its index.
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
