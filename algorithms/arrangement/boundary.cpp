#include "arrangement/boundary.hpp"

#include <algorithm>

#include "common/radix_sort.hpp"

namespace perturb::detail {

void Boundary::append_subcurves(int operand, std::vector<Subcurve>& subcurves, int sign) const {
  for (const HalfEdge& half_edge : half_edges) {
    const int weight = half_edge.descends ? sign : -sign;
    subcurves.push_back({half_edge.curve, half_edge.low, half_edge.high,
                         operand == 0 ? Winding{weight, 0} : Winding{0, weight}});
  }
}

// Each simple loop around a face parts it from one component of its complement. The face's first half-edge
// has the unbounded component on its left, so its loop is the shell, and no geometry is needed to nest the
// rest.
Loops trace(Boundary& boundary, Index nodes) {
  Loops result;
  result.half_edges.reserve(boundary.half_edges.size());
  std::vector<std::pair<std::uint64_t, Loops::Loop>> found;
  for_each_simple_loop(boundary.half_edges, nodes, [&](std::span<Index> loop) {
    const auto lowest = std::ranges::min_element(loop);
    const HalfEdge& first = boundary.half_edges[*lowest];
    found.push_back(
        {keyed(boundary.faces.find(first.face), *lowest),
         {static_cast<Index>(result.half_edges.size()), static_cast<Index>(loop.size()), first.descends}});
    // A shell arrives at its lowest vertex along that half-edge, and a hole leaves along it.
    std::ranges::rotate_copy(loop, first.descends ? lowest + 1 : lowest,
                             std::back_inserter(result.half_edges));
  });
  std::ranges::sort(found, {}, [](const auto& item) { return item.first; });
  result.loops.reserve(found.size());
  for (const auto& item : found) result.loops.push_back(item.second);
  return result;
}

}  // namespace perturb::detail
