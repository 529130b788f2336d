// A boundary of arcs after rounding, and the units in which it is held.
#pragma once

#include <vector>

#include "arcs/arc.hpp"
#include "arrangement/boundary.hpp"

namespace perturb::detail {

/// Lengths are divided by 2^exponent, which brings the drawing to about size 1 at any scale.
struct Frame {
  int exponent = 0;
  double accuracy = 0;  ///< in those units

  /// Tidying moves a part of the boundary by this much at most five times: once to weld, twice to cut, once
  /// to cut a thin loop again at half the tolerance, and once either to cancel it or to join it.
  /// A turning point adds a quarter of it. Closing a neck measures from the input, so it adds nothing.
  /// Moving the ends of an arc of up to a half circle moves the rest at most sqrt(2) times as far, and
  /// judging a join by samples misses less than half the deviation. What is cancelled after joining is within
  /// 0.3 of this from a joined edge. So the total is under 4.25 sqrt(2) + 1.5 + 0.3 < 8 times this.
  double tolerance() const { return accuracy / 8; }
};

/// A half-edge between rounded points, with the result on its left. Until it is joined to another, it is at
/// most a half circle.
struct RoundedHalfEdge {
  Index start, end;
  double bulge;
  Index source;  ///< 2 * the edge or circle that it is part of, plus 1 if it runs the same way
  Index face;
  Index next = no_index;

  Index from() const { return start; }
  Index to() const { return end; }
};

/// A ring in the frame's units, and the index in its outline of each vertex.
struct IndexedRing {
  ArcRing ring;
  std::vector<Index> points;
};

struct Outline {
  std::vector<Point> points;
  Index input_points = 0;  ///< the first so many are given, and the rest constructed
  std::vector<RoundedHalfEdge> half_edges;
  UnionFind faces;
  int exponent = 0;  ///< of the frame
  /// The first points in the input's units, if they are doubles there. In the frame's they may underflow.
  std::vector<Point> unscaled = {};

  /// In the input's units.
  ArcRing written(IndexedRing framed) const {
    for (std::size_t i = 0; i < framed.ring.size(); ++i) {
      const Index point = framed.points[i];
      framed.ring[i].point =
          point < unscaled.size() ? scaled(unscaled[point], 0) : scaled(points[point], exponent);
    }
    return std::move(framed.ring);
  }
  Arc arc(const RoundedHalfEdge& half_edge) const {
    return {points[half_edge.start], points[half_edge.end], half_edge.bulge};
  }
};

/// Beyond this bulge an arc is nearly a whole circle, and moving one of its ends swings it far.
inline constexpr double steep_bulge = 1000;

/// Keeps the order of the half-edges. The `anchors` are nodes that become points even if no half-edge has
/// them.
template <class G>
Outline outline_of(const G& geometry, const Boundary& boundary, const std::vector<Index>& anchors,
                   const Frame& frame) {
  Outline outline{.points = {}, .half_edges = {}, .faces = boundary.faces, .exponent = frame.exponent};
  std::vector<Index> point_of(geometry.nodes(), no_index);
  for (const HalfEdge& half_edge : boundary.half_edges) point_of[half_edge.from()] = 0;
  for (const Index anchor : anchors) point_of[anchor] = 0;
  for (Index node = 0; node < point_of.size(); ++node) {
    if (point_of[node] == no_index) continue;
    point_of[node] = static_cast<Index>(outline.points.size());
    outline.points.push_back(geometry.position(node));
    if (!geometry.is_input(node)) continue;
    ++outline.input_points;
    if constexpr (requires { geometry.unscaled(node); }) outline.unscaled.push_back(geometry.unscaled(node));
  }
  outline.half_edges.reserve(boundary.half_edges.size());
  for (const HalfEdge& half_edge : boundary.half_edges) {
    const Index start = point_of[half_edge.from()], end = point_of[half_edge.to()],
                edge = half_edge.curve / 2;
    const bool forward = half_edge.descends == (half_edge.curve % 2 == 0);
    const double bulge = geometry.input_edge(edge).bulge_between(outline.points[start], outline.points[end]);
    outline.half_edges.push_back(
        {start, end, forward ? bulge : -bulge, 2 * edge + (forward ? 1 : 0), half_edge.face});
  }
  return outline;
}

}  // namespace perturb::detail
