// Joining loose lines, arcs and open polylines into closed contours.
#pragma once

#include <cstddef>
#include <vector>

#include <perturb/offset.hpp>

namespace perturb::cli {

/// Open, with at least two vertices.
struct Path {
  ArcRing vertices;
  bool is_arc = false;  ///< a DXF ARC: its ends are computed, not stated, and it has no chosen direction
};

struct Chained {
  std::vector<ArcRing> contours;
  std::size_t collapsed = 0;  ///< paths shorter than the gap
  std::size_t left_open = 0;  ///< paths that close no contour
  Point open_end = {};        ///< the first dead end
  std::size_t forks = 0;      ///< points with an odd number of paths, three or more, which leave a choice
};

/// Equal ends are joined, and an end left over is moved onto the nearest other within `gap`. A contour runs
/// the way most of its paths do. Throws `LimitExceeded` if the gap is not small for this drawing.
Chained chain(const std::vector<Path>& paths, double gap);

/// Likewise, but only where just two paths meet, and what stays open is kept.
std::vector<Polyline> trails(const std::vector<Path>& paths, double gap);

}  // namespace perturb::cli
