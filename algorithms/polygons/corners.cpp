#include "polygons/corners.hpp"

#include <algorithm>

namespace perturb::detail {

Corners::Corners(const Segments& geometry, Boundary& exact, const Threads& workers)
    : segments(geometry),
      boundary(exact),
      threads(workers),
      starts_(exact.half_edges.size()),
      is_moved_(exact.half_edges.size()) {
  const auto round = [&](std::size_t first, std::size_t last) {
    for (std::size_t h = first; h < last; ++h) {
      const auto [point, unrounded] = segments.position(boundary.half_edges[h].from());
      starts_[h] = point;
      is_moved_[h] = !unrounded;
    }
  };
  threads.beside(starts_.size(), 4096, [&] { loops = trace(exact, geometry.nodes()); }, round);
  moved_ = std::ranges::count(is_moved_, true);
}

Ring Corners::ring_of(const Loops::Loop& loop) const {
  Ring ring;
  std::size_t size = loop.size;
  for (const Index h : loops.of(loop).first(segments.has_chords() ? loop.size : 0))
    size += segments.skipped_by(boundary.half_edges[h].curve).size();
  ring.reserve(size);
  for (const Index h : loops.of(loop)) {
    ring.push_back(starts_[h]);
    if (size == loop.size) continue;
    const HalfEdge& half_edge = boundary.half_edges[h];
    const std::span<const Point> skipped = segments.skipped_by(half_edge.curve);
    if (half_edge.from() == half_edge.curve) {
      ring.insert(ring.end(), skipped.begin(), skipped.end());
    } else {
      ring.insert(ring.end(), skipped.rbegin(), skipped.rend());
    }
  }
  return ring;
}

std::vector<Polygon> Corners::polygons() const {
  SmallVector<Index, 8> shells;
  for (Index i = 0; i < loops.loops.size(); ++i) {
    if (loops.loops[i].is_shell) shells.push_back(i);
  }
  std::vector<Polygon> result(shells.size());
  shells.push_back(static_cast<Index>(loops.loops.size()));
  threads.for_ranges(result.size(), 4096, [&](std::size_t first, std::size_t last) {
    for (std::size_t p = first; p < last; ++p) {
      result[p].shell = ring_of(loops.loops[shells[p]]);
      result[p].holes.reserve(shells[p + 1] - shells[p] - 1);
      for (Index i = shells[p] + 1; i < shells[p + 1]; ++i)
        result[p].holes.push_back(ring_of(loops.loops[i]));
    }
  });
  return result;
}

}  // namespace perturb::detail
