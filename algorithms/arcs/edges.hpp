// Arcs and straight edges given by points and bulges, as a geometry for the sweep.
#pragma once

#include <atomic>
#include <optional>
#include <span>
#include <vector>

#include <perturb/boolean.hpp>

#include "arcs/arc.hpp"
#include "arcs/frame.hpp"
#include "arcs/interval_edges.hpp"
#include "arrangement/sweep.hpp"

namespace perturb::detail {

/// Height is measured along an odd direction to which no edge is perpendicular at its ends. The result does
/// not depend on it, and the many points that drawings have in a row or a column do not tie.
///
/// Curve 2e + 1 is the part of edge e's support on which the edge's direction rises, and 2e the part on which
/// it falls. The first nodes are the vertices.
///
/// The commonest questions go first to a filter in plain doubles. Then each goes to intervals, then to exact
/// numbers, and then, for the perturbed answer, to the ladder. Questions whose answer is zero by construction
/// are recognised first, because those cost the most.
class Edges {
 public:
  static constexpr bool cross_once = false;

  /// The direction of height, unless an edge rules it out.
  static constexpr std::array usual_up{9'227'465, 39'088'169};

  struct Crossing {
    ImplicitPoint implicit;
    Vector<Interval> point;  ///< holds its limit, in the frame's units
    Bounds height = {};
    bool touches = false;
    bool is_rounded = false;  ///< the middle of `point` was constructed exactly
  };

  Edges(EdgeTable table, const Frame& frame);
  Edges(const Edges&) = delete;
  Edges& operator=(const Edges&) = delete;

  /// The subcurves of the distinct edges.
  const std::vector<Subcurve>& subcurves() const { return subcurves_; }
  /// The same ring by ring, if the table was made of rings.
  std::vector<Contour> contours();

  // For outline_of.
  const Frame& frame() const { return frame_; }
  const Threads& threads() const { return table_.threads; }
  std::size_t distinct_edges() const { return distinct_edges_; }
  Point position(Index node) const;
  bool is_input(Index node) const { return node < table_.vertices.size(); }
  bool is_meeting(Index node) const { return nodes_[node].implicit.kind == ImplicitPoint::meeting; }
  /// Whether two edges pass through each other there, as those of a valid result never do.
  bool is_crossing(Index node) const { return is_meeting(node) && !nodes_[node].touches; }
  /// Within 2^-32 of the node, without constructing it.
  const Vector<Interval>& enclosure(Index node) const { return nodes_[node].point; }
  const Point& unscaled(Index vertex) const { return table_.vertices[vertex].point; }
  const Arc& input_edge(Index edge) const { return arcs_[edge]; }
  /// All the input edges, if a sweep has found two arcs that overlap, and else none.
  std::span<const Arc> edges_if_arcs_overlap() const {
    return {arcs_.begin(), arcs_overlap_ ? arcs_.size() : 0};
  }
  /// Where the edges that cross at a node would touch, if they overlap by less than the tolerance.
  std::optional<Point> tangency_near(Index node) const;

  Index nodes() const { return static_cast<Index>(nodes_.size()); }
  Bounds height(Index node) const { return nodes_[node].height; }
  Bounds abscissa(Index node) const { return finite_bounds(nodes_[node].point.x); }
  Bounds breadth(Index curve, Index /*low*/, Index /*high*/) const { return breadths_[curve / 2]; }
  int compare(Index a, Index b) const { return compare(nodes_[a], nodes_[b]); }
  int compare(const Crossing& a, Index b) const { return compare(a, nodes_[b]); }
  int compare(const Crossing& a, const Crossing& b) const;
  int side(Index curve, Index node) const;
  int order(Index a, Index b, Index node) const;
  bool identical(Index a, Index b) const { return table_.bend(a / 2) == 0 && table_.bend(b / 2) == 0; }
  static bool continues(Index a, Index b) { return a == b; }
  /// A near miss is by less than the tolerance.
  std::optional<Crossing> next_crossing(Index left, Index right, const Tops& tops, const Crossing& now,
                                        std::vector<Point>& near_misses) const;
  std::optional<Crossing> next_crossing(Index left, Index right, const Tops& tops, Index now,
                                        std::vector<Point>& near_misses) const {
    return next_crossing(left, right, tops, nodes_[now], near_misses);
  }
  Index keep(const Crossing& crossing);

 private:
  static Bounds finite_bounds(const Interval& x) {
    constexpr double most = std::numeric_limits<double>::max();
    return is_finite(x.upper() - x.lower()) ? Bounds{x.lower(), x.upper()} : Bounds{-most, most};
  }

  template <class Question>
  int ask(const Question& question, int filtered = 0) const;

  Bounds height_of(const Vector<Interval>& point) const;
  bool add_subcurves(Index edge, Winding weight, std::vector<Subcurve>& subcurves);
  Crossing locate(const ImplicitPoint& implicit) const {
    return locate(implicit, intervals_.point(implicit));
  }
  Crossing locate(const ImplicitPoint& implicit, Vector<Interval> point) const;
  bool lies_on(Index edge, const ImplicitPoint& implicit) const;
  int rise(Index edge, const Crossing& at) const;
  int turn(Index a, Index b, const Crossing& at) const;
  bool meet_only_at_vertices(Index a, Index b, int wanted_turn) const;
  std::optional<Crossing> find_crossing(Index left, Index right, const Tops& tops, const Crossing& now,
                                        std::vector<Point>& near_misses) const;

  EdgeTable table_;
  Frame frame_;
  IntervalEdges intervals_;
  SmallVector<Arc, 64> arcs_;         ///< in the frame's units
  SmallVector<Bounds, 64> breadths_;  ///< likewise
  std::size_t distinct_edges_ = 0;
  mutable std::atomic<bool> arcs_overlap_ = false;
  SmallVector<Crossing, 128> nodes_;
  std::vector<Subcurve> subcurves_;
};

extern template class SweepLine<Edges>;
extern template class Sweep<Edges>;

}  // namespace perturb::detail
