// Straight edges, as a geometry for the sweep. The height of a point is its y.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <perturb/predicates.hpp>

#include "arrangement/sweep.hpp"
#include "common/indexed_signs.hpp"
#include "common/input.hpp"

namespace perturb::detail {

using Subcurves = SmallVector<Subcurve, 32>;

struct Position {
  Point point;
  bool unrounded;
};

/// The doubles nearest to where ab crosses cd. If either has no length, that is where they cross.
Position nearest_crossing(const Site<2>& a, const Site<2>& b, const Site<2>& c, const Site<2>& d,
                          Probe* probe);

/// A curve is a segment between two vertices. The first nodes are the vertices, whose ids are their
/// indices; kept crossings follow.
class Segments {
 public:
  static constexpr bool cross_once = true;

  /// Where `left` passes to the right of `right`, so that the cross product of their directions is positive.
  struct Crossing {
    Index left = 0, right = 0;
    Bounds height = {};
    static constexpr bool touches = false;
  };

  /// A curve is numbered like the vertex that it leaves. It is an edge, or a chord (see chords.hpp).
  Segments(std::span<const Ring* const> rings, bool perturbed, Probe* probe, bool use_chords = true);

  /// Curve i is edge i, between finite points.
  Segments(std::span<const Point> points, std::span<const std::array<Index, 2>> edges, bool perturbed,
           Probe* probe);

  bool has_chords() const { return has_chords_; }
  std::size_t rings() const { return ring_starts_.size() - 1; }
  /// Visits the curves of a ring, as subcurves that weigh `weight` if they descend.
  template <std::invocable<const Subcurve&> Visit>
  PERTURB_INLINE void for_each_subcurve(std::size_t ring, Winding weight, const Visit& visit) const {
    for (Index from = ring_starts_[ring], last = ring_starts_[ring + 1]; from < last;
         from = has_chords_ ? std::max(far_end(from), from + 1) : from + 1) {
      const auto [low, high] = ends_[from];
      if (ties_ == Ties::keep ? points_[low] == points_[high] : low == high) continue;
      const int descends = from == high ? 1 : -1;
      visit(Subcurve{from, low, high, {descends * weight.a, descends * weight.b}});
    }
  }
  /// Appends the curves of a ring as subcurves of the first operand.
  void append_subcurves(std::size_t ring, Subcurves& subcurves) const {
    for_each_subcurve(ring, {1, 0}, [&](const Subcurve& subcurve) { subcurves.push_back(subcurve); });
  }
  /// The winding of a strictly convex ring, 1 or -1. Otherwise 0, which a convex ring may get too.
  int convex_winding(std::size_t ring) const;
  /// The vertices that a curve passes over, in the order of their ring.
  std::span<const Point> skipped_by(Index curve) const {
    if (!has_chords_) return {};
    return std::span(points_).subspan(curve + 1, is_chord(curve) ? far_end(curve) - curve - 1 : 0);
  }

  const Point& point(Index vertex) const { return points_[vertex]; }

  struct Ends {
    Index low, high;
  };
  Ends ends(Index curve) const { return ends_[curve]; }
  /// The two vertices of a curve.
  std::array<Point, 2> line(Index curve) const {
    return {points_[ends_[curve].low], points_[ends_[curve].high]};
  }
  Position position(Index node) const {
    return is_vertex(node) ? Position{points_[node], true} : position(kept(node));
  }
  Position position(const Crossing& crossing) const {
    return nearest(ends_[crossing.left], ends_[crossing.right]);
  }
  /// The multiples of a power of two that are nearest to a crossing, ties upward. They must be within 2^53
  /// units.
  Point pixel(const Crossing& crossing, double unit) const;
  bool is_vertex(Index node) const { return node < vertices_; }
  const Crossing& kept(Index node) const { return kept_[node - vertices_]; }

  Index nodes() const { return static_cast<Index>(vertices_ + kept_.size()); }
  Bounds height(Index node) const {
    return is_vertex(node) ? Bounds{points_[node][1], points_[node][1]} : kept(node).height;
  }

  Bounds abscissa(Index node) const {
    return is_vertex(node) ? Bounds{points_[node][0], points_[node][0]}
                           : bounds(kept(node).left, kept(node).right, 0);
  }
  /// Bounds x by the nodes, not by the curve, since a boundary that `continues` a curve goes past its ends.
  PERTURB_INLINE Bounds breadth(Index /*curve*/, Index low, Index high) const {
    const Bounds a = abscissa(low), b = abscissa(high);
    return {std::min(a.low, b.low), std::max(a.high, b.high)};
  }

  int compare(Index a, Index b) const {
    if (!is_vertex(a)) return compare(kept(a), b);
    return is_vertex(b) ? compare_vertices(a, b) : -compare(kept(b), a);
  }
  int compare(const Crossing& crossing, Index node) const;
  int compare(const Crossing& a, const Crossing& b) const;

  int side(Index curve, Index node) const {
    if (!is_vertex(node)) return side(curve, kept(node));
    const auto [low, high] = ends_[curve];
    return node == low || node == high ? 0 : ask(orient2d, high, low, node);
  }

  int order(Index a, Index b, Index /*node*/) const {
    return a == b ? 0 : ask(cross, ends_[a].low, ends_[a].high, ends_[b].low, ends_[b].high);
  }
  static bool identical(Index /*a*/, Index /*b*/) { return true; }
  bool continues(Index a, Index b) const {
    return a == b || (ties_ == Ties::keep && order(a, b, 0) == 0 && !is_chord(a) && !is_chord(b));
  }

  /// Two segments cross if they have changed sides by the time the first one ends.
  template <class Where>
  std::optional<Crossing> next_crossing(Index left, Index right, const Tops& tops, const Where& /*now*/,
                                        std::vector<Point>& /*near_misses*/) const {
    if (tops.order == 0) return std::nullopt;
    const bool left_ends = tops.order < 0;
    if (side(left_ends ? right : left, left_ends ? tops.left : tops.right) * tops.order >= 0)
      return std::nullopt;
    return Crossing{left, right, bounds(left, right, 1)};
  }

  Index keep(const Crossing& crossing);

 private:
  Index far_end(Index curve) const { return ends_[curve].low ^ ends_[curve].high ^ curve; }
  bool is_chord(Index curve) const { return far_end(curve) > curve + 1; }
  Site<2> site(Index vertex) const { return {vertex, points_[vertex]}; }

  template <class F, class... Vertex>
  PERTURB_INLINE int ask(const F& formula, Vertex... vertices) const {
    return decide_at(ties_, probe_, points_.begin(), formula, vertices...);
  }

  PERTURB_INLINE int compare_vertices(Index a, Index b) const {
    const Point &p = points_[a], &q = points_[b];
    if (const int above = (p[1] > q[1]) - (p[1] < q[1])) return above;
    if (ties_ == Ties::keep) return (p[0] > q[0]) - (p[0] < q[0]);
    return a == b ? 0 : compare_level(a, b);
  }
  int compare_level(Index a, Index b) const;
  int side(Index curve, const Crossing& crossing) const;
  /// Bounds on one coordinate of a crossing. They are equal only if they are exact.
  PERTURB_INLINE Bounds bounds(Index left, Index right, int axis) const {
    for (const Index curve : {left, right}) {
      const double start = points_[ends_[curve].low][axis];
      if (start == points_[ends_[curve].high][axis]) return {start, start};
    }
    return slanted_bounds(left, right, axis);
  }
  Position nearest(Ends left, Ends right) const {
    return nearest_crossing(site(left.low), site(left.high), site(right.low), site(right.high), probe_);
  }
  Bounds slanted_bounds(Index left, Index right, int axis) const;
  template <class Exactly>
  int by_bounds(Bounds a, Bounds b, const Exactly& exactly) const;

  Ties ties_;
  Probe* probe_;
  bool has_chords_ = false;
  std::size_t vertices_ = 0;
  SmallVector<Point, 32> points_;
  SmallVector<Index, 8> ring_starts_{1, 0};
  SmallVector<Ends, 32> ends_;
  SmallVector<Crossing, 16> kept_;
};

extern template class SweepLine<Segments>;
extern template class Sweep<Segments>;

}  // namespace perturb::detail
