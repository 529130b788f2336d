#include "arcs/join.hpp"

#include <algorithm>
#include <optional>

namespace perturb::detail {
namespace {

struct Run {
  Arc arc;
  Index start, source;
  double steepest;   ///< the bulge beyond which it is not joined
  double error = 0;  ///< how far joining has moved it so far
};

/// One edge in place of two: straight if the longer one is, and otherwise through that one's middle.
std::optional<Run> join(const Run& a, const Run& b, double tolerance) {
  const auto size = [](const Arc& arc) { return arc.chord() * std::max(1.0, std::abs(arc.bulge())); };
  const Run& longer = size(a.arc) < size(b.arc) ? b : a;
  const Point &from = a.arc.from(), &to = b.arc.to();
  const double bulge = longer.arc.bulge() == 0 ? 0 : bulge_through(from, longer.arc.middle(), to);
  // Between ends that nearly meet, the least error would swing the circle, or run around it the other way.
  const bool reverses = std::abs(bulge) > 1 && bulge * longer.arc.bulge() < 0;
  if (from == to || reverses || !(std::abs(bulge) < longer.steepest)) return std::nullopt;
  Run joined{{from, to, bulge}, a.start, longer.source, longer.steepest, std::max(a.error, b.error)};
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

/// Joins greedily around the ring, wherever `try_join` returns one run for two.
template <class TryJoin>
void join_neighbours(std::vector<Run>& runs, const TryJoin& try_join) {
  const auto absorb = [&](Run& target, const Run& a, const Run& b) {
    const std::optional<Run> joined = try_join(a, b);
    if (joined) target = *joined;
    return joined.has_value();
  };
  std::size_t size = 0, first = 0;
  for (const Run& run : runs) {
    runs[size++] = run;
    while (size > 1 && absorb(runs[size - 2], runs[size - 2], runs[size - 1])) --size;
  }
  while (size - first > 2 && absorb(runs[size - 1], runs[size - 1], runs[first])) {
    for (++first; size - first > 2 && absorb(runs[size - 2], runs[size - 2], runs[size - 1]);) --size;
  }
  runs.erase(runs.begin() + static_cast<std::ptrdiff_t>(size), runs.end());
  runs.erase(runs.begin(), runs.begin() + static_cast<std::ptrdiff_t>(first));
}

}  // namespace

const BoxTree& Joiner::starts() const {
  if (starts_) return *starts_;
  return starts_.emplace(outline_.strokes.size(), [&](Index s) { return Box{start_of(s), start_of(s)}; });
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
  const Box reach = joined.box().grown(2 * tolerance_);
  std::vector<Point> near;
  starts().search([&](const Box& box) { return box.meets(reach) && joined.may_pass_near(box, tolerance_); },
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
  const auto stroke = [&](std::size_t i) -> const Stroke& { return outline_.strokes[loop[i % loop.size()]]; };
  std::size_t begin = 0;
  while (begin < loop.size() && stroke(begin).source == stroke(begin + loop.size() - 1).source) ++begin;

  std::vector<Run> runs;
  for (std::size_t first = begin, last = begin; first < begin + loop.size(); first = last) {
    const Index source = stroke(first).source;
    double sweep = 0;
    for (; last < begin + loop.size() && stroke(last).source == source; ++last)
      sweep += trig::atan(stroke(last).bulge);
    // An edge that survives whole is copied, however ill conditioned its bulge is. A gap between its ends is
    // not.
    Arc whole = carrier_(source / 2);
    const double steepest = std::max(steep_bulge, 2 * std::abs(whole.bulge()));
    if (source % 2 == 0) whole = whole.reversed();
    bool survives = whole.from() == outline_.points[stroke(first).start] &&
                    whole.to() == outline_.points[stroke(last - 1).end] &&
                    std::abs(sweep - trig::atan(whole.bulge())) < 0.1;
    for (std::size_t i = first + 1; survives && i < last; ++i)
      survives = !leaves_a_contact(whole, outline_.points[stroke(i).start]);
    if (survives) {
      runs.push_back({whole, stroke(first).start, source, steepest});
      continue;
    }
    for (std::size_t i = first; i < last; ++i)
      runs.push_back({outline_.arc(stroke(i)), stroke(i).start, source, steepest});
  }
  const auto join_any = [&](const Run& a, const Run& b) -> std::optional<Run> {
    const std::optional<Run> joined = join(a, b, tolerance_);
    if (!joined || !contact_) return joined;
    // Rounding alone moves an edge by a few units in the last place. A run can move by more only 16 times.
    const double slight = std::clamp(0x1p-50, *contact_ / 16, *contact_ / 2);
    const bool moves = joined->error > std::max(a.error, b.error) + slight;
    return moves && disturbs_a_vertex(joined->arc, a.arc, b.arc) ? std::nullopt : joined;
  };
  join_neighbours(
      runs, [&](const Run& a, const Run& b) { return a.source == b.source ? join_any(a, b) : std::nullopt; });
  if (contact_) join_neighbours(runs, join_any);

  IndexedRing result;
  result.ring.reserve(runs.size());
  result.points.reserve(runs.size());
  for (const Run& run : runs) {
    result.ring.push_back({run.arc.from(), run.arc.bulge() + 0.0});
    result.points.push_back(run.start);
  }
  return result;
}

}  // namespace perturb::detail
