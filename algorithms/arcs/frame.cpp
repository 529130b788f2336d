#include "arcs/frame.hpp"

#include <cmath>

#include "common/input.hpp"
#include "common/rings.hpp"

namespace perturb::detail {
namespace {

int exponent_of(double magnitude) { return magnitude > 0 ? std::ilogb(magnitude) : 0; }

/// `magnitude` and `size` are in units of 2^exponent.
Frame frame_for(int exponent, double magnitude, double size) {
  const int more = exponent_of(magnitude);
  const double last_place = std::ldexp(1.0, std::max(-52, -1074 - exponent - more));
  return {exponent + more, std::max(1e-12 * std::ldexp(size, -more), 64 * last_place)};
}

/// The box around all edges, in units of a power of two, and its exponent.
std::pair<Box, int> scaled_box_around(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b) {
  const auto for_all_edges = [&](const auto& visit) {
    std::uint64_t id = 0;
    for (const auto* rings : {&a, &b}) {
      for (const ArcRing& ring : *rings) {
        for_each_edge(ring, [&](const ArcVertex& from, const Point& to) { visit(id++, from, to); });
      }
    }
  };
  Box vertices;
  for_all_edges([&](std::uint64_t id, const ArcVertex& from, const Point& /*to*/) {
    if (!(is_finite(from.point[0]) && is_finite(from.point[1]) && is_finite(from.bulge)))
      throw_not_finite(id, std::array{from.point[0], from.point[1], from.bulge});
    vertices.add(from.point);
  });
  const int exponent = exponent_of(vertices.magnitude());
  Box edges{scaled(vertices.low, -exponent), scaled(vertices.high, -exponent)};
  for_all_edges([&](std::uint64_t id, const ArcVertex& from, const Point& to) {
    if (from.bulge == 0) return;
    const Box box = Arc(scaled(from.point, -exponent), scaled(to, -exponent), from.bulge).box();
    if (!(box.magnitude() < 0x1p1020) || !is_finite(scaled({box.magnitude(), 0}, exponent)[0])) {
      throw InvalidInput("the arc from vertex " + std::to_string(id) + " at " + describe(from.point) +
                         " leaves the range of doubles");
    }
    edges.add(box.low);
    edges.add(box.high);
  });
  return {edges, exponent};
}

}  // namespace

// In the frame's units the drawing is under 4 across, so a tolerance above 16 would weld nothing more.
Frame Frame::snapping(double snap) const {
  return {exponent, accuracy, std::clamp(std::ldexp(snap, -exponent) * (1 + 0x1p-6), tolerance, 16.0)};
}

Frame frame_of(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b) {
  const auto [box, exponent] = scaled_box_around(a, b);
  return frame_for(exponent, box.magnitude(), box.empty() ? 0 : box.extent());
}

Box box_around(const std::vector<ArcRing>& rings) {
  const auto [box, exponent] = scaled_box_around(rings, {});
  return {scaled(box.low, exponent), scaled(box.high, exponent)};
}

Frame frame_of(const std::vector<CircleRing>& a, const std::vector<CircleRing>& b) {
  double magnitude = 0;
  for (const auto* rings : {&a, &b}) {
    for (const CircleRing& ring : *rings) {
      for (const CircleArc& arc : ring) {
        const auto& [x, y, radius] = arc.circle.coordinates;
        if (!(radius > 0 && std::abs(x) + radius < 0x1p1023 && std::abs(y) + radius < 0x1p1023)) {
          throw InvalidInput("a circle needs a positive radius and must stay within 2^1023: " +
                             to_string(Packed(arc.circle)));
        }
        magnitude = std::max({magnitude, std::abs(x) + radius, std::abs(y) + radius});
      }
    }
  }
  return frame_for(0, magnitude, magnitude);
}

}  // namespace perturb::detail
