// Positions that a drawing gives by angles and transforms.
#pragma once

#include <perturb/offset.hpp>

namespace perturb::cli {

/// An affine map: the images of the two axes and of the origin.
struct Transform {
  Point x = {1, 0}, y = {0, 1}, origin = {0, 0};

  Point turn(Point p) const { return {x[0] * p[0] + y[0] * p[1], x[1] * p[0] + y[1] * p[1]}; }
  Point operator()(Point p) const { return {turn(p)[0] + origin[0], turn(p)[1] + origin[1]}; }
  Transform after(const Transform& first) const {
    return {turn(first.x), turn(first.y), (*this)(first.origin)};
  }

  /// +1 if it keeps circles and their direction, -1 if it mirrors them, 0 if it makes them ellipses.
  int on_circles() const;
};

/// The unit vector at this angle. Exact for multiples of 90.
Point direction(double degrees);

/// The counterclockwise sweep between two different angles, in degrees and in (0, 360].
double sweep_between(double start, double end);

/// The arc that runs counterclockwise between two different angles, in degrees. A whole circle is closed.
Polyline circular_path(const Point& centre, double radius, double start, double end);

}  // namespace perturb::cli
