#include "arcs/slivers.hpp"

#include <algorithm>
#include <ranges>

namespace perturb::detail {
namespace {

/// Up to so many loops in all, or so many slivers along the average edge that has any, cleaning costs little.
/// It then keeps the thicker slivers, and makes tangent edges touch.
constexpr std::size_t few_loops = 256, few_for_an_edge = 8;

// The loop is measured from the support of its longest half-edge. Along a half-edge, which is at most a half
// circle, that offset is a sinusoid, and stays within sqrt(2) times its largest size at the ends and the
// middle. From a point inside the loop, the normal then reaches the loop within sqrt(2) widths, unless the
// loop runs right round the support's centre. It cannot if those points, a quarter turn apart, all avoid one
// third of the circle.
bool is_sliver(const Edges& input, const Boundary& boundary, std::span<const Index> loop, double width) {
  const auto half_edges = loop | std::views::transform([&](Index h) { return boundary.half_edges[h]; });
  const auto roughly = [&](Index node) {
    return Point{input.enclosure(node).x.middle, input.enclosure(node).y.middle};
  };
  const HalfEdge longest = std::ranges::max(half_edges, {}, [&](const HalfEdge& h) {
    const Vector<double> chord = between(roughly(h.low), roughly(h.high));
    return chord.dot(chord);
  });
  const Arc& support = input.input_edge(longest.curve / 2);
  const Vector<double> ahead =
      support.normal_at(roughly(longest.low)) + support.normal_at(roughly(longest.high));
  const auto is_near = [&](const Point& point, double distance) {
    return std::abs(support.offset(point)) <= distance &&
           support.normal_at(point).dot(ahead) > -length(ahead) / 2;
  };
  const auto may_be_near = [&](const HalfEdge& h) { return is_near(roughly(h.from()), width + 0x1p-28); };
  const auto runs_near = [&](const HalfEdge& h) {
    const Arc& source = input.input_edge(h.curve / 2);
    const Point low = input.position(h.low), high = input.position(h.high);
    return is_near(low, width) && is_near(high, width) &&
           is_near(Arc(low, high, sense(h.curve) * source.bulge_between(low, high)).middle(), width);
  };
  return width * std::abs(support.curvature()) < 0x1p-4 && std::ranges::all_of(half_edges, may_be_near) &&
         std::ranges::any_of(
             half_edges, [&](const HalfEdge& h) { return input.is_crossing(h.from()); }) &&
         std::ranges::all_of(half_edges, runs_near);
}

}  // namespace

bool drop_slivers(const Edges& input, const Boundary& boundary, Loops& loops) {
  if (loops.loops.size() <= few_loops) return false;
  const double width = std::max(input.frame().accuracy / 2, input.frame().tolerance);
  SmallVector<Loops::Loop, 8> kept;
  std::vector<Index> edges;  // of each half-edge of a sliver
  for (bool in_sliver = false; const Loops::Loop& loop : loops.loops) {
    const bool is_dropped =
        (in_sliver && !loop.is_shell) || is_sliver(input, boundary, loops.of(loop), width);
    if (loop.is_shell) in_sliver = is_dropped;
    if (!is_dropped) kept.push_back(loop);
    for (const Index h : loops.of(loop).first(is_dropped ? loop.size : 0))
      edges.push_back(boundary.half_edges[h].curve / 2);
  }
  std::ranges::sort(edges);
  if (edges.size() <= few_for_an_edge * (edges.size() - std::ranges::unique(edges).size())) return false;
  loops.loops = std::move(kept);
  return true;
}

}  // namespace perturb::detail
