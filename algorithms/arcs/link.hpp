#pragma once

#include "arcs/outline.hpp"

namespace perturb::detail {

/// Sets `next`. As in the sweep, a half-edge that arrives goes on along its clockwise neighbour. Matching
/// them like brackets closes every loop, whatever their order.
void link(Outline& outline);

}  // namespace perturb::detail
