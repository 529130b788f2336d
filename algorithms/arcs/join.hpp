#pragma once

#include <functional>
#include <optional>
#include <span>

#include "arcs/outline.hpp"
#include "common/box_tree.hpp"

namespace perturb::detail {

/// Turns loops of strokes into rings with as few edges as the tolerance allows.
class Joiner {
 public:
  /// `carrier` returns the input edge with a given number. Parts of different ones are joined only if
  /// `clean`.
  Joiner(const Outline& outline, std::function<Arc(Index)> carrier, double tolerance, bool clean)
      : outline_(outline), carrier_(std::move(carrier)), tolerance_(tolerance), clean_(clean) {}

  double tolerance() const { return tolerance_; }

  /// The outline must not change after the first call.
  ArcRing operator()(std::span<const Index> loop) const;

 private:
  bool disturbs_a_vertex(const Arc& joined, const Arc& a, const Arc& b) const;

  const Outline& outline_;
  std::function<Arc(Index)> carrier_;
  double tolerance_;
  bool clean_;
  mutable std::optional<BoxTree> starts_;  ///< of the strokes. Most drawings never need it.
};

}  // namespace perturb::detail
