// Other libraries behind one small interface, for benchmarks and for agreement tests. Each is optional: a
// function exists only if its PERTURB_HAS_* macro is defined. Nothing that is installed links them.
#pragma once

#include <functional>
#include <vector>

#include <perturb/boolean.hpp>
#include <perturb/constraints.hpp>

namespace perturb::peers {

/// The input is converted beforehand, so `run` is the peer's own work alone.
struct Task {
  std::function<void()> run;
  /// Runs again, and reduces the result to a sum of signs, a number of triangles, or an area.
  std::function<double()> summary;
};

using Point3 = std::array<double, 3>;

struct Operation {
  Op op;
  std::vector<Ring> a, b = {};
};

struct Disc {
  Point centre;
  double radius;
};

struct Graph {
  std::vector<Point> points;
  std::vector<MeshEdge> edges;
};

/// Predicates on consecutive groups of points, with our signs. CGAL's are those of Epick.
Task cgal_orient2d(const std::vector<Point>& points);
Task cgal_incircle(const std::vector<Point>& points);
Task cgal_orient3d(const std::vector<Point3>& points);
Task cgal_insphere(const std::vector<Point3>& points);
Task shewchuk_orient2d(const std::vector<Point>& points);
Task shewchuk_incircle(const std::vector<Point>& points);
Task shewchuk_orient3d(const std::vector<Point3>& points);
Task shewchuk_insphere(const std::vector<Point3>& points);

Task cgal_delaunay(const std::vector<Point>& points);
/// Of the whole hull. Edges may cross.
Task cgal_constrained(const Graph& graph);
/// Indices of points, counterclockwise. The first copy stands for a repeated point. Edges must not cross.
std::vector<std::array<std::uint32_t, 3>> cgal_triangles(const std::vector<Point>& points,
                                                         const std::vector<MeshEdge>& edges = {});
/// Each operand is the union of its discs.
Task cgal_discs(Op op, const std::vector<Disc>& a, const std::vector<Disc>& b);

/// Each operand is the union of its rings, which must be simple.
Task geos_boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b);
/// Of their union, with 32 segments to a quadrant.
Task geos_buffer(const std::vector<Ring>& rings, double distance);
/// The summary is the number of cells.
Task geos_voronoi(const std::vector<Point>& points);
/// Whether GEOS finds the multipolygon valid.
bool geos_accepts(const std::vector<Polygon>& polygons);

/// Nonzero fill, on a grid of 2^30 cells to a side. They return loose paths, which is their fastest output.
Task clipper_boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b);
Task clipper2_boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b);
/// Of rings that do not overlap, with round joins at its default tolerance.
Task clipper2_offset(const std::vector<Ring>& rings, double distance);

/// Some triangulation of a simple ring, which it does not check to be simple.
Task earcut_triangles(const Ring& shell);

}  // namespace perturb::peers
