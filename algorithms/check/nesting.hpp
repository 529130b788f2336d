// How the rings of a result wind, as a sweep meets them.
//
// Each edge has the weight (1, n) on its left, where n counts the polygons from 1. If every segment has the
// windings (0, 0) on its right, then the polygons are disjoint and each winds once around its points. If also
// the rings are simple and run the right way, each hole is inside its own shell and outside the other holes.
#pragma once

#include <vector>

#include "check/sweep.hpp"

namespace perturb::detail::check {

template <class AnyPolygon>
struct Nesting {
  using AnyRing = decltype(AnyPolygon::shell);

  struct Entry {
    const AnyRing* ring;
    Index polygon;
    bool is_shell;
    bool met = false;
    bool backwards = false;              ///< at its leftmost point
    bool fits = false, misfits = false;  ///< whether some segment has (0, 0) on its right, and some not

    Windings weight() const { return {1, std::int64_t{polygon} + 1}; }
  };

  explicit Nesting(const std::vector<AnyPolygon>& polygons) {
    for (Index p = 0; p < polygons.size(); ++p) {
      rings.push_back({&polygons[p].shell, p, true});
      for (const AnyRing& hole : polygons[p].holes) rings.push_back({&hole, p, false});
    }
  }

  static Windings on_the_right(const Segment& s) { return s.sense > 0 ? s.below() : s.above; }

  /// Notes a segment after an event, whose label is its ring. They must come from the bottom up.
  Entry& note(const Segment& s) {
    Entry& ring = rings[s.label];
    if (!std::exchange(ring.met, true)) ring.backwards = (s.sense > 0) != ring.is_shell;
    (on_the_right(s) == Windings{} ? ring.fits : ring.misfits) = true;
    return ring;
  }

  std::vector<Entry> rings;
};

}  // namespace perturb::detail::check
