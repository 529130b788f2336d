#include "algorithms/reference.hpp"

#include <perturb/arcs.hpp>
#include <perturb/polygons.hpp>
#include <perturb/triangulate.hpp>

#include "algorithms/shapes.hpp"

namespace perturb::detail {

Solution reference_solution(Task task, const Problem& problem) {
  if (task == Task::arcs) return {.polygons = boolean(problem.op, rings_of(problem.a), rings_of(problem.b))};
  if (task == Task::polygons)
    return {.polygons = curved(overlay(problem.op, straight(problem.a), straight(problem.b)))};
  Solution solution;
  for (const auto& [a, b, c] : task == Task::delaunay ? delaunay(points_of(problem)).triangles
                                                      : triangulate(straight(problem.a)).triangles)
    solution.triangles.push_back({a, b, c});
  return solution;
}

}  // namespace perturb::detail
