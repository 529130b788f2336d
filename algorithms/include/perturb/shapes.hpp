// The plain data that the algorithms take and return.
#pragma once

#include <array>
#include <vector>

namespace perturb {

/// x and y.
using Point = std::array<double, 2>;

/// A closed contour. The last point joins the first; results do not repeat it.
using Ring = std::vector<Point>;

/// In results the shell runs counterclockwise and the holes clockwise, with y up.
struct Polygon {
  Ring shell;                    ///< the outer boundary
  std::vector<Ring> holes = {};  ///< the inner ones
  /// Vertex by vertex, in order.
  friend bool operator==(const Polygon&, const Polygon&) = default;
};

/// A vertex and the edge that leaves it, as in a DXF polyline.
struct ArcVertex {
  Point point = {};  ///< where the edge starts
  double bulge = 0;  ///< tan(sweep / 4): positive counterclockwise, 0 for straight
  /// Member by member.
  friend bool operator==(const ArcVertex&, const ArcVertex&) = default;
};

/// A closed contour. The last edge ends at the first vertex.
using ArcRing = std::vector<ArcVertex>;

/// As `Polygon`, with arcs.
struct ArcPolygon {
  ArcRing shell;                    ///< the outer boundary
  std::vector<ArcRing> holes = {};  ///< the inner ones
  /// Vertex by vertex, in order.
  friend bool operator==(const ArcPolygon&, const ArcPolygon&) = default;
};

}  // namespace perturb
