// One edge in place of several.
#pragma once

#include <optional>

#include "arcs/outline.hpp"

namespace perturb::detail {

struct Joined {
  Arc arc;
  double deviation;  ///< from the two parts
};

/// Straight if the longer part is, and otherwise through that one's middle. Nothing if it would deviate by
/// more than the tolerance, or be a nearly whole circle.
std::optional<Joined> join(const Arc& a, const Arc& b, double tolerance);

/// Joins edges at every vertex that only they have, while that is possible. Returns whether it ever was.
bool join_edges(Outline& outline);

}  // namespace perturb::detail
