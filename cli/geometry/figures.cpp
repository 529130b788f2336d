#include "geometry/figures.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <ranges>
#include <set>
#include <tuple>

#include <perturb/arcs.hpp>

#include "arcs/boolean.hpp"
#include "common/box_tree.hpp"
#include "common/union_find.hpp"
#include "geometry/extent.hpp"

namespace perturb::cli {
namespace {

using namespace perturb::detail;
using Index = std::uint32_t;
constexpr Index none = 0xffffffff, several = none - 1;

struct Edge {
  Index from, to;
  double bulge;
  std::int64_t votes;  ///< for this direction
  Index block = none;  ///< if it is on a cycle

  Edge reversed() const { return {to, from, 0 - bulge, -votes, block}; }
};

/// Finds what lies on some contours, within a margin.
class Outlines {
 public:
  Outlines(const std::vector<ArcRing>& rings, double margin)
      : margin_(margin),
        arcs_(arcs_of(rings)),
        tree_(arcs_.size(), [&](Index i) { return arcs_[i].box().grown(margin); }) {}

  /// Whether an end of the straight line is on them, or it crosses them. For a crossing, eight chords stand
  /// in for an arc.
  bool meet(const Point& a, const Point& b) const {
    const auto parts = [](const Point& p, const Point& q, const Point& r, const Point& s) {
      return (between(p, q).cross(between(p, r)) > 0) != (between(p, q).cross(between(p, s)) > 0);
    };
    bool found = false;
    tree_.search([&](const Box& box) { return !found && box.meets(Box::around(a, b)); },
                 [&](Index e) {
                   const Arc& arc = arcs_[e];
                   found |= arc.distance(a) <= margin_ || arc.distance(b) <= margin_;
                   for (int i = 0; i < 8 && !found && a != b; ++i) {
                     const Point from = arc.at(i / 8.0), to = i < 7 ? arc.at((i + 1) / 8.0) : arc.to();
                     found = parts(a, b, from, to) && parts(from, to, a, b);
                   }
                 });
    return found;
  }

 private:
  static std::vector<Arc> arcs_of(const std::vector<ArcRing>& rings) {
    std::vector<Arc> arcs;
    for (const ArcRing& ring : rings)
      for_each_edge(ring, [&](const ArcVertex& from, const Point& to) {
        arcs.emplace_back(from.point, to, from.bulge);
      });
    return arcs;
  }

  double margin_;
  std::vector<Arc> arcs_;
  BoxTree tree_;
};

class Graph {
 public:
  Graph(const std::vector<Path>& pieces, double gap, std::size_t limit) : gap_(gap), limit_(limit) {
    add_pieces(pieces);
    // Copies that differ within the gap are joined first, and only then do their ends show as loose.
    merge_copies();
    for (int round = 0; round < 3 && join_loose_nodes(); ++round) merge_copies();
    find_cycles();
    if (!join_dead_ends_to_edges()) return;
    merge_copies();
    find_cycles();
  }

  Figures figures(std::vector<ArcRing> closed) {
    Figures result;
    std::map<Index, std::vector<Index>> blocks;
    for (Index i = 0; i < edges_.size(); ++i) {
      const Edge& e = edges_[i];
      e.block == none ? result.left_open.push_back({{{point(e.from), e.bulge}, {point(e.to)}}})
                      : blocks[e.block].push_back(i);
    }
    const std::vector<int> times = sum_of_cycles();
    for (const auto& [number, block] : blocks) {
      const auto closes = [&](Index e) { return closes_cycle(e); };
      if (std::ranges::count_if(block, closes) == 1) {
        result.contours.push_back(cycle_of(*std::ranges::find_if(block, closes)));
        continue;
      }
      const std::vector<ArcRing> rings = outer_boundary(block, times);
      if (!result.enclosed) result.enclosed = find_enclosed(block, Outlines(rings, arc_accuracy(rings)));
      result.contours.insert(result.contours.end(), rings.begin(), rings.end());
    }
    if (result.left_open.empty()) return result;
    closed.insert(closed.end(), result.contours.begin(), result.contours.end());
    result.broken = find_break(Outlines(closed, gap_), result.left_open.size() > 2 || closed.empty());
    return result;
  }

 private:
  const Point& point(Index v) const { return nodes_[v].point; }
  Arc arc(const Edge& e) const { return {point(e.from), point(e.to), e.bulge}; }

  /// Nodes are numbered by position. An arc that nearly returns to its start is halved.
  void add_pieces(const std::vector<Path>& pieces) {
    std::vector<std::tuple<ArcVertex, Point, bool>> all;
    for (const auto& [vertices, is_arc] : pieces) {
      for (std::size_t i = 1; i < vertices.size(); ++i) {
        const Arc whole(vertices[i - 1].point, vertices[i].point, vertices[i - 1].bulge);
        const Arc half = whole.halves().first;
        const bool returns = whole.chord() <= gap_ && std::abs(whole.bulge()) > 4 && is_finite(half.length());
        all.emplace_back(returns ? ArcVertex{whole.from(), half.bulge()} : vertices[i - 1],
                         returns ? half.to() : whole.to(), is_arc);
        if (returns) all.emplace_back(ArcVertex{half.to(), half.bulge()}, whole.to(), is_arc);
      }
    }
    Ring points;
    for (const auto& [from, to, is_arc] : all) points.insert(points.end(), {from.point, to});
    std::ranges::sort(points);
    points.erase(std::unique(points.begin(), points.end()), points.end());
    for (const Point& p : points) nodes_.push_back({p});
    for (const auto& [from, to, is_arc] : all) {
      const auto node_at = [&, stated = !is_arc](const Point& p) {
        const auto v = static_cast<Index>(std::ranges::lower_bound(points, p) - points.begin());
        nodes_[v].stated |= stated;
        return v;
      };
      // An ARC always runs counterclockwise, so it only breaks ties.
      edges_.push_back({node_at(from.point), node_at(to), from.bulge, is_arc ? 1 : 1 << 24});
    }
  }

  void merge_copies() {
    for (Edge& e : edges_) e = e.from < e.to ? e : e.reversed();
    std::erase_if(edges_, [](const Edge& e) { return e.from == e.to; });
    std::ranges::sort(edges_, {}, [](const Edge& e) { return std::tuple(e.from, e.to, e.bulge); });
    std::size_t kept = 0;
    for (const Edge& e : edges_) {
      Edge& last = edges_[kept > 0 ? kept - 1 : 0];
      // Two arcs on one chord are farthest apart at their middles.
      const double apart = e.bulge - last.bulge;
      if (kept > 0 && last.from == e.from && last.to == e.to && apart <= 1e-3 &&
          !(apart * arc(e).chord() > 2 * gap_)) {
        last.votes += e.votes;
      } else {
        edges_[kept++] = e;
      }
    }
    edges_.resize(kept);
    drop_unused_nodes();
    edges_at_.assign(nodes_.size(), {});
    for (Index e = 0; e < edges_.size(); ++e)
      edges_at_[edges_[e].from].push_back(e), edges_at_[edges_[e].to].push_back(e);
  }

  bool join_loose_nodes() {
    for (Index v = 0; v < nodes_.size(); ++v) nodes_[v].loose = edges_at_[v].size() % 2 != 0;
    if (std::ranges::none_of(nodes_, &Node::loose)) return false;
    const std::vector<std::size_t> leader = close_gaps(nodes_, gap_);
    for (Edge& e : edges_)
      e.from = static_cast<Index>(leader[e.from]), e.to = static_cast<Index>(leader[e.to]);
    return !std::ranges::equal(leader, std::views::iota(std::size_t{0}, leader.size()));
  }

  void drop_unused_nodes() {
    std::vector<Index> number(nodes_.size(), none);
    for (const Edge& e : edges_) number[e.from] = number[e.to] = 0;
    Index count = 0;
    for (Index v = 0; v < nodes_.size(); ++v) {
      if (number[v] != none) nodes_[number[v] = count++] = nodes_[v];
    }
    nodes_.resize(count);
    for (Edge& e : edges_) e.from = number[e.from], e.to = number[e.to];
  }

  Edge leaving(Index v, Index e) const { return edges_[e].from == v ? edges_[e] : edges_[e].reversed(); }

  Index parent(Index v) const { return leaving(v, up_[v]).to; }
  /// Each edge outside the forest closes one cycle.
  bool closes_cycle(Index e) const { return up_[edges_[e].from] != e && up_[edges_[e].to] != e; }

  /// Grows a breadth-first forest, and puts cycles that share an edge in one block.
  void find_cycles() {
    up_.assign(nodes_.size(), none), depth_.assign(nodes_.size(), none), order_.clear();
    for (Index root = 0, i = 0; root < nodes_.size(); ++root) {
      if (depth_[root] == none) depth_[order_.emplace_back(root)] = 0;
      for (; i < order_.size(); ++i) {
        for (const Index e : edges_at_[order_[i]]) {
          const Index v = leaving(order_[i], e).to;
          if (depth_[v] == none) depth_[v] = depth_[order_[i]] + 1, up_[v] = e, order_.push_back(v);
        }
      }
    }
    // A cycle that enters a known block jumps to its highest node, so no edge is walked along twice.
    UnionFind blocks(edges_.size());
    std::vector<Index> highest(edges_.size(), none);
    for (Index e = 0; e < edges_.size(); ++e) {
      if (!closes_cycle(e)) continue;
      std::array<Index, 2> at{edges_[e].from, edges_[e].to};
      std::vector<Index> passed;
      while (at[0] != at[1]) {
        Index& v = at[depth_[at[0]] < depth_[at[1]] ? 1 : 0];
        const Index top = highest[passed.emplace_back(blocks.find(up_[v]))];
        v = top != none ? top : parent(v);
      }
      for (const Index block : passed) blocks.unite(e, block);
      highest[blocks.find(e)] = at[0];
    }
    for (Index e = 0; e < edges_.size(); ++e)
      edges_[e].block = highest[blocks.find(e)] == none ? none : blocks.find(e);
  }

  /// The cycle that an edge closes, in the direction of most of its edges.
  ArcRing cycle_of(Index closing) const {
    std::array<std::vector<Edge>, 2> sides{{{edges_[closing].reversed()}, {}}};
    for (std::array<Index, 2> at{edges_[closing].from, edges_[closing].to}; at[0] != at[1];) {
      const int side = depth_[at[0]] < depth_[at[1]] ? 1 : 0;
      at[side] = sides[side].emplace_back(leaving(at[side], up_[at[side]])).to;
    }
    ArcRing ring;
    std::int64_t votes = 0;
    const auto add = [&](const Edge& e) { ring.push_back({point(e.from), e.bulge}), votes += e.votes; };
    for (auto step = sides[0].rbegin(); step != sides[0].rend(); ++step) add(step->reversed());
    std::ranges::for_each(sides[1], add);
    if (votes < 0) reverse_ring(ring);
    return ring;
  }

  /// How often the cycles run along each edge, less how often against it, if all run counterclockwise. They
  /// are never listed, because in a grid of n edges they have n^1.5 in all.
  std::vector<int> sum_of_cycles() const {
    // The area that a ray from a node of the block sweeps, from the block's highest node to an edge's end.
    std::vector<double> swept(nodes_.size());
    const auto swept_to = [&](Index v, Index block) {
      return up_[v] != none && edges_[up_[v]].block == block ? swept[v] : 0;
    };
    const auto swept_along = [&](const Edge& e) {
      const Vector<double> ray = between(point(edges_[e.block].from), point(e.from));
      return swept_to(e.from, e.block) + ray.cross(between(point(e.from), point(e.to))) / 2 +
             arc(e).area_beside_chord();
    };
    for (const Index v : order_) {
      if (up_[v] != none && edges_[up_[v]].block != none) swept[v] = swept_along(leaving(parent(v), up_[v]));
    }
    std::vector<int> times(edges_.size()), surplus(nodes_.size());
    const auto run = [&](Index e, int count) {
      times[e] = count, surplus[edges_[e].from] -= count, surplus[edges_[e].to] += count;
    };
    // A cycle that crosses itself has a clockwise lobe. Unequal counts make it unlikely to cancel another
    // cycle.
    std::minstd_rand random;  // NOLINT(cert-msc32-c, cert-msc51-cpp): reading must be repeatable.
    for (Index e = 0; e < edges_.size(); ++e) {
      if (!closes_cycle(e)) continue;
      const auto count = static_cast<int>(1 + random() % (1 + (1 << 22) / edges_.size()));
      run(e, swept_along(edges_[e]) < swept_to(edges_[e].to, edges_[e].block) ? -count : count);
    }
    for (auto v = order_.rbegin(); v != order_.rend(); ++v) {
      if (up_[*v] != none) run(up_[*v], edges_[up_[*v]].from == *v ? surplus[*v] : -surplus[*v]);
    }
    return times;
  }

  /// The shells of all that the cycles of a block enclose.
  std::vector<ArcRing> outer_boundary(const std::vector<Index>& block, const std::vector<int>& times) const {
    std::vector<ArcRing> tour(1);  // The steps from one edge to the next count 0 times.
    std::vector<int> counts;
    for (const Index e : block) {
      tour[0].insert(tour[0].end(), {{point(edges_[e].from), edges_[e].bulge}, {point(edges_[e].to)}});
      counts.insert(counts.end(), {times[e], 0});
    }
    std::vector<ArcRing> shells;
    for (ArcPolygon& polygon : unite_counted(tour, std::move(counts), {.max_crossings = limit_}))
      shells.push_back(std::move(polygon.shell));
    return shells;
  }

  std::vector<Index> dead_ends() const {
    std::vector<Index> dead;
    for (Index v = 0; v < nodes_.size(); ++v) {
      if (edges_at_[v].size() == 1) dead.push_back(v);
    }
    return dead;
  }

  /// A dead end within the gap of an edge splits it. But a part that touches two figures is left open, since
  /// a bend line would tie a slot to its outline; and so is one that touches a figure just once.
  bool join_dead_ends_to_edges() {
    const std::vector<Index> dead = dead_ends();
    const BoxTree tree(dead.size(), [&](Index i) { return Box{point(dead[i]), point(dead[i])}; });
    std::vector<bool> is_taken(dead.size());
    std::vector<std::tuple<Index, double, Index>> hits;  // an edge, the share of the way, and a node
    UnionFind parts(nodes_.size());                      // of what is on no cycle
    for (const Edge& e : edges_) {
      if (e.block == none) parts.unite(e.from, e.to);
    }
    for (Index e = 0; e < edges_.size() && !dead.empty(); ++e) {
      const Arc edge = arc(edges_[e]);
      const Box around = edge.box().grown(gap_);
      tree.search([&](const Box& box) { return box.meets(around) && edge.may_pass_near(box, gap_); },
                  [&](Index i) {
                    const double share = edge.share_of(point(dead[i]));
                    if (is_taken[i] || edges_at_[dead[i]][0] == e ||
                        !(share > 0 && share < 1 && edge.distance(point(dead[i])) <= gap_))
                      return;
                    is_taken[i] = true;
                    hits.emplace_back(e, share, dead[i]);
                    if (edges_[e].block == none) parts.unite(edges_[e].from, dead[i]);
                  });
    }
    std::vector<Index> block_of(nodes_.size(), none), contacts(nodes_.size());
    const auto touch = [&](Index v, Index block) {
      Index& known = block_of[parts.find(v)];
      if (block != none) known = known == none || known == block ? block : several, ++contacts[parts.find(v)];
    };
    for (const Edge& e : edges_) touch(e.from, e.block), touch(e.to, e.block);
    for (const auto& [e, share, v] : hits) touch(v, edges_[e].block);
    std::erase_if(hits, [&](const auto& hit) {
      const Index part = parts.find(std::get<2>(hit));
      return block_of[part] == several || contacts[part] == 1;
    });
    std::ranges::sort(hits);
    const std::vector<Edge> whole = edges_;
    for (std::size_t i = 0; i < hits.size(); ++i) {
      const auto [e, share, v] = hits[i];
      const Arc edge = arc(whole[e]);
      if (edge.distance(point(v)) > 1e-12 * edge.chord()) nodes_[v].point = edge.foot_of(point(v));
      const double done = i > 0 && std::get<0>(hits[i - 1]) == e ? std::get<1>(hits[i - 1]) : 0;
      edges_.push_back(
          {std::exchange(edges_[e].from, v), v, edge.bulge_of_share(share - done), whole[e].votes});
      edges_[e].bulge = edge.bulge_of_share(1 - share);
    }
    return !hits.empty();
  }

  /// Joins the nodes off the contour along their edges. A cycle closes there, or where one part reaches a
  /// node on the contour twice.
  std::optional<Point> find_enclosed(const std::vector<Index>& block, const Outlines& contour) const {
    std::vector<Edge> edges;
    for (const Index e : block) edges.push_back(edges_[e]);
    std::map<Index, Index> inner;  // numbers the nodes off the contour
    for (const Edge& e : edges) {
      for (const Index v : {e.from, e.to}) {
        if (!contour.meet(point(v), point(v))) inner.emplace(v, inner.size());
      }
    }
    // Where parts abut, each draws the shared cut in its own direction. No part does so for the rim of a
    // hole.
    const auto is_outer_or_shared = [&](const Edge& e) {
      return e.votes == 0 || (!inner.contains(e.from) && !inner.contains(e.to));
    };
    if (std::ranges::all_of(edges, is_outer_or_shared)) return std::nullopt;
    UnionFind parts(inner.size());
    for (const Edge& e : edges) {
      if (inner.contains(e.from) && inner.contains(e.to) && !parts.unite(inner[e.from], inner[e.to]))
        return point(e.from);
    }
    std::set<std::pair<Index, Index>> ties;
    for (const Edge& e : edges) {
      const Edge tie = inner.contains(e.from) ? e : e.reversed();
      if (inner.contains(tie.from) && !inner.contains(tie.to) &&
          !ties.emplace(parts.find(inner[tie.from]), tie.to).second)
        return point(tie.from);
    }
    return std::nullopt;
  }

  /// A centre line or a bend line is straight, joins others only on a contour, has no end close to another
  /// loose end, and meets a contour. It need not meet one if there are not `enough` lines to enclose
  /// anything. Two that leave a contour the same way may be a tab that lacks its last side.
  std::optional<Figures::Break> find_break(const Outlines& contours, bool enough) const {
    const std::vector<Index> dead = dead_ends();
    const BoxTree tree(dead.size(), [&](Index i) { return Box{point(dead[i]), point(dead[i])}; });
    std::vector<std::pair<double, Index>> nearest(dead.size(), {HUGE_VAL, none});
    for (Index i = 0; i < dead.size(); ++i) {
      const Point& p = point(dead[i]);
      const auto offer = [&](Index j) {
        if (j != i && j < dead.size() &&
            (edges_at_[dead[i]] != edges_at_[dead[j]] || edges_[edges_at_[dead[i]][0]].bulge != 0))
          nearest[i] = std::min(nearest[i], {length(between(p, point(dead[j]))), j});
      };
      offer(i - 1), offer(i + 1);
      tree.search([&](const Box& box) { return box.meets(Box{p, p}.grown(nearest[i].first)); }, offer);
    }
    std::optional<Figures::Break> widest;
    std::vector<Vector<double>> stubs;
    for (const Edge& e : edges_) {
      if (e.block != none) continue;
      const auto is_on = [&](Index v) { return contours.meet(point(v), point(v)); };
      const auto is_corner = [&](Index v) { return edges_at_[v].size() > 1 && !is_on(v); };
      bool is_odd = e.bulge != 0 || is_corner(e.from) || is_corner(e.to) ||
                    (enough && !contours.meet(point(e.from), point(e.to)));
      if (!widest && is_on(e.from) != is_on(e.to)) {
        const Vector<double> way = arc(is_on(e.from) ? e : e.reversed()).heading();
        is_odd |=
            std::ranges::any_of(stubs, [&](const Vector<double>& other) { return way.dot(other) > 0.1; });
        stubs.push_back(way);
      }
      if (is_odd && !widest) widest = {point(e.from), 0};
      for (const Index v : {e.from, e.to}) {
        if (edges_at_[v].size() != 1) continue;
        const auto i = static_cast<Index>(std::ranges::lower_bound(dead, v) - dead.begin());
        const auto [gap, j] = nearest[i];
        if (j != none && nearest[j].second == i && (is_odd || gap < arc(e).length() / 20) &&
            (!widest || gap > widest->gap))
          widest = {point(v), gap};
      }
    }
    return widest;
  }

  double gap_;
  std::size_t limit_;
  std::vector<Node> nodes_;
  std::vector<Edge> edges_;
  std::vector<std::vector<Index>> edges_at_;
  std::vector<Index> up_,
      depth_;                 ///< by node: the edge of the forest towards its root, and how many there are
  std::vector<Index> order_;  ///< the nodes, each after its parent
};

}  // namespace

Figures figures_of(const std::vector<Path>& pieces, const std::vector<ArcRing>& closed, double gap,
                   std::size_t limit) {
  return pieces.empty() ? Figures() : Graph(pieces, gap, limit).figures(closed);
}

}  // namespace perturb::cli
