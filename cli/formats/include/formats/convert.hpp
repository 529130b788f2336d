// The same coordinates in another of the shapes' types.
#pragma once

#include <span>
#include <vector>

#include <formats/read.hpp>
#include <perturb/shapes.hpp>

namespace perturb::cli {

/// The same shapes, with every bulge 0.
ArcRing with_bulges(const Ring& ring);
std::vector<ArcPolygon> with_bulges(std::span<const Polygon> polygons);
Ring without_bulges(const ArcRing& ring);
std::vector<Polygon> without_bulges(const std::vector<ArcPolygon>& polygons);

/// Every ring of the file as a loose contour. An open path runs there and back.
std::vector<ArcRing> contours_of(const ShapeFile& file);
/// Likewise, without the bulges.
std::vector<Ring> rings_of(const ShapeFile& file);

}  // namespace perturb::cli
