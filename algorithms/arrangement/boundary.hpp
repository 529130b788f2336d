// The boundary that a sweep finds, and its assembly into shells and holes.
#pragma once

#include <span>
#include <vector>

#include "arrangement/geometry.hpp"
#include "common/union_find.hpp"

namespace perturb::detail {

/// A part of a curve with the result on just one side. It is directed so that the result is on its left.
struct HalfEdge {
  Index curve, low, high;
  Index face;  ///< the connected part of the result beside it, in `Boundary::faces`
  Index next;  ///< the following half-edge around that face
  bool descends;

  Index from() const { return descends ? high : low; }
  Index to() const { return descends ? low : high; }
};

/// Closed subcurves that wind in one operand.
struct Contour {
  std::vector<Subcurve> subcurves;
  int operand;
  std::array<double, 2> position;  ///< any point on it, to keep neighbours together
};

struct Boundary {
  /// In the order in which the sweep met them: from the bottom up, and from left to right.
  std::vector<HalfEdge> half_edges;
  UnionFind faces;

  /// Appends the half-edges as input for another sweep, winding `sign` times around the result in operand 0
  /// or 1.
  void append_subcurves(int operand, std::vector<Subcurve>& subcurves, int sign = 1) const;
};

/// Simple closed loops of half-edges.
struct Loops {
  struct Loop {
    Index first, size;
    bool is_shell;
  };
  std::vector<Index> half_edges;
  /// Each shell is followed by its holes. Shells, holes and the start of each loop go from the bottom up.
  std::vector<Loop> loops;

  std::span<const Index> of(const Loop& loop) const {
    return std::span(half_edges).subspan(loop.first, loop.size);
  }
};

/// `nodes` exceeds the index of every node.
Loops trace(Boundary& boundary, Index nodes);

/// Polygons of the given type, whose rings `ring_of` makes from the indices of their half-edges.
template <class Shape, class RingOf>
std::vector<Shape> assemble(const Loops& loops, const RingOf& ring_of) {
  std::vector<Shape> shapes;
  for (const Loops::Loop& loop : loops.loops) {
    if (loop.is_shell) {
      shapes.push_back({ring_of(loops.of(loop))});
    } else {
      shapes.back().holes.push_back(ring_of(loops.of(loop)));
    }
  }
  return shapes;
}

/// Follows `next` through every edge, cutting each closed walk into simple loops wherever it comes back to a
/// vertex. Edges have `from()`, `to()` and `next`, and `vertices` exceeds every vertex.
template <class Edge, class Emit>
void for_each_simple_loop(const std::vector<Edge>& edges, Index vertices, const Emit& emit) {
  std::vector<Index> depth_of(vertices, no_index), path;
  std::vector<bool> seen(edges.size());
  for (Index start = 0; start < edges.size(); ++start) {
    for (Index e = start; !seen[e]; e = edges[e].next) {
      seen[e] = true;
      depth_of[edges[e].from()] = static_cast<Index>(path.size());
      path.push_back(e);
      const Index depth = depth_of[edges[e].to()];
      if (depth == no_index) continue;
      const std::span<Index> loop = std::span(path).subspan(depth);
      for (const Index closed : loop) depth_of[edges[closed].from()] = no_index;
      emit(loop);
      path.resize(depth);
    }
  }
}

}  // namespace perturb::detail
