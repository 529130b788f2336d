// Compares a result of arcs with the true boundary.
#pragma once

#include <vector>

#include "check/arc_result.hpp"

namespace perturb::detail::check {

/// The segments must outlive the guides.
inline Cover::Guides guides_along(const Curves& curves, const std::vector<Segment>& segments) {
  return {static_cast<Index>(segments.size()), [&](Index i) { return curves.box(segments[i]); },
          [&](Index i) { return curves.precise(segments[i]); }};
}

/// Returns contours that wind as the result less the true boundary does, except within the distance of that
/// boundary. Each names its true segment as its guide. If `changed` is given, it gets the first edge that
/// should have been kept bit for bit, or straight, and was not.
std::vector<Cover::Edge> subtract_truth(const ArcResult& result, const Curves& input,
                                        const std::vector<Segment>& truth, const Exact& distance,
                                        Verdict* changed = nullptr);

/// For the perturbed answer: the rings of both must pair off, with the same corners in the same order. An arc
/// may have two more vertices.
Verdict pair_rings(const ArcResult& result, const Curves& input, const std::vector<Segment>& truth);

}  // namespace perturb::detail::check
