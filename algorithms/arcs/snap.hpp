#pragma once

#include "arcs/outline.hpp"

namespace perturb::detail {

/// What becomes of an edge that only touches another ring at a point, and so needs no vertex there.
enum class Contacts { left_whole, cut };

/// Welds vertices to *sites*, which are more than `weld_radius` apart; bends each edge through the sites
/// within the tolerance of it; and cancels opposite edges that then lie within the tolerance of each other.
/// Returns whether anything changed. The edges must be as they were traced.
bool snap_edges(Outline& outline, Contacts contacts);

}  // namespace perturb::detail
