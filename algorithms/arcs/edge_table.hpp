// The input of an arc Boolean, and names for the points that it defines.
#pragma once

#include <vector>

#include <perturb/boolean.hpp>

#include "arrangement/geometry.hpp"
#include "common/small_vector.hpp"
#include "common/threads.hpp"

namespace perturb::detail {

/// Edge i leaves vertex i, and ends at vertex `next[i]`.
struct EdgeTable {
  static EdgeTable of(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                      const BooleanOptions& options);

  std::vector<ArcVertex> vertices = {};
  std::vector<Index> next = {};
  std::vector<int> times = {};  ///< how often each edge counts, unless all count once
  /// The direction of height. Integers, so that formulas can use it.
  std::array<int, 2> up = {};
  bool perturbed = false;
  Probe* probe = nullptr;
  std::size_t first_of_b = 0;
  Threads threads = {};

  /// The sign of the edge's bulge, and so of its k.
  int bend(Index edge) const { return (vertices[edge].bulge > 0) - (vertices[edge].bulge < 0); }
  bool same_vertex(Index a, Index b) const {
    return perturbed ? a == b : vertices[a].point == vertices[b].point;
  }
  bool ends_at(Index edge, Index vertex) const {
    return same_vertex(edge, vertex) || same_vertex(next[edge], vertex);
  }
  /// For the first copy of each edge, how often it is run along, less how often against. Later copies get 0.
  SmallVector<Winding, 64> summed_edges() const;
};

/// A point by the way in which it is constructed.
struct ImplicitPoint {
  enum Kind { vertex, turning_point, meeting } kind = vertex;
  /// The vertex, or the edge that turns, or two edges. Unless both are straight, the first is curved.
  Index first = 0, second = 0;
  /// +1 for a highest point and -1 for a lowest; for a meeting the sign of G(second) x G(first), 0 if
  /// tangent.
  int root = 0;

  friend bool operator==(const ImplicitPoint&, const ImplicitPoint&) = default;
};

}  // namespace perturb::detail
