#include "geometry/trails.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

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

/// Appends the chains of the pieces that are not yet `used`, which end wherever other than two meet.
void chain(const std::vector<Path>& pieces, const std::vector<Ends>& ends, const std::vector<Node>& nodes,
           std::vector<bool> used, std::vector<Polyline>& result) {
  std::vector<std::vector<std::size_t>> pieces_at(nodes.size());
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    if (!used[p]) pieces_at[ends[p][0]].push_back(p), pieces_at[ends[p][1]].push_back(p);
  }
  // First those that start at an end or a fork, and then the cycles that are left.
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
}

/// Each chain may run either way.
ArcRing bridged(std::vector<ArcRing> chains, Bridge& widest) {
  const auto distance = [](const ArcVertex& a, const ArcVertex& b) {
    return perturb::detail::length(perturb::detail::between(a.point, b.point));
  };
  const auto to_second = [&](const ArcVertex& end) {
    return std::min(distance(end, chains[1].front()), distance(end, chains[1].back()));
  };
  if (chains.size() > 1 && to_second(chains[0].front()) < to_second(chains[0].back())) reverse(chains[0]);
  ArcRing ring;
  for (std::size_t i = 0; i < chains.size(); ++i) {
    ring.insert(ring.end(), chains[i].begin(), chains[i].end());
    ArcRing& next = i + 1 < chains.size() ? chains[i + 1] : ring;
    if (&next != &ring && distance(ring.back(), next.back()) < distance(ring.back(), next[0])) reverse(next);
    if (const double length = distance(ring.back(), next[0]); length > widest.length)
      widest = {length, ring.back().point};
  }
  return ring;
}

}  // namespace

std::vector<Polyline> trails(const std::vector<Path>& pieces, double gap) {
  std::vector<Node> nodes;
  const std::vector<Ends> ends = join_ends(pieces, gap, nodes);
  std::vector<Polyline> result;
  std::vector<bool> used(pieces.size());
  std::set<std::pair<Ends, double>> seen;
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    const auto [a, b] = ends[p];
    const ArcRing& vertices = pieces[p].vertices;
    if (vertices.size() > 2) continue;
    if (a == b) result.push_back({vertices});
    used[p] = a == b ||
              !seen.insert({{std::min(a, b), std::max(a, b)}, (a < b ? 1 : -1) * vertices[0].bulge}).second;
  }
  chain(pieces, ends, nodes, std::move(used), result);
  return result;
}

std::vector<ArcRing> rings_along(const std::vector<Path>& pieces, double gap, Bridge& widest) {
  std::vector<Node> joined, nodes;
  std::vector<Ends> ends = join_ends(pieces, gap, joined);
  std::vector<ArcRing> rings, open;
  std::vector<bool> used(pieces.size());
  // Every two ends get a node of their own, so that there are no forks.
  std::vector<std::optional<std::size_t>> unpaired(joined.size());
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    if (ends[p][0] == ends[p][1] && pieces[p].vertices.size() == 2) {
      used[p] = true;
      rings.push_back(pieces[p].vertices);  // An arc may be nearly a circle.
      continue;
    }
    for (std::size_t& node : ends[p]) {
      const std::optional<std::size_t> partner = std::exchange(unpaired[node], std::nullopt);
      if (!partner) unpaired[node] = nodes.size(), nodes.push_back(joined[node]);
      node = partner.value_or(nodes.size() - 1);
    }
  }
  std::vector<Polyline> chains;
  chain(pieces, ends, nodes, std::move(used), chains);
  for (Polyline& path : chains) (path.closed ? rings : open).push_back(std::move(path.vertices));
  rings.push_back(bridged(std::move(open), widest));
  return rings;
}

}  // namespace perturb::cli
