// Rearrangements of shapes.
#pragma once

#include <vector>

#include <perturb/shapes.hpp>

namespace perturb::detail {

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

/// The vertices of all polygons, with each shell followed by its holes.
inline Ring vertices_of(const std::vector<Polygon>& polygons) {
  Ring points;
  for (const Ring& ring : rings_of(polygons)) points.insert(points.end(), ring.begin(), ring.end());
  return points;
}

inline std::vector<ArcRing> with_bulges(const std::vector<Ring>& rings) {
  std::vector<ArcRing> curved;
  for (const Ring& ring : rings) {
    curved.emplace_back();
    for (const Point& point : ring) curved.back().push_back({point, 0});
  }
  return curved;
}

inline std::vector<Ring> without_bulges(const std::vector<ArcRing>& rings) {
  std::vector<Ring> straight;
  for (const ArcRing& ring : rings) {
    straight.emplace_back();
    for (const ArcVertex& vertex : ring) straight.back().push_back(vertex.point);
  }
  return straight;
}

inline ArcRing reversed(const ArcRing& ring) {
  ArcRing result;
  for (std::size_t n = ring.size(), i = n; i-- > 0;)
    result.push_back({ring[(i + 1) % n].point, -ring[i].bulge});
  return result;
}

/// `visit(ring, is_shell)`, for polygons that may be const or not.
template <class Polygons, class Visit>
void for_each_shell_and_hole(Polygons& polygons, const Visit& visit) {
  for (auto& polygon : polygons) {
    visit(polygon.shell, true);
    for (auto& hole : polygon.holes) visit(hole, false);
  }
}

}  // namespace perturb::detail
