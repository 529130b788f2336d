// Joining loose lines, arcs and open polylines into closed contours.
#pragma once

#include <vector>

#include <perturb/shapes.hpp>

#include "text.hpp"

namespace perturb::cli::detail {

/// An open path of at least two vertices.
struct Piece {
  ArcRing vertices;
  bool is_arc = false;  ///< a DXF ARC: its ends are computed, not stated, and it has no chosen direction
};

/// Equal ends are joined, and an end left over is moved onto the nearest other within `gap`. A contour runs
/// the way most of its pieces do. Pieces that close no contour are counted in a warning.
std::vector<ArcRing> chain(Text& text, const std::vector<Piece>& pieces, double gap);

}  // namespace perturb::cli::detail
