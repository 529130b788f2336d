// What the sweep needs to know about curves. It does no arithmetic of its own.
//
// A geometry orders the plane from low to high: by a height, and from left to right at equal heights. Its
// *curves* are monotone: they only rise. A *node* is a point of the arrangement that it has given an index:
// an input vertex, a turning point, or a crossing that it was asked to keep.
#pragma once

#include <array>
#include <concepts>
#include <cstdint>
#include <optional>
#include <vector>

#include <perturb/shapes.hpp>

namespace perturb::detail {

using Index = std::uint32_t;
inline constexpr Index no_index = 0xffffffff;

/// Winding numbers of the two operands.
struct Winding {
  int a = 0, b = 0;

  Winding& operator+=(const Winding& other) {
    a += other.a;
    b += other.b;
    return *this;
  }
  friend Winding operator-(const Winding& w) { return {-w.a, -w.b}; }
  friend bool operator==(const Winding&, const Winding&) = default;
};

/// The part of a curve between two nodes.
struct Subcurve {
  Index curve, low, high;
  /// What the winding numbers gain from its left to its right: one for each contour that runs down it.
  Winding weight;
};

/// Bounds on the limit of a coordinate. Those of a node are finite.
struct Bounds {
  double low, high;
};

/// The upper ends of two subcurves, as nodes, and which comes first.
struct Tops {
  Index left, right;
  int order;  ///< negative if the left one is lower, and 0 if they are the same node
};

template <class G>
concept Geometry = requires(G& g, Index node, Index curve, const typename G::Crossing& crossing,
                            std::vector<Point>& near_misses) {
  { G::cross_once } -> std::convertible_to<bool>;  // no two curves meet twice, or touch
  { g.nodes() } -> std::same_as<Index>;
  { g.height(node) } -> std::same_as<Bounds>;
  { g.abscissa(node) } -> std::same_as<Bounds>;
  { crossing.height } -> std::convertible_to<Bounds>;
  { crossing.touches } -> std::convertible_to<bool>;  // the curves meet but stay in order

  // Negative if the first comes first.
  { g.compare(node, node) } -> std::same_as<int>;
  { g.compare(crossing, node) } -> std::same_as<int>;
  { g.compare(crossing, crossing) } -> std::same_as<int>;

  // Bounds on x between two nodes. Subcurves whose bounds are apart do not meet, or nearly meet.
  { g.breadth(curve, node, node) } -> std::same_as<Bounds>;
  // Positive if the node, which is level with some part of the curve, is to its right.
  { g.side(curve, node) } -> std::same_as<int>;
  // Negative if the first curve is to the left just above a node on both, and 0 if they overlap.
  { g.order(curve, curve, node) } -> std::same_as<int>;
  // A cheap test that two curves with the same ends are the same curve. It may miss.
  { g.identical(curve, curve) } -> std::same_as<bool>;
  // Whether a boundary that passes from one curve to the other needs no vertex.
  { g.continues(curve, curve) } -> std::same_as<bool>;

  // Where two neighbours next meet, after the given point and before either top. A meeting at a node that is
  // the end of some subcurve may be left out. If they only just miss each other, it may append where.
  {
    g.next_crossing(curve, curve, Tops{}, node, near_misses)
  } -> std::same_as<std::optional<typename G::Crossing>>;
  {
    g.next_crossing(curve, curve, Tops{}, crossing, near_misses)
  } -> std::same_as<std::optional<typename G::Crossing>>;
  // Makes a node of a crossing. All the other functions may be called from several threads at once.
  { g.keep(crossing) } -> std::same_as<Index>;
};

}  // namespace perturb::detail
