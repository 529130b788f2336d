#include "arrangement/boundary.hpp"

#include <algorithm>

#include "common/radix_sort.hpp"

namespace perturb::detail {
namespace {

/// Follows `next` through every edge, cutting each closed walk into simple loops wherever it comes back to a
/// vertex.
template <class Emit>
void for_each_simple_loop(std::span<const HalfEdge> edges, Index nodes, const Emit& emit) {
  SmallVector<Index, 64> depth_of(nodes, no_index), path;
  SmallVector<bool, 32> seen(edges.size(), false);
  for (Index start = 0; start < edges.size(); ++start) {
    for (Index e = start; !seen[e]; e = edges[e].next) {
      seen[e] = true;
      depth_of[edges[e].from()] = static_cast<Index>(path.size());
      path.push_back(e);
      const Index depth = depth_of[edges[e].to()];
      if (depth == no_index) continue;
      const std::span<Index> loop = std::span(path).subspan(depth);
      for (const Index closed : loop) depth_of[edges[closed].from()] = no_index;
      emit(loop);
      path.resize_for_overwrite(depth);
    }
  }
}

}  // namespace

void Boundary::stitch(Boundary& slab, std::vector<Index>& open, std::span<const Index> open_above,
                      Index first_kept, Index shift) {
  near_misses.insert(near_misses.end(), slab.near_misses.begin(), slab.near_misses.end());
  if (half_edges.empty() && shift == 0) {
    half_edges = std::move(slab.half_edges);
    faces = std::move(slab.faces);
    return open.assign(open_above.begin(), open_above.end());
  }
  const auto first_new = static_cast<Index>(half_edges.size() - open.size()), first_face = faces.size();
  const auto half_edge = [&](Index h) {
    return h < open.size() ? open[h] : h == no_index ? h : first_new + h;
  };
  const auto node = [&](Index n) { return n < first_kept || n == no_index ? n : n + shift; };
  for (Index face = 0; face < slab.faces.size(); ++face)
    faces.unite(faces.add(), first_face + slab.faces.find(face));
  half_edges.reserve(first_new + slab.half_edges.size());
  for (Index h = 0; h < slab.half_edges.size(); ++h) {
    const HalfEdge& part = slab.half_edges[h];
    if (h >= open.size())
      half_edges.push_back(
          {part.curve, node(part.low), HalfEdge::side_of(first_face + part.face(), part.descends())});
    HalfEdge& whole = half_edges[half_edge(h)];
    whole.high = node(part.high);
    if (part.next != no_index) whole.next = half_edge(part.next);
    if (h < open.size()) faces.unite(whole.face(), first_face + part.face());
  }
  std::vector<Index> still_open(open_above.size());
  std::ranges::transform(open_above, still_open.begin(), half_edge);
  open = std::move(still_open);
}

// Each simple loop around a face parts it from one component of its complement. The face's first half-edge
// has the unbounded component on its left, so its loop is the shell, and no geometry is needed to nest the
// rest.
Loops trace(Boundary& boundary, Index nodes) {
  Loops result;
  result.half_edges.resize_for_overwrite(boundary.half_edges.size());
  SmallVector<Loops::Loop, 8> found;
  SmallVector<std::uint64_t, 8> by_start;
  Index size = 0;
  for_each_simple_loop(boundary.half_edges, nodes, [&](std::span<Index> loop) {
    const auto lowest = std::ranges::min_element(loop);
    const bool is_shell = boundary.half_edges[*lowest].descends();
    by_start.push_back(keyed(*lowest, static_cast<Index>(found.size())));
    found.push_back({size, static_cast<Index>(loop.size()), is_shell});
    // A shell arrives at its lowest vertex along that half-edge, and a hole leaves along it.
    std::ranges::rotate_copy(loop, is_shell ? lowest + 1 : lowest, &result.half_edges[size]);
    size += found.back().size;
  });
  sort_keyed(by_start);
  SmallVector<std::uint64_t, 8> by_face(found.size());
  for (Index i = 0; i < found.size(); ++i)
    by_face[i] = keyed(boundary.faces.find(boundary.half_edges[key_of(by_start[i])].face()), i);
  sort_keyed(by_face);
  result.loops.reserve(found.size());
  for (const std::uint64_t item : by_face) result.loops.push_back(found[index_of(by_start[index_of(item)])]);
  return result;
}

}  // namespace perturb::detail
