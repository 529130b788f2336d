// Labels the gaps between entries with winding numbers and faces, and grows the boundary where the rule
// puts one side inside and the other outside. It asks nothing of the geometry.
#pragma once

#include <algorithm>

#include "arrangement/boundary.hpp"
#include "arrangement/entries.hpp"
#include "arrangement/rule.hpp"

namespace perturb::detail {

class Labeller : protected Entries {
 public:
  // The results of the latest run.
  Boundary boundary;
  int least_winding = 0, most_winding = 0;  ///< of subcurves in one operand

 protected:
  void reset_labels(const Rule& rule) {
    rule_ = rule;
    least_winding = most_winding = 0;
    boundary.half_edges.clear();
    boundary.faces.clear();
  }

  /// Labels the gaps to the right of `above_`, and lists in `rising_` those entries that bound the result.
  void label_above(const Entry& left, Index right_face) {
    rising_.clear();
    Winding winding = left.winding;
    Index face = left.face;
    for (const Index index : above_) {
      Entry& entry = entries_[index];
      note(winding += entry.weight);
      const bool inside = rule_.inside(winding);
      if (inside != (face != no_index)) {
        rising_.push_back({index, face});
        // The rightmost gap goes on from below; any other is a new face until it is found to join one.
        face = !inside ? no_index : index == above_.back() ? right_face : boundary.faces.add();
      }
      entry.winding = winding;
      entry.face = face;
    }
    if (face != right_face) boundary.faces.unite(face, right_face);
  }

  void note(Winding winding) {
    least_winding = std::min(least_winding, winding.a + winding.b);
    most_winding = std::max(most_winding, winding.a + winding.b);
  }

  void start_half_edges(Index node) {
    for (const auto& [index, face_on_left] : rising_) {
      Entry& entry = entries_[index];
      entry.half_edge = static_cast<Index>(boundary.half_edges.size());
      const bool descends = face_on_left == no_index;
      boundary.half_edges.push_back(
          {entry.curve, node, HalfEdge::side_of(descends ? entry.face : face_on_left, descends)});
    }
  }

  /// Ends the half-edges in `around_`, and joins them to those that start.
  void add_corner(Index node) {
    auto& half_edges = boundary.half_edges;
    const std::size_t ending = around_.size();
    for (const Index half_edge : around_) half_edges[half_edge].high = node;
    start_half_edges(node);
    // Counterclockwise around the corner. A half-edge that arrives goes on along its clockwise neighbour,
    // which keeps the same wedge of the result on its left.
    for (std::size_t i = 1; i <= rising_.size(); ++i)
      around_.push_back(static_cast<Index>(half_edges.size() - i));
    Index clockwise = around_.back();
    for (std::size_t i = 0; i < around_.size(); clockwise = around_[i++]) {
      if (half_edges[around_[i]].descends() == (i >= ending)) half_edges[around_[i]].next = clockwise;
    }
  }

  /// A corner with just one half-edge below it and one above. The entry has its new curve already.
  PERTURB_INLINE void bend(Entry& entry, Index node) {
    auto& half_edges = boundary.half_edges;
    const Index below = std::exchange(entry.half_edge, static_cast<Index>(half_edges.size()));
    const bool descends = half_edges[below].descends();
    half_edges[below].high = node;
    if (!descends) half_edges[below].next = entry.half_edge;
    half_edges.push_back({entry.curve, node, half_edges[below].side, no_index, descends ? below : no_index});
  }

  struct Rising {
    Index entry, face_on_left;
  };

  Rule rule_;
  SmallVector<Index, 8> around_;  ///< the half-edges at the point in hand
  SmallVector<Rising, 8> rising_;
};

}  // namespace perturb::detail
