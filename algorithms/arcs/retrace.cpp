#include "arcs/retrace.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include "arcs/link.hpp"
#include "arcs/slivers.hpp"
#include "common/box_tree.hpp"

namespace perturb::detail {
namespace {

Arc edge_of(const ArcRing& ring, std::size_t i) {
  return {ring[i].point, ring[(i + 1) % ring.size()].point, ring[i].bulge};
}

struct Contour : IndexedRing {
  double area;
  Index face;
  std::vector<Index> loop;  ///< its half-edges
};

/// An edge's share of the winding number: its chord's crossing of the ray to the right, and the part between
/// the two. Both use one test of the side of the chord, so a point on the chord is no special case.
int winding_of(const Arc& arc, const Point& point) {
  const Vector<double> chord = between(arc.from(), arc.to());
  const double side = chord.cross(between(arc.from(), point));
  const bool left = side != 0 ? side > 0 : chord.y != 0 ? chord.y < 0 : chord.x > 0;
  const bool starts_above = arc.from()[1] > point[1], ends_above = arc.to()[1] > point[1];
  int winding = starts_above != ends_above && left == ends_above ? (left ? 1 : -1) : 0;
  if (arc.bulge() > 0 && !left && arc.offset(point) < 0) ++winding;
  if (arc.bulge() < 0 && left && arc.offset(point) > 0) --winding;
  return winding;
}

/// Gives each hole to the smallest of the shells around it. `contours` is sorted by falling area.
void nest(const Outline& outline, std::span<Contour> contours, std::vector<ArcPolygon>& polygons) {
  const auto holes = std::ranges::find_if(contours, [](const Contour& c) { return c.area < 0; });
  const std::size_t base = polygons.size();
  for (auto shell = contours.begin(); shell != holes; ++shell) polygons.push_back({outline.written(*shell)});
  if (polygons.size() == base || holes == contours.end()) return;

  std::vector<std::pair<Arc, std::size_t>> edges;
  for (std::size_t p = base + 1; p < polygons.size(); ++p) {
    const ArcRing& shell = contours[p - base].ring;
    for (std::size_t i = 0; i < shell.size(); ++i) edges.emplace_back(edge_of(shell, i), p);
  }
  const BoxTree tree(edges.size(), [&](Index i) { return edges[i].first.box(); });
  const auto shell_around = [&](const Point& sample, double hole_area) {
    std::map<std::size_t, int> windings;
    tree.search([&](const Box& box) { return box.meets({sample, {Box::infinity, sample[1]}}); },
                [&](Index i) { windings[edges[i].second] += winding_of(edges[i].first, sample); });
    std::size_t owner = base;
    // The sample may lie in a sliver beside the hole. A shell with under half the hole's area cannot hold it.
    for (const auto& [shell, winding] : windings)
      owner = winding != 0 && 2 * contours[shell - base].area > hole_area ? shell : owner;
    return owner;
  };
  for (auto hole = holes; hole != contours.end(); ++hole) {
    std::size_t longest = 0;
    for (std::size_t i = 1; i < hole->ring.size(); ++i) {
      if (edge_of(hole->ring, i).chord() > edge_of(hole->ring, longest).chord()) longest = i;
    }
    // A sample where another ring touches may be wrong. Drawings touch at ends, middles and round fractions
    // of an edge, and seldom at two of these shares of it, so the majority decides.
    const auto vote = [&](double multiple) {
      return shell_around(edge_of(hole->ring, longest).at(multiple / std::numbers::e), -hole->area);
    };
    const std::size_t first = vote(1);
    polygons[first == vote(2) ? first : vote(0.5)].holes.push_back(outline.written(std::move(*hole)));
  }
}

/// Leaves out the loops that are too thin on average to have a reliable sense, and adds their half-edges to
/// `thin`. The joiner is a copy, since its index of the outline does not outlast a change.
std::vector<Contour> contours_of(Outline& outline, const Joiner joiner, std::vector<Index>& thin) {
  link(outline);
  std::vector<Contour> contours;
  for_each_simple_loop(outline.half_edges, static_cast<Index>(outline.points.size()),
                       [&](std::span<Index> loop) {
                         const Index face = outline.half_edges[loop[0]].face;
                         double perimeter = 0;
                         for (const Index s : loop) {
                           outline.faces.unite(face, outline.half_edges[s].face);
                           perimeter += length(between(outline.points[outline.half_edges[s].start],
                                                       outline.points[outline.half_edges[s].end]));
                         }
                         IndexedRing joined = joiner(loop);
                         const double area = area_of(joined.ring);
                         if (std::abs(area) > perimeter * joiner.tolerance() / 8) {
                           contours.push_back({std::move(joined), area, face, {loop.begin(), loop.end()}});
                         } else {
                           thin.insert(thin.end(), loop.begin(), loop.end());
                         }
                       });
  return contours;
}

/// Closing necks and joining may bring two opposite edges between the same points within the tolerance. Their
/// half-edges form a closed loop, which this removes. Returns whether there was one.
bool cancel_twins(Outline& outline, const std::vector<Contour>& contours, double tolerance) {
  struct Edge {
    Index low, high;
    double bulge;  ///< from low to high
    Index contour, from, to;
    auto operator<=>(const Edge&) const = default;
  };
  std::vector<Edge> edges;
  for (Index c = 0; c < contours.size(); ++c) {
    const std::vector<Index>& points = contours[c].points;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Index from = points[i], to = points[(i + 1) % points.size()];
      const double bulge = contours[c].ring[i].bulge;
      edges.push_back({std::min(from, to), std::max(from, to), from < to ? bulge : -bulge, c, from, to});
    }
  }
  std::ranges::sort(edges);
  std::vector<Index> cancelled;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const Edge &a = edges[i - 1], &b = edges[i];
    if (a.from != b.to || a.to != b.from) continue;
    if ((b.bulge - a.bulge) * length(between(outline.points[a.from], outline.points[a.to])) / 2 > tolerance)
      continue;
    outline.faces.unite(contours[a.contour].face, contours[b.contour].face);
    for (const Edge& edge : {a, b}) {
      const std::vector<Index>& loop = contours[edge.contour].loop;
      auto next = std::ranges::find(loop, edge.from, [&](Index s) { return outline.half_edges[s].start; });
      while (outline.half_edges[cancelled.emplace_back(*next)].end != edge.to) {
        if (++next == loop.end()) next = loop.begin();
      }
    }
    ++i;
  }
  for (const Index s : cancelled) outline.half_edges[s].start = no_index;
  return std::erase_if(outline.half_edges,
                       [](const RoundedHalfEdge& edge) { return edge.start == no_index; }) > 0;
}

}  // namespace

double area_of(const ArcRing& ring) {
  double area = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Arc arc = edge_of(ring, i);
    area +=
        between(ring[0].point, arc.from()).cross(between(arc.from(), arc.to())) / 2 + arc.area_beside_chord();
  }
  return area;
}

std::vector<ArcPolygon> retrace(Outline& outline, const Joiner& joiner) {
  std::vector<Index> thin;
  std::vector<Contour> contours = contours_of(outline, joiner, thin);
  // A loop with little area for its length may still be a small solid part at the end of a long sliver.
  if (!thin.empty() && trim(outline, thin, joiner.tolerance() / 2))
    contours = contours_of(outline, joiner, thin);
  while (cancel_twins(outline, contours, 0.6 * joiner.tolerance()))
    contours = contours_of(outline, joiner, thin);

  // A hole's shell comes from the same face, or from one that was merged with it, and is usually the only
  // one.
  for (Contour& contour : contours) contour.face = outline.faces.find(contour.face);
  std::ranges::stable_sort(contours, {}, [](const Contour& c) { return std::pair(c.face, -c.area); });
  std::vector<ArcPolygon> polygons;
  for (auto first = contours.begin(), last = first; first != contours.end(); first = last) {
    last = std::find_if(first, contours.end(), [&](const Contour& c) { return c.face != first->face; });
    nest(outline, {first, last}, polygons);
  }
  return polygons;
}

}  // namespace perturb::detail
