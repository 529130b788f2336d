// The boundary that a sweep finds, and its assembly into shells and holes.
#pragma once

#include <span>
#include <vector>

#include "arrangement/geometry.hpp"
#include "common/small_vector.hpp"
#include "common/union_find.hpp"

namespace perturb::detail {

/// A part of a curve with the result on just one side. It is directed so that the result is on its left.
struct HalfEdge {
  Index curve, low;
  Index side;  ///< Twice the face, plus 1 if it descends. A bit-field's store would first read a new page.
  Index high = no_index;
  Index next = no_index;  ///< the following half-edge around its face

  static Index side_of(Index face, bool descends) { return 2 * face + (descends ? 1 : 0); }
  /// The connected part of the result beside it, in `Boundary::faces`.
  Index face() const { return side / 2; }
  bool descends() const { return side % 2 != 0; }
  Index from() const { return descends() ? high : low; }
  Index to() const { return descends() ? low : high; }
};

/// Closed subcurves that wind in one operand.
struct Contour {
  std::vector<Subcurve> subcurves;
  int operand;
  std::array<double, 2> position;  ///< any point on it, to keep neighbours together
};

struct Boundary {
  /// In the order in which the sweep met them: from the bottom up, and from left to right.
  SmallVector<HalfEdge, 32> half_edges;
  UnionFind faces;
  /// Where neighbours on the status line nearly met, in this run and in those before.
  std::vector<Point> near_misses;

  /// Appends the half-edges as input for another sweep, winding `sign` times around the result in operand 0
  /// or 1.
  template <class Subcurves>
  void append_subcurves(int operand, Subcurves& subcurves, int sign = 1) const {
    for (const HalfEdge& half_edge : half_edges) {
      const int weight = half_edge.descends() ? sign : -sign;
      subcurves.push_back({half_edge.curve, half_edge.low, half_edge.high,
                           operand == 0 ? Winding{weight, 0} : Winding{0, weight}});
    }
  }

  /// Appends the boundary of the next slab, whose first half-edges continue those listed in `open`. Its nodes
  /// from `first_kept` on are renumbered by adding `shift`. `open` then lists the half-edges of `open_above`,
  /// which go on into the slab after it.
  void stitch(Boundary& slab, std::vector<Index>& open, std::span<const Index> open_above, Index first_kept,
              Index shift);
};

/// Simple closed loops of half-edges.
struct Loops {
  struct Loop {
    Index first, size;
    bool is_shell;
  };
  SmallVector<Index, 32> half_edges;
  /// Each shell is followed by its holes. Shells, holes and the start of each loop go from the bottom up.
  SmallVector<Loop, 8> loops;

  std::span<const Index> of(const Loop& loop) const {
    return std::span(half_edges).subspan(loop.first, loop.size);
  }
};

/// Links the half-edges into shells and holes. `nodes` exceeds the index of every node.
Loops trace(Boundary& boundary, Index nodes);

}  // namespace perturb::detail
