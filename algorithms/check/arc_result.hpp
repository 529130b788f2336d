// A claimed result of a Boolean on arcs, and what can be checked of it without the input.
#pragma once

#include <vector>

#include "check/cover.hpp"
#include "check/curves.hpp"
#include "check/nesting.hpp"

namespace perturb::detail::check {

/// Holds the distances, in the sense of `a`'s equation over the length of its gradient, by which a stretch of
/// `b` leaves `a`. The stretch starts at `start` and stays within `extent` of it. The true distances are at
/// most twice as large, and if all this is small the two run the same way.
Interval deviation(const Equation<Interval>& a, const Equation<Interval>& b, const Estimate& start,
                   const Interval& extent);

class ArcResult {
 public:
  struct Edge {
    Index from, to;  ///< among the distinct `vertices`
    double bulge;
    Index ring, next, previous;
    bool crowded = false;  ///< another vertex is within a quarter of the accuracy
  };

  /// All numbers must be finite.
  ArcResult(const std::vector<ArcPolygon>& polygons, const Frame& frame, const Exact& accuracy);

  /// Law 1 of arcs.hpp.
  Verdict find_sliver();
  /// Law 2, as far as it speaks of joining. After `find_sliver`.
  Verdict find_needless_vertex() const;
  /// That rings cross by less than the accuracy; and law 3, as far as it can be decided exactly.
  Verdict find_crossing();
  /// The rest of law 3: where a ring or a polygon winds other than once or never, the cover must excuse it.
  Verdict find_stray_ring(Cover& cover) const;

  Arc arc(Index edge) const;
  const Equation<Interval>& equation(Index edge) const { return curves_.estimate_of_curve(edge); }
  /// Whether `found` holds for a vertex that may be in the box.
  template <std::predicate<Index> Found>
  bool any_vertex(const Estimate& box, const Found& found) const {
    return tree_.any([&](const Estimate& other) { return may_meet(box, other); }, found);
  }
  /// The edges that start at a vertex.
  std::span<const Index> leaving(Index vertex) const {
    return std::span(by_start_).subspan(first_at_[vertex], first_at_[vertex + 1] - first_at_[vertex]);
  }

  const Frame frame;
  const Exact accuracy;
  Nesting<ArcPolygon> nesting;
  const std::vector<Point> vertices;
  std::vector<Edge> edges;

 private:
  /// A ring's way through a point.
  struct Passage {
    Index arriving = none, departing = none;
  };
  /// What is not yet proved of a ring.
  struct Doubts {
    bool direction = true, place = true;
  };

  bool run_together(Index a, Index b, Index u, Index v) const;
  bool cross_shallowly(const Passage& a, const Passage& b, const Position& point) const;
  Verdict find_deep_crossing(const Event& event, std::vector<bool>& tangled) const;

  const Exact thinnest_;
  KdTree tree_;
  Curves curves_;
  std::vector<Segment> segments_;
  std::vector<Index> by_start_, first_at_;
  std::vector<bool> near_an_edge_;  ///< by vertex, like `crowded`
  std::vector<Doubts> doubts_;
};

}  // namespace perturb::detail::check
