#include "arcs/outline.hpp"

#include <algorithm>
#include <numbers>

#include "arcs/circle_arcs.hpp"
#include "arcs/edges.hpp"
#include "arcs/join.hpp"
#include "arcs/slivers.hpp"
#include "common/box_tree.hpp"

namespace perturb::detail {
namespace {

constexpr auto ends_of = [](const Arc& arc) { return std::pair(arc.from(), arc.to()); };

template <class G>
class Rounder {
 public:
  Rounder(const G& input, const Boundary& boundary, const Loops& loops, const Frame& frame,
          const Threads& threads)
      : outline{frame, threads},
        input_(input),
        boundary_(boundary),
        loops_(loops),
        point_of_(input.nodes(), no_index),
        passes_(input.nodes(), 0) {
    for (const Loops::Loop& loop : loops.loops) {
      for (const Index h : loops.of(loop)) ++passes_[boundary.half_edges[h].from()];
    }
    nodes_.reserve(loops.half_edges.size());
    for (Index node = 0; node < point_of_.size(); ++node) {
      if (passes_[node] > 0) nodes_.push_back(node);
    }
    outline.points = of_each_node<Point>([&](Index node) { return input.position(node); });
    outline.written.reserve(nodes_.size() + boundary.near_misses.size());
    for (Index point = 0; const Index node : nodes_) {
      point_of_[node] = point;
      outline.input_points += input.is_input(node) ? 1 : 0;
      outline.written.push_back(frame.written(outline.points[point]));
      outline.points[point++] = scaled(outline.written.back(), -frame.exponent);
      if constexpr (std::is_same_v<G, Edges>) {
        if (input.is_input(node)) outline.written.back() = scaled(input.unscaled(node), 0);
      }
    }
    moved_.resize(outline.points.size());
  }

  /// Moves the crossings of each neck to its point of tangency, if another vertex is there or goes there too.
  /// A crossing without such a partner stays, since the other end of its neck is not on the boundary.
  void close_necks() {
    if (std::ranges::none_of(nodes_, [&](Index node) { return input_.is_meeting(node); })) return;
    std::vector<Index> crossings;
    std::vector<Point> places = outline.points;
    const auto tangencies =
        of_each_node<std::optional<Point>>([&](Index node) { return input_.tangency_near(node); });
    for (Index i = 0; i < tangencies.size(); ++i) {
      if (tangencies[i]) places[crossings.emplace_back(i)] = *tangencies[i];
    }
    if (crossings.empty()) return;
    const BoxTree tree(places.size(), [&](Index i) { return Box{places[i], places[i]}; });
    for (const Index i : crossings) {
      const Box around = Box{places[i], places[i]}.grown(outline.frame.tolerance);
      tree.search([&](const Box& box) { return !moved_[i] && box.meets(around); },
                  [&](Index other) { moved_[i] = moved_[i] || other != i; });
      if (!moved_[i]) continue;
      outline.written[i] = outline.frame.written(places[i]);
      outline.points[i] = scaled(outline.written[i], -outline.frame.exponent);
    }
  }

  /// Returns the input edge that each edge is part of.
  std::vector<Index> trace_rings() {
    outline.edges.reserve(boundary_.half_edges.size());
    sources_.reserve(boundary_.half_edges.size());
    for (Index polygons = 0; const Loops::Loop& loop : loops_.loops) {
      polygons += loop.is_shell ? 1 : 0;
      const std::span<const Index> ring = loops_.of(loop);
      const auto at = [&](std::size_t i) {
        return boundary_.half_edges[ring[i < ring.size() ? i : i % ring.size()]];
      };
      std::size_t i = 0;
      while (i < ring.size() && same_source(at(i), at(i + ring.size() - 1))) ++i;
      for (const std::size_t end = i + ring.size(); i < end;) {
        run_.assign(1, at(i));
        while (++i < end && same_source(run_[0], at(i))) run_.push_back(at(i));
        add_run();
      }
      outline.polygon_of.push_back(polygons - 1);
    }
    return std::move(sources_);
  }

  Outline outline;
  std::size_t copied = 0;  ///< edges that are input edges exactly, and run the same way

 private:
  /// Returns a value for each point. Crossings cost the most and come last, so the threads take batches in
  /// turn.
  template <class Value, std::invocable<Index> ValueOf>
  std::vector<Value> of_each_node(const ValueOf& value_of) const {
    constexpr std::size_t batch = 1024;
    std::vector<Value> values(nodes_.size());
    outline.threads.for_each((nodes_.size() + batch - 1) / batch, [&](std::size_t k) {
      for (std::size_t i = k * batch; i < std::min((k + 1) * batch, nodes_.size()); ++i)
        values[i] = value_of(nodes_[i]);
    });
    return values;
  }

  static bool is_forward(const HalfEdge& half_edge) {
    return half_edge.descends() == (half_edge.curve % 2 == 0);
  }
  static bool same_source(const HalfEdge& a, const HalfEdge& b) {
    return a.curve / 2 == b.curve / 2 && is_forward(a) == is_forward(b);
  }

  /// The part of `source` between the rounded ends of a half-edge. It is at most a half circle, unless
  /// closing a neck has moved an end, which may stretch it past a half circle or reverse it.
  Arc part(const Arc& source, const HalfEdge& half_edge) const {
    const Index start = point_of_[half_edge.from()], end = point_of_[half_edge.to()];
    const Point &p = outline.points[start], &q = outline.points[end];
    const double bulge = source.bulge_between(p, q);
    if (!(moved_[start] || moved_[end]) || source.normal_at(p).cross(between(p, q)) >= 0)
      return {p, q, bulge};
    return {p, q, std::abs(bulge) > 0.5 ? 1 / bulge : -bulge};
  }

  /// Consecutive parts of one input edge.
  void add_run() {
    const Arc edge = input_.input_edge(run_[0].curve / 2),
              source = is_forward(run_[0]) ? edge : edge.reversed();
    const auto add = [&](Index start, Index end, double bulge) {
      outline.edges.push_back({start, end, bulge + 0.0, static_cast<Index>(outline.polygon_of.size())});
      sources_.push_back(run_[0].curve / 2);
    };
    Index start = point_of_[run_.front().from()];
    const Index end = point_of_[run_.back().to()];
    // The ends of a nearly whole circle may also be those of a tiny part of it.
    const auto goes_round = [&](const HalfEdge& h) { return std::abs(part(source, h).bulge()) > 0.01; };
    if (source.from() == outline.points[start] && source.to() == outline.points[end] &&
        (std::abs(source.bulge()) <= 1 || std::ranges::any_of(run_, goes_round))) {
      copied += is_forward(run_[0]) && std::max(start, end) < outline.input_points ? 1 : 0;
      return add(start, end, source.bulge());
    }
    Arc so_far = part(source, run_[0]);
    for (const HalfEdge& half_edge : std::span(run_).subspan(1)) {
      const Index joint = point_of_[half_edge.from()];
      const Arc next = part(source, half_edge);
      const auto joined =
          passes_[half_edge.from()] == 1 ? join(so_far, next, outline.frame.accuracy / 32) : std::nullopt;
      if (!joined) add(std::exchange(start, joint), joint, so_far.bulge());
      so_far = joined ? joined->arc : next;
    }
    add(start, end, so_far.bulge());
  }

  const G& input_;
  const Boundary& boundary_;
  const Loops& loops_;
  std::vector<Index> point_of_;  ///< by node
  std::vector<Index> nodes_;     ///< by point
  std::vector<Index> passes_;    ///< of the loops, by node
  std::vector<bool> moved_;      ///< by point
  std::vector<HalfEdge> run_;
  std::vector<Index> sources_;
};

}  // namespace

Index Outline::add(const Point& point) {
  written.push_back(frame.written(point));
  points.push_back(scaled(written.back(), -frame.exponent));
  return static_cast<Index>(points.size() - 1);
}

void Outline::keep_track(Edge& edge) {
  if (edge.track != no_index) return;
  edge.track = static_cast<Index>(tracks.size());
  tracks.push_back({arc(edge), 0});
}

double Outline::leeway(const Edge& edge) const {
  return std::min(most_stray * frame.tolerance,
                  (most_error * frame.tolerance - tracks[edge.track].error) / std::numbers::sqrt2);
}

bool Outline::restore_bulge(Edge& edge) const {
  const auto arcs =
      std::ranges::equal_range(given, std::pair(points[edge.start], points[edge.end]), {}, ends_of);
  if (arcs.empty() || edge.bulge == 0) return false;
  // Two arcs on one chord are farthest apart at their middles.
  const auto gap = [&](const Arc& arc) { return std::abs(arc.bulge() - edge.bulge) * arc.chord() / 2; };
  const Arc nearest = std::ranges::min(arcs, {}, gap);
  if (!(gap(nearest) <= frame.tolerance)) return false;
  edge.bulge = nearest.bulge();
  return true;
}

std::vector<ArcPolygon> Outline::polygons() const {
  std::vector<ArcPolygon> result;
  for (std::size_t i = 0; i < edges.size();) {
    const Index ring = edges[i].ring;
    ArcRing& vertices =
        polygon_of[ring] == result.size() ? result.emplace_back().shell : result.back().holes.emplace_back();
    std::size_t end = i;
    while (end < edges.size() && edges[end].ring == ring) ++end;
    vertices.reserve(end - i);
    for (; i < end; ++i) vertices.push_back({written[edges[i].start], edges[i].bulge});
  }
  return result;
}

Outline outline_of(const Edges& input, Boundary& boundary, Necks necks, Outline* earlier) {
  Loops loops = trace(boundary, input.nodes());
  // Most near misses are then those of the slivers. The next sweep finds the rest again.
  if (earlier == nullptr && necks == Necks::closed && drop_slivers(input, boundary, loops))
    boundary.near_misses.clear();
  Rounder rounder(input, boundary, loops, input.frame(), input.threads());
  if (necks == Necks::closed) rounder.close_necks();
  const std::vector<Index> sources = rounder.trace_rings();
  Outline& outline = rounder.outline;
  outline.is_proved = rounder.copied == sources.size() && rounder.copied == input.distinct_edges();
  for (const Point& point : boundary.near_misses) outline.add(point);
  if (earlier != nullptr) {
    for (std::size_t i = 0; i < sources.size(); ++i)
      outline.edges[i].track = earlier->edges[sources[i]].track;
    outline.tracks = std::move(earlier->tracks);
    outline.given = std::move(earlier->given);
  } else {
    for (const Arc& arc : input.edges_if_arcs_overlap()) {
      if (arc.bulge() != 0) outline.given.insert(outline.given.end(), {arc, arc.reversed()});
    }
    std::ranges::stable_sort(outline.given, {}, ends_of);
    for (Outline::Edge& edge : outline.edges) outline.restore_bulge(edge);
  }
  return std::move(outline);
}

Outline outline_of(const CircleArcs& input, Boundary& boundary, const Frame& frame) {
  const Loops loops = trace(boundary, input.nodes());
  Rounder rounder(input, boundary, loops, frame, {});
  rounder.trace_rings();
  return std::move(rounder.outline);
}

}  // namespace perturb::detail
