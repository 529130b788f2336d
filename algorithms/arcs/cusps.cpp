#include "arcs/cusps.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <tuple>

#include <perturb/sign.hpp>

#include "arcs/snap.hpp"

namespace perturb::detail {
namespace {

/// The cross product of the directions in which two edges leave v, for their far ends and bulges p and q.
constexpr auto edges_turn = [](auto v, auto p, auto q) {
  using T = std::remove_cvref_t<decltype(v[0])>;
  const auto normal = [&](const auto& end) {
    return Support<T>::curved({v[0], v[1]}, {end[0], end[1]}, end[2]).g;
  };
  return normal(p).cross(normal(q));
};

/// An edge as it leaves one of its ends.
struct Ray {
  Index vertex, edge;
  int sense;  ///< +1 at its start
  Vector<double> heading;
  double curvature, extent;
};

struct Cusp {
  Ray tight, loose;
  bool is_crowded;  ///< many edges share the tangent
};

/// Groups the rays at a vertex by their tangent. Within a group, a ray that curves more to the left belongs
/// on the left, so each pair of neighbours in the order of curvature is a cusp.
void add_cusps(std::span<Ray> rays, double tolerance, std::vector<Cusp>& cusps) {
  const auto part = [&](const Ray& a, const Ray& b) {
    const double gap = length(a.heading - b.heading);
    return gap > 0.125 || gap * std::min(a.extent, b.extent) > 4 * tolerance;
  };
  // Counterclockwise.
  std::ranges::sort(rays, {}, [](const Ray& ray) {
    const auto [x, y] = ray.heading;
    return std::tuple(x < 0, (x < 0 ? -y : y) / (std::abs(x) + std::abs(y)), ray.edge);
  });
  if (const auto gap = std::ranges::adjacent_find(rays, part); gap != rays.end())
    std::ranges::rotate(rays, gap + 1);
  for (auto first = rays.begin(), last = first; first != rays.end(); first = last) {
    last = std::adjacent_find(first, rays.end(), part);
    if (last != rays.end()) ++last;
    std::ranges::sort(first, last, {}, [](const Ray& ray) { return std::pair(ray.curvature, ray.edge); });
    for (auto ray = first + 1; ray != last; ++ray) {
      const bool left_is_tighter = std::abs(ray->curvature) > std::abs(ray[-1].curvature);
      cusps.push_back(
          {left_is_tighter ? *ray : ray[-1], left_is_tighter ? ray[-1] : *ray, last - first > 32});
    }
  }
}

enum class State { was_open, opened, shut };

State open(Outline& outline, const Cusp& cusp) {
  const Ray &tight = cusp.tight, &loose = cusp.loose;
  // Circles that meet at a small angle meet again after twice that angle over the difference in curvature.
  if (!(2 * length(tight.heading - loose.heading) <
        std::abs(tight.curvature - loose.curvature) * std::min(tight.extent, loose.extent)))
    return State::was_open;
  Outline::Edge& edge = outline.edges[tight.edge];
  const auto site = [&](const Ray& ray, double bulge) {
    const Outline::Edge& e = outline.edges[ray.edge];
    const auto [x, y] = outline.written[ray.sense > 0 ? e.end : e.start];
    return Site<3>{ray.edge + 1, {x, y, ray.sense * bulge}};
  };
  const auto crosses = [&](double bulge) {
    return tight.curvature * exact_sign(edges_turn, Site<2>{0, outline.written[tight.vertex]},
                                        site(loose, outline.edges[loose.edge].bulge), site(tight, bulge)) <
           0;
  };
  const double tolerance = outline.frame.tolerance, most = tolerance / outline.arc(edge).chord();
  double wrong = edge.bulge, right = wrong - std::clamp(wrong, -most, most);
  if (!crosses(wrong)) return State::was_open;
  if (crosses(right)) return State::shut;
  for (double middle = 0; (middle = (wrong + right) / 2) != wrong && middle != right;)
    (crosses(middle) ? wrong : right) = middle;
  const Point top = Arc(outline.points[edge.start], outline.points[edge.end], right).middle();
  outline.keep_track(edge);
  if (outline.tracks[edge.track].arc.distance(top) > std::numbers::sqrt2 * outline.leeway(edge))
    return State::shut;
  edge.bulge = right;
  return State::opened;
}

/// Lists the cusps in the order in which to open them. Flattening an edge may shut its cusp with a more
/// curved edge, so the least curved go first.
std::vector<Cusp> cusps_of(const Outline& outline) {
  std::vector<Index> first(outline.points.size() + 2);
  for (const Outline::Edge& edge : outline.edges) first[edge.start + 2] += 2;
  std::partial_sum(first.begin(), first.end(), first.begin());
  SmallVector<Ray, 1> rays(2 * outline.edges.size());
  for (Index e = 0; e < outline.edges.size(); ++e) {
    const Outline::Edge& edge = outline.edges[e];
    const Arc arc = outline.arc(edge);
    rays[first[edge.start + 1]++] = {edge.start, e, 1, arc.heading(), arc.curvature(), arc.extent()};
    rays[first[edge.end + 1]++] = {edge.end, e, -1, arc.reversed().heading(), -arc.curvature(), arc.extent()};
  }
  std::vector<Cusp> cusps;
  for (std::size_t v = 0; v < outline.points.size(); ++v) {
    const std::span<Ray> around = std::span(rays).subspan(first[v], first[v + 1] - first[v]);
    const bool is_plain_corner = around.size() == 2 && around[0].heading.dot(around[1].heading) < 0.99;
    if (is_plain_corner || std::ranges::any_of(around, [](const Ray& ray) { return ray.extent < 0x1p-1000; }))
      continue;
    add_cusps(around, outline.frame.tolerance, cusps);
  }
  std::ranges::stable_sort(cusps, {}, [](const Cusp& cusp) { return std::abs(cusp.tight.curvature); });
  return cusps;
}

}  // namespace

bool open_cusps(Outline& outline) {
  constexpr int most_retreats = 16;
  for (int retreats = 0;; ++retreats) {
    const std::vector<Outline::Edge> before = outline.edges;
    bool changed = retreats > 0;
    std::vector<Arc> shut;
    for (const Cusp& cusp : cusps_of(outline)) {
      const State state = open(outline, cusp);
      changed |= state == State::opened;
      if (state != State::shut || !cusp.is_crowded) continue;
      const Arc arc = outline.arc(before[cusp.tight.edge]);
      shut.push_back(cusp.tight.sense > 0 ? arc : arc.reversed());
    }
    if (shut.empty() || retreats == most_retreats) return changed;
    outline.edges = before;
    const double distance = std::ldexp(2 * weld_radius * outline.frame.tolerance, retreats);
    for (const Arc& arc : shut) outline.add(arc.at(std::min(distance / arc.length(), 0.5)));
    outline.has_crossings = true;
    snap_edges(outline, Contacts::cut);
  }
}

}  // namespace perturb::detail
