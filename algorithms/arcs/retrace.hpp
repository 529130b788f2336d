#pragma once

#include <vector>

#include "arcs/join.hpp"
#include "arcs/outline.hpp"

namespace perturb::detail {

/// Assembles half-edges whose slivers were removed, which may have merged and split faces, into shells and
/// holes. This only groups the half-edges: whatever it decides, together they wind around the same points.
std::vector<ArcPolygon> retrace(Outline& outline, const Joiner& joiner);

/// For coordinates of about size 1.
double area_of(const ArcRing& ring);

}  // namespace perturb::detail
