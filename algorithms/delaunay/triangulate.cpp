// Rings that meet, which monotone.hpp declines, go into a constrained triangulation edge by edge. Their paths
// cut it into *faces*, and a search from outside carries the winding numbers to each.
#include <perturb/triangulate.hpp>

#include <algorithm>
#include <numeric>
#include <set>

#include "arrangement/rule.hpp"
#include "common/input.hpp"
#include "common/radix_sort.hpp"
#include "common/rings.hpp"
#include "delaunay/mesh.hpp"
#include "delaunay/monotone.hpp"

namespace perturb {
namespace detail {
namespace {

/// Which polygons cover a point that moves across paths.
class Coverage {
 public:
  Coverage(std::span<const RingGroup> groups, Fill fill)
      : groups_(groups), rule_{.fill = fill}, windings_(groups.size()), objections_(groups.size(), 1) {}

  void add_path(std::span<const Index> path, Index group) {
    for (std::size_t i = 1; i < path.size(); ++i) {
      by_hash_.push_back(keyed(hash(path[i - 1], path[i]), static_cast<Index>(sides_.size())));
      sides_.push_back({path[i - 1], path[i], group});
    }
  }
  void sort() { sort_keyed(by_hash_); }

  /// To the left of the way from one vertex to the other.
  void cross(Index from, Index to) {
    for (const std::uint64_t item : std::ranges::equal_range(by_hash_, hash(from, to), {}, key_of)) {
      const Side& side = sides_[index_of(item)];
      if (std::minmax(side.from, side.to) == std::minmax(from, to))
        wind(side.group, side.from == from ? 1 : -1);
    }
  }
  Index first_polygon(Index if_none) const { return covering_.empty() ? if_none : *covering_.begin(); }

 private:
  struct Side {
    Index from, to, group;
  };

  static Index hash(Index a, Index b) { return std::min(a, b) * 0x9e3779b1 + std::max(a, b); }

  void wind(Index which, int turns) {
    const bool was_filled = rule_.covers(windings_[which]);
    if (rule_.covers(windings_[which] += turns) == was_filled) return;
    const RingGroup& group = groups_[which];
    int& count = objections_[group.polygon];
    if (count == 0) covering_.erase(group.polygon);
    count += was_filled == group.is_hole ? -1 : 1;
    if (count == 0) covering_.insert(group.polygon);
  }

  std::span<const RingGroup> groups_;
  Rule rule_;
  std::vector<int> windings_;  ///< by group
  /// By polygon: its holes that hold the point, and its shell if that does not.
  std::vector<int> objections_;
  std::vector<Side> sides_;
  std::vector<std::uint64_t> by_hash_;
  std::set<Index> covering_;
};

/// By triangle: the first polygon that covers it, or `outside`.
std::vector<Index> label(const Triangulation& mesh, const std::vector<std::uint8_t>& on_path,
                         Coverage& coverage, Index outside) {
  struct Door {
    Index triangle, from, to;  ///< The triangle is on the left, or is `no_index` on the way back.
  };
  std::vector<Door> doors;
  for (Index t = 0; t < mesh.triangles.size() && doors.empty(); ++t) {
    for (Index k = 0; k < 3; ++k) {
      if (mesh.neighbors[t][k] == no_index)
        doors = {{t, mesh.triangles[t][after(k)], mesh.triangles[t][before(k)]}};
    }
  }
  std::vector<Index> labels(mesh.triangles.size(), no_index), face;
  while (!doors.empty()) {
    const auto [first, from, to] = doors.back();
    doors.pop_back();
    if (first != no_index && labels[first] != no_index) continue;
    coverage.cross(from, to);
    if (first == no_index) continue;
    doors.push_back({no_index, to, from});
    labels[first] = coverage.first_polygon(outside);
    for (face = {first}; !face.empty();) {
      const Index t = face.back();
      face.pop_back();
      for (Index k = 0; k < 3; ++k) {
        const Index u = mesh.neighbors[t][k];
        if (u == no_index || labels[u] != no_index) continue;
        if (on_path[edge(t, k)] != 0) {
          doors.push_back({u, mesh.triangles[t][before(k)], mesh.triangles[t][after(k)]});
        } else {
          labels[face.emplace_back(u)] = labels[first];
        }
      }
    }
  }
  return labels;
}

void sort_by_label(PolygonMesh& mesh, std::vector<Index> places, Index outside) {
  std::vector<Index> starts(outside + std::size_t{2});
  for (const Index label : places) ++starts[label + 1];
  for (Index polygon = 0; polygon < outside; ++polygon)
    mesh.polygon_of.insert(mesh.polygon_of.end(), starts[polygon + 1], polygon);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (Index& place : places) place = starts[place]++;
  Triangulation& whole = mesh.whole;
  mesh.triangles.resize(places.size());
  for (Index t = 0; t < places.size(); ++t) mesh.triangles[places[t]] = whole.triangles[t];
  for (Index t = 0; t < places.size(); ++t) {
    for (Index k = 0; k < 3; ++k)
      whole.triangles[places[t]][k] =
          whole.neighbors[t][k] == no_index ? no_index : places[whole.neighbors[t][k]];
  }
  whole.neighbors = std::exchange(whole.triangles, mesh.triangles);
  mesh.triangles.resize(mesh.polygon_of.size());
}

PolygonMesh mesh_by_insertion(std::span<const Ring* const> rings, std::span<const RingGroup> groups,
                              Fill fill, const TriangulateOptions& options) {
  PolygonMesh mesh;
  std::vector<MeshEdge> edges;
  for (const Ring* ring : rings) {
    const std::size_t first = edges.size();
    require_countable(first + ring->size());
    mesh.points.insert(mesh.points.end(), ring->begin(), ring->end());
    for (std::size_t i = 1; i <= ring->size(); ++i)
      edges.push_back(
          {static_cast<Index>(first + i - 1), static_cast<Index>(i < ring->size() ? first + i : first)});
  }
  mesh.points.insert(mesh.points.end(), options.points.begin(), options.points.end());
  std::vector<std::uint8_t> on_path;
  mesh.whole = constrained_delaunay(mesh.points, edges, options.delaunay, &on_path);
  mesh.points.insert(mesh.points.end(), mesh.whole.crossings.begin(), mesh.whole.crossings.end());

  require_countable(mesh.whole.path_vertices.size() / 4);
  Coverage coverage(groups, fill);
  for (Index r = 0, e = 0; r < rings.size(); ++r) {
    for (std::size_t i = 0; i < rings[r]->size(); ++i)
      coverage.add_path(mesh.whole.path(e++), groups.size() == 1 ? 0 : r);
  }
  coverage.sort();
  const auto outside = static_cast<Index>(groups.size());
  sort_by_label(mesh, label(mesh.whole, on_path, coverage, outside), outside);
  return mesh;
}

/// Each triangle from its least corner, with its polygon.
std::set<std::pair<std::array<Index, 3>, Index>> set_of(const PolygonMesh& mesh) {
  std::set<std::pair<std::array<Index, 3>, Index>> all;
  for (std::size_t t = 0; auto corners : mesh.whole.triangles) {
    std::ranges::rotate(corners, std::ranges::min_element(corners));
    all.emplace(corners, t < mesh.polygon_of.size() ? mesh.polygon_of[t++] : no_index);
  }
  return all;
}

/// There is a group for each ring, or one for all.
PolygonMesh mesh_of(std::span<const Ring* const> rings, std::span<const RingGroup> groups, Fill fill,
                    const TriangulateOptions& options) {
  const DefaultFloatingPoint mode;
  const DelaunayOptions& asked = options.delaunay;
  std::optional<PolygonMesh> swept = options.points.empty() && !asked.perturbed && asked.threads >= 1
                                         ? mesh_by_sweep(rings, groups, fill, asked)
                                         : std::nullopt;
  if (!swept) return mesh_by_insertion(rings, groups, fill, options);
  if (checking(asked.probe)) {
    Probe uncounted{generator_of(asked.probe)};
    if (set_of(*swept) != set_of(mesh_by_insertion(rings, groups, fill, {.delaunay = {.probe = &uncounted}})))
      throw Disagreement("sweeping the rings and inserting their edges give different triangles");
  }
  return std::move(*swept);
}

}  // namespace
}  // namespace detail

PolygonMesh triangulate(const std::vector<Polygon>& polygons, const TriangulateOptions& options) {
  detail::SmallVector<detail::RingGroup, 8> groups;
  for (std::uint32_t i = 0; i < polygons.size(); ++i) {
    groups.push_back({i, false});
    groups.resize(groups.size() + polygons[i].holes.size(), {i, true});
  }
  return detail::mesh_of(detail::list_rings(polygons), groups, Fill::nonzero, options);
}

PolygonMesh triangulate(const std::vector<Ring>& contours, const TriangulateOptions& options) {
  detail::validate({.fill = options.fill});
  return detail::mesh_of(detail::list_rings(contours), std::array{detail::RingGroup{0, false}}, options.fill,
                         options);
}

}  // namespace perturb
