#include "delaunay/mesh.hpp"

#include <algorithm>

namespace perturb::detail {
namespace {

/// Lists the hull, and parts it from the ghosts.
void cut_along_hull(Mesh& mesh, Index ghost) {
  std::vector<Index>& hull = mesh.result.hull;
  const Index start = edge(ghost, mesh.infinite_corner(ghost));
  Index e = start;
  hull.reserve(32);
  do {
    hull.push_back(mesh.vertices.id(mesh.to(e)));
    mesh.twin(mesh.twin(e)) = Triangulation::none;
    e = previous_edge(mesh.rotated(e));
  } while (e != start);
  std::ranges::rotate(hull, std::ranges::min_element(hull));
}

void move_triangle(Mesh& mesh, Index from, Index to) {
  mesh.corners[to] = mesh.corners[from];
  mesh.twins[to] = mesh.twins[from];
  for (Index k = 0; k < 3; ++k) {
    if (mesh.twins[to][k] != Triangulation::none) mesh.twin(mesh.twins[to][k]) = edge(to, k);
    if (!mesh.marks.empty()) mesh.marks[edge(to, k)] = mesh.marks[edge(from, k)];
  }
}

}  // namespace

void Mesh::flip(Index e) {
  const Index f = twin(e), after_e = next_edge(e), after_f = next_edge(f);
  const Index beside_e = twin(after_f), beside_f = twin(after_e);
  apex(previous_edge(e)) = apex(f);
  apex(previous_edge(f)) = apex(e);
  link(e, beside_e);
  link(f, beside_f);
  link(after_e, after_f);
  if (marks.empty()) return;
  std::swap(marks[e], marks[after_f]);
  std::swap(marks[f], marks[after_e]);
}

void Mesh::finish() {
  auto count = static_cast<Index>(corners.size());
  for (Index t = 0; t < count && result.hull.empty(); ++t) {
    if (is_ghost(t) && corners[t][0] != corners[t][1]) cut_along_hull(*this, t);
  }
  for (Index t = count; t-- > 0;) {
    if (is_ghost(t) && t != --count) move_triangle(*this, count, t);
  }
  corners.resize(count);
  twins.resize(count);
  vertices.threads().for_ranges(count, 1 << 15, [&](std::size_t first, std::size_t last) {
    for (std::size_t t = first; t < last; ++t) {
      for (Index& v : corners[t]) v = vertices.id(v);
      for (Index& e : twins[t]) e = e == Triangulation::none ? e : e / 4;
    }
  });
}

}  // namespace perturb::detail
