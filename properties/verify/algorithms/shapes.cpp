#include "algorithms/shapes.hpp"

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

std::vector<Point> points_of(const Problem& problem) {
  std::vector<Point> points;
  for_each_vertex(problem, [&](const ArcVertex& vertex) { points.push_back(vertex.point); });
  return points;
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

std::optional<Fault> validity(const std::vector<ArcPolygon>& polygons) {
  bool bends = false;
  for_each_shell_and_hole(polygons, [&](const ArcRing& ring, bool /*is_shell*/) {
    bends |= std::ranges::any_of(ring, [](const ArcVertex& vertex) { return vertex.bulge != 0; });
  });
  return bends ? check::arc_validity(polygons) : check_valid(straight(polygons));
}

double snap_bulge(const Space& space, double bulge) {
  return (space.domain.floats ? static_cast<float>(bulge) : bulge) + 0.0;
}

bool is_admissible(Task task, const Problem& problem, const Space& space) {
  bool inside = true;
  for_each_vertex(problem, [&](const ArcVertex& vertex) {
    const auto& [p, bulge] = vertex;
    inside &= space.contains({p[0], p[1]}) && snap_bulge(space, bulge) == bulge;
    // An arc must not leave the range of doubles.
    inside &= task != Task::arcs || std::max(std::abs(p[0]), std::abs(p[1])) < 0x1p1000;
  });
  if (!inside || (!is_clipping(task) && problem.a.size() != 1)) return false;
  return task == Task::delaunay || (!validity(problem.a) && !validity(problem.b));
}

}  // namespace perturb::detail
