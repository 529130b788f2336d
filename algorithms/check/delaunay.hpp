#pragma once

#include <perturb/constraints.hpp>

#include "check/verdict.hpp"

namespace perturb::detail::check {

struct Constraints {
  std::size_t crossings = 0;        ///< how many of the last vertices are crossings
  std::vector<MeshEdge> kept = {};  ///< sorted and distinct, each with its lesser index first
  /// If the crossings are exact: orient2d of three vertices, or incircle of four, with a crossing among them.
  std::function<int(std::initializer_list<Index>)> sign = {};
};

/// The laws of delaunay.hpp, except that the kept edges must be in the mesh and need not be Delaunay.
Verdict check_mesh(std::span<const Point> vertices, const Triangulation& result,
                   const DelaunayOptions& options, const Constraints& constraints);

}  // namespace perturb::detail::check
