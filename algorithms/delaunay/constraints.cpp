// Puts edges that do not cross into a Delaunay mesh. The triangles that one cuts leave a *cavity* on each
// side of it. Each vertex of a cavity sees the edge, so every convex one is an ear (Toussaint and Avis). Ears
// are clipped, and Lawson's flips then make the cavity Delaunay.
#include <algorithm>
#include <numeric>
#include <ranges>

#include "arrangement/rule.hpp"
#include "common/input.hpp"
#include "common/radix_sort.hpp"
#include "delaunay/crossings.hpp"
#include "delaunay/mesh.hpp"

namespace perturb::detail {
namespace {

struct EdgesCross : Disagreement {
  EdgesCross() : Disagreement("rounded edges still cross; please report this input") {}
};

class Constrainer {
 public:
  explicit Constrainer(Mesh& mesh) : mesh_(mesh), vertices_(mesh.vertices), leaving_(vertices_.size()) {
    mesh.marks.reserve(4 * mesh.corners.capacity());
    mesh.marks.resize(4 * mesh.corners.size());
    for (Index t = 0; t < mesh.corners.size(); ++t) note_corners(t);
    if (!mesh.corners.empty()) return;
    line_.resize(vertices_.size());
    std::iota(line_.begin(), line_.end(), 0U);
    std::ranges::sort(line_, {}, [&](Index v) { return std::pair(vertices_.point(v), v); });
    for (Index place = 0; place < line_.size(); ++place) leaving_[line_[place]] = place;
  }

  /// Constrains the segment from the last vertex of `path` to `goal`, and appends the vertices along it.
  void extend(std::vector<Index>& path, Index goal) {
    for (ahead_.assign(1, goal); !ahead_.empty();) {
      const Index a = path.back(), b = ahead_.back();
      if (a == b) {
        ahead_.pop_back();
      } else if (!line_.empty()) {
        path.push_back(line_[leaving_[a] < leaving_[b] ? leaving_[a] + 1 : leaving_[a] - 1]);
      } else if (const auto [from, reached] = step(a, b); from == a || reached == a) {
        path.push_back(from == a ? reached : b);
      } else {
        ahead_.push_back(reached);
      }
    }
  }

 private:
  enum Mark : std::uint8_t { kept = 1, on_rim = 2 };

  /// A corner of a cavity, and the half-edge that its next side replaces.
  struct Corner {
    Index vertex, side;
    Index previous = 0, next = 0;
  };

  void note_corners(Index t) {
    for (Index k = 0; k < 3; ++k) {
      if (mesh_.corners[t][k] != Mesh::infinity) leaving_[mesh_.corners[t][k]] = edge(t, before(k));
    }
  }

  Index keep(Index e) {
    mesh_.marks[e] = mesh_.marks[mesh_.twin(e)] = kept;
    return mesh_.to(e);
  }

  /// Constrains the segment ab from one end as far as the next vertex on it, and returns that part's ends. It
  /// starts from the end with fewer edges, so that a vertex of high degree costs little.
  std::pair<Index, Index> step(Index a, Index b) {
    for (Index e = leaving_[a], f = leaving_[b];;) {
      if (mesh_.to(e) == b) return {a, keep(e)};
      if (mesh_.to(f) == a) return {b, keep(f)};
      if ((e = mesh_.rotated(e)) == leaving_[a]) return {a, head(a, b)};
      if ((f = mesh_.rotated(f)) == leaving_[b]) return {b, head(b, a)};
    }
  }

  Index head(Index a, Index b) {
    for (Index e = leaving_[a];; e = mesh_.rotated(e)) {
      if (mesh_.is_ghost(e / 4)) continue;
      const int first = vertices_.turn(a, b, mesh_.to(e));
      const int second = first > 0 ? -1 : vertices_.turn(a, b, mesh_.apex(e));
      if (second < 0 || first == second) continue;
      return first == 0 ? keep(e) : second == 0 ? keep(mesh_.rotated(e)) : cut(e, b);
    }
  }

  /// Retriangulates along the segment from the start of `first` to b. Returns the first vertex met on it.
  Index cut(Index first, Index b) {
    const Index a = mesh_.from(first);
    right_.assign(1, {a, first});
    left_.assign(1, {mesh_.apex(first), previous_edge(first)});
    removed_.assign(1, first / 4);
    Index e = next_edge(first), reached = 0;
    for (int turn = 1; turn != 0;) {
      if (mesh_.marks[e] != 0) throw EdgesCross();
      e = mesh_.twin(e);
      removed_.push_back(e / 4);
      reached = mesh_.apex(e);
      turn = vertices_.turn(a, b, reached);
      if (turn <= 0) right_.push_back({mesh_.to(e), next_edge(e)});
      if (turn >= 0) left_.push_back({reached, previous_edge(e)});
      e = turn > 0 ? next_edge(e) : previous_edge(e);
    }
    right_.push_back({reached, no_index});
    std::ranges::reverse(left_);
    left_.push_back({a, no_index});

    // A side may have removed triangles on both sides, so these are linked like any others until the end.
    added_.clear();
    const Index base = fill(left_);
    mesh_.link(base, fill(right_));
    keep(base);
    flip_to_delaunay();
    for (const Index t : added_) {
      note_corners(t);
      for (Index k = 0; k < 3; ++k) mesh_.marks[edge(t, k)] &= kept;
    }
    for (const Index t : removed_) mesh_.corners[t].fill(Mesh::infinity);
    spare_.insert(spare_.end(), removed_.begin(), removed_.end());
    return reached;
  }

  /// Triangulates a counterclockwise cavity, and returns the half-edge from its last corner to its first.
  Index fill(std::vector<Corner>& cavity) {
    const auto last = static_cast<Index>(cavity.size() - 1);
    ears_.clear();
    for (Index i = 0; i <= last; ++i) {
      cavity[i].previous = i - 1, cavity[i].next = i + 1;
      if (i < last) mesh_.marks[cavity[i].side] |= on_rim;
      if (i > 0 && i < last) ears_.push_back(i);
    }
    for (std::size_t turn = 0; cavity[0].next != last; ++turn) {
      Corner& ear = cavity[ears_.at(turn)];
      if (ear.side == no_index || ear.previous == no_index || !is_good_ear(cavity, ear)) continue;
      Corner &p = cavity[ear.previous], &r = cavity[ear.next];
      const Index t = add_triangle({p.vertex, ear.vertex, r.vertex});
      take_over(p.side, edge(t, 2));
      take_over(ear.side, edge(t, 0));
      p.side = edge(t, 1), ear.side = no_index;
      p.next = ear.next, r.previous = ear.previous;
      for (const Index near : {ear.previous, ear.next, p.previous, r.next}) {
        if (near <= last) ears_.push_back(near);
      }
    }
    return cavity[0].side;
  }

  /// Whether the corner is convex, and its circle holds neither next corner but one. A Delaunay ear passes,
  /// so there always is a good one, and few flips are left to do.
  bool is_good_ear(const std::vector<Corner>& cavity, const Corner& ear) const {
    const Corner &p = cavity[ear.previous], &r = cavity[ear.next];
    const auto is_spoilt_by = [&](Index other) {
      return other < cavity.size() && vertices_.turn(p.vertex, r.vertex, cavity[other].vertex) > 0 &&
             vertices_.in_circle(p.vertex, ear.vertex, r.vertex, cavity[other].vertex);
    };
    return vertices_.turn(p.vertex, ear.vertex, r.vertex) > 0 && !is_spoilt_by(p.previous) &&
           !is_spoilt_by(r.next);
  }

  Index add_triangle(const std::array<Index, 3>& corners) {
    if (spare_.empty()) {
      spare_.push_back(static_cast<Index>(mesh_.corners.size()));
      require_countable(mesh_.corners.size());
      mesh_.corners.emplace_back(), mesh_.twins.emplace_back();
      mesh_.marks.resize(4 * mesh_.corners.size());
    }
    const Index t = added_.emplace_back(spare_.back());
    spare_.pop_back();
    mesh_.corners[t] = corners;
    std::fill_n(&mesh_.marks[edge(t, 0)], 3, 0);
    return t;
  }

  /// Gives the new half-edge e a side of the cavity. On the rim, e replaces that side; the side of an earlier
  /// ear becomes its twin.
  void take_over(Index side, Index e) {
    mesh_.marks[e] = mesh_.marks[side];
    mesh_.link(e, mesh_.marks[side] != 0 ? mesh_.twin(side) : side);
    if (mesh_.marks[side] == 0) suspects_.push_back(e);
  }

  void flip_to_delaunay() {
    while (!suspects_.empty()) {
      const Index e = suspects_.back(), f = mesh_.twin(e);
      suspects_.pop_back();
      if (mesh_.marks[e] != 0 ||
          !vertices_.in_circle(mesh_.from(e), mesh_.to(e), mesh_.apex(e), mesh_.apex(f)))
        continue;
      mesh_.flip(e);
      suspects_.insert(suspects_.end(), {e, f, previous_edge(e), previous_edge(f)});
    }
  }

  Mesh& mesh_;
  const Vertices& vertices_;
  /// By vertex: a half-edge that starts there or, if there are no triangles, its place in `line_`.
  std::vector<Index> leaving_;
  std::vector<Index> line_, ahead_, ears_, suspects_;
  std::vector<Index> removed_, added_, spare_;  ///< triangles
  std::vector<Corner> left_, right_;
};

/// Inserts the edges in the order of their vertices. That is random by rounds, which keeps each of many
/// parallel edges from cutting all the triangles that the last one made.
void keep_edges(Mesh& mesh, std::span<const MeshEdge> edges, const std::vector<Crossings::Stop>& stops,
                const DelaunayOptions& options, ConstrainedTriangulation& result) {
  std::vector<Index> vertex_of_id(result.vertex_of.size()), paths;
  for (Index v = 0; v < mesh.vertices.size(); ++v) vertex_of_id[mesh.vertices.id(v)] = v;
  const auto vertex = [&](Index id) { return vertex_of_id[result.vertex_of[id]]; };
  std::vector<std::uint64_t> items(edges.size());
  for (Index e = 0; e < edges.size(); ++e) items[e] = keyed(vertex(edges[e][0]) + vertex(edges[e][1]), e);
  sort_keyed(items);
  const auto order = items | std::views::transform(index_of);
  std::vector<std::size_t>& starts = result.path_starts;
  starts.resize(edges.size() + 1);
  Constrainer constrainer(mesh);
  for (std::size_t done = 0; const Index e : order) {
    if (++done % 65536 == 0 && options.progress) options.progress(1);
    const std::size_t start = paths.size();
    paths.push_back(vertex(edges[e][0]));
    for (const auto& stop : std::ranges::equal_range(stops, e, {}, &Crossings::Stop::edge))
      constrainer.extend(paths, vertex(stop.id));
    constrainer.extend(paths, vertex(edges[e][1]));
    starts[e + 1] = paths.size() - start;
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  result.path_vertices.resize(paths.size());
  for (auto v = paths.begin(); const Index e : order) {
    for (std::size_t i = starts[e]; i < starts[e + 1]; ++i) result.path_vertices[i] = mesh.vertices.id(*v++);
  }
}

Vertices vertices_of(std::span<const Point> points, Crossings& crossings, const DelaunayOptions& options,
                     std::vector<Index>& vertex_of) {
  if (crossings.points.empty()) return {points, options, vertex_of};
  std::vector<Point> all(points.size() + crossings.points.size());
  std::ranges::copy(crossings.points, std::ranges::copy(points, all.begin()).out);
  require_triangulable(all);
  return {all, options, vertex_of, std::move(crossings.sources)};
}

}  // namespace

ConstrainedTriangulation constrained_delaunay(std::span<const Point> points, std::span<const MeshEdge> edges,
                                              const DelaunayOptions& options,
                                              std::vector<std::uint8_t>* on_path) {
  const DefaultFloatingPoint mode;
  require_triangulable(points);
  require_countable(edges.size());
  for (std::size_t e = 0; e < edges.size(); ++e) {
    if (const Index id = std::ranges::max(edges[e]); id >= points.size()) {
      throw InvalidInput("edge " + std::to_string(e) + " names point " + std::to_string(id) +
                         ", but there are " + std::to_string(points.size()) + ", counted from 0");
    }
  }
  const auto build = [&](Crossings crossings) {
    ConstrainedTriangulation result;
    const Vertices vertices = vertices_of(points, crossings, options, result.vertex_of);
    Mesh mesh(vertices, options, result, vertices.size() / 8);
    keep_edges(mesh, edges, crossings.stops, options, result);
    mesh.finish();
    result.vertex_of.resize(points.size());
    result.crossings = std::move(crossings.points);
    if (on_path != nullptr) *on_path = std::move(mesh.marks);
    return result;
  };
  // Many edges suggest outlines, which seldom cross. Seeking crossings first would cost half a mesh.
  try {
    if (2 * edges.size() > points.size()) return build({});
  } catch (const EdgesCross&) {
    reach(options.probe, "edges cross");
  }
  return build(find_crossings(points, edges, options));
}

}  // namespace perturb::detail
