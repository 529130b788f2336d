// What the generators, the judges and the shrinker ask of a problem.
#pragma once

#include <concepts>

#include <perturb/detail/problem.hpp>

#include "algorithms/rings.hpp"
#include "inputs/space.hpp"

namespace perturb::detail {

inline bool is_clipping(Task task) { return task == Task::polygons || task == Task::arcs; }

template <class AnyProblem, class Visit>
  requires std::same_as<std::remove_const_t<AnyProblem>, Problem>
void for_each_vertex(AnyProblem& problem, const Visit& visit) {
  for (auto* operand : {&problem.a, &problem.b}) {
    for_each_shell_and_hole(*operand, [&](auto& ring, bool /*is_shell*/) {
      for (auto& vertex : ring) visit(vertex);
    });
  }
}

/// The vertices of both operands in turn.
std::vector<Point> points_of(const Problem& problem);

/// The ring or its reverse, by the sign of its area. That is exact for straight edges.
ArcRing oriented(const ArcRing& ring, bool counterclockwise);

/// OGC's validity, decided exactly, with shells counterclockwise and holes clockwise.
std::optional<Fault> validity(const std::vector<ArcPolygon>& polygons);

/// Whether a candidate may be given this.
bool is_admissible(Task task, const Problem& problem, const Space& space);

/// The numbers that a bulge may be, given those that a coordinate may.
double snap_bulge(const Space& space, double bulge);

}  // namespace perturb::detail
