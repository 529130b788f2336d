// A bent side may touch the opposite one where a cell is thinner than a unit in the last place, and so pinch
// off a *shard*. The cell keeps its largest piece. The shards are cut into triangles, which the cells around
// them take one by one, staying simple. The places near a convex cell form a convex set, so a cell may take
// any triangle whose corners are near it. That reach grows in steps, so that the nearer cells choose first.
#include <algorithm>

#include <perturb/polygons.hpp>
#include <perturb/predicates.hpp>
#include <perturb/triangulate.hpp>

#include "common/box.hpp"
#include "common/input.hpp"
#include "delaunay/unfold.hpp"

namespace perturb::detail {
namespace {

Exact twice_area_of(const Ring& ring) {
  const auto at = [&](std::size_t i) { return std::array{Exact(ring[i][0]), Exact(ring[i][1])}; };
  Exact sum = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) sum += orient2d(at(i - 1), at(i), at(0));
  return sum;
}

/// p + step is closer to s than to n.
constexpr auto is_closer_after = [](auto p, auto step, auto s, auto n) {
  return closer(p, s, n) + 2 * (step[0] * (s[0] - n[0]) + step[1] * (s[1] - n[1]));
};

/// The triangles that no cell has taken yet.
class Shards {
 public:
  /// The shards' union is triangulated, because the borders between them would force long triangles.
  Shards(const std::vector<Ring>& rings, std::span<const Point> points, Probe* probe)
      : points_(points), probe_(probe) {
    Ring corners;
    for (const Ring& ring : rings) corners.insert(corners.end(), ring.begin(), ring.end());
    const PolygonMesh mesh = triangulate(boolean(Op::unite, rings, {}, {.probe = probe}),
                                         {.points = corners, .delaunay = {.probe = probe}});
    for (const auto& t : mesh.triangles) {
      for (int k = 0; k < 3; ++k)
        apex[{mesh.points[t[k]], mesh.points[t[(k + 1) % 3]]}] = mesh.points[t[(k + 2) % 3]];
    }
  }

  /// The edges of the triangles that lie against the ring.
  std::vector<std::array<Point, 2>> front_of(const Ring& ring) const {
    std::vector<std::array<Point, 2>> front;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      if (const std::array edge{ring[(i + 1) % ring.size()], ring[i]}; apex.contains(edge))
        front.push_back(edge);
    }
    return front;
  }

  /// Adds to the ring of a point's cell all that it can reach.
  void grow(Ring& ring, Index point, const std::vector<CellSide>& sides, double reach) {
    std::map<Point, Point> next;
    for (std::size_t i = 0; i < ring.size(); ++i) next[ring[i]] = ring[(i + 1) % ring.size()];
    std::vector front = front_of(ring);
    for (std::size_t i = 0; i < front.size(); ++i) {
      const auto found = apex.find(front[i]);
      if (found == apex.end()) continue;
      const auto [a, b] = found->first;
      const Point c = found->second;
      if (!next.contains(c)) {
        if (!is_near(c, point, sides, reach)) continue;
        next[b] = c, next[c] = a;
      } else if (next[a] == c) {
        next[b] = c, next.erase(a);
      } else if (next[c] == b) {
        next[c] = a, next.erase(b);
      } else {
        continue;  // The ring would touch itself.
      }
      apex.erase({a, b}), apex.erase({b, c}), apex.erase({c, a});
      front.push_back({c, b}), front.push_back({a, c});
    }
    ring.clear();
    while (ring.size() < next.size()) ring.push_back(ring.empty() ? next.begin()->first : next[ring.back()]);
  }

  /// By counterclockwise edge, the third corner.
  std::map<std::array<Point, 2>, Point> apex;

 private:
  /// Whether the square of half-width `reach` about p meets the cell, by separating axes. The cell's bounds
  /// are off by half a unit in the last place, so with a reach of two units, 4/3 beyond them is still near.
  bool is_near(const Point& p, Index point, const std::vector<CellSide>& sides, double reach) const {
    Box box;
    for (const CellSide& side : sides) box.add(side.from);
    const double gap =
        std::max({box.low[0] - p[0], box.low[1] - p[1], p[0] - box.high[0], p[1] - box.high[1]});
    return 3 * gap <= 2 * reach && std::ranges::all_of(sides, [&](const CellSide& side) {
             if (side.neighbour == no_index) return true;
             const Site<2> s{2, points_[point]}, n{3, points_[side.neighbour]};
             const Site<2> step{1, {s[0] < n[0] ? -reach : reach, s[1] < n[1] ? -reach : reach}};
             return exact_sign(probe_, is_closer_after, Site<2>{0, p}, step, s, n) > 0;
           });
  }

  std::span<const Point> points_;
  Probe* probe_;
};

}  // namespace

void gather_pieces(std::map<Index, std::vector<Ring>> pieces, std::span<const Point> points,
                   const SidesOf& sides_of, VoronoiDiagram& diagram, Probe* probe) {
  std::vector<Ring> lost;
  for (auto& [point, rings] : pieces) {
    const auto less = [](const Exact& a, const Exact& b) { return (a - b).sign() < 0; };
    const auto largest = std::ranges::max_element(rings, less, twice_area_of);
    diagram.cells[point].clear();
    for (Ring& ring : rings)
      (&ring == &*largest ? diagram.cells[point] : lost.emplace_back()) = std::move(ring);
  }
  if (lost.empty()) return;
  Shards shards(lost, points, probe);
  std::vector<Index> takers;
  for (Index point = 0; point < points.size(); ++point) {
    if (!shards.front_of(diagram.cells[point]).empty()) takers.push_back(point);
  }
  const double accuracy = polygon_accuracy(Box{diagram.box[0], diagram.box[1]}.magnitude());
  constexpr int steps = 8;
  for (int step = 1; step <= steps && !shards.apex.empty(); ++step) {
    for (const Index point : takers)
      shards.grow(diagram.cells[point], point, sides_of(point), accuracy * step / steps);
  }
  if (!shards.apex.empty()) {
    throw LimitExceeded("too many thin cells meet at " + describe(shards.apex.begin()->second) +
                        " to be written within two units in the last place; jitter the points");
  }
}

}  // namespace perturb::detail
