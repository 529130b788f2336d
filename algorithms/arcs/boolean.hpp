// Forms of the clean union of arcs for the project's own callers, whose input has a known structure.
#pragma once

#include <vector>

#include <perturb/arcs.hpp>

namespace perturb::detail {

/// Edge i of the rings counts `times[i]` times, or that often backwards if this is negative. Counted so, as
/// many edges must leave each point as arrive.
std::vector<ArcPolygon> unite_counted(const std::vector<ArcRing>& rings, std::vector<int> times,
                                      const BooleanOptions& options);

}  // namespace perturb::detail
