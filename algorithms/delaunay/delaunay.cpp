// Bowyer-Watson insertion. The predicates never answer zero, so there are no special cases; the clean answer
// is the perturbed one on the distinct points, less its flat triangles.
#include <algorithm>
#include <numeric>

#include <perturb/delaunay.hpp>

#include "common/input.hpp"
#include "delaunay/order.hpp"
#include "delaunay/vertices.hpp"

namespace perturb {
namespace detail {
namespace {

using Index = std::uint32_t;

/// Edge k of triangle t, named 4t + k, lies opposite corner k and runs from corner k + 1 to corner k + 2.
constexpr Index edge(Index triangle, Index k) { return 4 * triangle + k; }
constexpr Index after(Index k) { return 9 >> 2 * k & 3; }
constexpr Index before(Index k) { return 18 >> 2 * k & 3; }

/// A triangulation of the sphere: each hull edge also bounds a *ghost* triangle, whose third corner is at
/// infinity. It is built in the arrays of the result.
class Mesh {
 public:
  Mesh(const Vertices& vertices, Triangulation& result)
      : vertices_(vertices), result_(result), corners_(result.triangles), twins_(result.neighbors) {
    corners_.resize(2 * std::size_t{vertices.size()} - 2);
    twins_.resize(corners_.size());
    const Index a = 0, b = vertices.counterclockwise(0, 1, 2) ? 1 : 2, c = 3 - b;
    corners_[0] = {a, b, c};
    rim_ = {{edge(0, 2), b, a}, {edge(0, 1), a, c}, {edge(0, 0), c, b}};
    cavity_ = {1, 2, 3};
    fill_cavity(infinity, 3);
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

  /// Turns the arrays into the result.
  void finish(bool drop_flat) {
    std::vector<Index> dropped;
    for (Index t = 0; t < corners_.size(); ++t) {
      if (is_ghost(t)) dropped.push_back(t);
    }
    // The circle of a flat triangle is a half-plane, so it is empty only on the hull: peel from outside.
    for (std::size_t i = 0; drop_flat && i < dropped.size(); ++i) {
      for (const Index twin : twins_[dropped[i]]) {
        auto& [a, b, c] = corners_[twin / 4];
        if (is_ghost(twin / 4) || !vertices_.collinear(a, b, c)) continue;
        a = infinity;
        dropped.push_back(twin / 4);
      }
    }
    trace_hull(cut_off(dropped));
    compact(dropped);
    for (Index t = 0; t < corners_.size(); ++t) {
      for (Index& v : corners_[t]) v = vertices_.id(v);
      for (Index& twin : twins_[t]) twin = twin == Triangulation::none ? twin : twin / 4;
    }
  }

 private:
  static constexpr Index infinity = Triangulation::none;

  struct RimEdge {
    Index outer, from, to;
  };

  Index& twin(Index e) { return twins_[e / 4][e % 4]; }
  bool is_ghost(Index t) const { return ((corners_[t][0] | corners_[t][1] | corners_[t][2]) >> 31) != 0; }
  Index infinite_corner(Index t) const {
    return corners_[t][0] == infinity ? 0 : corners_[t][1] == infinity ? 1 : 2;
  }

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
    if (!is_ghost(t)) [[likely]]
      return vertices_.in_circle(corner[0], corner[1], corner[2], p);
    const Index k = infinite_corner(t);
    return vertices_.counterclockwise(corner[after(k)], corner[before(k)], p);
  }

  /// The triangle that holds p, or a ghost whose hull edge p sees. This walk cannot cycle in a Delaunay mesh.
  PERTURB_INLINE Index locate(Index p) const {
    Index t = recent_;
    if (is_ghost(t)) t = twins_[t][infinite_corner(t)] / 4;
    Index entry = edge(t, 0);
    if (!vertices_.counterclockwise(corners_[t][1], corners_[t][2], p)) entry = twins_[t][0];
    for (;;) {
      t = entry / 4;
      if (is_ghost(t)) return t;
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
      twin(rim_[i].outer) = edge(t, 0);
      twins_[t][2] = edge(previous, 1);
      twins_[previous][1] = edge(t, 2);
      previous = t;
    }
    recent_ = previous;
  }

  /// Unlinks the dropped triangles from the rest, and returns one of the hull edges that this leaves.
  Index cut_off(const std::vector<Index>& dropped) {
    Index hull_edge = 0;
    for (const Index t : dropped) {
      for (const Index e : twins_[t]) {
        if (is_ghost(e / 4)) continue;
        twin(e) = Triangulation::none;
        hull_edge = e;
      }
    }
    return hull_edge;
  }

  void trace_hull(Index start) {
    Index e = start;
    do {
      result_.hull.push_back(vertices_.id(corners_[e / 4][after(e % 4)]));
      e = edge(e / 4, after(e % 4));
      while (twin(e) != Triangulation::none) e = edge(twin(e) / 4, after(twin(e) % 4));
    } while (e != start);
    std::ranges::rotate(result_.hull, std::ranges::min_element(result_.hull));
  }

  /// Fills the slots of dropped triangles from the end.
  void compact(std::vector<Index>& dropped) {
    std::ranges::sort(dropped, std::greater());
    for (const Index t : dropped) {
      if (t + 1 < corners_.size()) {
        corners_[t] = corners_.back();
        twins_[t] = twins_.back();
        for (Index k = 0; k < 3; ++k) {
          if (twins_[t][k] != Triangulation::none) twin(twins_[t][k]) = edge(t, k);
        }
      }
      corners_.pop_back();
      twins_.pop_back();
    }
  }

  const Vertices& vertices_;
  Triangulation& result_;
  std::vector<std::array<Index, 3>>&corners_, &twins_;
  Index recent_ = 0;
  std::vector<Index> cavity_, stack_ = {0, 0, 0};
  std::vector<RimEdge> rim_;
};

/// The same arithmetic, without the copies between registers.
PERTURB_AVX void insert_with_avx(Mesh& mesh, Index first, Index last) {
  for (Index p = first; p < last; ++p) mesh.insert(p);
}

void insert_range(Mesh& mesh, Index first, Index last) {
  if (!checked_build && PERTURB_HAS_AVX()) return insert_with_avx(mesh, first, last);
  for (Index p = first; p < last; ++p) mesh.insert(p);
}

bool all_collinear(const Vertices& vertices) {
  for (Index v = 2; v < vertices.size(); ++v) {
    if (!vertices.collinear(0, 1, v)) return false;
  }
  return true;
}

}  // namespace
}  // namespace detail

Triangulation delaunay(std::span<const Point> points, const DelaunayOptions& options) {
  const detail::DefaultFloatingPoint mode;
  if (points.size() > max_delaunay_points) {
    throw InvalidInput("cannot triangulate more than " + std::to_string(max_delaunay_points) + " points");
  }
  for (std::size_t i = 0; i < points.size(); ++i) detail::require_finite(i, points[i]);

  Triangulation result;
  result.vertex_of.resize(points.size());
  std::iota(result.vertex_of.begin(), result.vertex_of.end(), 0U);
  const detail::Vertices vertices(
      points, detail::insertion_order(points, options.perturbed, result.vertex_of), options.probe);
  if (vertices.size() < 3 || (!options.perturbed && detail::all_collinear(vertices))) return result;

  detail::Mesh mesh(vertices, result);
  constexpr std::uint32_t batch = 65536;
  for (std::uint32_t p = 3; p < vertices.size(); p += batch) {
    if (p > batch && options.progress) options.progress(static_cast<double>(p) / vertices.size());
    detail::insert_range(mesh, p, std::min(p + batch, vertices.size()));
  }
  mesh.finish(!options.perturbed);
  return result;
}

}  // namespace perturb
