// The units in which arcs are rounded and cleaned.
#pragma once

#include <vector>

#include <perturb/arcs.hpp>

#include "arcs/arc.hpp"

namespace perturb::detail {

/// Lengths are divided by 2^exponent, which brings the drawing to about size 1 at any scale.
struct Frame {
  int exponent = 0;
  double accuracy = 0;  ///< in those units, like the tolerance
  /// What cleaning takes for no distance. It moves nothing farther than 7.75 times this; see clean.hpp.
  double tolerance = accuracy / 8;

  /// With a tolerance of `snap`, if that is more, and 1/64 of it to pay for the rounding of distances.
  Frame snapping(double snap) const;
  /// In the input's units.
  Point written(const Point& point) const {
    constexpr double most = std::numeric_limits<double>::max();
    const auto [x, y] = scaled(point, exponent);
    return {std::clamp(x, -most, most), std::clamp(y, -most, most)};
  }
};

/// In tolerances: how near vertices are welded, how far the end of an edge may be bent from its track, and
/// how far from the input an edge may get in all.
inline constexpr double weld_radius = 1.5, most_stray = 2, most_error = 7.25;

/// These throw `InvalidInput` for what the Booleans refuse.
Frame frame_of(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b = {});
Frame frame_of(const std::vector<CircleRing>& a, const std::vector<CircleRing>& b);
Box box_around(const std::vector<ArcRing>& rings);

}  // namespace perturb::detail
