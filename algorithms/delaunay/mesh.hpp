// A triangulation of the sphere: each hull edge also bounds a *ghost* triangle, whose third corner is at
// infinity. It is built in the arrays of the result.
#pragma once

#include <perturb/delaunay.hpp>

#include "delaunay/vertices.hpp"

namespace perturb::detail {

/// Half-edge k of triangle t, named 4t + k, lies opposite corner k and runs from corner k + 1 to corner k
/// + 2.
constexpr Index edge(Index triangle, Index k) { return 4 * triangle + k; }
inline constexpr std::uint8_t corners_in_turn[] = {1, 2, 0, 1};
constexpr Index after(Index k) { return corners_in_turn[k]; }
constexpr Index before(Index k) { return corners_in_turn[k + 1]; }
constexpr Index next_edge(Index e) { return edge(e / 4, after(e % 4)); }
constexpr Index previous_edge(Index e) { return edge(e / 4, before(e % 4)); }

struct Mesh {
  static constexpr Index infinity = Triangulation::none;

  /// The Delaunay triangulation, which is empty if the vertices are collinear. It leaves room for `spare`
  /// more triangles.
  Mesh(const Vertices& all, const DelaunayOptions& options, Triangulation& out, std::size_t spare = 0);

  Index& twin(Index e) const { return twins[e / 4][e % 4]; }
  Index& apex(Index e) const { return corners[e / 4][e % 4]; }
  Index from(Index e) const { return apex(next_edge(e)); }
  Index to(Index e) const { return apex(previous_edge(e)); }
  /// The next half-edge counterclockwise that leaves the same vertex.
  Index rotated(Index e) const { return twin(previous_edge(e)); }
  static bool is_ghost(const std::array<Index, 3>& corner) {
    return ((corner[0] | corner[1] | corner[2]) >> 31) != 0;
  }
  bool is_ghost(Index t) const { return is_ghost(corners[t]); }
  Index infinite_corner(Index t) const {
    return corners[t][0] == infinity ? 0 : corners[t][1] == infinity ? 1 : 2;
  }
  void link(Index e, Index f) const { twin(e) = f, twin(f) = e; }
  /// Swaps the diagonal of the two triangles at a half-edge. It and its twin then name the sides that started
  /// where they did.
  void flip(Index e);
  /// Turns the arrays into the result. A slot with all corners at infinity is unused.
  void finish();

  const Vertices& vertices;
  Triangulation& result;
  std::vector<std::array<Index, 3>>&corners, &twins;
  /// The constrainer's flags, by half-edge, or else empty. They move with their half-edges.
  std::vector<std::uint8_t> marks;
};

/// Throws what `delaunay` does.
void require_triangulable(std::span<const Point> points);

}  // namespace perturb::detail
