// Our side of each kind of workload.
#pragma once

#include "inputs.hpp"
#include "workloads.hpp"

namespace perturb::bench {

/// Perturbed signs of consecutive triples and quadruples.
Job orient2d_job(const Points& points);
Job incircle_job(const Points& points);
Job delaunay_job(Points points, bool perturbed);
Job constrained_job(peers::Graph graph);
/// The figure counts the triangles of the whole hull, as a peer's does.
Job triangulate_job(Rings rings);
Job voronoi_job(Points points);
/// Nonzero unions. Two rings are two operands, and any other number is one.
Job union_job(const Rings& rings, bool perturbed = false);
Job union_job(std::vector<ArcRing> rings, bool perturbed = false);
Job union_job(std::vector<CircleRing> rings);
Job offset_job(Rings rings, double distance);

std::array<Rings, 2> operands_of(const Rings& rings);

}  // namespace perturb::bench
