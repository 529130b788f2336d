#pragma once

#include <functional>

#include "arcs/outline.hpp"

namespace perturb::detail {

/// Tangent edges that rounding has pushed a little into each other cross, about the square root of that
/// overlap away from where they should touch. The boundary then has a *neck*: cusps and contacts strung along
/// the common tangent. Where the edges stay within `tolerance` of each other, this slides those vertices into
/// one.
///
/// Winding numbers change only within the tolerance of an input edge, which `input_edge` returns by number.
void close_necks(Outline& outline, const std::function<Arc(Index)>& input_edge, double tolerance);

}  // namespace perturb::detail
