// From a rounded boundary to a valid one without slivers, in rounds. Each snaps the edges, joins them, opens
// their cusps, and sweeps them exactly, keeping what they wind around positively. A round that changes
// nothing has proved the result valid and found its nesting. It would do the same if the result were fed
// back.
//
// Why it ends. A site is farther from the ends of an edge than sqrt(2) times its distance from the edge, so
// it lies within the circle on that edge as diameter. So does the site nearest to a crossing. Bending an edge
// therefore replaces it by shorter ones, as do cutting and flattening it, and there are only so many edges
// between doubles. Only joining and closing necks lengthen edges, and both stop after some rounds. A crossing
// that is welded to the very vertex that both edges leave changes nothing; then the edges are made to share a
// stretch there, which doubles with each round.
//
// How far things move, in tolerances. Rounding errs by 1/4, and so does straightening beside a straight edge.
// A joined edge is its own track, and joining measures how far that is from the input. Bending and flattening
// keep an edge within its leeway of its track, so that the sum stays under `most_error`, and the total
// under 7.75. An edge may leave its track further only within 3 of a site. No step changes a winding number
// beyond the edges that it moves.
#pragma once

#include "arcs/outline.hpp"

namespace perturb::detail {

std::vector<ArcPolygon> clean(Outline outline, const BooleanOptions& options);

}  // namespace perturb::detail
