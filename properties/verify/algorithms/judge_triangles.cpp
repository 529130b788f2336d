#include <map>

#include "algorithms/judge.hpp"
#include "check/lines.hpp"

namespace perturb::detail::check {
namespace {

template <class F, std::same_as<Point>... P>
int ask(const F& formula, const P&... points) {
  return exact_sign(formula, Site<2>{0, points}...);
}

/// Each counterclockwise, and without those that name no point or are flat.
std::vector<Ring> proper_triangles(const Ring& points, const Solution& solution, Findings& findings) {
  std::vector<Ring> triangles;
  for (const auto& corners : solution.triangles) {
    Ring triangle;
    std::string name = "the triangle";
    for (const std::int64_t i : corners) {
      name += ' ' + std::to_string(i);
      if (i >= 0 && i < std::ssize(points)) triangle.push_back(points[i]);
    }
    const int turn = triangle.size() == 3 ? ask(orient2d, triangle[0], triangle[1], triangle[2]) : 0;
    if (turn < 0) std::swap(triangle[1], triangle[2]);
    if (turn != 0) {
      triangles.push_back(std::move(triangle));
    } else if (findings.empty()) {
      name += triangle.size() == 3 ? " is flat" : " names a point that does not exist";
      findings.push_back({Defect::invalid_output, {name, triangle}});
    }
  }
  return triangles;
}

/// The triangles must cover each point of the region once, and no other.
void judge_tiling(const std::vector<Ring>& triangles, const std::vector<Ring>& region, Findings& findings) {
  std::vector<const Ring*> rings;
  for (const auto* part : {&triangles, &region}) {
    for (const Ring& ring : *part) rings.push_back(&ring);
  }
  Lines lines(rings);
  std::vector<Segment> segments;
  for (Index r = 0; r < rings.size(); ++r)
    lines.append(r, r < triangles.size() ? Windings{1, 0} : Windings{0, 1}, segments);
  std::map<Defect, Fault> faults;
  Sweep(lines).run(std::move(segments), [&](const Event& event) {
    for (const Segment& s : event.after) {
      const auto [covers, inside] = s.above;
      if (covers == inside) continue;
      const char* what = covers == 0 ? "no triangle covers the inside" : "a triangle covers the outside";
      const auto note = [&](Defect defect, const std::string& words) {
        if (faults.contains(defect)) return;
        const Point from = lines.rounded(event.point), to = lines.rounded(s.right);
        faults[defect] = {words + " beside the line from " + text_of(from) + " to " + text_of(to),
                          {from, to}};
      };
      if (covers > 1) note(Defect::invalid_output, "triangles overlap");
      if (covers == 0 || inside == 0) note(Defect::wrong_region, what);
    }
    return faults.size() < 2 ? Then::go_on : Then::stop;
  });
  for (const auto& [defect, fault] : faults) findings.push_back({defect, fault});
}

/// Andrew's monotone chain, on sorted and distinct points.
Ring convex_hull(Ring points) {
  Ring hull;
  for (int side = 0; side < 2 && !points.empty(); ++side, std::ranges::reverse(points)) {
    for (const std::size_t start = hull.size(); const Point& p : points) {
      while (hull.size() > start + 1 && ask(orient2d, hull[hull.size() - 2], hull.back(), p) <= 0)
        hull.pop_back();
      hull.push_back(p);
    }
    hull.pop_back();
  }
  return hull;
}

Ring distinct(Ring points) {
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

}  // namespace
}  // namespace perturb::detail::check

namespace perturb::detail {

Findings judge_delaunay(const Problem& problem, const Solution& solution) {
  using namespace check;
  Findings findings;
  const Ring points = points_of(problem);
  const std::vector<Ring> triangles = proper_triangles(points, solution, findings);
  const Ring hull = convex_hull(distinct(points));
  if (hull.size() < 3) return findings;
  Ring used;
  for (const Ring& triangle : triangles) used.insert(used.end(), triangle.begin(), triangle.end());
  used = distinct(std::move(used));
  const auto missing =
      std::ranges::find_if(points, [&](const Point& p) { return !std::ranges::binary_search(used, p); });
  if (missing != points.end())
    findings.push_back({Defect::missing_point, fault_at("no triangle has a corner", *missing)});

  // The rest is judged for the points that were kept, so that to leave some out can be waived.
  judge_tiling(triangles, {convex_hull(used)}, findings);
  for (const Ring& t : triangles) {
    for (const Point& p : used) {
      if (p == t[0] || p == t[1] || p == t[2] || ask(incircle, t[0], t[1], t[2], p) <= 0) continue;
      const std::string corners = text_of(t[0]) + ", " + text_of(t[1]) + ", " + text_of(t[2]);
      findings.push_back(
          {Defect::not_delaunay, {text_of(p) + " is inside the circle through " + corners, t}});
      return findings;
    }
  }
  return findings;
}

Findings judge_triangulation(const Problem& problem, const Solution& solution) {
  using namespace check;
  Findings findings;
  const std::vector<Ring> triangles = proper_triangles(points_of(problem), solution, findings);
  judge_tiling(triangles, without_bulges(rings_of(problem.a)), findings);
  return findings;
}

}  // namespace perturb::detail
