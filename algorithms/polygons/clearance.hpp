// A proof that rounding did no harm, which looks only near the vertices that it moved.
//
// Let those slide from their exact places to their rounded ones. The boundary stays as valid as it was unless
// a vertex meets an edge that does not end there. At that moment all are within half a unit in the last place
// of their rounded places, so the rounded vertex is within one unit of the rounded edge.
#pragma once

#include <optional>

#include "polygons/corners.hpp"

namespace perturb::detail {

/// The rounded polygons, just as another sweep would return them. Gives nothing if a vertex is that near to
/// an edge, or has become collinear with its neighbours, or if ruling that out would exceed linear time.
std::optional<std::vector<Polygon>> polygons_if_clear(const Corners& corners);

/// @{
/// The order in which a sweep returns its result: each ring starts at its lowest vertex, the leftmost of
/// those, and shells and holes are sorted by their starts.
void start_at_lowest(Ring& ring);
void sort_rings(std::vector<Polygon>& polygons);
/// @}

}  // namespace perturb::detail
