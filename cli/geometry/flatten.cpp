#include "geometry/flatten.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include <perturb/error.hpp>

#include "geometry/extent.hpp"

namespace perturb::cli {
namespace {

using namespace perturb::detail;

/// size * 2^exponent, which need not be a double.
struct Tolerance {
  double size;
  int exponent;
};

/// A chord over the angle a lies within 2 r sin^2(a / 4) of its arc. There are at least two, and none spans
/// more than a quarter turn, so that a small contour keeps some area.
double chords_for(const ScaledEdge& edge, const Tolerance& tolerance) {
  if (edge.is_straight()) return 1;
  const double within = std::ldexp(tolerance.size, tolerance.exponent - edge.exponent);
  const double angle = 4 * trig::asin(std::sqrt(std::min(within * std::abs(edge.arc.curvature()) / 2, 1.0)));
  return std::max(2.0, std::ceil(std::abs(edge.arc.sweep()) / std::min(angle, std::numbers::pi / 2)));
}

Ring flatten_ring(const ArcRing& ring, const Tolerance& tolerance) {
  Ring flat;
  for_each_edge(ring, [&](const ArcVertex& from, const Point& to) {
    flat.push_back(from.point);
    const ScaledEdge edge(from, to);
    const auto chords = static_cast<int>(chords_for(edge, tolerance));
    for (int i = 1; i < chords; ++i) {
      const Point point = edge.unscaled(edge.arc.at(static_cast<double>(i) / chords));
      if (!std::isfinite(point[0]) || !std::isfinite(point[1])) {
        throw InvalidInput("an arc reaches beyond the largest double, so it cannot be flattened");
      }
      if (point != flat.back() && point != to) flat.push_back(point);
    }
  });
  return flat;
}

}  // namespace

Flattened flatten(std::span<const ArcPolygon> polygons, std::optional<double> tolerance) {
  if (tolerance && !(*tolerance > 0))
    throw InvalidInput("the tolerance for flattening arcs must be positive");
  const auto for_all_edges = [&](const Extent::Visit& visit) {
    for_each_ring(polygons, [&](const ArcRing& ring) { for_each_edge(ring, visit); });
  };
  const Extent extent(for_all_edges);
  const Tolerance within = tolerance ? Tolerance{*tolerance, 0}
                                     : Tolerance{extent.local_box().extent() / 100'000, extent.exponent()};

  Flattened result{.polygons = {}, .tolerance = std::ldexp(within.size, within.exponent)};
  double added = 0;
  for_all_edges([&](const ArcVertex& from, const Point& to) {
    result.arcs += from.bulge != 0 && from.point != to;
    added += chords_for({from, to}, within) - 1;
  });
  if (added > max_flattened_points) {
    throw InvalidInput("flattening the arcs needs more than " + std::to_string(max_flattened_points) +
                       " points; choose a larger tolerance");
  }
  for (const ArcPolygon& polygon : polygons) {
    result.polygons.push_back({flatten_ring(polygon.shell, within)});
    for (const ArcRing& hole : polygon.holes)
      result.polygons.back().holes.push_back(flatten_ring(hole, within));
  }
  return result;
}

}  // namespace perturb::cli
