// How finely a file can tell places apart, and what in a result is finer than that.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include <perturb/shapes.hpp>

namespace perturb::cli {

inline constexpr int most_decimals = 10;

/// The number of decimals that the coordinates were rounded to. Nothing if that is under 3, as for typed
/// numbers, or if most have over `most_decimals`. A minority may be computed, like the ends of a DXF ARC.
std::optional<int> decimals_of(std::span<const ArcRing> rings);

double perimeter(const ArcRing& ring);

/// The rings that are on average thinner than this.
std::size_t count_thin_rings(std::span<const ArcPolygon> polygons, double width);

}  // namespace perturb::cli
