// A plane sweep triangulates the hull with the rings' edges in place (Hertel and Mehlhorn), and Lawson's
// flips then make it Delaunay. Below the sweep line, all is triangles except for one *gap* between each two
// neighbouring edges. A gap's floor rises from both sides to its latest vertex, the *tip*, and has no convex
// corner. A new vertex is joined to the tip, and to as much of the floor on either side as it can see.
//
// No test for crossings is needed. If the sweep ends, it has glued counterclockwise triangles into a disc
// whose rim is a convex polygon. Such a disc covers each point once, so the rings, which are among its edges,
// do not meet.
#include "delaunay/monotone.hpp"

#include <algorithm>
#include <numeric>

#include "arrangement/rule.hpp"
#include "arrangement/status_line.hpp"
#include "common/input.hpp"
#include "common/radix_sort.hpp"
#include "delaunay/mesh.hpp"

namespace perturb::detail {
namespace {

class MonotoneMesher {
 public:
  MonotoneMesher(PolygonMesh& mesh, std::span<const Ring* const> rings, std::span<const RingGroup> groups,
                 Fill fill, const DelaunayOptions& options)
      : mesh_(mesh),
        rings_(rings),
        groups_(groups),
        rule_{.fill = fill},
        progress_(options.progress),
        probe_(options.probe) {}

  bool run() {
    if (!link_rings() || !sort_vertices() || !sweep() || !flip_to_delaunay()) return false;
    write_triangles();
    write_hull();
    return true;
  }

 private:
  /// An edge of a ring is numbered like the vertex that it leaves.
  struct Vertex {
    Index previous, next, ring;
    Index slot;  ///< of its edge, once the sweep has reached that
  };
  /// A vertex of a floor, with the edge to it from the tip's side. Step 0 ends every floor.
  struct Step {
    Index vertex, edge, below;
  };
  /// An edge on the sweep line, and the gap to its right.
  struct Gap {
    Index low, high;
    Index tip, left, right;
    Index face;
  };
  /// What lies inside one ring and outside the rings within it. Face 0 is outside all, and ring r has r + 1.
  struct Face {
    Index around, label;
    int winding;
  };

  PERTURB_INLINE int turn(Index a, Index b, Index c) const {
    return decide_at(Ties::keep, probe_, points_, orient2d, a, b, c);
  }
  Index outside() const { return static_cast<Index>(groups_.size()); }

  /// Passes over a point that repeats the one before it, or the first of its ring at the end.
  bool link_rings() {
    std::size_t count = 0;
    for (const Ring* ring : rings_) count += ring->size();
    if (count == 0 || count > max_delaunay_points / 2) return false;
    ConstrainedTriangulation& whole = mesh_.whole;
    mesh_.points.reserve(count);
    for (const Ring* ring : rings_) mesh_.points.insert(mesh_.points.end(), ring->begin(), ring->end());
    points_ = mesh_.points.data();
    whole.vertex_of.resize(count);
    whole.path_vertices.resize(2 * count);
    whole.path_starts.resize(count + 1);
    vertices_.resize_for_overwrite(count);
    order_.resize_for_overwrite(count);
    Index kept = 0, *path = whole.path_vertices.data();
    for (Index r = 0, first = 0; r < rings_.size(); first += static_cast<Index>(rings_[r++]->size())) {
      const Index end = first + static_cast<Index>(rings_[r]->size()), kept_before = kept;
      Index open_end = end, last = first;
      while (open_end > first + 1 && points_[open_end - 1] == points_[first]) --open_end;
      for (Index i = first; i < end; ++i) {
        require_finite(i, points_[i]);
        box_.add(points_[i]);
        if (i == first || (i < open_end && points_[i] != points_[last])) {
          vertices_[last].next = i;
          vertices_[i] = {std::exchange(last, i), first, r, no_index};
          order_[kept++] = i;
        }
        whole.vertex_of[i] = i < open_end ? last : first;
      }
      if (kept < kept_before + 3) return false;
      vertices_[first].previous = last;
      for (Index i = first; i < end; ++i) {
        path[0] = whole.vertex_of[i], path[1] = whole.vertex_of[i + 1 < end ? i + 1 : first];
        path += path[0] == path[1] ? 1 : 2;
        whole.path_starts[i + 1] = path - whole.path_vertices.data();
      }
    }
    whole.path_vertices.resize(whole.path_starts.back());
    order_.resize_for_overwrite(kept);
    return true;
  }

  /// Along the longer side of the box, which keeps the gaps narrow. Fails if two vertices coincide.
  bool sort_vertices() {
    const int axis = box_.high[0] - box_.low[0] > box_.high[1] - box_.low[1] ? 0 : 1;
    const Quantizer level(box_, axis, 0xffffffff);
    for (std::uint64_t& item : order_) item = keyed(level(points_[item][axis]), index_of(item));
    sort_keyed(order_);
    const auto place = [&](std::uint64_t item) {
      return std::pair(points_[index_of(item)][axis], points_[index_of(item)][1 - axis]);
    };
    bool are_distinct = true;
    for_each_tie(order_, [&](std::span<std::uint64_t> tie) {
      if (!are_distinct) return;
      std::ranges::sort(tie, {}, place);
      are_distinct = std::ranges::adjacent_find(tie, {}, place) == tie.end();
    });
    return are_distinct;
  }

  /// Each vertex but the first adds two steps, and each triangle uses one up. A new edge comes with each
  /// triangle, and with each gap that a vertex joins, of which there are two for each vertex.
  bool sweep() {
    const std::size_t count = order_.size();
    corners_.resize_for_overwrite(8 * count);
    twins_.resize_for_overwrite(8 * count);
    steps_.resize_for_overwrite(2 * count);
    attached_.resize_for_overwrite(vertices_.size() + 4 * count);
    edges_ = vertices_.size();
    corners_[0] = 0;
    std::fill_n(attached_.begin(), edges_, 0);
    corners_[3] = no_index;
    faces_.assign(rings_.size() + 1, {no_index, outside(), 0});
    gaps_.push_back({0, 0, no_index, 0, 0, 0});
    return std::ranges::all_of(order_, [&](std::uint64_t item) {
      const Index p = index_of(item), arriving = vertices_[vertices_[p].previous].slot,
                  leaving = vertices_[p].slot;
      if ((arriving == no_index) != (leaving == no_index)) [[likely]]
        return pass(p, leaving == no_index);
      return arriving == no_index ? open_gap(p) : close_gap(p, arriving, leaving);
    });
  }

  /// One edge ends at p, and the other starts there.
  PERTURB_INLINE bool pass(Index p, bool ring_rises) {
    const Index previous = vertices_[p].previous, ending = ring_rises ? previous : p;
    const Index slot = vertices_[ring_rises ? p : previous].slot = vertices_[ending].slot;
    gaps_[slot].low = p;
    gaps_[slot].high = ring_rises ? vertices_[p].next : previous;
    return join<false, true>(gaps_[line_.previous(slot)], p, no_index, ending) &&
           join<true, false>(gaps_[slot], p, ending, no_index);
  }

  /// Both edges start at p, and split the gap that it is in.
  bool open_gap(Index p) {
    const auto [before, is_on_edge] =
        line_.search([&](Index slot) { return turn(gaps_[slot].high, gaps_[slot].low, p); }, no_index);
    const auto [previous, next, ring, unused] = vertices_[p];
    const int sense = turn(previous, p, next);
    if (is_on_edge || sense == 0) return false;
    if (gaps_[before].tip != no_index) join<false, false>(gaps_[before], p, no_index, no_index);
    const Index face = gaps_[before].face;
    if (faces_[ring + 1].around == no_index && !nest(ring, face, sense)) return false;
    const Index left = line_.insert_after(before), right = line_.insert_after(left);
    gaps_.resize_for_overwrite(line_.capacity());
    const bool descends_on_left = sense > 0;
    vertices_[previous].slot = descends_on_left ? left : right;
    vertices_[p].slot = descends_on_left ? right : left;
    gaps_[before].tip = p;
    gaps_[left] = {
        p, descends_on_left ? previous : next, p, 0, 0, face == ring + 1 ? faces_[face].around : ring + 1};
    gaps_[right] = {p, descends_on_left ? next : previous, p, 0, std::exchange(gaps_[before].right, 0), face};
    return true;
  }

  /// Both edges end at p. The gap between them is filled, and those beside them become one.
  bool close_gap(Index p, Index arriving, Index leaving) {
    const bool arrives_on_left = line_.next(arriving) == leaving;
    const Index left = arrives_on_left ? arriving : leaving, right = arriving ^ leaving ^ left;
    const Index left_edge = arrives_on_left ? vertices_[p].previous : p,
                right_edge = vertices_[p].previous ^ p ^ left_edge;
    Gap& merged = gaps_[line_.previous(left)];
    if (line_.next(left) != right || !join<false, true>(merged, p, no_index, left_edge) ||
        !join<true, true>(gaps_[left], p, left_edge, right_edge) ||
        !join<true, false>(gaps_[right], p, right_edge, no_index))
      return false;
    merged.right = gaps_[right].right;
    line_.erase(left), line_.erase(right);
    return true;
  }

  /// Labels the face of a ring that turns with `sense` at its first vertex. A shell must lie in no polygon,
  /// and a hole directly in its shell.
  bool nest(Index ring, Index around, int sense) {
    Face& face = faces_[ring + 1];
    face = {around, outside(), faces_[around].winding + sense};
    const auto [polygon, is_hole] = groups_[groups_.size() == 1 ? 0 : ring];
    if (groups_.size() == 1 ? rule_.covers(face.winding) : !is_hole) face.label = polygon;
    return groups_.size() == 1 || faces_[around].label == (is_hole ? polygon : outside());
  }

  /// Makes p the tip of a gap. A side is *closed* if the edge that bounds it ends at p, and p must then see
  /// all of the floor on that side.
  template <bool LeftClosed, bool RightClosed>
  PERTURB_INLINE bool join(Gap& gap, Index p, Index left_edge, Index right_edge) {
    const Index spoke = LeftClosed && gap.left == 0     ? left_edge
                        : RightClosed && gap.right == 0 ? right_edge
                                                        : new_edge();
    if (!fan<true, LeftClosed>(gap, p, spoke, left_edge) ||
        !fan<false, RightClosed>(gap, p, spoke, right_edge))
      return false;
    gap.tip = p;
    return true;
  }

  /// Adds the triangles between p and one side of a floor, starting from the `spoke` between p and the tip.
  template <bool Left, bool Closed>
  PERTURB_INLINE bool fan(Gap& gap, Index p, Index spoke, Index closing) {
    Index& floor = Left ? gap.left : gap.right;
    Index near = gap.tip, step = floor;
    while (step != 0) {
      const auto [far, base, below] = steps_[step];
      const Index a = Left ? far : near, b = Left ? near : far;
      if (turn(a, b, p) <= 0) break;
      const std::size_t t = std::exchange(made_, made_ + 4);
      corners_[t] = p, corners_[t + 1] = a, corners_[t + 2] = b, corners_[t + 3] = gap.face;
      attach(base, t);
      attach(spoke, t + (Left ? 1 : 2));
      spoke = Closed && below == 0 ? closing : new_edge();
      attach(spoke, t + (Left ? 2 : 1));
      near = far, step = below;
    }
    if (Closed) return floor = 0, step == 0;
    floor = static_cast<Index>(taken_);
    steps_[taken_++] = {near, spoke, step};
    return true;
  }

  Index new_edge() { return attached_[edges_] = 0, static_cast<Index>(edges_++); }
  void attach(Index to_edge, std::size_t e) {
    link(e, std::exchange(attached_[to_edge], static_cast<Index>(e)));
  }
  void link(std::size_t e, std::size_t f) {
    twins_[e] = static_cast<Index>(f), twins_[f] = static_cast<Index>(e);
  }

  /// Takes the triangles in the order in which they were made, each as if its corner 0 had just been
  /// inserted. Some curves need quadratically many flips, so it gives up when they come too fast.
  bool flip_to_delaunay() {
    SmallVector<Index, 128> suspects(made_ / 4);
    std::int64_t budget = 256 + static_cast<std::int64_t>(made_ / 16);
    for (std::size_t latest = 4; latest < made_; latest += 4, budget += 4) {
      if (budget < 0) return false;
      if (latest % (1 << 17) == 0 && progress_)
        progress_(static_cast<double>(latest) / static_cast<double>(made_));
      const Index p = corners_[latest], face = corners_[latest + 3];
      Index* pending = suspects.begin();
      for (std::size_t t = latest;;) {
        const std::size_t opposite = twins_[t], u = opposite & ~std::size_t{3};
        const Index q = corners_[opposite], b = corners_[t + 2];
        if (u < latest && corners_[u + 3] == face &&
            decide_at(Ties::perturb, probe_, points_, incircle, corners_[t + 1], q, b, p) > 0) {
          const Index beyond_a = twins_[u + after(opposite % 4)], beyond_b = twins_[u + before(opposite % 4)];
          corners_[t + 2] = q;
          corners_[u] = p, corners_[u + 1] = q, corners_[u + 2] = b;
          link(u + 1, twins_[t + 1]), link(t + 1, u + 2);
          link(t, beyond_a), link(u, beyond_b);
          *pending++ = static_cast<Index>(u);
          --budget;
        } else if (pending == suspects.begin()) {
          break;
        } else {
          t = *--pending;
        }
      }
    }
    return true;
  }

  /// In the order of their labels.
  void write_triangles() {
    SmallVector<Index, 8> starts(outside() + std::size_t{2}, 0);
    for (std::size_t t = 4; t < made_; t += 4) ++starts[faces_[corners_[t + 3]].label + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    mesh_.polygon_of.reserve(starts[outside()]);
    for (Index polygon = 0; polygon < outside(); ++polygon)
      mesh_.polygon_of.resize(starts[polygon + 1], polygon);
    // Each face gives way to its triangle's place in the result. Triangle 0 keeps `Triangulation::none`.
    for (std::size_t t = 4; t < made_; t += 4) corners_[t + 3] = starts[faces_[corners_[t + 3]].label]++;
    Triangulation& whole = mesh_.whole;
    whole.triangles.resize(made_ / 4 - 1), whole.neighbors.resize(made_ / 4 - 1);
    for (std::size_t t = 4; t < made_; t += 4) {
      const Index place = corners_[t + 3];
      for (std::size_t k = 0; k < 3; ++k)
        whole.triangles[place][k] = corners_[t + k], whole.neighbors[place][k] = corners_[twins_[t + k] | 3];
    }
    mesh_.triangles.assign(whole.triangles.begin(), whole.triangles.begin() + std::ssize(mesh_.polygon_of));
  }

  /// It is the floor of the last gap. Both sides of that end at the lowest vertex.
  void write_hull() {
    std::vector<Index>& hull = mesh_.whole.hull;
    hull.resize(2 * order_.size() - 1 - made_ / 4);
    auto forward = hull.begin(), backward = hull.end();
    *forward++ = gaps_[0].tip;
    for (Index step = gaps_[0].left; step != 0; step = steps_[step].below) *forward++ = steps_[step].vertex;
    for (Index step = gaps_[0].right; step != 0; step = steps_[step].below) *--backward = steps_[step].vertex;
    std::ranges::rotate(hull, std::ranges::min_element(hull));
  }

  PolygonMesh& mesh_;
  std::span<const Ring* const> rings_;
  std::span<const RingGroup> groups_;
  Rule rule_;
  const std::function<void(double)>& progress_;
  Probe* probe_;
  const Point* points_ = nullptr;
  Box box_;
  std::size_t made_ = 4, taken_ = 1, edges_ = 0;  ///< the next triangle, step and edge
  StatusLine line_;
  SmallVector<Gap, 16> gaps_;  ///< by slot
  SmallVector<Face, 8> faces_;
  SmallVector<Vertex, 64> vertices_;
  SmallVector<std::uint64_t, 64> order_;
  SmallVector<Step, 128> steps_;
  /// A triangle is a multiple t of 4. Its corners are at t, t + 1 and t + 2, and its face is at t + 3. The
  /// half-edges opposite its corners have their places, as in mesh.hpp. Triangle 0 stands for those that are
  /// not made yet, and for the outside of the hull.
  SmallVector<Index, 512> corners_, twins_;
  SmallVector<Index, 320> attached_;  ///< by edge: the half-edge on it that came last, or 0
};

}  // namespace

std::optional<PolygonMesh> mesh_by_sweep(std::span<const Ring* const> rings,
                                         std::span<const RingGroup> groups, Fill fill,
                                         const DelaunayOptions& options) {
  std::optional<PolygonMesh> mesh(std::in_place);
  if (!MonotoneMesher(*mesh, rings, groups, fill, options).run()) mesh.reset();
  return mesh;
}

}  // namespace perturb::detail
