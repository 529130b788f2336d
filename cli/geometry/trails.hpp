// Joining pieces end to end, where there is no choice.
#pragma once

#include <perturb/offset.hpp>

#include "geometry/gaps.hpp"

namespace perturb::cli {

/// Pieces are joined where just two meet, within the gap. Copies of a line or an arc count once.
std::vector<Polyline> trails(const std::vector<Path>& pieces, double gap);

/// The ring along pieces that come in order, though each may run either way. Wider gaps are bridged.
ArcRing ring_along(std::vector<Path> pieces, double gap);

}  // namespace perturb::cli
