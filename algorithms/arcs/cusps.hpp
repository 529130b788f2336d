#pragma once

#include "arcs/outline.hpp"

namespace perturb::detail {

/// Two edges that leave a vertex along one tangent may, once rounded, set out on the wrong sides of each
/// other and cross further on. The looser one belongs on the convex side of the tighter, so this flattens the
/// tighter one by the least that puts it right, if that is under half the tolerance. Where many edges share a
/// tangent, one cusp that stays shut lets all pairs cross; so these edges are made to share a stretch
/// instead, which doubles until their cusps open. Returns whether any edge changed.
bool open_cusps(Outline& outline);

}  // namespace perturb::detail
