// Bowyer-Watson insertion. The predicates never answer zero, so there are no special cases; the clean answer
// is the perturbed one on the distinct points, less its flat triangles.
#include <algorithm>

#include "common/input.hpp"
#include "delaunay/mesh.hpp"

namespace perturb {
namespace detail {
namespace {

class Inserter {
 public:
  /// Starts the mesh with the first three vertices.
  explicit Inserter(Mesh& mesh)
      : mesh_(mesh), vertices_(mesh.vertices), corners_(mesh.corners), twins_(mesh.twins) {
    const Index a = 0, b = vertices_.counterclockwise(0, 1, 2) ? 1 : 2, c = 3 - b;
    corners_[0] = {a, b, c};
    rim_ = {{edge(0, 2), b, a}, {edge(0, 1), a, c}, {edge(0, 0), c, b}};
    cavity_ = {1, 2, 3};
    fill_cavity(Mesh::infinity, 3);
  }

  PERTURB_INLINE void insert(Index p) {
    // The triangles whose circles hold p form a tree. Walking around it meets its rim counterclockwise.
    const Index first = locate(p);
    Index pending = 3, rim = 0, removed = 1;
    stack_[0] = twins_[first][2], stack_[1] = twins_[first][1], stack_[2] = twins_[first][0];
    make_room(0);
    cavity_[0] = first;
    while (pending > 0) {
      const Index outer = stack_[--pending], t = outer / 4, k = outer % 4;
      if (conflicts(t, p)) {
        make_room(removed);
        cavity_[removed++] = t;
        stack_[pending++] = twins_[t][before(k)];
        stack_[pending++] = twins_[t][after(k)];
      } else {
        rim_[rim++] = {outer, corners_[t][before(k)], corners_[t][after(k)]};
      }
    }
    cavity_[removed] = 2 * p - 2;
    cavity_[removed + 1] = 2 * p - 1;
    fill_cavity(p, rim);
  }

 private:
  struct RimEdge {
    Index outer, from, to;
  };

  /// A cavity of n triangles has n + 2 rim edges, which also bounds the stack.
  void make_room(Index removed) {
    if (removed + 3 <= cavity_.size()) [[likely]]
      return;
    cavity_.resize(2 * cavity_.size());
    rim_.resize(cavity_.size());
    stack_.resize(cavity_.size());
  }

  PERTURB_INLINE bool conflicts(Index t, Index p) const {
    const auto& corner = corners_[t];
    if (!mesh_.is_ghost(t)) [[likely]]
      return vertices_.in_circle(corner[0], corner[1], corner[2], p);
    const Index k = mesh_.infinite_corner(t);
    return vertices_.counterclockwise(corner[after(k)], corner[before(k)], p);
  }

  /// The triangle that holds p, or a ghost whose hull edge p sees. This walk cannot cycle in a Delaunay mesh.
  PERTURB_INLINE Index locate(Index p) const {
    Index t = recent_;
    if (mesh_.is_ghost(t)) t = twins_[t][mesh_.infinite_corner(t)] / 4;
    Index entry = edge(t, 0);
    if (!vertices_.counterclockwise(corners_[t][1], corners_[t][2], p)) entry = twins_[t][0];
    for (;;) {
      t = entry / 4;
      if (mesh_.is_ghost(t)) return t;
      const Index k = entry % 4, apex = corners_[t][k];
      if (!vertices_.counterclockwise(corners_[t][before(k)], apex, p)) {
        entry = twins_[t][after(k)];
      } else if (!vertices_.counterclockwise(apex, corners_[t][after(k)], p)) {
        entry = twins_[t][before(k)];
      } else {
        return t;
      }
    }
  }

  /// Joins p to the first `count` rim edges, with the triangles named in `cavity_`.
  void fill_cavity(Index p, Index count) {
    Index previous = cavity_[count - 1];
    for (Index i = 0; i < count; ++i) {
      const Index t = cavity_[i];
      corners_[t] = {p, rim_[i].from, rim_[i].to};
      twins_[t][0] = rim_[i].outer;
      mesh_.twin(rim_[i].outer) = edge(t, 0);
      twins_[t][2] = edge(previous, 1);
      twins_[previous][1] = edge(t, 2);
      previous = t;
    }
    recent_ = previous;
  }

  Mesh& mesh_;
  const Vertices& vertices_;
  std::vector<std::array<Index, 3>>&corners_, &twins_;
  Index recent_ = 0;
  std::vector<Index> cavity_, stack_ = {0, 0, 0};
  std::vector<RimEdge> rim_;
};

/// The same arithmetic, without the copies between registers.
PERTURB_AVX void insert_with_avx(Inserter& inserter, Index first, Index last) {
  for (Index p = first; p < last; ++p) inserter.insert(p);
}

void insert_range(Inserter& inserter, Index first, Index last) {
  if (!checked_build && PERTURB_HAS_AVX()) return insert_with_avx(inserter, first, last);
  for (Index p = first; p < last; ++p) inserter.insert(p);
}

bool all_collinear(const Vertices& vertices) {
  if (vertices.is_perturbed()) return false;
  for (Index v = 2; v < vertices.size(); ++v) {
    if (vertices.turn(0, 1, v) != 0) return false;
  }
  return true;
}

/// The circle of a flat triangle is a half-plane, so it is empty only on the hull. A flip makes it a ghost.
void peel_flat_triangles(Mesh& mesh) {
  std::vector<Index> hull;
  for (Index t = 0; t < mesh.corners.size(); ++t) {
    if (mesh.is_ghost(t)) hull.push_back(mesh.twins[t][mesh.infinite_corner(t)]);
  }
  while (!hull.empty()) {
    const Index e = hull.back(), outer = mesh.twin(e);
    hull.pop_back();
    if (mesh.vertices.turn(mesh.from(e), mesh.to(e), mesh.apex(e)) != 0) continue;
    mesh.flip(e);
    hull.insert(hull.end(), {mesh.twin(previous_edge(e)), mesh.twin(outer)});
  }
}

}  // namespace

Mesh::Mesh(const Vertices& all, const DelaunayOptions& options, Triangulation& out, std::size_t spare)
    : vertices(all), result(out), corners(out.triangles), twins(out.neighbors) {
  if (vertices.size() < 3 || all_collinear(vertices)) return;
  for (auto* array : {&corners, &twins}) {
    array->reserve(2 * std::size_t{vertices.size()} + spare);
    array->resize(2 * std::size_t{vertices.size()} - 2);
  }
  Inserter inserter(*this);
  constexpr Index batch = 65536;
  for (Index p = 3; p < vertices.size(); p += batch) {
    if (p > batch && options.progress) options.progress(static_cast<double>(p) / vertices.size());
    insert_range(inserter, p, std::min(p + batch, vertices.size()));
  }
  if (!options.perturbed) peel_flat_triangles(*this);
}

void require_triangulable(std::span<const Point> points) {
  if (points.size() > max_delaunay_points)
    throw InvalidInput("cannot triangulate more than " + std::to_string(max_delaunay_points) + " points");
  for (std::size_t i = 0; i < points.size(); ++i) require_finite(i, points[i]);
}

}  // namespace detail

Triangulation delaunay(std::span<const Point> points, const DelaunayOptions& options) {
  const detail::DefaultFloatingPoint mode;
  detail::require_triangulable(points);
  Triangulation result;
  const detail::Vertices vertices(points, options, result.vertex_of);
  detail::Mesh(vertices, options, result).finish();
  return result;
}

}  // namespace perturb
