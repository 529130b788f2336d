// Straight edges between doubles, as a kernel for the sweep.
#pragma once

#include <array>
#include <vector>

#include <perturb/predicates.hpp>

#include "check/sweep.hpp"

namespace perturb::detail::check {

/// Vertex i is point i and the site with id i, and curve i is the edge that leaves it.
class Lines {
 public:
  Lines(const std::vector<const Ring*>& rings, bool perturbed = false, Probe* probe = nullptr);

  /// Appends the edges of a ring that have a length, each with this weight on its left.
  void append(Index ring, Windings weight, std::vector<Segment>& segments, Index label = none) const;

  /// The edges from each even vertex of the only ring. All weights are positive, so that none cancel.
  std::vector<Segment> loose_segments() const;

  bool is_vertex(Index point) const { return point < vertices_.size(); }
  /// The point, rounded to the nearest doubles.
  Point rounded(Index point) const;
  /// The point, with each coordinate to at least 128 bits. The input must not be perturbed.
  std::array<Exact, 2> precise(Index point) const;
  bool continues(const Segment& a, const Segment& b) const {
    return a.curve == b.curve || (ties_ == Ties::keep && turn(a, b) == 0);
  }

  Index points() const { return static_cast<Index>(vertices_.size() + crossings_.size()); }
  Interval abscissa(Index point) const { return estimate(point, 0); }
  int compare(Index a, Index b) const {
    if (a == b) return 0;
    if (!is_vertex(a) || !is_vertex(b) || ties_ != Ties::keep) return compare_slowly(a, b);
    const Point &p = vertices_[a], &q = vertices_[b];
    const int axis = p[0] == q[0] ? 1 : 0;
    return (p[axis] > q[axis]) - (p[axis] < q[axis]);
  }
  int side(const Segment& s, Index point) const {
    if (!is_vertex(point)) return s.sense * side_of_crossing(s.curve, crossing(point));
    if (point == s.curve || point == next_[s.curve]) return 0;
    return s.sense * ask(orient2d, s.curve, next_[s.curve], point);
  }
  int order(const Segment& a, const Segment& b, Index /*point*/) const {
    return a.right == b.right ? 0 : turn(a, b);
  }
  Index meeting(const Segment& lower, const Segment& upper, Index now, Index end);
  void forget(Index point) { spare_.push_back(point); }

 private:
  /// The crossing of the edges ab and cd, where cd turns left from ab.
  struct Crossing {
    Index a, b, c, d;
    std::array<Interval, 2> estimate;
  };

  const Crossing& crossing(Index point) const { return crossings_[point - vertices_.size()]; }
  Site<2> site(Index vertex) const { return {vertex, vertices_[vertex]}; }
  Interval estimate(Index point, int axis) const {
    return is_vertex(point) ? Interval(vertices_[point][axis]) : crossing(point).estimate[axis];
  }
  template <class F, std::same_as<Index>... Vertex>
  int ask(const F& formula, Vertex... vertices) const {
    return decide(ties_, probe_, formula, site(vertices)...);
  }
  int turn(const Segment& a, const Segment& b) const;
  int compare_slowly(Index a, Index b) const;
  template <int Axis>
  int compare_along(Index a, Index b) const;
  int side_of_crossing(Index edge, const Crossing& x) const;

  Ties ties_;
  Probe* probe_;
  std::vector<Point> vertices_;
  std::vector<Index> next_, ring_starts_ = {0}, spare_;
  std::vector<Crossing> crossings_;
};

}  // namespace perturb::detail::check
