// Forms of the clean Boolean on arcs for the project's own callers, whose input has a known structure.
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

/// Gives up if the edges bury many crossings. The caller may then cut them into short contours, for the next.
std::optional<std::vector<ArcPolygon>> unite_unless_dense(const std::vector<ArcRing>& rings,
                                                          const Frame& frame, const BooleanOptions& options);

/// Unites the contours of `b` by halves, without first trying one sweep of all. The fill is positive.
std::vector<ArcPolygon> boolean_by_halves(Op op, const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                                          const BooleanOptions& options);

}  // namespace perturb::detail
