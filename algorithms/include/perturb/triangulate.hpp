// The inside of polygons as triangles. Any rings that the Booleans accept will do.
//
//  1. The triangles are those of the constrained Delaunay triangulation of all rings (see constraints.hpp)
//     that the rings' paths cover. So every edge is kept, shared borders and buried edges too.
//  2. Unless edges cross, there is no new vertex. For valid polygons with disjoint interiors, the corners are
//     just their vertices, collinear ones included, and those of `points` that they hold.
//  3. Each triangle belongs to the first polygon that covers it, and they are listed in that order.
//
// Errors: as in constraints.hpp.
#pragma once

#include <perturb/boolean.hpp>
#include <perturb/constraints.hpp>

namespace perturb {

/// For `triangulate` and its checker.
struct TriangulateOptions {
  /// The fill rule for loose contours. Polygons are read as by `overlay`.
  Fill fill = Fill::nonzero;
  /// Further vertices. Those outside are in no triangle.
  std::vector<Point> points = {};
  /// For the triangulation of the whole hull.
  DelaunayOptions delaunay = {};
};

/// The triangles inside polygons.
struct PolygonMesh {
  /// The vertices of the rings in order, each shell before its holes; then the options' points; then the
  /// crossings. In the clean answer, triangles use only the first of equal points.
  std::vector<Point> points;
  /// Indices into `points`, counterclockwise.
  std::vector<std::array<std::uint32_t, 3>> triangles;
  /// The polygon that each triangle is in. All 0 for loose contours.
  std::vector<std::uint32_t> polygon_of;
  /// The triangulation of the whole convex hull, with edge i leaving point i. It starts with `triangles`, so
  /// its `neighbors` serve them too.
  ConstrainedTriangulation whole;
};

/// @{
/// Of polygons with holes, or of loose directed contours.
PolygonMesh triangulate(const std::vector<Polygon>& polygons, const TriangulateOptions& options = {});
PolygonMesh triangulate(const std::vector<Ring>& contours, const TriangulateOptions& options = {});
/// @}

/// @{
/// Proves the laws above with exact predicates, or returns the first that fails. Bad input throws.
std::optional<Fault> check_triangulate(const std::vector<Polygon>& polygons, const PolygonMesh& result,
                                       const TriangulateOptions& options = {});
std::optional<Fault> check_triangulate(const std::vector<Ring>& contours, const PolygonMesh& result,
                                       const TriangulateOptions& options = {});
/// @}

}  // namespace perturb
