// Bowyer-Watson insertion. The predicates never answer zero, so there are no special cases.
//
// An inserter may be confined to one zone of the vertices. It then removes only triangles whose corners are
// all in that zone, and crosses only edges with an end there. So inserters of different zones never write
// what another reads: a triangle with corners in two zones stays, and each link of it belongs to the zone of
// its edge.
#pragma once

#include "delaunay/mesh.hpp"

namespace perturb::detail {

class Inserter {
 public:
  /// Starts the mesh with the first three vertices.
  explicit Inserter(Mesh& mesh) : Inserter(mesh, 0, nullptr, 0) {
    const Index a = 0, b = vertices_.counterclockwise(0, 1, 2) ? 1 : 2, c = 3 - b;
    corners_[0] = {a, b, c};
    rim_[0] = {edge(0, 2), b, a}, rim_[1] = {edge(0, 1), a, c}, rim_[2] = {edge(0, 0), c, b};
    cavity_[0] = 1, cavity_[1] = 2, cavity_[2] = 3;
    fill_cavity(Mesh::infinity, 3);
  }

  /// Confined to a zone, unless `zones` is null. `start` is no ghost, and has a corner there.
  Inserter(Mesh& mesh, Index start, const std::uint8_t* zones, std::uint8_t zone)
      : mesh_(mesh),
        vertices_(mesh.vertices),
        corners_(mesh.corners),
        twins_(mesh.twins),
        zones_(zones),
        zone_(zone),
        recent_(start) {}

  bool is_watched() const { return vertices_.is_watched(); }

  /// Inserts vertex p. Changes nothing, and returns false, if that would reach beyond the zone.
  template <bool MayBeWatched>
  PERTURB_INLINE bool insert(Index p) {
    // The triangles whose circles hold p form a tree. Walking around it meets its rim counterclockwise.
    const Index first = locate<MayBeWatched>(p);
    if (first == no_index ||
        !(owns(corners_[first][0]) && owns(corners_[first][1]) && owns(corners_[first][2])))
      return false;
    Index pending = 3, rim = 0, removed = 1;
    stack_[0] = twins_[first][2], stack_[1] = twins_[first][1], stack_[2] = twins_[first][0];
    cavity_[0] = first;
    while (pending > 0) {
      const Index outer = stack_[--pending], t = outer / 4, k = outer % 4;
      if (conflicts<MayBeWatched>(t, p)) {
        if (!owns(corners_[t][k])) return false;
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
    return true;
  }

  /// The triangle that holds p, or a ghost whose hull edge p sees, or `no_index` if the zone ends first. This
  /// walk cannot cycle in a Delaunay mesh. The next one starts where it ended.
  template <bool MayBeWatched = true>
  PERTURB_INLINE Index locate(Index p) {
    if (is_ghost(recent_)) recent_ = twins_[recent_][mesh_.infinite_corner(recent_)] / 4;
    Index entry = edge(recent_, 0);
    if (const auto [apex, a, b] = corners_[recent_]; !vertices_.counterclockwise<MayBeWatched>(a, b, p)) {
      if (!owns(a) && !owns(b)) return no_index;
      entry = twins_[recent_][0];
    }
    for (;;) {
      const Index t = entry / 4, k = entry % 4, apex = corners_[t][k];
      if (is_ghost(t)) return t;
      recent_ = t;
      if (const Index a = corners_[t][before(k)]; !vertices_.counterclockwise<MayBeWatched>(a, apex, p)) {
        if (!owns(apex) && !owns(a)) return no_index;
        entry = twins_[t][after(k)];
      } else if (const Index b = corners_[t][after(k)];
                 !vertices_.counterclockwise<MayBeWatched>(apex, b, p)) {
        if (!owns(apex) && !owns(b)) return no_index;
        entry = twins_[t][before(k)];
      } else {
        return t;
      }
    }
  }

 private:
  struct RimEdge {
    Index outer, from, to;
  };

  bool is_ghost(Index t) const { return Mesh::is_ghost(corners_[t]); }
  bool owns(Index v) const { return zones_ == nullptr || (v != Mesh::infinity && zones_[v] == zone_); }

  /// A cavity of n triangles has n + 2 rim edges, which also bounds the stack.
  void make_room(Index removed) {
    if (removed + 3 <= cavity_.size()) [[likely]]
      return;
    cavity_.resize_for_overwrite(2 * cavity_.size());
    rim_.resize_for_overwrite(cavity_.size());
    stack_.resize_for_overwrite(cavity_.size());
  }

  template <bool MayBeWatched>
  PERTURB_INLINE bool conflicts(Index t, Index p) const {
    const auto& corner = corners_[t];
    if (!is_ghost(t)) [[likely]]
      return vertices_.in_circle<MayBeWatched>(corner[0], corner[1], corner[2], p);
    const Index k = mesh_.infinite_corner(t);
    return vertices_.counterclockwise<MayBeWatched>(corner[after(k)], corner[before(k)], p);
  }

  /// Joins p to the first `count` rim edges, with the triangles named in `cavity_`.
  PERTURB_INLINE void fill_cavity(Index p, Index count) {
    Index previous = cavity_[count - 1];
    for (Index i = 0; i < count; ++i) {
      const Index t = cavity_[i];
      const auto [outer, from, to] = rim_[i];
      corners_[t] = {p, from, to};
      twins_[t][0] = outer;
      twins_[outer / 4][outer % 4] = edge(t, 0);
      twins_[t][2] = edge(previous, 1);
      twins_[previous][1] = edge(t, 2);
      previous = t;
    }
    recent_ = previous;
  }

  const Mesh& mesh_;
  const Vertices& vertices_;
  std::span<std::array<Index, 3>> corners_, twins_;
  const std::uint8_t* zones_;
  std::uint8_t zone_;
  Index recent_;
  SmallVector<Index, 32> cavity_{32}, stack_{32};
  SmallVector<RimEdge, 32> rim_{32};
};

}  // namespace perturb::detail
