#pragma once

#include "arcs/outline.hpp"

namespace perturb::detail {

/// Removes every sliver and gap that is thinner than `tolerance`: welds points that close, cuts half-edges at
/// points that close to them, and cancels half-edges that then run along each other in opposite directions.
///
/// Each step keeps the half-edges closed, and changes winding numbers only within the tolerance of them. So
/// the tolerance can only decide which slivers go, never what is inside.
void remove_slivers(Outline& outline, double tolerance);

/// The same for some closed loops alone, as if there were no other half-edges or points. If anything is left
/// of them, that replaces them in the outline, and the answer is true.
bool trim(Outline& outline, const std::vector<Index>& half_edges, double tolerance);

}  // namespace perturb::detail
