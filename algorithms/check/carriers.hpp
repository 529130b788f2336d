// A short cut before sleeves are swept. The points within a distance of an edge form a region without holes,
// so a path in it can be replaced by any other between the same ends, and no winding number changes outside
// it. Sending all paths along one chain of vertices cancels those that run both ways.
#pragma once

#include <vector>

#include "check/cover.hpp"

namespace perturb::detail::check {

/// Returns contours that wind as the given ones do, except within the distance of a carrier. `carrier_of`
/// returns an edge of at most a half circle for each guide that the contours name.
std::vector<Cover::Edge> cancel_along_carriers(const std::vector<Cover::Edge>& contours, const Frame& frame,
                                               const Exact& distance,
                                               const std::function<Arc(Index)>& carrier_of);

}  // namespace perturb::detail::check
