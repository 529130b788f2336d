// `triangulate` for the common input: simple rings that do not touch each other.
#pragma once

#include <optional>
#include <span>

#include <perturb/triangulate.hpp>

#include "arrangement/geometry.hpp"

namespace perturb::detail {

/// Rings with one winding number between them. What they fill is in their polygon, or cut out of it.
struct RingGroup {
  Index polygon;
  bool is_hole;
};

/// The clean answer, or nothing if rings meet, polygons overlap, or it would not be quick. There is a group
/// for each ring, or one for all.
std::optional<PolygonMesh> mesh_by_sweep(std::span<const Ring* const> rings,
                                         std::span<const RingGroup> groups, Fill fill,
                                         const DelaunayOptions& options);

}  // namespace perturb::detail
