#pragma once

#include <perturb/constraints.hpp>

#include "check/verdict.hpp"

namespace perturb::detail::check {

struct Constraints {
  std::size_t crossings = 0;        ///< so many of the vertices, at the end
  std::vector<MeshEdge> kept = {};  ///< each rising; sorted, and without repeats
  /// If the crossings are exact: orient2d of three vertices, or incircle of four, with a crossing among them.
  std::function<int(std::initializer_list<Index>)> sign = {};
};

/// The laws of delaunay.hpp, except that the kept edges must be in the mesh and need not be Delaunay.
Verdict check_mesh(std::span<const Point> vertices, const Triangulation& result,
                   const DelaunayOptions& options, const Constraints& constraints);

}  // namespace perturb::detail::check
