// Compares a result of arcs with the true boundary.
#pragma once

#include <vector>

#include "check/arc_result.hpp"

namespace perturb::detail::check {

/// Appends contours that wind as the result less the true boundary does, except within the accuracy of that
/// boundary. Each names its true segment as its guide. Returns the first edge that should have been kept bit
/// for bit, or straight, and was not.
Verdict subtract_truth(const ArcResult& result, const Curves& input, const std::vector<Segment>& truth,
                       std::vector<Cover::Edge>& rest);

/// For the perturbed answer: the rings of both must pair off, with the same corners in the same order. An arc
/// may have two more vertices.
Verdict pair_rings(const ArcResult& result, const Curves& input, const std::vector<Segment>& truth);

}  // namespace perturb::detail::check
