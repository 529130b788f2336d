// perturb verify polygons --against ./cgal_polygon_set --self-touching
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Polygon_set_2.h>

#include "serve.hpp"

using Set = CGAL::Polygon_set_2<CGAL::Epeck>;

/// Ring by ring, since CGAL has its own rules for holes that touch. Valid rings nest, so their parity will
/// do.
Set set_of(const MultiPolygon& polygons) {
  Set set;
  for (const auto& rings : polygons) {
    for (const Ring& ring : rings) {
      Set::Polygon_2 polygon;
      for (std::size_t i = 1; i < ring.size(); ++i) polygon.push_back({ring[i][0], ring[i][1]});
      if (polygon.is_clockwise_oriented()) polygon.reverse_orientation();
      set.symmetric_difference(polygon);
    }
  }
  return set;
}

Ring ring_of(const Set::Polygon_2& polygon) {
  Ring ring;
  for (const auto& p : polygon.container())
    ring.push_back({CGAL::to_double(p.x().exact()), CGAL::to_double(p.y().exact())});
  return ring;
}

int main() {
  serve([](const Json& question) {
    Set a = set_of(question["a"]);
    const Set b = set_of(question["b"]);
    if (question["op"] == "union") a.join(b);
    if (question["op"] == "intersection") a.intersection(b);
    if (question["op"] == "difference") a.difference(b);
    if (question["op"] == "xor") a.symmetric_difference(b);
    std::vector<Set::Polygon_with_holes_2> parts;
    a.polygons_with_holes(std::back_inserter(parts));
    MultiPolygon result;
    for (const auto& part : parts) {
      result.push_back({ring_of(part.outer_boundary())});
      for (const auto& hole : part.holes()) result.back().push_back(ring_of(hole));
    }
    return result;
  });
}
