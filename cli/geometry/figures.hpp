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
  struct Break {
    Point point;
    double gap;  ///< the widest between two ends that are nearest to each other, or 0
  };

  /// One that is a plain cycle runs the way most of its edges do, and any other counterclockwise.
  std::vector<ArcRing> contours;
  std::vector<Polyline> left_open;
  /// Where what is left open could be part of an outline. Only centre lines and bend lines cannot.
  std::optional<Break> broken;
  /// On a cycle that touches its figure's contour at most once, and so could be a hole.
  std::optional<Point> enclosed;
};

/// `closed` is the drawing's other contours. The order of the pieces does not matter. Throws `LimitExceeded`
/// if the gap is not small for this drawing, or if the edges of a figure cross more than `limit` times.
Figures figures_of(const std::vector<Path>& pieces, const std::vector<ArcRing>& closed, double gap,
                   std::size_t limit);

}  // namespace perturb::cli
