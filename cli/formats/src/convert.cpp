#include <formats/convert.hpp>

#include "common/rings.hpp"

namespace perturb::cli {

using perturb::detail::for_each_ring;

ArcRing with_bulges(const Ring& ring) {
  ArcRing result;
  result.reserve(ring.size());
  for (const Point& point : ring) result.push_back({point, 0});
  return result;
}

std::vector<ArcPolygon> with_bulges(std::span<const Polygon> polygons) {
  std::vector<ArcPolygon> result;
  for (const Polygon& polygon : polygons) {
    result.push_back({with_bulges(polygon.shell)});
    for (const Ring& hole : polygon.holes) result.back().holes.push_back(with_bulges(hole));
  }
  return result;
}

Ring without_bulges(const ArcRing& ring) {
  Ring result;
  result.reserve(ring.size());
  for (const ArcVertex& vertex : ring) result.push_back(vertex.point);
  return result;
}

std::vector<Polygon> without_bulges(const std::vector<ArcPolygon>& polygons) {
  std::vector<Polygon> result;
  for (const ArcPolygon& polygon : polygons) {
    result.push_back({without_bulges(polygon.shell)});
    for (const ArcRing& hole : polygon.holes) result.back().holes.push_back(without_bulges(hole));
  }
  return result;
}

std::vector<ArcRing> contours_of(const ShapeFile& file) {
  std::vector<ArcRing> contours = file.contours;
  for_each_ring(file.polygons, [&](const Ring& ring) { contours.push_back(with_bulges(ring)); });
  for_each_ring(file.regions, [&](const ArcRing& ring) { contours.push_back(ring); });
  for (const Polyline& path : file.paths) {
    ArcRing& ring = contours.emplace_back(path.vertices);
    if (!path.closed) ring.pop_back();
    for (std::size_t i = ring.size(); !path.closed && i > 0; --i)
      ring.push_back({path.vertices[i].point, -ring[i - 1].bulge});
  }
  return contours;
}

std::vector<Ring> rings_of(const ShapeFile& file) {
  std::vector<Ring> rings;
  for (const ArcRing& contour : contours_of(file)) rings.push_back(without_bulges(contour));
  return rings;
}

}  // namespace perturb::cli
