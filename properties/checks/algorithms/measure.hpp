// Measures and rearrangements of shapes, for stating laws. Shares no code with the algorithms.
#pragma once

#include <vector>

#include <perturb/exact.hpp>
#include <perturb/shapes.hpp>

namespace perturb::trials {

/// Shells and holes as loose contours.
template <class AnyPolygon>
auto rings_of(const std::vector<AnyPolygon>& polygons) {
  std::vector<decltype(AnyPolygon::shell)> rings;
  for (const AnyPolygon& polygon : polygons) {
    rings.push_back(polygon.shell);
    rings.insert(rings.end(), polygon.holes.begin(), polygon.holes.end());
  }
  return rings;
}

inline std::vector<ArcRing> with_bulges(const std::vector<Ring>& rings) {
  std::vector<ArcRing> curved;
  for (const Ring& ring : rings) {
    curved.emplace_back();
    for (const Point& point : ring) curved.back().push_back({point, 0});
  }
  return curved;
}

inline ArcRing reversed(const ArcRing& ring) {
  ArcRing result;
  for (std::size_t n = ring.size(), i = n; i-- > 0;)
    result.push_back({ring[(i + 1) % n].point, -ring[i].bulge});
  return result;
}

inline std::vector<Ring> without_bulges(const std::vector<ArcRing>& rings) {
  std::vector<Ring> straight;
  for (const ArcRing& ring : rings) {
    straight.emplace_back();
    for (const ArcVertex& vertex : ring) straight.back().push_back(vertex.point);
  }
  return straight;
}

/// In numbers that neither overflow nor underflow. Areas are exact for straight edges, and good to about 14
/// digits beside arcs; the rest are bounds.
struct Measure {
  Exact area = 0, length = 0;
  double largest = 0;  ///< coordinate
  std::size_t edges = 0;

  explicit Measure(const std::vector<ArcRing>& rings);
  explicit Measure(const std::vector<Ring>& rings) : Measure(with_bulges(rings)) {}
  template <class AnyPolygon>
  explicit Measure(const std::vector<AnyPolygon>& polygons) : Measure(rings_of(polygons)) {}

  /// How much the area can change if the boundary moves by `distance`.
  Exact band(double distance) const { return 2 * Exact(distance) * (length + 2 * Exact(distance) * edges); }
};

inline bool agree(const Exact& a, const Exact& b, const Exact& slack) {
  return (a - b - slack).sign() <= 0 && (b - a - slack).sign() <= 0;
}

}  // namespace perturb::trials
