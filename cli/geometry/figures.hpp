// Contours from loose lines, arcs and open polylines.
//
// The pieces form a graph, in which copies count once. A *figure* is a block of it: edges of which any two
// lie on a cycle. Its contour bounds all that its cycles enclose. Edges on no cycle are left open. Lines that
// merely cross do not meet, or a centre line would tie a hole to its outline.
#pragma once

#include <optional>

#include <perturb/offset.hpp>

#include "geometry/gaps.hpp"

namespace perturb::cli {

struct Figures {
  struct Miss {
    Point point;
    double gap;
  };

  /// One that is a plain cycle runs the way most of its edges do, and any other counterclockwise.
  std::vector<ArcRing> contours;
  std::vector<Polyline> left_open;
  std::size_t collapsed = 0, copies = 0;  ///< edges that are shorter than the gap, and that repeat others
  std::size_t divided = 0;                ///< figures with more than one cycle
  Point open_end = {}, divided_at = {};
  /// The widest gap among the chains whose gaps are under a hundredth of their length.
  std::optional<Miss> near_miss;
};

/// The order of the pieces does not matter. Throws `LimitExceeded` if the gap is not small for this drawing,
/// or if the cycles have more than `limit` edges in all.
Figures figures_of(const std::vector<Path>& pieces, double gap, std::size_t limit);

}  // namespace perturb::cli
