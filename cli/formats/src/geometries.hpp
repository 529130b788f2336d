// What WKT and GeoJSON share: turning points, lines and polygons into what the caller wants.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <formats/convert.hpp>
#include <formats/strings.hpp>

#include "text.hpp"

namespace perturb::cli::detail {

enum class Wanted { points, shapes, paths };

class Geometries {
 public:
  explicit Geometries(Wanted what) : wanted(what) {}

  /// The positions of a geometry that has no area.
  void add_points(std::span<const Point> positions) {
    if (wanted == Wanted::points) {
      points.insert(points.end(), positions.begin(), positions.end());
    } else if (wanted == Wanted::paths) {
      for (const Point& point : positions) paths.push_back({{{point}}});
    } else if (!positions.empty()) {
      ++without_area_;
    }
  }

  void add_line(const Ring& line) {
    if (wanted != Wanted::paths || line.empty()) return add_points(line);
    paths.push_back({with_bulges(line), line.size() > 3 && line.front() == line.back()});
  }

  /// The rings as written, shell first.
  void add_polygon(std::vector<Ring> rings) {
    Polygon polygon;
    outlines += !rings.empty();
    for (Ring& ring : rings) {
      if (ring.empty()) continue;
      if (ring.front() != ring.back()) {
        ++unclosed_;
      } else if (ring.size() > 1) {
        ring.pop_back();
      }
      if (wanted == Wanted::points) {
        add_points(ring);
      } else if (wanted == Wanted::paths) {
        paths.push_back({with_bulges(ring), true});
      } else {
        (&ring == rings.data() ? polygon.shell : polygon.holes.emplace_back()) = std::move(ring);
      }
    }
    if (polygon != Polygon{}) polygons.push_back(std::move(polygon));
  }

  void warn(Text& text) const {
    if (without_area_) text.warn("skipped " + counted(without_area_, "point or line feature") + ": no area");
    if (unclosed_ && wanted != Wanted::points) text.warn("closed " + counted(unclosed_, "open ring"));
  }

  Wanted wanted;
  std::vector<Point> points;
  std::vector<Polygon> polygons;
  std::vector<Polyline> paths;
  std::size_t outlines = 0;

 private:
  std::size_t without_area_ = 0, unclosed_ = 0;
};

}  // namespace perturb::cli::detail
