#include <memory>

#include <geos_c.h>

#include "peers.hpp"

namespace perturb::peers {
namespace {

using Geometry = std::shared_ptr<GEOSGeometry>;

GEOSContextHandle_t context() {
  static const std::unique_ptr<GEOSContextHandle_HS, void (*)(GEOSContextHandle_t)> handle(GEOS_init_r(),
                                                                                           GEOS_finish_r);
  return handle.get();
}

Geometry own(GEOSGeometry* geometry) {
  if (geometry == nullptr) throw Error("GEOS gave up");
  return {geometry, [](GEOSGeometry* g) { GEOSGeom_destroy_r(context(), g); }};
}

GEOSGeometry* convert(Ring ring) {
  ring.push_back(ring.front());
  const auto size = static_cast<unsigned>(ring.size());
  return GEOSGeom_createLinearRing_r(context(),
                                     GEOSCoordSeq_copyFromBuffer_r(context(), ring[0].data(), size, 0, 0));
}

Geometry convert(const std::vector<Polygon>& polygons) {
  std::vector<GEOSGeometry*> parts, holes;
  for (const Polygon& polygon : polygons) {
    holes.clear();
    for (const Ring& hole : polygon.holes) holes.push_back(convert(hole));
    parts.push_back(GEOSGeom_createPolygon_r(context(), convert(polygon.shell), holes.data(),
                                             static_cast<unsigned>(holes.size())));
  }
  return own(GEOSGeom_createCollection_r(context(), GEOS_MULTIPOLYGON, parts.data(),
                                         static_cast<unsigned>(parts.size())));
}

Geometry convert(const std::vector<Ring>& rings) {
  std::vector<Polygon> polygons;
  for (const Ring& ring : rings) polygons.push_back({ring});
  return convert(polygons);
}

Geometry dissolve(const Geometry& parts) {
  return GEOSGetNumGeometries_r(context(), parts.get()) > 1 ? own(GEOSUnaryUnion_r(context(), parts.get()))
                                                            : parts;
}

Task task_of(const std::function<Geometry()>& run) {
  return {run, [run] {
            double area = 0;
            GEOSArea_r(context(), run().get(), &area);
            return area;
          }};
}

}  // namespace

Task geos_boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b) {
  const auto run = [op, alone = b.empty(), first = convert(a), second = convert(b)] {
    constexpr std::array operations{GEOSUnion_r, GEOSIntersection_r, GEOSDifference_r, GEOSSymDifference_r};
    if (op == Op::unite && alone) return dissolve(first);
    return own(operations[static_cast<int>(op)](context(), dissolve(first).get(), dissolve(second).get()));
  };
  return task_of(run);
}

Task geos_buffer(const std::vector<Ring>& rings, double distance) {
  return task_of([distance, parts = convert(rings)] {
    return own(GEOSBuffer_r(context(), dissolve(parts).get(), distance, 32));
  });
}

Task geos_voronoi(const std::vector<Point>& points) {
  std::vector<GEOSGeometry*> parts;
  for (const auto& [x, y] : points) parts.push_back(GEOSGeom_createPointFromXY_r(context(), x, y));
  const auto count = [sites = own(GEOSGeom_createCollection_r(context(), GEOS_MULTIPOINT, parts.data(),
                                                              static_cast<unsigned>(parts.size())))] {
    return GEOSGetNumGeometries_r(context(),
                                  own(GEOSVoronoiDiagram_r(context(), sites.get(), nullptr, 0, 0)).get());
  };
  return {count, count};
}

bool geos_accepts(const std::vector<Polygon>& polygons) {
  return GEOSisValid_r(context(), convert(polygons).get()) == 1;
}

}  // namespace perturb::peers
