// perturb verify polygons --against ./boost_overlay
#include <boost/geometry.hpp>

#include "serve.hpp"

namespace bg = boost::geometry;
using Shape = bg::model::multi_polygon<bg::model::polygon<bg::model::d2::point_xy<double>, false>>;

Shape shape_of(const MultiPolygon& polygons) {
  Shape shape;
  for (const auto& rings : polygons) {
    auto& polygon = shape.emplace_back();
    for (const Ring& ring : rings) {
      auto& points = &ring == rings.data() ? polygon.outer() : polygon.inners().emplace_back();
      for (const auto& [x, y] : ring) points.emplace_back(x, y);
    }
  }
  return shape;
}

int main() {
  serve([](const Json& question) {
    const Shape a = shape_of(question["a"]), b = shape_of(question["b"]);
    Shape shape;
    if (question["op"] == "union") bg::union_(a, b, shape);
    if (question["op"] == "intersection") bg::intersection(a, b, shape);
    if (question["op"] == "difference") bg::difference(a, b, shape);
    if (question["op"] == "xor") bg::sym_difference(a, b, shape);
    MultiPolygon result;
    for (auto& polygon : shape) {
      result.emplace_back();
      polygon.inners().insert(polygon.inners().begin(), polygon.outer());
      for (const auto& ring : polygon.inners()) {
        result.back().emplace_back();
        for (const auto& p : ring) result.back().back().push_back({p.x(), p.y()});
      }
    }
    return result;
  });
}
