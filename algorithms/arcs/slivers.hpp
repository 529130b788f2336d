#pragma once

#include "arcs/edges.hpp"

namespace perturb::detail {

/// A bundle of n edges within the accuracy of each other bounds n^2 slivers, and cleaning would bend each of
/// those through n vertices. If there are such bundles, this drops the loops that have a crossing and enclose
/// only points within the accuracy of their own edges. Returns whether it did.
bool drop_slivers(const Edges& input, const Boundary& boundary, Loops& loops);

}  // namespace perturb::detail
