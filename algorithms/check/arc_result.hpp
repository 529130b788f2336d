// A claimed result of a Boolean on arcs, and what can be checked of it without the input.
#pragma once

#include <vector>

#include "check/cover.hpp"
#include "check/curves.hpp"
#include "check/nesting.hpp"
#include "check/validity.hpp"

namespace perturb::detail::check {

/// Bounds how far a stretch of curve `b` strays from curve `a`, measured as `a`'s equation over the length of
/// its gradient. The stretch starts at `start` and stays within `extent` of it. The true distances are at
/// most twice as large, and if all this is small the two run the same way.
Interval deviation(const Equation<Interval>& a, const Equation<Interval>& b, const Estimate& start,
                   const Interval& extent);

/// Finds a ring with fewer edges than `fewest`, or a number that is not finite.
Verdict find_malformed(const std::vector<ArcPolygon>& polygons, std::size_t fewest);

std::vector<ArcPolygon> as_arcs(const std::vector<Polygon>& polygons);

class ArcResult {
 public:
  struct Edge {
    Index from, to;  ///< among the distinct `vertices`
    double bulge;
    Index ring, next, previous;
    bool crowded = false;  ///< another vertex is within a quarter of the accuracy
  };

  /// All numbers must be finite. `snap` may raise the accuracy.
  ArcResult(const std::vector<ArcPolygon>& polygons, const Frame& frame, const Exact& accuracy, double snap);

  /// Finds an edge or a gap that is too small or thin for law 1 of arcs.hpp, or for `snap`.
  Verdict find_sliver();
  /// Finds two edges that law 2 says must be joined. Call it after `find_sliver`, which marks crowded edges.
  Verdict find_needless_vertex() const;
  /// For the perturbed answer: where a ring or a polygon winds other than once or never, the cover must
  /// excuse it.
  Verdict find_stray_ring(Cover& cover) const;

  Arc arc(Index edge) const;
  /// Whether the next edge turns back, to within an angle of about 1/8.
  bool ends_in_cusp(Index edge) const;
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
  bool run_together(Index a, Index b, Index u, Index v) const;

  const Exact snap_, thinnest_;
  KdTree tree_;
  Curves curves_;
  std::vector<Segment> segments_;
  std::vector<Index> by_start_, first_at_;
  std::vector<bool> near_an_edge_;  ///< by vertex: whether another edge is within a quarter of the accuracy
};

}  // namespace perturb::detail::check
