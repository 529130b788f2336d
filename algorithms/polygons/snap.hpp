// Snap rounding (Greene, Hobby). The plane is cut into square pixels about the multiples of a unit, and every
// edge is bent through the centre of each *hot pixel* that it meets, which moves it by at most half a unit.
// If the pixels of both ends of two edges, and of their crossing, are hot, their fragments do not cross.
#pragma once

#include <vector>

#include <perturb/probe.hpp>
#include <perturb/shapes.hpp>

#include "arrangement/geometry.hpp"
#include "common/box.hpp"

namespace perturb::detail {

/// Twice orient2d of a, b and the corner centre + step / 2, which need not be a double.
inline constexpr auto corner_is_left = [](auto a, auto b, auto centre, auto step) {
  return (b[0] - a[0]) * (2 * (centre[1] - a[1]) + step[1]) -
         (b[1] - a[1]) * (2 * (centre[0] - a[0]) + step[0]);
};

class SnapRounder {
 public:
  /// A part of the line through two doubles. Its start may be a crossing, which `from` only approximates.
  struct Edge {
    std::array<Point, 2> line;
    Point from;
    Point pixel;  ///< the centre of the pixel in which it starts
  };
  using Contour = std::vector<Edge>;

  /// `unit` is a power of two, and all vertices are within 2^53 units of 0.
  SnapRounder(const std::vector<Contour>& contours, double unit, Probe* probe);

  /// The centre of the pixel that holds the point.
  static Point centre_of(const Point& point, double unit);

  void heat(const Point& centre) { hot_.push_back(centre); }
  void heat_all_vertices();
  /// Heats both ends of the edge that the given edge of the latest `route` is a fragment of. Before the first
  /// `route`, each edge is its own fragment.
  void heat_source_of(Index fragment);

  /// The bent rings, each as a shell of its own. They may touch themselves or enclose nothing.
  std::vector<Polygon> route();

 private:
  bool meets_pixels(const Edge& edge, const Box& centres) const;

  double unit_;
  Probe* probe_;
  std::vector<Edge> edges_;
  std::vector<Index> next_;  ///< by edge
  std::vector<Point> hot_;
  std::vector<Index> source_;  ///< by fragment
};

}  // namespace perturb::detail
