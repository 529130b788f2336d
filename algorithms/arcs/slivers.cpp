#include "arcs/slivers.hpp"

#include <algorithm>
#include <tuple>

#include "common/box_tree.hpp"

namespace perturb::detail {
namespace {

/// For each point, the first one within the tolerance that is not itself welded. Input points come first.
std::vector<Index> weld(const std::vector<Point>& points, const BoxTree& tree, double tolerance) {
  std::vector<Index> welded_to(points.size(), no_index);
  for (Index i = 0; i < points.size(); ++i) {
    if (welded_to[i] != no_index) continue;
    const Box around = Box{points[i], points[i]}.grown(tolerance);
    tree.search([&](const Box& box) { return box.meets(around); },
                [&](Index j) {
                  if (welded_to[j] == no_index && length(between(points[i], points[j])) <= tolerance)
                    welded_to[j] = i;
                });
  }
  return welded_to;
}

using Stops = std::vector<std::pair<double, Index>>;  ///< points, by the share of the way at which they lie

/// Appends the parts of a half-edge between the stops, which are in order.
void cut(RoundedHalfEdge half_edge, const Arc& arc, const Stops& stops, std::vector<RoundedHalfEdge>& parts) {
  double done = 0;
  for (const auto& [share, point] : stops) {
    parts.push_back(
        {half_edge.start, point, arc.bulge_of_share(share - done), half_edge.source, half_edge.face});
    half_edge.start = point;
    half_edge.bulge = arc.bulge_of_share(1 - share);
    done = share;
  }
  parts.push_back(half_edge);
}

/// Cutting bends a half-edge, which may bring it within the tolerance of further points. Those become stops
/// too, if they are within twice the tolerance of where it ran before. So do points that welding took across
/// it.
std::vector<RoundedHalfEdge> cut_at_near_points(const Outline& outline, double tolerance) {
  const std::vector<Point>& points = outline.points;
  const BoxTree tree(points.size(), [&](Index i) { return Box{points[i], points[i]}; });
  const std::vector<Index> welded_to = weld(points, tree, tolerance);
  std::vector<RoundedHalfEdge> result;
  result.reserve(outline.half_edges.size());
  Stops stops, further;
  for (const RoundedHalfEdge& unwelded : outline.half_edges) {
    RoundedHalfEdge half_edge = unwelded;
    half_edge.start = welded_to[half_edge.start];
    half_edge.end = welded_to[half_edge.end];
    if (half_edge.start == half_edge.end) continue;
    const Arc arc = outline.arc(half_edge);
    const Box around = arc.box().grown(3 * tolerance);
    const auto may_hold_near_point = [&](const Box& box) {
      return box.meets(around) && arc.may_pass_near(box, 2 * tolerance);
    };
    stops.clear();
    further.clear();
    tree.search(may_hold_near_point, [&](Index found) {
      const Index i = welded_to[found];
      if (i == half_edge.start || i == half_edge.end) return;
      const double offset = arc.offset(points[i]);
      const double share = std::abs(offset) <= 2 * tolerance ? arc.share_of(points[i]) : 0;
      if (!(share > 0 && share < 1)) return;
      if (found == i) {
        (std::abs(offset) <= tolerance ? stops : further).emplace_back(share, i);
      } else if (outline.arc(unwelded).offset(points[found]) * offset < 0) {
        stops.emplace_back(share, i);
      }
    });
    const std::size_t first_part = result.size();
    for (bool grew = true; grew;) {
      std::ranges::sort(stops);
      stops.erase(std::unique(stops.begin(), stops.end()), stops.end());
      result.resize(first_part);
      cut(half_edge, arc, stops, result);
      const auto reached = std::ranges::partition(further, [&](const auto& stop) {
        const RoundedHalfEdge& part =
            result[first_part + (std::ranges::lower_bound(stops, stop) - stops.begin())];
        return outline.arc(part).distance(points[stop.second]) > tolerance;
      });
      grew = !reached.empty();
      stops.insert(stops.end(), reached.begin(), reached.end());
      further.erase(reached.begin(), reached.end());
    }
  }
  return result;
}

}  // namespace

void remove_slivers(Outline& outline, double tolerance) {
  std::vector<RoundedHalfEdge> half_edges = cut_at_near_points(outline, tolerance);
  // Between the same two points, half-edges are then ordered from left to right.
  const auto key = [](const RoundedHalfEdge& s) {
    return s.start < s.end ? std::tuple(s.start, s.end, s.bulge, s.source)
                           : std::tuple(s.end, s.start, -s.bulge, s.source);
  };
  std::ranges::sort(half_edges, {}, key);
  outline.half_edges.clear();
  for (const RoundedHalfEdge& half_edge : half_edges) {
    const RoundedHalfEdge* last = outline.half_edges.empty() ? nullptr : &outline.half_edges.back();
    // Two arcs on one chord are farthest apart at their middles.
    if (last != nullptr && last->start == half_edge.end && last->end == half_edge.start &&
        std::abs(last->bulge + half_edge.bulge) * outline.arc(half_edge).chord() / 2 <= tolerance) {
      outline.faces.unite(last->face, half_edge.face);
      outline.half_edges.pop_back();
    } else {
      outline.half_edges.push_back(half_edge);
    }
  }
}

bool trim(Outline& outline, const std::vector<Index>& half_edges, double tolerance) {
  std::vector<Index> used;
  for (const Index s : half_edges) used.push_back(outline.half_edges[s].start);
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  const auto renumbered = [&](Index i) {
    return static_cast<Index>(std::ranges::lower_bound(used, i) - used.begin());
  };
  Outline part{.points = {}, .half_edges = {}, .faces = outline.faces};
  for (const Index i : used) part.points.push_back(outline.points[i]);
  for (const Index s : half_edges) {
    const RoundedHalfEdge& old = outline.half_edges[s];
    part.half_edges.push_back({renumbered(old.start), renumbered(old.end), old.bulge, old.source, old.face});
  }
  remove_slivers(part, tolerance);
  if (part.half_edges.empty()) return false;

  for (const Index s : half_edges) outline.half_edges[s].start = no_index;
  std::erase_if(outline.half_edges,
                [](const RoundedHalfEdge& half_edge) { return half_edge.start == no_index; });
  for (const RoundedHalfEdge& s : part.half_edges)
    outline.half_edges.push_back({used[s.start], used[s.end], s.bulge, s.source, s.face});
  outline.faces = std::move(part.faces);
  return true;
}

}  // namespace perturb::detail
