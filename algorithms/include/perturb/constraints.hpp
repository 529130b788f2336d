// Constrained Delaunay triangulation: of points, keeping given edges between them. Edges may repeat, overlap,
// pass through points and cross.
//
// The clean answer, as written:
//  1. Its vertices are the points, and the doubles nearest to the edges' crossings that are not among them.
//  2. It triangulates these as in delaunay.hpp, except that only edges on no path need be locally Delaunay.
//  3. Each given edge is a *path* of mesh edges from its first point to its second. A path is straight unless
//     it passes through a rounded crossing. Even then it is monotone in each coordinate, and within half a
//     unit in the last place of the edge's larger one.
//  4. No vertex changes sides: one on an edge is on its path, and one to its left is on or left of its path.
// If all points are collinear there are no triangles, and a path is the points along its edge.
//
// The perturbed answer is the one constrained Delaunay triangulation of the perturbed points and their edges'
// exact crossings. A path passes through crossings alone. Only their coordinates are rounded, so triangles
// may be flat or inverted as written.
//
// Errors: `InvalidInput` for an index out of range, and as in delaunay.hpp; `LimitExceeded`.
#pragma once

#include <perturb/delaunay.hpp>

namespace perturb {

/// The indices of two points.
using MeshEdge = std::array<std::uint32_t, 2>;

/// A triangulation, and what became of the given edges.
struct ConstrainedTriangulation : Triangulation {
  /// The new vertices, which are numbered after the points.
  std::vector<Point> crossings;
  /// The vertices of all edges' paths, end to end.
  std::vector<std::uint32_t> path_vertices;
  /// Where each edge's path starts in `path_vertices`, with the total at the end.
  std::vector<std::size_t> path_starts;

  /// The vertices along a given edge. Just one if both its ends are that vertex.
  std::span<const std::uint32_t> path(std::size_t edge) const {
    return std::span(path_vertices).subspan(path_starts[edge], path_starts[edge + 1] - path_starts[edge]);
  }
};

namespace detail {
/// If asked, marks the edges on paths: byte 4t + k for the one opposite corner k of triangle t.
ConstrainedTriangulation constrained_delaunay(std::span<const Point> points, std::span<const MeshEdge> edges,
                                              const DelaunayOptions& options,
                                              std::vector<std::uint8_t>* on_path = nullptr);
}  // namespace detail

/// `edges` is a vector, array or span. It cannot be a braced list, which would be taken for options.
template <PointRange R, std::convertible_to<std::span<const MeshEdge>> Edges>
ConstrainedTriangulation delaunay(R&& points, const Edges& edges, const DelaunayOptions& options = {}) {
  if constexpr (std::convertible_to<R, std::span<const Point>>) {
    return detail::constrained_delaunay(points, edges, options);
  } else {
    return detail::constrained_delaunay(to_points(points), edges, options);
  }
}

/// Proves the laws above with exact predicates, or returns the first that fails. Bad input throws.
std::optional<Fault> check_delaunay(std::span<const Point> points, std::span<const MeshEdge> edges,
                                    const ConstrainedTriangulation& result,
                                    const DelaunayOptions& options = {});

}  // namespace perturb
