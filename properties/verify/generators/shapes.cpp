#include "generators/shapes.hpp"

#include <perturb/exact.hpp>
#include <perturb/polygons.hpp>

#include "check/validity.hpp"
#include "common/trig.hpp"

namespace perturb::detail {

std::vector<Polygon> straight(const std::vector<ArcPolygon>& polygons) {
  std::vector<Polygon> result;
  for (const auto& [shell, holes] : polygons)
    result.push_back({without_bulges({shell})[0], without_bulges(holes)});
  return result;
}

std::vector<ArcPolygon> curved(const std::vector<Polygon>& polygons) {
  std::vector<ArcPolygon> result;
  for (const auto& [shell, holes] : polygons) result.push_back({with_bulges({shell})[0], with_bulges(holes)});
  return result;
}

// Beside a chord c lies the area c^2 (b/3 + b^3/15 - b^5/105 + ...), or r^2 (sweep - sin sweep) / 2.
ArcRing oriented(const ArcRing& ring, bool counterclockwise) {
  Exact twice_area = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const auto& [p, b] = ring[i];
    const Point& q = ring[(i + 1) % ring.size()].point;
    const Exact x(p[0]), y(p[1]), dx = Exact(q[0]) - x, dy = Exact(q[1]) - y;
    twice_area += x * dy - y * dx;
    if (b == 0) continue;
    if (std::abs(b) < 0.01) {
      twice_area += (dx * dx + dy * dy) * Exact(b) * Exact(2 * (1.0 / 3 + b * b * (1.0 / 15 - b * b / 105)));
    } else {
      const double sweep = 4 * trig::atan(b);
      const Exact radius_by_chord(b / 4 + 0.25 / b);
      twice_area += (dx * dx + dy * dy) * radius_by_chord * radius_by_chord * Exact(sweep - trig::sin(sweep));
    }
  }
  ArcRing result = (twice_area.sign() > 0) == counterclockwise ? ring : reversed(ring);
  for (ArcVertex& vertex : result) vertex.bulge += 0.0;  // No -0.
  return result;
}

std::vector<ArcPolygon> normalised(std::vector<ArcPolygon> polygons) {
  for_each_shell_and_hole(polygons, [](ArcRing& ring, bool is_shell) {
    ArcRing kept;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      if (ring[i].point != ring[(i + 1) % ring.size()].point) kept.push_back(ring[i]);
    }
    if (kept.empty()) kept = {{ring[0].point}};
    ring = oriented(kept, is_shell);
  });
  return polygons;
}

// An arc's midpoint lies to the right of its chord's midpoint, by the bulge times half the chord.
static void add_chords(const Point& p, const Point& q, double bulge, double distance, int depth, Ring& ring) {
  const double dx = q[0] / 2 - p[0] / 2, dy = q[1] / 2 - p[1] / 2;
  if (depth == 0 || std::abs(bulge) * (std::abs(dx) + std::abs(dy)) <= distance) return ring.push_back(p);
  const Point middle{p[0] + dx + bulge * dy, p[1] + dy - bulge * dx};
  const double half = bulge / (1 + std::sqrt(1 + bulge * bulge));
  add_chords(p, middle, half, distance, depth - 1, ring);
  add_chords(middle, q, half, distance, depth - 1, ring);
}

std::vector<Polygon> with_chords(const std::vector<ArcPolygon>& polygons, double distance) {
  std::vector<Ring> rings;
  for (const ArcRing& ring : rings_of(polygons)) {
    rings.emplace_back();
    for (std::size_t i = 0; i < ring.size(); ++i)
      add_chords(ring[i].point, ring[(i + 1) % ring.size()].point, ring[i].bulge, distance, 12, rings.back());
  }
  return boolean(Op::unite, rings, {}, {.fill = Fill::positive});
}

std::optional<int> winding_number(const Ring& ring, const Point& point) {
  int turns = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point &p = ring[i], &q = ring[(i + 1) % ring.size()];
    if (p == point) return std::nullopt;
    if ((p < point) == (q < point)) continue;
    const int side = sign_at(orient2d, p, q, point);
    if (side == 0) return std::nullopt;
    if ((side > 0) == (p < q)) turns += side;
  }
  return turns;
}

std::optional<Fault> validity(const std::vector<ArcPolygon>& polygons) {
  bool bends = false;
  for_each_shell_and_hole(polygons, [&](const ArcRing& ring, bool /*is_shell*/) {
    bends |= std::ranges::any_of(ring, [](const ArcVertex& vertex) { return vertex.bulge != 0; });
  });
  return bends ? check::arc_validity(polygons) : check_valid(straight(polygons));
}

}  // namespace perturb::detail
