// Delaunay triangulation of points in the plane. A point's id is its index.
//
// The perturbed answer is the one Delaunay triangulation of the perturbed points. Every point is a vertex,
// and triangles may be flat or have coincident corners.
//
// The clean answer is a Delaunay triangulation of the points as given:
//  1. Its vertices are the first occurrences of the distinct points, those along a hull edge included.
//  2. Every triangle has positive area, so collinear input has none.
//  3. No point is strictly inside a circumcircle. The perturbation chooses among cocircular points.
//
// In both, the set of triangles depends on the input alone. Their order is repeatable but not specified.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include <perturb/error.hpp>
#include <perturb/fault.hpp>
#include <perturb/probe.hpp>
#include <perturb/ranges.hpp>
#include <perturb/shapes.hpp>

namespace perturb {

/// For `delaunay` and its checker.
struct DelaunayOptions {
  bool perturbed = false;  ///< return the perturbed answer, not the clean one
  Probe* probe = nullptr;  ///< watches and steers every sign
  /// Called now and then with the share of the work that is done. It may throw to cancel.
  std::function<void(double)> progress = {};
  /// With edges (see constraints.hpp): throw `InvalidInput`, naming two that cross where there is no point.
  bool refuse_crossings = false;
  /// With edges: `LimitExceeded` is thrown as soon as more crossings than this have been found.
  std::uint64_t max_crossings = 20'000'000;
  /// The most threads to use, the caller's among them. The result is the same for any number, bit for bit and
  /// in order. Only the caller's thread calls `progress`, and with a probe it does all the work.
  int threads = 1;
};

/// Triangles that cover the convex hull.
struct Triangulation {
  static constexpr std::uint32_t none = 0xffffffff;  ///< no triangle

  /// Indices of points, counterclockwise.
  std::vector<std::array<std::uint32_t, 3>> triangles;
  /// neighbors[t][k] is the triangle across the edge opposite triangles[t][k], or `none` on the hull.
  std::vector<std::array<std::uint32_t, 3>> neighbors;
  /// The boundary, counterclockwise from its lowest index. Empty if there are no triangles.
  std::vector<std::uint32_t> hull;
  /// For each point, the vertex that stands for it: itself, or in the clean answer its first occurrence.
  std::vector<std::uint32_t> vertex_of;
};

/// The limit leaves a 32-bit index for every corner of every triangle.
inline constexpr std::size_t max_delaunay_points = (std::size_t{1} << 29) - 1;

/// Throws `InvalidInput` for a coordinate that is not finite, and for more than `max_delaunay_points`.
Triangulation delaunay(std::span<const Point> points, const DelaunayOptions& options = {});

/// For braced lists of points.
inline Triangulation delaunay(const std::vector<Point>& points, const DelaunayOptions& options = {}) {
  return delaunay(std::span(points), options);
}

/// For any range of a program's own points, as in ranges.hpp.
template <class Projection = std::identity, PointRange<Projection> R>
  requires(!std::convertible_to<R, std::span<const Point>> || !std::same_as<Projection, std::identity>)
Triangulation delaunay(R&& points, const DelaunayOptions& options = {}, Projection projection = {}) {
  return delaunay(to_points(points, std::ref(projection)), options);
}

/// Proves, with exact predicates, that `result` has all the properties above (any choice among cocircular
/// points passes as clean), or returns the first that fails.
std::optional<Fault> check_delaunay(std::span<const Point> points, const Triangulation& result,
                                    const DelaunayOptions& options = {});

}  // namespace perturb
