#include "generators/features.hpp"

#include "check/curves.hpp"
#include "check/lines.hpp"
#include "generators/shapes.hpp"

namespace perturb::detail {
namespace {

template <class P>
bool has_repeats(std::vector<P> points) {
  std::sort(points.begin(), points.end());
  return std::ranges::adjacent_find(points) != points.end();
}

/// Whether p is collinear with two of the others, which must all precede it in (x, y) order. Reorders them.
bool is_in_line(const Point& p, Ring& others) {
  const auto turn = [&](const Point& a, const Point& b) { return sign_at(orient2d, p, a, b); };
  std::sort(others.begin(), others.end(), [&](const Point& a, const Point& b) { return turn(a, b) > 0; });
  return std::ranges::adjacent_find(others, std::not_fn(turn)) != others.end();
}

/// All weights are positive, so that no edges cancel. The sweep stops at the 1,000th crossing unless it must
/// be thorough.
template <check::Kernel K>
void find_contacts(K& kernel, std::vector<check::Segment> segments, Features& features) {
  for (check::Segment& s : segments) s.weight = {1, 0};
  int crossings = 0;
  check::Sweep(kernel).run(std::move(segments), [&](const check::Event& event) {
    const auto passing =
        std::ranges::count_if(event.before, [&](const auto& s) { return s.right != event.point; });
    const std::ptrdiff_t ends = std::ssize(event.before) + std::ssize(event.after) - 2 * passing;
    features.shared_edges |= event.overlap;
    features.vertex_on_vertex |= ends > 2;
    features.vertex_on_edge |= passing > 0 && ends > 0;
    if (passing > 1 && ends == 0)
      (event.before[0].curve == event.after[0].curve ? features.tangent : features.crossing) = true,
                                                                          ++crossings;
    return crossings < 1000 || features.is_thorough ? check::Then::go_on : check::Then::stop;
  });
}

}  // namespace

bool is_straight_at(const ArcRing& ring, std::size_t i) {
  const ArcVertex &before = ring[(i + ring.size() - 1) % ring.size()], &after = ring[(i + 1) % ring.size()];
  return before.bulge == 0 && ring[i].bulge == 0 &&
         sign_at(orient2d, before.point, ring[i].point, after.point) == 0;
}

Ring off_lines(const Ring& points) {
  Ring sorted = points, kept, result;
  std::sort(sorted.begin(), sorted.end());
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  for (const Point& p : sorted) {
    if (!is_in_line(p, kept)) kept.push_back(p);
  }
  for (const Point& p : points) {
    if (std::erase(kept, p) != 0) result.push_back(p);
  }
  return result;
}

void Features::add(const Ring& points) {
  Ring sorted = points, earlier;
  std::sort(sorted.begin(), sorted.end());
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  repeats = sorted.size() < points.size();
  if (!is_thorough) sorted.resize(std::min<std::size_t>(sorted.size(), 12));
  for (const Point& p : sorted) collinear = collinear || is_in_line(p, earlier), earlier.push_back(p);
}

void Features::add(const std::vector<Point3>& points) {
  Ring from_above;
  for (std::size_t i = 0; is_thorough && i < points.size(); ++i)
    from_above.push_back({points[i][0], points[i][1]});
  add(from_above);
  collinear |= repeats;
  repeats = has_repeats(points);
}

void Features::add(const Ends& segment) {
  if (rings.empty()) return rings.push_back({{segment[0]}, {segment[1]}});
  const std::array<Ends, 2> both{Ends{rings[0][0].point, rings[0][1].point}, segment};
  for (int k = 0; k < 4; ++k) {
    const auto [low, high] = std::ranges::minmax(both[k / 2]);
    const Point& p = both[1 - k / 2][k % 2];
    if (sign_at(orient2d, low, high, p) != 0) continue;
    collinear = true;
    repeats = vertex_on_vertex |= p == low || p == high;
    vertex_on_edge |= low < p && p < high;
  }
  rings.clear();
}

void Features::add(const std::vector<ArcPolygon>& polygons) {
  for_each_shell_and_hole(polygons, [&](const ArcRing& ring, bool is_shell) {
    rings.push_back(ring), holes += is_shell ? 0 : 1;
    for (std::size_t i = 0; i < ring.size() && !collinear; ++i) collinear = is_straight_at(ring, i);
  });
}

void Features::conclude() {
  if (rings.empty()) return;
  const std::vector<Ring> chords = without_bulges(rings);
  std::vector<const Ring*> listed;
  Ring vertices;
  check::Bounds bounds;
  for (const Ring& ring : chords) {
    listed.push_back(&ring);
    for (const Point& p : ring) vertices.push_back(p), bounds.add(p);
  }
  repeats = has_repeats(std::move(vertices));
  std::vector<check::Segment> segments;
  const auto bends = [](const ArcRing& ring) { return std::ranges::any_of(ring, &ArcVertex::bulge); };
  if (std::ranges::any_of(rings, bends)) {
    check::Curves curves{check::Frame(bounds)};
    for (const ArcRing& ring : rings) curves.add(ring, {}, segments);
    find_contacts(curves, std::move(segments), *this);
  } else {
    check::Lines lines(listed);
    for (check::Index ring = 0; ring < listed.size(); ++ring) lines.append(ring, {}, segments);
    find_contacts(lines, std::move(segments), *this);
  }
  rings = {};
}

bool Features::has(Feature feature) const {
  const bool touching = vertex_on_vertex || vertex_on_edge || shared_edges || tangent;
  return std::array{holes != 0, touching, collinear, repeats}[static_cast<int>(feature)];
}

std::vector<std::string> Features::labels() const {
  std::vector<std::string> labels;
  for (const auto& [holds, label] : {std::pair(holes > 0 && holes < 10, "holes 1-9:"),
                                     {holes >= 10, "holes 10+:"},
                                     {collinear, "collinear:"},
                                     {repeats, "repeats:"},
                                     {vertex_on_vertex, "vertex on vertex:"},
                                     {vertex_on_edge, "vertex on edge:"},
                                     {shared_edges, "shared edges:"},
                                     {tangent, "tangent:"},
                                     {crossing, "crossing:"}}) {
    if (holds) labels.emplace_back(label);
  }
  return labels;
}

}  // namespace perturb::detail
