#pragma once

#include <algorithm>
#include <cmath>

#include <perturb/constraints.hpp>

namespace perturb::cli {

/// The heights that the files give, by position. The first at each counts.
class Relief {
 public:
  void add(std::span<const Point> points, const std::vector<double>& heights) {
    for (std::size_t i = 0; i < std::min(points.size(), heights.size()); ++i) {
      if (!std::isnan(heights[i])) known_.emplace_back(points[i], heights[i]);
    }
  }
  void add(const std::vector<ArcRing>& rings, const std::vector<double>& heights) {
    Ring points;
    for (std::size_t r = 0; r < rings.size() && !heights.empty(); ++r) {
      for (const ArcVertex& vertex : rings[r]) points.push_back(vertex.point);
    }
    add(points, heights);
  }

  /// Of a mesh's points. A vertex on a path that has none is between those of the path's ends.
  std::vector<double> of(std::span<const Point> points, const ConstrainedTriangulation& mesh) {
    if (known_.empty()) return {};
    std::ranges::stable_sort(known_, {}, &Known::first);
    std::vector<double> heights;
    for (const Point& point : points) {
      const auto found = std::ranges::lower_bound(known_, point, {}, &Known::first);
      heights.push_back(found != known_.end() && found->first == point ? found->second : NAN);
    }
    for (std::size_t e = 0; e + 1 < mesh.path_starts.size(); ++e) {
      const std::uint32_t a = mesh.path(e).front(), b = mesh.path(e).back();
      const auto way = [&](std::uint32_t v, int axis) {
        return std::abs(points[v][axis] / 2 - points[a][axis] / 2);
      };
      const int axis = way(b, 0) < way(b, 1) ? 1 : 0;
      for (const std::uint32_t v : mesh.path(e)) {
        if (std::isnan(heights[v]))
          heights[v] = std::lerp(heights[a], heights[b], way(v, axis) > 0 ? way(v, axis) / way(b, axis) : 0);
      }
    }
    return heights;
  }

 private:
  using Known = std::pair<Point, double>;
  std::vector<Known> known_;
};

}  // namespace perturb::cli
