// Polylines whose edges have widths of their own, as in DXF.
#pragma once

#include <array>
#include <span>
#include <vector>

#include <perturb/offset.hpp>

namespace perturb::cli {

/// The widths at the start and at the end of an edge.
using Widths = std::array<double, 2>;

/// Appends a path for each stretch of constant width (unset if 0), a counterclockwise trapezium for each edge
/// that tapers, and a bevel for each corner between those. Returns false if an arc tapers: its sides would be
/// spirals.
bool split_by_width(const Polyline& line, std::span<const Widths> widths, std::vector<Polyline>& paths,
                    std::vector<ArcRing>& tapers);

}  // namespace perturb::cli
