// What the checkers return.
#pragma once

#include <string>
#include <vector>

#include <perturb/shapes.hpp>

namespace perturb {

/// The first thing that a checker found wrong.
struct Fault {
  std::string message;  ///< one line, for people
  /// The offending element, for pictures: one point, the ends of an edge, or the corners of a contour.
  std::vector<Point> where = {};
};

}  // namespace perturb
