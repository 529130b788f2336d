// Our side of each kind of workload.
#pragma once

#include "inputs.hpp"
#include "workloads.hpp"

namespace perturb::bench {

/// Signs of consecutive groups of points. `Perturbed` chooses `sign` over `exact_sign`.
template <bool Perturbed>
Job orient2d_job(const Points& points);
Job incircle_job(const Points& points);
Job orient3d_job(const Points3& points);
template <bool Perturbed>
Job insphere_job(const Points3& points);
Job determinant_job(const std::vector<std::array<double, 6>>& rows);
/// Each set of this many points by itself.
Job delaunay_job(Points points, bool perturbed, std::size_t set_size = SIZE_MAX);
Job constrained_job(peers::Graph graph);
/// The figure counts the triangles of the whole hull, as a peer's does.
Job triangulate_job(Rings rings);
/// Each ring by itself. The figure counts the triangles inside.
Job triangulate_each_job(const Rings& rings);
Job voronoi_job(Points points);
/// Booleans use the nonzero fill.
Job boolean_job(Operations operations, bool perturbed = false);
Job union_job(std::vector<ArcRing> rings, bool perturbed = false);
Job union_job(std::vector<CircleRing> rings);
/// Each set of rings by itself.
Job offset_job(std::vector<Rings> sets, double distance);

}  // namespace perturb::bench
