// A boundary of segments with its vertices rounded to the nearest doubles.
#pragma once

#include <vector>

#include "arrangement/boundary.hpp"
#include "polygons/segments.hpp"

namespace perturb::detail {

class Corners {
 public:
  Corners(const Segments& geometry, Boundary& exact, const Threads& workers);

  /// The rounded polygons, whose edges may cross.
  std::vector<Polygon> polygons() const;

  /// Where a half-edge starts.
  const Point& start(Index half_edge) const { return starts_[half_edge]; }
  bool is_moved(Index half_edge) const { return is_moved_[half_edge]; }
  /// How many vertices rounding has moved. If none, the polygons are as valid as the boundary was.
  std::size_t moved() const { return moved_; }

  const Segments& segments;
  const Boundary& boundary;
  const Threads threads;
  Loops loops;

 private:
  Ring ring_of(const Loops::Loop& loop) const;

  SmallVector<Point, 32> starts_;
  SmallVector<bool, 32> is_moved_;
  std::size_t moved_ = 0;
};

}  // namespace perturb::detail
