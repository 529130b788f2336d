#pragma once

#include <type_traits>
#include <vector>

#include <perturb/shapes.hpp>

#include "common/small_vector.hpp"

namespace perturb::detail {

/// Visits each shell, then its holes. Works for straight and curved polygons, constant or not.
template <class Polygons, class Visit>
void for_each_ring(Polygons&& polygons, const Visit& visit) {
  for (auto& polygon : polygons) {
    visit(polygon.shell);
    for (auto& hole : polygon.holes) visit(hole);
  }
}

/// Calls visit(vertex, next point) for each edge.
template <class Visit>
void for_each_edge(const ArcRing& ring, const Visit& visit) {
  for (std::size_t i = 0; i < ring.size(); ++i) visit(ring[i], ring[(i + 1) % ring.size()].point);
}

/// Each shell, then its holes.
template <class AnyPolygon>
std::vector<ArcRing> arc_rings_of(const std::vector<AnyPolygon>& polygons) {
  std::vector<ArcRing> rings;
  for_each_ring(polygons, [&](const auto& ring) {
    rings.emplace_back().reserve(ring.size());
    for (const auto& vertex : ring) rings.back().push_back(ArcVertex{vertex});
  });
  return rings;
}

using RingList = SmallVector<const Ring*, 8>;

/// The rings of several lists of rings or polygons, in order.
template <class... Shape>
RingList list_rings(const std::vector<Shape>&... lists) {
  RingList rings;
  const auto add = [&]<class S>(const std::vector<S>& shapes) {
    if constexpr (std::is_same_v<S, Ring>) {
      for (const Ring& ring : shapes) rings.push_back(&ring);
    } else {
      for_each_ring(shapes, [&](const Ring& ring) { rings.push_back(&ring); });
    }
  };
  (add(lists), ...);
  return rings;
}

}  // namespace perturb::detail
