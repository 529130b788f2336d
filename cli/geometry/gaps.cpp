#include "geometry/gaps.hpp"

#include <algorithm>
#include <numeric>
#include <string>
#include <tuple>

#include <perturb/error.hpp>

#include "arcs/arc.hpp"
#include "common/union_find.hpp"

namespace perturb::cli {

std::vector<std::size_t> close_gaps(const std::vector<Node>& nodes, double gap) {
  using namespace perturb::detail;
  constexpr std::size_t no_node = SIZE_MAX;
  constexpr std::ptrdiff_t max_crowd = 1000;
  UnionFind joined(nodes.size());
  // Vertical strips one gap wide, each sorted by y. A node's neighbours are in its strip and the two beside.
  struct Entry {
    std::size_t strip;
    double y;
    std::size_t node;
    auto operator<=>(const Entry&) const = default;
  };
  std::vector<std::size_t> by_x(nodes.size());
  std::iota(by_x.begin(), by_x.end(), 0);
  std::sort(by_x.begin(), by_x.end(), [&](auto a, auto b) { return nodes[a].point < nodes[b].point; });
  std::vector<Entry> entries;
  std::size_t strips = 0;
  double strip_start = 0;
  for (const std::size_t node : by_x) {
    const auto [x, y] = nodes[node].point;
    if (strips == 0 || x - strip_start > gap) ++strips, strip_start = x;
    entries.push_back({strips, y, node});
  }
  std::sort(entries.begin(), entries.end());

  for (const auto& [strip, y, node] : entries) {
    if (!nodes[node].loose) continue;
    std::tuple<bool, double, std::size_t> best = {true, HUGE_VAL, no_node};
    for (const std::size_t near : {strip - 1, strip, strip + 1}) {
      const auto first = std::lower_bound(entries.begin(), entries.end(), Entry{near, y - gap, 0});
      const auto last = std::upper_bound(first, entries.end(), Entry{near, y + gap, no_node});
      if (last - first > max_crowd) {
        throw LimitExceeded("over " + std::to_string(max_crowd) +
                            " ends lie within the gap; pass a smaller --gap");
      }
      for (auto other = first; other != last; ++other) {
        const double distance = length(between(nodes[node].point, nodes[other->node].point));
        if (other->node == node || distance > gap) continue;
        best = std::min(best, {!nodes[other->node].loose, distance, other->node});
      }
    }
    if (std::get<2>(best) != no_node)
      joined.unite(static_cast<std::uint32_t>(node), static_cast<std::uint32_t>(std::get<2>(best)));
  }

  std::vector<std::size_t> leader(nodes.size());
  for (std::uint32_t node = 0; node < nodes.size(); ++node) {
    std::size_t& best = leader[joined.find(node)];
    if (joined.find(node) == node || (nodes[node].stated && !nodes[best].stated)) best = node;
  }
  for (std::uint32_t node = 0; node < nodes.size(); ++node) leader[node] = leader[joined.find(node)];
  return leader;
}

void reverse(ArcRing& path) {
  std::ranges::reverse(path);
  for (std::size_t i = 0; i < path.size(); ++i)
    path[i].bulge = i + 1 < path.size() ? 0 - path[i + 1].bulge : 0;
}

void reverse_ring(ArcRing& ring) {
  ring.push_back(ring[0]);
  reverse(ring);
  ring.pop_back();
}

}  // namespace perturb::cli
