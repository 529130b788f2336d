// Measures of shapes, for stating laws. Shares no code with the algorithms.
#pragma once

#include <algorithm>
#include <vector>

#include <perturb/exact.hpp>

#include "verify/generators/rings.hpp"

namespace perturb::checks {

using detail::reversed;
using detail::rings_of;
using detail::with_bulges;
using detail::without_bulges;

/// The size of some shapes, in numbers that neither overflow nor underflow. Areas are exact for straight
/// edges, and good to about 14 digits beside arcs; the rest are bounds.
struct Measure {
  Exact area = 0, length = 0;
  double largest = 0;  ///< a bound on the absolute coordinates
  std::size_t edges = 0;

  explicit Measure(const std::vector<ArcRing>& rings);
  explicit Measure(const std::vector<Ring>& rings) : Measure(with_bulges(rings)) {}
  template <class AnyPolygon>
  explicit Measure(const std::vector<AnyPolygon>& polygons) : Measure(rings_of(polygons)) {}

  /// How much the area can change if the boundary moves by `distance`.
  Exact band(double distance) const { return 2 * Exact(distance) * (length + 2 * Exact(distance) * edges); }
};

using Triangles = std::vector<std::array<std::uint32_t, 3>>;

/// Rotates each triangle to start at its lowest index, and sorts them.
inline Triangles sorted(Triangles triangles) {
  for (auto& corners : triangles) std::ranges::rotate(corners, std::ranges::min_element(corners));
  std::ranges::sort(triangles);
  return triangles;
}

inline bool agree(const Exact& a, const Exact& b, const Exact& slack) {
  return (a - b - slack).sign() <= 0 && (b - a - slack).sign() <= 0;
}

}  // namespace perturb::checks
