#include "algorithms/reference.hpp"

#include <set>

#include <perturb/arcs.hpp>
#include <perturb/delaunay.hpp>
#include <perturb/polygons.hpp>
#include <perturb/predicates.hpp>

#include "algorithms/shapes.hpp"

namespace perturb::detail {
namespace {

/// The advancing front: each edge of what is left gets a triangle that holds no vertex and crosses no edge.
Solution triangulation_of(const Problem& problem) {
  using Edge = std::pair<std::int64_t, std::int64_t>;
  const Ring points = points_of(problem);
  const auto turn = [&](std::int64_t a, std::int64_t b, std::int64_t c) {
    return exact_sign(orient2d, Site<2>{0, points[a]}, Site<2>{1, points[b]}, Site<2>{2, points[c]});
  };
  const auto first_at = [&](const Point& p) -> std::int64_t {
    return std::ranges::find(points, p) - points.begin();
  };
  std::set<Edge> front;
  std::set<std::int64_t> vertices;
  for (const Point& p : points) vertices.insert(first_at(p));
  for (const Ring& ring : without_bulges(rings_of(problem.a))) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const std::int64_t a = first_at(ring[i]), b = first_at(ring[(i + 1) % ring.size()]);
      const auto [low, high] = std::minmax(points[a], points[b]);
      std::set<Point> stops;  // Another ring may touch the edge.
      for (const std::int64_t v : vertices) {
        if (low <= points[v] && points[v] <= high && turn(a, b, v) == 0) stops.insert(points[v]);
      }
      for (auto p = stops.begin(), q = std::next(p); q != stops.end(); p = q++)
        front.insert(points[a] < points[b] ? Edge(first_at(*p), first_at(*q))
                                           : Edge(first_at(*q), first_at(*p)));
    }
  }
  Solution solution;
  while (!front.empty()) {
    const Edge base = *front.begin();
    const std::int64_t a = base.first, b = base.second;
    const auto fits = [&](std::int64_t c) {
      const auto is_held = [&](std::int64_t v) {
        return v != a && v != b && v != c && turn(a, b, v) >= 0 && turn(b, c, v) >= 0 && turn(c, a, v) >= 0;
      };
      const auto is_crossed = [&](const Edge& edge) {
        const std::int64_t u = edge.first, v = edge.second;
        const auto from = [&](std::int64_t p) {
          return turn(p, c, u) * turn(p, c, v) < 0 && turn(u, v, p) * turn(u, v, c) < 0;
        };
        return from(a) || from(b);
      };
      return turn(a, b, c) > 0 && std::ranges::none_of(vertices, is_held) &&
             std::ranges::none_of(front, is_crossed);
    };
    const std::int64_t c = *std::ranges::find_if(vertices, fits);
    solution.triangles.push_back({a, b, c});
    for (const Edge& side : {base, Edge(b, c), Edge(c, a)}) {
      if (front.erase(side) == 0) front.emplace(side.second, side.first);
    }
  }
  return solution;
}

}  // namespace

Solution reference_solution(Task task, const Problem& problem) {
  if (task == Task::triangulate) return triangulation_of(problem);
  if (task == Task::arcs) return {.polygons = boolean(problem.op, rings_of(problem.a), rings_of(problem.b))};
  if (task == Task::polygons)
    return {.polygons = curved(overlay(problem.op, straight(problem.a), straight(problem.b)))};
  Solution solution;
  for (const auto& [a, b, c] : delaunay(points_of(problem)).triangles)
    solution.triangles.push_back({a, b, c});
  return solution;
}

}  // namespace perturb::detail
