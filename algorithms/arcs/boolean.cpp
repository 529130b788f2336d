#include <cmath>

#include <perturb/arcs.hpp>

#include "arcs/circle_arcs.hpp"
#include "arcs/edges.hpp"
#include "arcs/necks.hpp"
#include "arcs/retrace.hpp"
#include "arcs/slivers.hpp"
#include "arrangement/sweep.hpp"
#include "common/input.hpp"
#include "common/rings.hpp"

namespace perturb {
namespace detail {
namespace {

int exponent_of(double magnitude) { return magnitude > 0 ? std::ilogb(magnitude) : 0; }

/// `magnitude` and `size` are in units of 2^exponent.
Frame frame_for(int exponent, double magnitude, double size) {
  const int more = exponent_of(magnitude);
  const double last_place = std::ldexp(1.0, std::max(-52, -1074 - exponent - more));
  return {exponent + more, std::max(1e-12 * std::ldexp(size, -more), 64 * last_place)};
}

Frame frame_of(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b) {
  const auto for_all_edges = [&](const auto& visit) {
    std::uint64_t id = 0;
    for (const auto* rings : {&a, &b}) {
      for (const ArcRing& ring : *rings) {
        for_each_edge(ring, [&](const ArcVertex& from, const Point& to) { visit(id++, from, to); });
      }
    }
  };
  Box vertices, edges;
  for_all_edges([&](std::uint64_t id, const ArcVertex& from, const Point& /*to*/) {
    const std::array<double, 3> site{from.point[0], from.point[1], from.bulge};
    if (!std::ranges::all_of(site, [](double x) { return is_finite(x); })) throw_not_finite(id, site);
    vertices.add(from.point);
  });
  const int exponent = exponent_of(vertices.magnitude());
  for_all_edges([&](std::uint64_t id, const ArcVertex& from, const Point& to) {
    const Box box = Arc(scaled(from.point, -exponent), scaled(to, -exponent), from.bulge).box();
    if (!(box.magnitude() < 0x1p1020) || !is_finite(std::ldexp(box.magnitude(), exponent))) {
      throw InvalidInput("the arc from vertex " + std::to_string(id) + " at " + describe(from.point) +
                         " leaves the range of doubles");
    }
    edges.add(box.low);
    edges.add(box.high);
  });
  return frame_for(exponent, edges.magnitude(), edges.empty() ? 0 : edges.extent());
}

Frame frame_of(const std::vector<CircleRing>& a, const std::vector<CircleRing>& b) {
  double magnitude = 0;
  for (const auto* rings : {&a, &b}) {
    for (const CircleRing& ring : *rings) {
      for (const CircleArc& arc : ring) {
        const auto& [x, y, radius] = arc.circle.coordinates;
        if (!(radius > 0 && std::abs(x) + radius < 0x1p1023 && std::abs(y) + radius < 0x1p1023)) {
          throw InvalidInput("a circle needs a positive radius and must stay within 2^1023: " +
                             to_string(Packed(arc.circle)));
        }
        magnitude = std::max({magnitude, std::abs(x) + radius, std::abs(y) + radius});
      }
    }
  }
  return frame_for(0, magnitude, magnitude);
}

/// The tolerance that the outline would get as a drawing by itself, if that is less than the frame's.
double own_tolerance(const Outline& outline, const Frame& frame) {
  Box all;
  for (const RoundedHalfEdge& half_edge : outline.half_edges) all.add(outline.points[half_edge.start]);
  for (const RoundedHalfEdge& half_edge : outline.half_edges) {
    // A half-edge is at most a half circle, so it stays within its chord's length of its start.
    const Point &p = outline.points[half_edge.start], &q = outline.points[half_edge.end];
    const double chord = std::abs(q[0] - p[0]) + std::abs(q[1] - p[1]);
    if (std::min({p[0] - all.low[0], all.high[0] - p[0], p[1] - all.low[1], all.high[1] - p[1]}) > chord)
      continue;
    const Box box = outline.arc(half_edge).box();
    all.add(box.low);
    all.add(box.high);
  }
  if (all.empty()) return frame.tolerance();
  const Frame own = frame_for(frame.exponent, all.magnitude(), all.extent());
  return std::min(frame.tolerance(), std::ldexp(own.tolerance(), own.exponent - frame.exponent));
}

/// Most exact tangencies are points already, and a copy would only slow the searches of tidying.
void add_new(std::vector<Point> candidates, std::vector<Point>& points) {
  std::ranges::sort(candidates);
  candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
  std::vector<bool> known(candidates.size());
  for (const Point& point : points) {
    const auto match = std::ranges::lower_bound(candidates, point);
    if (match != candidates.end() && *match == point) known[match - candidates.begin()] = true;
  }
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (!known[i]) points.push_back(candidates[i]);
  }
}

template <Geometry G>
std::vector<ArcPolygon> combine(Op op, G& geometry, const Frame& frame, const BooleanOptions& options) {
  Sweep<G> sweep(geometry, options.max_crossings);
  sweep.progress = options.progress;
  Boundary& boundary = sweep.run(geometry.subcurves(), {op, options.fill, options.at_least});
  constexpr bool rounded_input = std::is_same_v<G, Edges>;
  std::vector<Index> anchors;
  if constexpr (rounded_input) anchors = geometry.steep_ends();
  Outline outline = outline_of(geometry, boundary, anchors, frame);
  // With these and the necks, tangent edges touch whichever way they were rounded, so feeding back is stable.
  if constexpr (rounded_input) add_new(geometry.near_misses(), outline.points);
  // Scaling back rounds what becomes subnormal. Edges are joined between the points as they will be written.
  for (Point& point : outline.points) point = scaled(scaled(point, frame.exponent), -frame.exponent);
  const auto input_edge = [&](Index edge) { return geometry.input_edge(edge); };
  std::optional<double> contact;
  if (!options.perturbed) {
    remove_slivers(outline, frame.tolerance());
    // Edges that touch may overlap this much. In a small result of a large drawing, the frame's tolerance
    // would leave overlaps that are crossings when it is fed back.
    contact = own_tolerance(outline, frame);
    if (rounded_input) close_necks(outline, input_edge, *contact);
  }
  const Joiner joiner(outline, input_edge, frame.tolerance(), contact);
  if (!options.perturbed) return retrace(outline, joiner);
  return assemble<ArcPolygon>(trace(boundary, geometry.nodes()),
                              [&](std::span<const Index> loop) { return outline.written(joiner(loop)); });
}

void validate_for_arcs(const BooleanOptions& options) {
  validate(options);
  if (options.grid > 0)
    throw InvalidInput("a grid applies only to polygons: it would move arcs off their circles");
}

}  // namespace
}  // namespace detail

std::vector<ArcPolygon> boolean(Op op, const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                                const BooleanOptions& options) {
  const detail::DefaultFloatingPoint mode;
  detail::validate_for_arcs(options);
  const detail::Frame frame = detail::frame_of(a, b);
  detail::Edges edges(a, b, frame, options);
  return detail::combine(op, edges, frame, options);
}

std::vector<ArcPolygon> boolean_on_circles(Op op, const std::vector<CircleRing>& a,
                                           const std::vector<CircleRing>& b, const BooleanOptions& options) {
  const detail::DefaultFloatingPoint mode;
  detail::validate_for_arcs(options);
  const detail::Frame frame = detail::frame_of(a, b);
  detail::CircleArcs arcs(a, b, frame, options.probe);
  return detail::combine(op, arcs, frame, options);
}

double arc_accuracy(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b) {
  const detail::DefaultFloatingPoint mode;
  const detail::Frame frame = detail::frame_of(a, b);
  return detail::fenced(std::ldexp(frame.accuracy, frame.exponent));
}

double signed_area(const ArcRing& ring) {
  const detail::DefaultFloatingPoint mode;
  return detail::fenced(detail::area_of(ring));
}

}  // namespace perturb
