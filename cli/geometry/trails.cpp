#include "geometry/trails.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "arcs/arc.hpp"

namespace perturb::cli {
namespace {

using Ends = std::array<std::size_t, 2>;

/// The nodes at the ends of each piece, once gaps are closed.
std::vector<Ends> join_ends(const std::vector<Path>& pieces, double gap, std::vector<Node>& nodes) {
  std::map<Point, std::size_t> node_at;
  std::vector<Ends> ends;
  for (const Path& piece : pieces) {
    const auto add = [&](const ArcVertex& end) {
      const auto [entry, is_new] = node_at.try_emplace(end.point, nodes.size());
      Node& node = is_new ? nodes.emplace_back(Node{end.point}) : nodes[entry->second];
      node.loose ^= true;
      node.stated |= !piece.is_arc;
      return entry->second;
    };
    ends.push_back({add(piece.vertices.front()), add(piece.vertices.back())});
  }
  const std::vector<std::size_t> leader = close_gaps(nodes, gap);
  for (Ends& both : ends) both = {leader[both[0]], leader[both[1]]};
  return ends;
}

}  // namespace

std::vector<Polyline> trails(const std::vector<Path>& pieces, double gap) {
  std::vector<Node> nodes;
  const std::vector<Ends> ends = join_ends(pieces, gap, nodes);
  std::vector<Polyline> result;
  std::vector<std::vector<std::size_t>> pieces_at(nodes.size());
  std::set<std::pair<Ends, double>> seen;
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    const auto [a, b] = ends[p];
    const ArcRing& vertices = pieces[p].vertices;
    if (vertices.size() == 2 && a == b) {
      result.push_back({vertices});
    } else if (vertices.size() > 2 ||
               seen.insert({{std::min(a, b), std::max(a, b)}, (a < b ? 1 : -1) * vertices[0].bulge}).second) {
      pieces_at[a].push_back(p), pieces_at[b].push_back(p);
    }
  }
  // First those that start at an end or a fork, and then the cycles that are left.
  std::vector<bool> used(pieces.size());
  for (const bool cycles : {false, true}) {
    for (std::size_t start = 0; start < nodes.size(); ++start) {
      for (std::size_t p : pieces_at[start]) {
        if (used[p] || (pieces_at[start].size() == 2) != cycles) continue;
        ArcRing& vertices = result.emplace_back(Polyline{{}, cycles}).vertices;
        std::size_t node = start;
        while (!used[p]) {
          used[p] = true;
          ArcRing path = pieces[p].vertices;
          if (ends[p][0] != node) reverse(path);
          path[0].point = nodes[node].point;
          vertices.insert(vertices.end(), path.begin(), path.end() - 1);
          node = ends[p][0] ^ ends[p][1] ^ node;
          if (pieces_at[node].size() == 2) p ^= pieces_at[node][0] ^ pieces_at[node][1];
        }
        if (!cycles) vertices.push_back({nodes[node].point});
      }
    }
  }
  return result;
}

ArcRing ring_along(std::vector<Path> pieces, double gap) {
  const auto distance = [](const ArcVertex& a, const ArcVertex& b) {
    return perturb::detail::length(perturb::detail::between(a.point, b.point));
  };
  ArcRing ring;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    ArcRing& path = pieces[i].vertices;
    const ArcRing& next = pieces[(i + 1) % pieces.size()].vertices;
    const auto to_next = [&](const ArcVertex& end) {
      return std::min(distance(end, next.front()), distance(end, next.back()));
    };
    if (i == 0 ? to_next(path.back()) > gap && to_next(path.front()) < to_next(path.back())
               : distance(ring.back(), path.back()) < distance(ring.back(), path.front()))
      reverse(path);
    if (i > 0 && distance(ring.back(), path[0]) <= gap) {
      if (pieces[i].is_arc) path[0].point = ring.back().point;
      ring.pop_back();
    }
    ring.insert(ring.end(), path.begin(), path.end());
  }
  if (ring.size() > 2 && distance(ring.back(), ring[0]) <= gap) ring.pop_back();
  return ring;
}

}  // namespace perturb::cli
