#pragma once

#include "arcs/edges.hpp"

namespace perturb::detail {

/// A bundle of n edges within the accuracy of each other bounds n^2 slivers, and cleaning would bend each of
/// those through n vertices. So a boundary of many loops first loses those that have a crossing and enclose
/// only points within the accuracy of their own edges. Returns whether there were any.
bool drop_slivers(const Edges& input, const Boundary& boundary, Loops& loops);

}  // namespace perturb::detail
