#pragma once

#include <functional>
#include <optional>
#include <span>

#include "arcs/outline.hpp"
#include "common/box_tree.hpp"

namespace perturb::detail {

/// Turns loops of half-edges into rings with as few edges as the tolerance allows.
class Joiner {
 public:
  /// `input_edge` returns the input edge with a given number. `contact` is given for the clean answer, which
  /// alone joins parts of different edges: it is how far rings that touch may overlap.
  Joiner(const Outline& outline, std::function<Arc(Index)> input_edge, double tolerance,
         std::optional<double> contact)
      : outline_(outline), input_edge_(std::move(input_edge)), tolerance_(tolerance), contact_(contact) {}

  double tolerance() const { return tolerance_; }

  /// The outline must not change after the first call.
  IndexedRing operator()(std::span<const Index> loop) const;

 private:
  const BoxTree& starts() const;
  const Point& start_of(Index half_edge) const {
    return outline_.points[outline_.half_edges[half_edge].start];
  }
  bool leaves_a_contact(const Arc& whole, const Point& vertex) const;
  bool disturbs_a_vertex(const Arc& joined, const Arc& a, const Arc& b) const;

  const Outline& outline_;
  std::function<Arc(Index)> input_edge_;
  double tolerance_;
  std::optional<double> contact_;
  mutable std::optional<BoxTree> starts_;  ///< of the half-edges. Most drawings never need it.
};

}  // namespace perturb::detail
