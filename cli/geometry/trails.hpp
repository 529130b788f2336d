// Joining pieces end to end, where there is no choice.
#pragma once

#include <perturb/offset.hpp>

#include "geometry/gaps.hpp"

namespace perturb::cli {

/// Pieces are joined where just two meet, within the gap. Copies of a line or an arc count once.
std::vector<Polyline> trails(const std::vector<Path>& pieces, double gap);

struct Bridge {
  double length = 0;
  Point start = {};
};

/// Rings that use each piece once, in any order and direction. Where more than two meet, any choice encloses
/// the same under evenodd. Chains that stay open are bridged, in the order of their pieces, into one more
/// ring. `widest` is raised to the widest bridge.
std::vector<ArcRing> rings_along(const std::vector<Path>& pieces, double gap, Bridge& widest);

}  // namespace perturb::cli
