// Triangles in the plane. Sides that run against each other cancel, so what is left of them must wind once
// around the region. If that is not the region's own outline, a sweep finds what is wrong, if anything is.
#include <set>

#include "check/lines.hpp"
#include "subjects/mesh.hpp"

namespace perturb::detail::check {
namespace {

/// The triangles, made counterclockwise and on first copies. Flat ones and bad indices are noted and dropped.
std::vector<Face> proper_triangles(const Ring& points, const Places& places, const Triangles& answer,
                                   Faults& faults) {
  std::vector<Face> faces;
  faces.reserve(answer.size());
  int way = 0;
  for (const auto& corners : answer) {
    if (!std::ranges::all_of(corners, [&](std::int64_t i) { return places.has(i); })) {
      note_once(faults, Defect::invalid_output,
                [&] { return Fault{triangle_named(corners) + " names a point that does not exist"}; });
      continue;
    }
    const auto& [a, b, c] = corners;
    const int turn = sign_at(orient2d, points[a], points[b], points[c]);
    if (way == 0) way = turn;
    if (turn == 0 || turn != way) {
      note_once(faults, turn == 0 ? Defect::flat_triangle : Defect::mixed_winding, [&] {
        return Fault{
            triangle_named(corners) + (turn == 0 ? " is flat" : " runs the other way from those before it"),
            {points[corners[0]], points[corners[1]], points[corners[2]]}};
      });
    }
    const std::vector<Index>& first = places.first_copy;
    if (turn != 0) faces.push_back({first[a], first[turn > 0 ? b : c], first[turn > 0 ? c : b]});
  }
  return faces;
}

Ring ends_of(const Ring& points, const std::vector<Side>& sides) {
  Ring ends;
  for (const Side& side : sides) ends.insert(ends.end(), {points[side.from], points[side.to]});
  return ends;
}

/// Notes where the sides do not wind once around the outline's inside. Returns whether they equal it.
bool judge_tiling(const Ring& points, std::vector<Side> sides, std::vector<Side> outline, Faults& faults) {
  std::ranges::sort(outline, {}, &Side::edge);
  if (std::ranges::equal(sides, outline, [](Side a, Side b) { return a.from == b.from && a.to == b.to; }))
    return true;
  const std::size_t count = sides.size();
  sides.insert(sides.end(), outline.begin(), outline.end());
  const Ring ends = ends_of(points, sides);
  Lines lines({&ends});
  std::vector<Segment> segments = lines.loose_segments();
  for (Segment& s : segments) s.weight = s.curve / 2 < count ? Windings{s.sense, 0} : Windings{0, s.sense};
  const std::size_t earlier = faults.size();
  Sweep(lines).run(std::move(segments), [&](const Event& event) {
    for (const Segment& s : event.after) {
      const auto [covers, inside] = s.above;
      if (covers == inside) continue;
      const auto note = [&](Defect defect, const std::string& words) {
        note_once(faults, defect, [&] {
          const Point from = lines.rounded(event.point), to = lines.rounded(s.right);
          return Fault{words + " beside the line from " + text_of(from) + " to " + text_of(to), {from, to}};
        });
      };
      if (covers > 1) note(Defect::overlap, "triangles overlap");
      if (covers == 0) note(Defect::wrong_region, "no triangle covers the inside");
      if (inside == 0) note(Defect::wrong_region, "a triangle covers the outside");
    }
    return faults.size() < earlier + 2 ? Then::go_on : Then::stop;
  });
  return false;
}

Fault inside_circle(const Ring& points, const Side& side, const Point& p) {
  const Ring t{points[side.from], points[side.to], points[side.apex]};
  return {text_of(p) + " is inside the circle through " + text_of(t[0]) + ", " + text_of(t[1]) + ", " +
              text_of(t[2]),
          t};
}

/// Finds a vertex in the interior of a triangle's side, which is then inside that triangle's circumcircle.
Verdict find_vertex_in_side(const Ring& points, const std::vector<Side>& sides) {
  const Ring ends = ends_of(points, sides);
  Lines lines({&ends});
  Verdict fault;
  Sweep(lines).run(lines.loose_segments(), [&](const Event& event) {
    for (const Segment& s : event.before) {
      if (s.right != event.point)
        fault = inside_circle(points, sides[s.curve / 2], lines.rounded(event.point));
    }
    return fault ? Then::stop : Then::go_on;
  });
  return fault;
}

}  // namespace
}  // namespace perturb::detail::check

namespace perturb::detail {

// If the triangles meet edge to edge, then by Delaunay's lemma it is enough to test each against its
// neighbours.
Faults judge_delaunay(const Ring& points, const IndexPairs& edges, const Triangles& answer) {
  using namespace check;
  Faults faults;
  const Places places(points);
  const std::vector<Face> faces = proper_triangles(points, places, answer, faults);
  if (faces.empty() && convex_hull(points, places.sorted, 1).size() < 3) return faults;
  std::vector<bool> is_used(points.size());
  for (const auto& [a, b, c] : faces) is_used[a] = is_used[b] = is_used[c] = true;
  std::vector<Index> used;
  for (const Index i : places.sorted) {
    if (is_used[i]) used.push_back(i);
    if (!is_used[i])
      note_once(faults, Defect::missing_point,
                [&] { return fault_at("no triangle has a corner", points[i]); });
  }

  // The rest is judged for the points that were kept, so that to leave some out can be waived.
  std::set<std::pair<Index, Index>> given, found;
  for (const auto& [i, j] : edges) given.insert(std::minmax(i, j));
  const auto is_given = [&](const Side& side) {
    return given.contains(side.edge()) && (found.insert(side.edge()), true);
  };
  Verdict not_delaunay;
  const std::vector<Side> sides = pair_sides(faces, [&](const Side& a, const Side& b) {
    if (!is_given(a) && !not_delaunay &&
        sign_at(incircle, points[a.from], points[a.to], points[a.apex], points[b.apex]) > 0)
      not_delaunay = inside_circle(points, a, points[b.apex]);
  });
  std::ranges::for_each(sides, is_given);
  const std::vector<Index> hull = convex_hull(points, used, 0);
  std::vector<Side> outline;
  for (std::size_t i = 0; i < hull.size(); ++i)
    outline.push_back({hull[i], hull[(i + 1) % hull.size()], none});
  const std::size_t earlier = faults.size();
  if (!judge_tiling(points, sides, outline, faults) && faults.size() == earlier && !not_delaunay)
    not_delaunay = find_vertex_in_side(points, sides);
  if (const auto lacked = std::ranges::mismatch(given, found).in1; lacked != given.end()) {
    const auto [i, j] = *lacked;
    faults.push_back({Defect::missing_edge,
                      {"no triangle has the edge " + std::to_string(i) + ' ' + std::to_string(j),
                       {points[i], points[j]}}});
  }
  if (not_delaunay) faults.emplace_back(Defect::not_delaunay, *not_delaunay);
  return faults;
}

Faults judge_triangulation(const Polygon& polygon, const Triangles& answer) {
  using namespace check;
  Faults faults;
  const Ring points = vertices_of({polygon});
  const Places places(points);
  std::vector<Side> outline;
  for (const Ring& ring : rings_of(std::vector{polygon})) {
    for (std::size_t start = outline.size(), i = 0; i < ring.size(); ++i)
      outline.push_back(
          {places.first_copy[start + i], places.first_copy[start + (i + 1) % ring.size()], none});
  }
  const std::vector<Face> faces = proper_triangles(points, places, answer, faults);
  judge_tiling(points, pair_sides(faces, [](const Side&, const Side&) {}), outline, faults);
  return faults;
}

}  // namespace perturb::detail
