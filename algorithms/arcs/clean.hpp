// Cleaning turns a rounded boundary into a valid one without slivers.
//
// If its edges keep well clear of each other, clearance.hpp proves that there is nothing to do. Otherwise it
// works in rounds. Each round snaps the edges to nearby vertices, joins edges, opens cusps, and then sweeps
// the edges exactly, keeping what they wind around positively. A round that changes nothing has proved the
// result valid and found its nesting. It would do the same if the result were fed back.
//
// Why it ends. Snapping bends an edge through a *site*, which is a vertex or a contact within the tolerance
// of it. Sites are 1.5 tolerances apart, so that one is farther from both ends of the edge than sqrt(2) times
// its distance from the edge, and lies within the circle that has the edge as diameter. So does the site
// nearest to a crossing. Bending an edge therefore replaces it by shorter ones, as do cutting and flattening
// it, and there are only so many edges between doubles. Only joining and closing necks lengthen edges, and
// both stop after a fixed number of rounds. One case would make no progress: two edges leave one vertex and
// cross so near it that the crossing is welded to that vertex. Such edges are made to share their first
// stretch, whose length doubles with each round.
//
// How far an edge moves from the input, in tolerances. The bound is 7.75, from three sources:
//  - Rounding its ends and its bulge moves it by at most 1/4.
//  - Making a nearly flat arc straight, where it lies along a straight edge, moves it by at most 1/4.
//  - Joining, bending and flattening move it by at most `most_error`, which is 7.25.
//
// To keep to the last, an edge that is moved records a *track*: the curve along which it ran, and that
// curve's measured distance from the input. Joining makes the joined edge the new track. Bending and
// flattening may take an edge only so far from its track that the sum of the two distances stays in bounds;
// `Outline::leeway` computes that. The one exception is within 3 tolerances of a site, where an edge that was
// bent too far runs back to its track. An edge whose bulge is restored is an input edge, at distance 0.
//
// No step changes a winding number except between the old and the new place of an edge that it moves.
#pragma once

#include "arcs/outline.hpp"

namespace perturb::detail {

std::vector<ArcPolygon> clean(Outline outline, const BooleanOptions& options);

}  // namespace perturb::detail
