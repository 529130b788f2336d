// From an exact boundary to polygons of doubles.
#pragma once

#include <vector>

#include <perturb/boolean.hpp>

#include "arrangement/boundary.hpp"
#include "polygons/segments.hpp"

namespace perturb::detail {

/// Each vertex is the nearest double. Edges may cross.
std::vector<Polygon> round_vertices(const Segments& segments, Boundary& boundary, const Threads& threads);

/// Valid polygons, within 2 units in the last place of the boundary's largest coordinate.
std::vector<Polygon> round_validly(const Segments& segments, Boundary& boundary, const Threads& threads,
                                   Probe* probe);

/// Valid polygons with vertices on `options.grid`.
std::vector<Polygon> round_to_grid(std::vector<Polygon> polygons, const BooleanOptions& options);

/// The gap between doubles of this magnitude.
double unit_in_last_place(double magnitude);

}  // namespace perturb::detail
