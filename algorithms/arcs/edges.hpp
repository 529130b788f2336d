// Arcs and straight edges given by points and bulges, as a geometry for the sweep.
#pragma once

#include <optional>
#include <vector>

#include <perturb/boolean.hpp>
#include <perturb/interval.hpp>

#include "arcs/algebra.hpp"
#include "arcs/edge_table.hpp"
#include "arcs/outline.hpp"

namespace perturb::detail {

/// Height is measured along an odd direction to which no edge is perpendicular at its ends. The result does
/// not depend on it, and the many points that drawings have in a row or a column do not tie.
///
/// Branch 2e + 1 is the part of edge e's curve on which the edge's direction rises, and 2e the part on which
/// it falls. The first places are the vertices.
///
/// Each question goes to intervals, then to exact numbers, and then, for the perturbed answer, to the ladder.
/// Questions whose answer is zero by construction are recognised first, because those cost the most.
class Edges {
 public:
  static constexpr bool cross_once = false;

  struct Crossing {
    Spot spot;
    Vector<Interval> point;  ///< holds its limit, in the frame's units
    Bounds height = {};
    bool touches = false;
  };

  Edges(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b, const Frame& frame,
        const BooleanOptions& options);

  const std::vector<Span>& spans() const { return spans_; }

  // For outline_of.
  Point position(Index place) const;
  bool is_input(Index place) const { return place < table_.vertices.size(); }
  const Point& unscaled(Index vertex) const { return table_.vertices[vertex].point; }
  Arc carrier(Index edge) const;
  /// The ends of nearly whole circles. One that lost a hair would take two edges, unless welded back to
  /// these.
  std::vector<Index> steep_ends() const;
  /// Points where neighbours on the sweep line are tangent, or all but.
  const std::vector<Point>& near_misses() const { return near_misses_; }

  Index places() const { return static_cast<Index>(places_.size()); }
  Bounds height(Index place) const { return places_[place].height; }
  int compare(Index a, Index b) const { return compare(places_[a], places_[b]); }
  int compare(const Crossing& a, Index b) const { return compare(a, places_[b]); }
  int compare(const Crossing& a, const Crossing& b) const;
  int side(Index branch, Index place) const;
  int order(Index a, Index b, Index place) const;
  bool identical(Index a, Index b) const { return table_.bend(a / 2) == 0 && table_.bend(b / 2) == 0; }
  static bool continues(Index a, Index b) { return a == b; }
  std::optional<Crossing> next_crossing(Index left, Index right, const Tops& tops, const Crossing& now) const;
  std::optional<Crossing> next_crossing(Index left, Index right, const Tops& tops, Index now) const {
    return next_crossing(left, right, tops, places_[now]);
  }
  Index keep(const Crossing& crossing);

 private:
  class Estimates;

  template <class Question>
  int ask(const Question& question) const;

  std::vector<std::pair<Index, Winding>> distinct_edges(std::size_t first_of_b) const;
  bool add_spans(Index edge, Winding weight);
  Crossing locate(const Spot& spot) const;
  Vector<Interval> estimate(const Spot& spot) const;
  Line<Interval> line(const Spot& spot) const;
  bool lies_on(Index edge, const Spot& spot) const;
  int rise(Index edge, const Crossing& at) const;
  int turn(Index a, Index b, const Crossing& at) const;
  bool meet_only_at_vertices(Index a, Index b, int wanted_turn) const;
  void note_near_miss(const Spot& spot, const Meeting<Interval>& meeting) const;

  EdgeTable table_;
  Frame frame_;
  std::vector<Curve<Interval>> curves_;  ///< in the frame's units
  std::vector<Crossing> places_;
  std::vector<Span> spans_;
  mutable std::vector<Point> near_misses_;
};

}  // namespace perturb::detail
