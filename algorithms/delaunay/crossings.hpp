// Cuts edges where they cross, so that the parts do not, even as rounded.
//
// The *pixel* of a double is what rounds to it, and is *hot* if a crossing had to. As in snap rounding, an
// edge is bent through the hot pixels that it meets. But no point may move, so between those it is pulled
// taut, with every vertex kept on its own side (Milenkovic's shortest path rounding). Shrinking each pixel to
// its double deforms the plane without making curves cross, and the shortest paths of their homotopy classes
// then do not cross either. A taut path strays farthest in a hot pixel, so by at most half of one.
#pragma once

#include <perturb/constraints.hpp>

#include "delaunay/vertices.hpp"

namespace perturb::detail {

struct Crossings {
  /// A vertex between the ends of an edge.
  struct Stop {
    Index edge, id;
  };

  std::vector<Point> points;           ///< the new ones
  std::vector<CrossingEdges> sources;  ///< of each, in the perturbed answer
  /// By edge, and in order along each. Vertices that lie exactly between two of them may be left out.
  std::vector<Stop> stops;
};

Crossings find_crossings(std::span<const Point> points, std::span<const MeshEdge> edges,
                         const DelaunayOptions& options);

}  // namespace perturb::detail
