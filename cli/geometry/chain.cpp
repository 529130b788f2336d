#include "geometry/chain.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <string>
#include <tuple>
#include <utility>

#include <perturb/error.hpp>

#include "arcs/arc.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::between;
using perturb::detail::length;

constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

/// More ends than this near one end means that the gap is not small for this drawing.
constexpr std::ptrdiff_t max_crowd = 1000;

/// A point at which paths end.
struct Node {
  Point point;
  std::size_t parent;   ///< the node that it was moved onto, or itself
  bool loose = false;   ///< an odd number of ends
  bool stated = false;  ///< its coordinates are in the file
};

std::size_t root(std::vector<Node>& nodes, std::size_t node) {
  while (nodes[node].parent != node) node = nodes[node].parent = nodes[nodes[node].parent].parent;
  return node;
}

/// Moves each loose node onto the nearest loose node within the gap, or else the nearest of any kind.
void close_gaps(std::vector<Node>& nodes, double gap) {
  // Vertical strips one gap wide, each sorted by y. A node's neighbours are in its strip and the two beside.
  struct Entry {
    std::size_t strip;
    double y;
    std::size_t node;
    auto operator<=>(const Entry&) const = default;
  };
  std::vector<std::size_t> by_x(nodes.size());
  std::iota(by_x.begin(), by_x.end(), 0);
  std::sort(by_x.begin(), by_x.end(), [&](auto a, auto b) { return nodes[a].point < nodes[b].point; });
  std::vector<Entry> entries;
  std::size_t strips = 0;
  double strip_start = 0;
  for (const std::size_t node : by_x) {
    const auto [x, y] = nodes[node].point;
    if (strips == 0 || x - strip_start > gap) ++strips, strip_start = x;
    entries.push_back({strips, y, node});
  }
  std::sort(entries.begin(), entries.end());

  for (const auto& [strip, y, node] : entries) {
    if (!nodes[node].loose) continue;
    std::tuple<bool, double, std::size_t> best = {true, HUGE_VAL, none};
    for (const std::size_t near : {strip - 1, strip, strip + 1}) {
      const auto first = std::lower_bound(entries.begin(), entries.end(), Entry{near, y - gap, 0});
      const auto last = std::upper_bound(first, entries.end(), Entry{near, y + gap, none});
      if (last - first > max_crowd) {
        throw LimitExceeded("over " + std::to_string(max_crowd) + " ends lie within the gap");
      }
      for (auto other = first; other != last; ++other) {
        const double distance = length(between(nodes[node].point, nodes[other->node].point));
        if (other->node == node || distance > gap) continue;
        best = std::min(best, {!nodes[other->node].loose, distance, other->node});
      }
    }
    if (std::get<2>(best) == none) continue;
    const std::size_t a = root(nodes, node), b = root(nodes, std::get<2>(best));
    if (std::pair(!nodes[a].stated, a) < std::pair(!nodes[b].stated, b)) {
      nodes[b].parent = a;
    } else {
      nodes[a].parent = b;
    }
  }
}

/// Copies of one line or arc share an edge, so that they never close a contour between themselves.
struct Edge {
  const Path* path;
  std::array<std::size_t, 2> ends;
  std::size_t copies = 1;
};

struct Step {
  std::size_t edge, from;
};

class Graph {
 public:
  Graph(const std::vector<Path>& paths, double gap) {
    std::map<Point, std::size_t> node_at;
    const auto add_end = [&](const Path& path, Point point) {
      const auto [entry, is_new] = node_at.try_emplace(point, nodes_.size());
      if (is_new) nodes_.push_back({point, nodes_.size()});
      nodes_[entry->second].loose ^= true;
      nodes_[entry->second].stated |= !path.is_arc;
      return entry->second;
    };
    std::vector<Edge> all;
    all.reserve(paths.size());
    for (const Path& path : paths) {
      all.push_back(
          {&path, {add_end(path, path.vertices.front().point), add_end(path, path.vertices.back().point)}});
    }
    close_gaps(nodes_, gap);

    std::map<std::tuple<std::size_t, std::size_t, double>, std::size_t> single_edges;
    for (Edge& edge : all) {
      const auto [a, b] = edge.ends = {root(nodes_, edge.ends[0]), root(nodes_, edge.ends[1])};
      if (const ArcRing& vertices = edge.path->vertices; vertices.size() == 2) {
        if (a == b) {
          collapsed.push_back(edge.path);
          continue;
        }
        const auto key = a < b ? std::tuple(a, b, vertices[0].bulge) : std::tuple(b, a, -vertices[0].bulge);
        if (const auto [entry, is_new] = single_edges.try_emplace(key, edges_.size()); !is_new) {
          ++edges_[entry->second].copies;
          continue;
        }
      }
      edges_.push_back(edge);
    }
    edges_at_.resize(nodes_.size());
    for (std::size_t edge = edges_.size(); edge-- > 0;) {
      for (const std::size_t node : edges_[edge].ends) edges_at_[node].push_back(edge);
    }
  }

  /// Nodes with three, five or more edges. Which contours they close is a matter of choice.
  std::size_t forks() const {
    return std::count_if(edges_at_.begin(), edges_at_.end(),
                         [](const auto& edges) { return edges.size() > 2 && edges.size() % 2; });
  }

  /// Walks along unused edges. A walk that meets itself gives up that loop as a contour; at a dead end it
  /// steps back and drops the edge. Each step uses up an edge, so the time is linear.
  std::vector<ArcRing> contours() {
    std::vector<ArcRing> result;
    std::vector<std::size_t> index_in_walk(nodes_.size(), none);
    std::vector<Step> walk;
    for (const Edge& start : edges_) {
      for (std::size_t node = start.ends[0];;) {
        const std::size_t edge = take_edge(node, walk.empty() ? none : walk.back().edge);
        if (edge == none && walk.empty()) break;
        if (edge == none) {
          if (left_open == 0) open_end = nodes_[node].point;
          left_open += 1 + std::exchange(edges_[walk.back().edge].copies, 0);
          node = walk.back().from;
          index_in_walk[node] = none;
          walk.pop_back();
          continue;
        }
        index_in_walk[node] = walk.size();
        walk.push_back({edge, node});
        node = edges_[edge].ends[edges_[edge].ends[0] == node];
        if (const std::size_t first = index_in_walk[node]; first != none) {
          std::vector<Step> loop(walk.begin() + static_cast<std::ptrdiff_t>(first), walk.end());
          walk.resize(first);
          for (const Step& step : loop) index_in_walk[step.from] = none;
          result.push_back(contour_of(loop));
        }
      }
    }
    return result;
  }

  /// First those that start at an end or a fork, and then the cycles that are left.
  std::vector<Polyline> trails() {
    std::vector<Polyline> result;
    std::vector<bool> is_joint;
    for (const auto& edges : edges_at_) is_joint.push_back(edges.size() == 2);
    for (Edge& edge : edges_) edge.copies = 1;
    for (const bool cycles : {false, true}) {
      for (std::size_t start = 0; start < nodes_.size(); ++start) {
        for (std::size_t edge = none; is_joint[start] == cycles && (edge = take_edge(start, none)) != none;) {
          ArcRing& vertices = result.emplace_back(Polyline{{}, cycles}).vertices;
          std::size_t node = start;
          for (; edge != none; edge = is_joint[node] ? take_edge(node, none) : none) {
            append({edge, node}, vertices);
            node = edges_[edge].ends[edges_[edge].ends[0] == node];
          }
          if (!cycles) vertices.push_back({nodes_[node].point});
        }
      }
    }
    for (const Path* path : collapsed) result.push_back({path->vertices});
    return result;
  }

  std::vector<const Path*> collapsed;
  std::size_t left_open = 0;
  Point open_end = {};  ///< the first dead end

 private:
  /// Uses up one copy of the earliest edge at the node, other than the one that led there.
  std::size_t take_edge(std::size_t node, std::size_t arrival) {
    std::vector<std::size_t>& edges = edges_at_[node];
    for (std::size_t i = edges.size(); i-- > 0;) {
      const std::size_t edge = edges[i];
      if (edges_[edge].copies == 0) {
        edges.erase(edges.begin() + static_cast<std::ptrdiff_t>(i));
      } else if (edge != arrival) {
        --edges_[edge].copies;
        return edge;
      }
    }
    return none;
  }

  /// All but the last vertex.
  void append(const Step& step, ArcRing& vertices) const {
    ArcRing path = edges_[step.edge].path->vertices;
    if (edges_[step.edge].ends[0] != step.from) reverse(path);
    path[0].point = nodes_[step.from].point;
    vertices.insert(vertices.end(), path.begin(), path.end() - 1);
  }

  ArcRing contour_of(const std::vector<Step>& loop) const {
    ArcRing ring;
    std::ptrdiff_t votes = 0;
    for (const Step& step : loop) {
      const Edge& edge = edges_[step.edge];
      const bool forward = edge.ends[0] == step.from;
      append(step, ring);
      votes += (forward ? 1 : -1) * (edge.path->is_arc ? 1 : 2 * std::ssize(loop));  // arcs only break ties
    }
    if (votes < 0) {
      ring.push_back(ring[0]);
      reverse(ring);
      ring.pop_back();
    }
    return ring;
  }

  static void reverse(ArcRing& path) {
    std::reverse(path.begin(), path.end());
    for (std::size_t i = 0; i + 1 < path.size(); ++i) path[i].bulge = 0 - path[i + 1].bulge;
  }

  std::vector<Node> nodes_;
  std::vector<Edge> edges_;
  std::vector<std::vector<std::size_t>> edges_at_;  // the earliest last
};

}  // namespace

Chained chain(const std::vector<Path>& paths, double gap) {
  Graph graph(paths, gap);
  const std::size_t forks = graph.forks();
  return {graph.contours(), graph.collapsed.size(), graph.left_open, graph.open_end, forks};
}

std::vector<Polyline> trails(const std::vector<Path>& paths, double gap) {
  return Graph(paths, gap).trails();
}

}  // namespace perturb::cli
