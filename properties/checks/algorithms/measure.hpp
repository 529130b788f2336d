// Measures and rearrangements of shapes, for stating laws. Shares no code with the algorithms.
#pragma once

#include <cmath>
#include <vector>

#include <perturb/shapes.hpp>

namespace perturb::trials {

/// Shells and holes as loose contours.
template <class AnyPolygon>
auto rings_of(const std::vector<AnyPolygon>& polygons) {
  std::vector<decltype(AnyPolygon::shell)> rings;
  for (const AnyPolygon& polygon : polygons) {
    rings.push_back(polygon.shell);
    rings.insert(rings.end(), polygon.holes.begin(), polygon.holes.end());
  }
  return rings;
}

inline std::vector<ArcRing> with_bulges(const std::vector<Ring>& rings) {
  std::vector<ArcRing> curved;
  for (const Ring& ring : rings) {
    curved.emplace_back();
    for (const Point& point : ring) curved.back().push_back({point, 0});
  }
  return curved;
}

inline ArcRing reversed(const ArcRing& ring) {
  ArcRing result;
  for (std::size_t n = ring.size(), i = n; i-- > 0;)
    result.push_back({ring[(i + 1) % n].point, -ring[i].bulge});
  return result;
}

/// In long doubles, where no product of doubles overflows or underflows.
struct Measure {
  long double area = 0, length = 0;
  long double reach = 0;  ///< a bound on the coordinates
  std::size_t edges = 0;

  explicit Measure(const std::vector<ArcRing>& rings) {
    for (const ArcRing& ring : rings) {
      for (std::size_t i = 0; i < ring.size(); ++i)
        add(ring[0].point, ring[i], ring[(i + 1) % ring.size()].point);
    }
  }
  explicit Measure(const std::vector<Ring>& rings) : Measure(with_bulges(rings)) {}
  template <class AnyPolygon>
  explicit Measure(const std::vector<AnyPolygon>& polygons) : Measure(rings_of(polygons)) {}

  /// How much the area can change if the boundary moves by `distance`.
  long double band(long double distance) const { return 2 * distance * (length + 2 * distance * edges); }

 private:
  void add(const Point& origin, const ArcVertex& from, const Point& to) {
    using Real = long double;
    const Real dx = Real{to[0]} - from.point[0], dy = Real{to[1]} - from.point[1], chord = std::hypot(dx, dy);
    area += ((Real{from.point[0]} - origin[0]) * dy - (Real{from.point[1]} - origin[1]) * dx) / 2;
    ++edges;
    const Real b = from.bulge;
    reach = std::max(reach, std::hypot(Real{to[0]}, Real{to[1]}) + chord * (1 + std::abs(b)));
    if (std::abs(b) < 1e-4) {
      area += chord * chord * b / 3 * (1 + b * b / 5);
      length += chord;
    } else {
      const Real sweep = 4 * std::atan(b), radius = chord * (1 + b * b) / (4 * b);
      area += radius * radius * (sweep - std::sin(sweep)) / 2;
      length += radius * sweep;
    }
  }
};

}  // namespace perturb::trials
