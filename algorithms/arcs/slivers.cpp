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

/// Appends the parts of a stroke between the stops, which are in order.
void cut(Stroke stroke, const Arc& arc, const Stops& stops, std::vector<Stroke>& parts) {
  double done = 0;
  for (const auto& [share, point] : stops) {
    parts.push_back({stroke.start, point, arc.bulge_of_share(share - done), stroke.source, stroke.face});
    stroke.start = point;
    stroke.bulge = arc.bulge_of_share(1 - share);
    done = share;
  }
  parts.push_back(stroke);
}

/// Cutting bends a stroke, which may bring it within the tolerance of further points. Those become stops too,
/// if they are within twice the tolerance of where it ran before. So do points that welding took across it.
std::vector<Stroke> cut_at_near_points(const Outline& outline, double tolerance) {
  const std::vector<Point>& points = outline.points;
  const BoxTree tree(points.size(), [&](Index i) { return Box{points[i], points[i]}; });
  const std::vector<Index> welded_to = weld(points, tree, tolerance);
  std::vector<Stroke> result;
  result.reserve(outline.strokes.size());
  Stops stops, further;
  for (const Stroke& unwelded : outline.strokes) {
    Stroke stroke = unwelded;
    stroke.start = welded_to[stroke.start];
    stroke.end = welded_to[stroke.end];
    if (stroke.start == stroke.end) continue;
    const Arc arc = outline.arc(stroke);
    const Box reach = arc.box().grown(3 * tolerance);
    const auto may_hold_near_point = [&](const Box& box) {
      return box.meets(reach) && arc.may_pass_near(box, 2 * tolerance);
    };
    stops.clear();
    further.clear();
    tree.search(may_hold_near_point, [&](Index found) {
      const Index i = welded_to[found];
      if (i == stroke.start || i == stroke.end) return;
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
      cut(stroke, arc, stops, result);
      const auto reached = std::ranges::partition(further, [&](const auto& stop) {
        const Stroke& part = result[first_part + (std::ranges::lower_bound(stops, stop) - stops.begin())];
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
  std::vector<Stroke> strokes = cut_at_near_points(outline, tolerance);
  // Between the same two points, strokes are then ordered from left to right.
  const auto key = [](const Stroke& s) {
    return s.start < s.end ? std::tuple(s.start, s.end, s.bulge, s.source)
                           : std::tuple(s.end, s.start, -s.bulge, s.source);
  };
  std::ranges::sort(strokes, {}, key);
  outline.strokes.clear();
  for (const Stroke& stroke : strokes) {
    const Stroke* last = outline.strokes.empty() ? nullptr : &outline.strokes.back();
    // Two arcs on one chord are farthest apart at their middles.
    if (last != nullptr && last->start == stroke.end && last->end == stroke.start &&
        std::abs(last->bulge + stroke.bulge) * outline.arc(stroke).chord() / 2 <= tolerance) {
      outline.faces.unite(last->face, stroke.face);
      outline.strokes.pop_back();
    } else {
      outline.strokes.push_back(stroke);
    }
  }
}

bool trim(Outline& outline, const std::vector<Index>& strokes, double tolerance) {
  std::vector<Index> used;
  for (const Index s : strokes) used.push_back(outline.strokes[s].start);
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  const auto renumbered = [&](Index i) {
    return static_cast<Index>(std::ranges::lower_bound(used, i) - used.begin());
  };
  Outline part{.points = {}, .strokes = {}, .faces = outline.faces};
  for (const Index i : used) part.points.push_back(outline.points[i]);
  for (const Index s : strokes) {
    const Stroke& old = outline.strokes[s];
    part.strokes.push_back({renumbered(old.start), renumbered(old.end), old.bulge, old.source, old.face});
  }
  remove_slivers(part, tolerance);
  if (part.strokes.empty()) return false;

  for (const Index s : strokes) outline.strokes[s].start = no_index;
  std::erase_if(outline.strokes, [](const Stroke& stroke) { return stroke.start == no_index; });
  for (const Stroke& s : part.strokes)
    outline.strokes.push_back({used[s.start], used[s.end], s.bulge, s.source, s.face});
  outline.faces = std::move(part.faces);
  return true;
}

}  // namespace perturb::detail
