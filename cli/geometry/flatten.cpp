#include "geometry/flatten.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include <perturb/arcs.hpp>

#include "geometry/extent.hpp"

namespace perturb::cli {
namespace {

using namespace perturb::detail;

/// The number of chords for each edge. One over the angle a lies within 2 r sin^2(a / 4) of its arc. An arc
/// gets at least two, and none spans over a quarter turn, so that a small contour keeps some area.
std::vector<double> chords_for(const ArcRing& ring, std::optional<double> tolerance) {
  std::vector<double> chords(ring.size(), 1);
  if (std::ranges::count(ring, 0, &ArcVertex::bulge) == std::ssize(ring)) return chords;
  if (tolerance && !(*tolerance >= arc_accuracy({ring})))
    throw InvalidInput(
        "the arcs are known only to 1e-12 of their size and 64 units in the last place; pass a larger "
        "--tolerance");
  const Extent extent([&](const Extent::Visit& visit) { for_each_edge(ring, visit); });
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const ScaledEdge edge(ring[i], ring[(i + 1) % ring.size()].point);
    if (edge.is_straight()) continue;
    const double diameter = 2 / std::abs(edge.arc.curvature());
    const double size = std::ldexp(extent.local_box().extent(), extent.exponent() - edge.exponent);
    const double share = tolerance ? std::ldexp(*tolerance, -edge.exponent) / diameter
                                   : std::min(size / diameter, 1.0) / 100'000;
    const double angle = std::min(4 * trig::asin(std::sqrt(std::min(share, 1.0))), std::numbers::pi / 2);
    chords[i] = std::max(2.0, std::ceil(std::abs(edge.arc.sweep()) / angle));
  }
  return chords;
}

Ring flatten_ring(const ArcRing& ring, std::optional<double> tolerance) {
  const std::vector<double> counts = chords_for(ring, tolerance);
  Ring flat;
  for_each_edge(ring, [&](const ArcVertex& from, const Point& to) {
    flat.push_back(from.point);
    const ScaledEdge edge(from, to);
    const auto chords = static_cast<int>(counts[&from - ring.data()]);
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
  Flattened result;
  double added = 0;
  for_each_ring(polygons, [&](const ArcRing& ring) {
    for (const double chords : chords_for(ring, tolerance)) added += chords - 1, result.arcs += chords > 1;
  });
  if (added > max_flattened_points) {
    throw InvalidInput("flattening the arcs needs more than " + std::to_string(max_flattened_points) +
                       " points; pass a larger --tolerance");
  }
  for (const ArcPolygon& polygon : polygons) {
    result.polygons.push_back({flatten_ring(polygon.shell, tolerance)});
    for (const ArcRing& hole : polygon.holes)
      result.polygons.back().holes.push_back(flatten_ring(hole, tolerance));
  }
  return result;
}

}  // namespace perturb::cli
