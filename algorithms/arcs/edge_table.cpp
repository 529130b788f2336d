#include "arcs/edge_table.hpp"

#include <bit>
#include <numeric>
#include <tuple>

#include "arrangement/rule.hpp"
#include "common/box.hpp"

namespace perturb::detail {

EdgeTable EdgeTable::of(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                        const BooleanOptions& options) {
  EdgeTable table{
      .perturbed = options.perturbed, .probe = options.probe, .threads = {options.threads, options.probe}};
  std::size_t count = 0;
  for (const auto* rings : {&a, &b}) {
    table.first_of_b = count;
    for (const ArcRing& ring : *rings) count += ring.size();
  }
  require_countable(3 * count);
  table.vertices.reserve(count);
  table.next.resize(count);
  std::iota(table.next.begin(), table.next.end(), 1);
  for (const auto* rings : {&a, &b}) {
    for (const ArcRing& ring : *rings) {
      if (!ring.empty())
        table.next[table.vertices.size() + ring.size() - 1] = static_cast<Index>(table.vertices.size());
      table.vertices.insert(table.vertices.end(), ring.begin(), ring.end());
    }
  }
  return table;
}

SmallVector<Winding, 64> EdgeTable::summed_edges() const {
  const auto key = [&](Index edge) {
    return std::tie(vertices[edge].point, vertices[next[edge]].point, vertices[edge].bulge);
  };
  // The same for both directions, and for both zeros.
  const auto hash = [](const auto&... sums) {
    std::uint64_t word = 0;
    ((word = (std::rotl(word, 29) ^ std::bit_cast<std::uint64_t>(sums + 0.0)) * 0x9e3779b97f4a7c15), ...);
    return word;
  };
  SmallVector<Winding, 64> weights(vertices.size(), {});
  const auto bits = static_cast<int>(std::bit_width(2 * weights.size() + 1));
  SmallVector<Index, 256> first_copies(std::size_t{1} << bits, no_index);
  for (Index edge = 0; edge < weights.size(); ++edge) {
    int count = times.empty() ? 1 : times[edge];
    if (count == 0 || same_vertex(edge, next[edge])) continue;
    const auto [p, q, bulge] = key(edge);
    const Box ends = Box::around(p, q);
    Index first = edge;
    for (std::size_t slot =
             hash(ends.low[0], ends.low[1], ends.high[0], ends.high[1], std::abs(bulge)) >> (64 - bits);
         !perturbed; slot = (slot + 1) & (first_copies.size() - 1)) {
      if (first_copies[slot] == no_index) first_copies[slot] = edge;
      first = first_copies[slot];
      if (first == edge || key(first) == key(edge)) break;
      if (key(first) == std::tuple(q, p, -bulge)) {
        count = -count;
        break;
      }
    }
    (edge < first_of_b ? weights[first].a : weights[first].b) += count;
  }
  return weights;
}

}  // namespace perturb::detail
