// Forms of the clean union of arcs for the project's own callers, whose input has a known structure.
#pragma once

#include <optional>
#include <vector>

#include <perturb/arcs.hpp>

#include "arcs/frame.hpp"

namespace perturb::detail {

/// Edge i of the rings counts `times[i]` times, or that often backwards if this is negative. Counted so, as
/// many edges must leave each point as arrive.
std::vector<ArcPolygon> unite_counted(const std::vector<ArcRing>& rings, std::vector<int> times,
                                      const BooleanOptions& options);

/// Gives up if many crossings are buried, so that the caller can supply contours that are united by halves.
std::optional<std::vector<ArcPolygon>> unite_unless_dense(const std::vector<ArcRing>& rings,
                                                          const Frame& frame, const BooleanOptions& options);

}  // namespace perturb::detail
