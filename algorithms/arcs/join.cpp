#include "arcs/join.hpp"

#include <algorithm>
#include <optional>

namespace perturb::detail {
namespace {

struct JoinedEdge {
  Arc arc;
  Index start, source;
  double steepest;   ///< the bulge beyond which it is not joined
  double error = 0;  ///< how far joining has moved it so far
};

/// One edge in place of two: straight if the longer one is, and otherwise through that one's middle.
std::optional<JoinedEdge> join(const JoinedEdge& a, const JoinedEdge& b, double tolerance) {
  const auto size = [](const Arc& arc) { return arc.chord() * std::max(1.0, std::abs(arc.bulge())); };
  const JoinedEdge& longer = size(a.arc) < size(b.arc) ? b : a;
  const Point &from = a.arc.from(), &to = b.arc.to();
  const double bulge = longer.arc.bulge() == 0 ? 0 : bulge_through(from, longer.arc.middle(), to);
  // Between ends that nearly meet, the least error would swing the circle, or run around it the other way.
  const bool reverses = std::abs(bulge) > 1 && bulge * longer.arc.bulge() < 0;
  if (from == to || reverses || !(std::abs(bulge) < longer.steepest)) return std::nullopt;
  JoinedEdge joined{{from, to, bulge}, a.start, longer.source, longer.steepest, std::max(a.error, b.error)};
  double deviation = joined.arc.distance(a.arc.to());
  if (!(deviation <= tolerance)) return std::nullopt;
  // The distance between two nearby circles is a sinusoid along them, which these samples bound.
  for (const Arc& part : {a.arc, b.arc}) {
    if (part.bulge() == 0 && bulge == 0) continue;
    const Point middle = part.middle();
    deviation = std::max(deviation, joined.arc.distance(middle));
    if (std::abs(part.bulge()) < 0.5) continue;
    deviation = std::max({deviation, joined.arc.distance(part.at(0.25)), joined.arc.distance(part.at(0.75))});
  }
  joined.error += deviation;
  // The new edge must not go anywhere else either.
  const Point middle = joined.arc.middle();
  const bool stays = std::min(a.arc.distance(middle), b.arc.distance(middle)) <= tolerance;
  return stays && joined.error <= tolerance ? std::optional(joined) : std::nullopt;
}

/// Joins greedily around the ring, wherever `try_join` returns one edge for two.
template <class TryJoin>
void join_neighbours(std::vector<JoinedEdge>& edges, const TryJoin& try_join) {
  const auto absorb = [&](JoinedEdge& target, const JoinedEdge& a, const JoinedEdge& b) {
    const std::optional<JoinedEdge> joined = try_join(a, b);
    if (joined) target = *joined;
    return joined.has_value();
  };
  std::size_t size = 0, first = 0;
  for (const JoinedEdge& edge : edges) {
    edges[size++] = edge;
    while (size > 1 && absorb(edges[size - 2], edges[size - 2], edges[size - 1])) --size;
  }
  while (size - first > 2 && absorb(edges[size - 1], edges[size - 1], edges[first])) {
    for (++first; size - first > 2 && absorb(edges[size - 2], edges[size - 2], edges[size - 1]);) --size;
  }
  edges.erase(edges.begin() + static_cast<std::ptrdiff_t>(size), edges.end());
  edges.erase(edges.begin(), edges.begin() + static_cast<std::ptrdiff_t>(first));
}

}  // namespace

const BoxTree& Joiner::starts() const {
  if (starts_) return *starts_;
  return starts_.emplace(outline_.half_edges.size(), [&](Index s) { return Box{start_of(s), start_of(s)}; });
}

// Cutting reaches twice the tolerance, so that much is cut again in the same way if the result is fed back.
bool Joiner::leaves_a_contact(const Arc& whole, const Point& vertex) const {
  if (!contact_ || whole.distance(vertex) <= 2 * *contact_) return false;
  int passes = 0;
  starts().search([&](const Box& box) { return box.meets({vertex, vertex}); },
                  [&](Index s) { passes += start_of(s) == vertex ? 1 : 0; });
  return passes > 1;
}

// An edge must not move up to a vertex, nor off one that it shares with another ring. It might cross that
// vertex's edges, and would be cut there again if the result were fed back.
bool Joiner::disturbs_a_vertex(const Arc& joined, const Arc& a, const Arc& b) const {
  const Box around = joined.box().grown(2 * tolerance_);
  std::vector<Point> near;
  starts().search([&](const Box& box) { return box.meets(around) && joined.may_pass_near(box, tolerance_); },
                  [&](Index s) {
                    const Point& p = start_of(s);
                    if (p != joined.from() && p != joined.to() && joined.distance(p) <= tolerance_)
                      near.push_back(p);
                  });
  std::ranges::sort(near);
  const auto is_newly_near = [&](const Point& p) {
    return std::min(a.distance(p), b.distance(p)) > tolerance_;
  };
  return std::ranges::adjacent_find(near) != near.end() || std::ranges::any_of(near, is_newly_near);
}

IndexedRing Joiner::operator()(std::span<const Index> loop) const {
  const auto half_edge = [&](std::size_t i) -> const RoundedHalfEdge& {
    return outline_.half_edges[loop[i % loop.size()]];
  };
  std::size_t begin = 0;
  while (begin < loop.size() && half_edge(begin).source == half_edge(begin + loop.size() - 1).source) ++begin;

  std::vector<JoinedEdge> edges;
  for (std::size_t first = begin, last = begin; first < begin + loop.size(); first = last) {
    const Index source = half_edge(first).source;
    double sweep = 0;
    for (; last < begin + loop.size() && half_edge(last).source == source; ++last)
      sweep += trig::atan(half_edge(last).bulge);
    // An edge that survives whole is copied, however ill conditioned its bulge is. A gap between its ends is
    // not.
    Arc whole = input_edge_(source / 2);
    const double steepest = std::max(steep_bulge, 2 * std::abs(whole.bulge()));
    if (source % 2 == 0) whole = whole.reversed();
    bool survives = whole.from() == outline_.points[half_edge(first).start] &&
                    whole.to() == outline_.points[half_edge(last - 1).end] &&
                    std::abs(sweep - trig::atan(whole.bulge())) < 0.1;
    for (std::size_t i = first + 1; survives && i < last; ++i)
      survives = !leaves_a_contact(whole, outline_.points[half_edge(i).start]);
    if (survives) {
      edges.push_back({whole, half_edge(first).start, source, steepest});
      continue;
    }
    for (std::size_t i = first; i < last; ++i)
      edges.push_back({outline_.arc(half_edge(i)), half_edge(i).start, source, steepest});
  }
  const auto join_any = [&](const JoinedEdge& a, const JoinedEdge& b) -> std::optional<JoinedEdge> {
    const std::optional<JoinedEdge> joined = join(a, b, tolerance_);
    if (!joined || !contact_) return joined;
    // Rounding alone moves an edge by a few units in the last place. An edge can move by more only 16 times.
    const double slight = std::clamp(0x1p-50, *contact_ / 16, *contact_ / 2);
    const bool moves = joined->error > std::max(a.error, b.error) + slight;
    return moves && disturbs_a_vertex(joined->arc, a.arc, b.arc) ? std::nullopt : joined;
  };
  join_neighbours(edges, [&](const JoinedEdge& a, const JoinedEdge& b) {
    return a.source == b.source ? join_any(a, b) : std::nullopt;
  });
  if (contact_) join_neighbours(edges, join_any);

  IndexedRing result;
  result.ring.reserve(edges.size());
  result.points.reserve(edges.size());
  for (const JoinedEdge& edge : edges) {
    result.ring.push_back({edge.arc.from(), edge.arc.bulge() + 0.0});
    result.points.push_back(edge.start);
  }
  return result;
}

}  // namespace perturb::detail
