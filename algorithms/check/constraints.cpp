// The laws of constraints.hpp. The paths are checked first, each by itself. That they are edges of one valid
// mesh then proves that they neither cross nor pass over a vertex.
#include <algorithm>

#include "check/delaunay.hpp"
#include "check/frame.hpp"
#include "check/lines.hpp"

namespace perturb::detail::check {
namespace {

using Path = std::span<const Index>;

int exact_turn(const Point& a, const Point& b, const Point& c) {
  return exact_sign(orient2d, Site<2>{0, a}, Site<2>{1, b}, Site<2>{2, c});
}

MeshEdge rising(Index a, Index b) { return {std::min(a, b), std::max(a, b)}; }

/// The input and the result, as the checks of the clean and the perturbed answer both need them.
struct Drawing {
  Fault fault(std::size_t edge, const std::string& what) const {
    return {"the path of edge " + std::to_string(edge) + ' ' + what,
            {points[edges[edge][0]], points[edges[edge][1]]}};
  }

  std::size_t given;
  Ring points;  ///< the given ones, and then the crossings
  std::span<const MeshEdge> edges;
  const ConstrainedTriangulation& result;
};

/// The rounded points where edges cross, sorted and without repeats.
Ring rounded_crossings(const Drawing& drawing) {
  Ring ends, crossings;
  for (const auto& [a, b] : drawing.edges) ends.insert(ends.end(), {drawing.points[a], drawing.points[b]});
  Lines lines({&ends});
  Sweep(lines).run(lines.loose_segments(), [&](const Event& event) {
    if (!lines.is_vertex(event.point)) crossings.push_back(lines.rounded(event.point));
    return Then::go_on;
  });
  std::ranges::sort(crossings);
  crossings.erase(std::unique(crossings.begin(), crossings.end()), crossings.end());
  return crossings;
}

/// Law 4. A monotone path has a vertex on its right if it enters the open quadrant that spreads from there to
/// the left. Coordinates are mirrored so that the edge rises to the right.
bool changes_a_side(const Drawing& drawing, const KdTree& tree, Path path) {
  const Point &start = drawing.points[path.front()], &end = drawing.points[path.back()];
  const Point mirror{start[0] <= end[0] ? 1.0 : -1.0, start[1] <= end[1] ? 1.0 : -1.0};
  const auto seen = [&](const Point& z) { return Point{mirror[0] * z[0], mirror[1] * z[1]}; };
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Point p = seen(drawing.points[path[i - 1]]), q = seen(drawing.points[path[i]]);
    // Whether a box may hold such a vertex, given its top left corner and its bottom right one.
    const auto is_wrong = [&, a = seen(start), b = seen(end)](const Point& left, const Point& right) {
      return (right[0] > p[0] && right[1] < q[1] && exact_turn(a, b, left) >= 0 &&
              exact_turn(p, q, right) < 0) ||
             (left[0] < q[0] && left[1] > p[1] && exact_turn(a, b, right) <= 0 && exact_turn(p, q, left) > 0);
    };
    const auto may_be_wrong = [&](const Estimate& box) {
      const Point u = seen({box.x.lower(), box.y.lower()}), v = seen({box.x.upper(), box.y.upper()});
      return !all_finite(u) || !all_finite(v) ||
             is_wrong({std::min(u[0], v[0]), std::max(u[1], v[1])},
                      {std::max(u[0], v[0]), std::min(u[1], v[1])});
    };
    if (tree.any(may_be_wrong,
                 [&](Index v) { return is_wrong(seen(drawing.points[v]), seen(drawing.points[v])); }))
      return true;
  }
  return false;
}

/// Whether the line ab meets the box of half a unit in the last place around p.
bool is_near(const Point& a, const Point& b, const Point& p) {
  const auto reach = [&](int axis) {
    const auto [low, high] = std::minmax(a[1 - axis], b[1 - axis]);
    return (Exact(high) - Exact(low)) * Exact(last_place(std::max(std::abs(a[axis]), std::abs(b[axis]))));
  };
  const Exact offset = 2 * evaluate<Exact>(orient2d, Site<2>{0, a}, Site<2>{1, b}, Site<2>{2, p});
  return (reach(0) + reach(1) - offset.sign() * offset).sign() >= 0;
}

Verdict check_clean_paths(const Drawing& drawing) {
  const Ring& points = drawing.points;
  const Ring crossings = rounded_crossings(drawing);
  std::vector<bool> is_vertex(crossings.size());
  for (std::size_t v = 0; v < points.size(); ++v) {
    const auto found = std::ranges::lower_bound(crossings, points[v]);
    if (found != crossings.end() && *found == points[v]) {
      is_vertex[found - crossings.begin()] = true;
    } else if (v >= drawing.given) {
      return fault_at("a new vertex is no rounded crossing", points[v]);
    }
  }
  if (const auto lost = std::ranges::find(is_vertex, false); lost != is_vertex.end())
    return fault_at("there is no vertex for the crossing", crossings[lost - is_vertex.begin()]);

  std::optional<KdTree> tree;
  for (std::size_t e = 0; e < drawing.edges.size(); ++e) {
    const Path path = drawing.result.path(e);
    const Point &a = points[path.front()], &b = points[path.back()];
    bool is_bent = false, has_crossing = false;
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Point &p = points[path[i - 1]], &q = points[path[i]];
      const auto turns_back = [&](int c) {
        return p[c] != q[c] && (a[c] == b[c] || (p[c] < q[c]) != (a[c] < b[c]));
      };
      if (p == q || turns_back(0) || turns_back(1)) return drawing.fault(e, "is not monotone");
      if (i == 1) continue;
      has_crossing |= std::ranges::binary_search(crossings, p);
      if (exact_turn(a, b, p) == 0) continue;
      if (!is_near(a, b, p)) return drawing.fault(e, "strays from it at " + text_of(p));
      is_bent = true;
    }
    if (!is_bent) continue;
    if (!has_crossing) return drawing.fault(e, "is bent, but passes through no crossing");
    if (!tree) {
      std::vector<Estimate> boxes;
      for (const auto& [x, y] : points) boxes.push_back({Interval(x), Interval(y)});
      tree.emplace(std::move(boxes));
    }
    if (changes_a_side(drawing, *tree, path)) return drawing.fault(e, "passes a vertex on the wrong side");
  }
  return std::nullopt;
}

/// The crossings of perturbed edges, each known by the two edges whose paths pass through it.
class ExactCrossings {
 public:
  ExactCrossings(const Drawing& drawing, Probe* probe)
      : drawing_(drawing), probe_(probe), edges_of_(drawing.points.size() - drawing.given) {}

  Verdict check_paths() {
    for (std::size_t e = 0; e < drawing_.edges.size(); ++e) {
      const Path path = drawing_.result.path(e);
      for (std::size_t i = 1; i + 1 < path.size(); ++i) {
        if (path[i] < drawing_.given) return drawing_.fault(e, "passes through a point");
        if (path[i - 1] == path[i + 1]) return drawing_.fault(e, "turns back");
        std::vector<MeshEdge>& edges = edges_of_[path[i] - drawing_.given];
        if (const MeshEdge own = rising(path.front(), path.back());
            edges.size() < 3 && !std::ranges::count(edges, own))
          edges.push_back(own);
      }
    }
    for (std::size_t v = drawing_.given; const std::vector<MeshEdge>& edges : edges_of_) {
      const Point& point = drawing_.points[v++];
      if (edges.size() != 2 || !parts(edges[0], edges[1]) || !parts(edges[1], edges[0]))
        return fault_at("a new vertex is not on the paths of just two edges that cross", point);
      if (point != segment_intersection(site(edges[0][0]), site(edges[0][1]), site(edges[1][0]),
                                        site(edges[1][1]), probe_))
        return fault_at("a new vertex is not the rounded crossing", point);
    }
    return std::nullopt;
  }

  /// The sign of orient2d on three vertices, or of incircle on four. In homogeneous coordinates, a line is
  /// the cross product of two points, and a crossing is that of two lines.
  int sign_of(std::initializer_list<Index> list) const {
    const Path vertices(list.begin(), list.size());
    std::vector<std::array<Interval, 2>> near;
    for (const Index v : vertices)
      near.push_back(
          {Interval::rounded(drawing_.points[v][0], 0), Interval::rounded(drawing_.points[v][1], 0)});
    const bool is_turn = vertices.size() == 3;
    if (const int sure =
            (is_turn ? orient2d(near[0], near[1], near[2]) : incircle(near[0], near[1], near[2], near[3]))
                .sign())
      return sure;

    SiteList sites;
    int degree = 0, weights = 1;
    for (const Index v : vertices) {
      if (v < drawing_.given) sites.add(v, drawing_.points[v]);
      for (const MeshEdge& edge : edges_through(v)) {
        if (std::ranges::all_of(vertices, [&](Index u) { return is_on(edge, u); })) return 0;
        for (const Index end : edge) sites.add(end, drawing_.points[end]);
      }
      if (v < drawing_.given) continue;
      const auto both = edges_through(v);
      weights *= sign(probe_, intersection_denominator, site(both[0][0]), site(both[0][1]), site(both[1][0]),
                      site(both[1][1]));
      degree += 2;
    }
    const auto value = [&](std::span<const Exact> x) {
      const auto next = [&, at = x.begin()]() mutable { return at += 2, Triple{at[-2], at[-1], 1}; };
      return determinant(vertices, next);
    };
    return (is_turn ? weights : 1) * sign(BlackBox{(is_turn ? 1 : 2) * (degree + 2), value}, sites, probe_);
  }

 private:
  using Triple = std::array<Exact, 3>;

  static Triple join(const Triple& p, const Triple& q) {
    return {p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]};
  }

  /// The determinant of the rows (x, y, w) for three vertices. For four it is that of (xw, yw, xx + yy, ww),
  /// by Laplace's expansion in pairs of columns.
  Exact determinant(Path vertices, auto next_point) const {
    std::vector<Triple> rows;
    for (const Index v : vertices) {
      const auto next_line = [&] {
        const Triple first = next_point();
        return join(first, next_point());
      };
      const Triple first = v < drawing_.given ? next_point() : next_line();
      rows.push_back(v < drawing_.given ? first : join(first, next_line()));
    }
    const auto& r = rows;
    if (r.size() == 3) {
      const Triple line = join(r[0], r[1]);
      return line[0] * r[2][0] + line[1] * r[2][1] + line[2] * r[2][2];
    }
    const auto lifted = [&](int i, int j) {
      return (r[i][0] * r[i][0] + r[i][1] * r[i][1]) * r[j][2] * r[j][2];
    };
    const auto term = [&](int i, int j, int k, int l) {
      return (r[i][0] * r[j][1] - r[i][1] * r[j][0]) * r[i][2] * r[j][2] * (lifted(k, l) - lifted(l, k));
    };
    return term(0, 1, 2, 3) + term(2, 3, 0, 1) + term(0, 2, 3, 1) + term(3, 1, 0, 2) + term(0, 3, 1, 2) +
           term(1, 2, 0, 3);
  }

  Site<2> site(Index v) const { return {v, drawing_.points[v]}; }
  std::span<const MeshEdge> edges_through(Index v) const {
    return v < drawing_.given ? std::span<const MeshEdge>() : edges_of_[v - drawing_.given];
  }
  bool is_on(const MeshEdge& edge, Index v) const {
    return v == edge[0] || v == edge[1] || std::ranges::count(edges_through(v), edge) > 0;
  }
  bool parts(const MeshEdge& line, const MeshEdge& ends) const {
    const auto side = [&](Index v) {
      return line[0] == line[1] || is_on(line, v)
                 ? 0
                 : sign(probe_, orient2d, site(line[0]), site(line[1]), site(v));
    };
    return side(ends[0]) * side(ends[1]) < 0;
  }

  const Drawing& drawing_;
  Probe* probe_;
  std::vector<std::vector<MeshEdge>> edges_of_;
};

/// Without triangles, the kept edges must join neighbours along the line.
Verdict check_line(const Drawing& drawing, const std::vector<MeshEdge>& kept) {
  Ring line = drawing.points;
  std::ranges::sort(line);
  for (const auto& [a, b] : kept) {
    const auto [low, high] = std::minmax(drawing.points[a], drawing.points[b]);
    if (drawing.result.vertex_of[a] != a || drawing.result.vertex_of[b] != b)
      return fault_at("a path has a repeated point", low);
    if (const auto next = std::ranges::upper_bound(line, low); next != line.end() && *next < high)
      return fault_at("a path passes over a point", *next);
  }
  return std::nullopt;
}

}  // namespace
}  // namespace perturb::detail::check

std::optional<perturb::Fault> perturb::check_delaunay(std::span<const Point> points,
                                                      std::span<const MeshEdge> edges,
                                                      const ConstrainedTriangulation& result,
                                                      const DelaunayOptions& options) {
  using namespace detail::check;
  const detail::DefaultFloatingPoint mode;
  for (std::size_t i = 0; i < points.size(); ++i) require_finite(i, points[i]);
  for (const MeshEdge& edge : edges) {
    if (std::ranges::max(edge) >= points.size())
      throw InvalidInput("an edge names a point that does not exist");
  }
  Drawing drawing{points.size(), {points.begin(), points.end()}, edges, result};
  drawing.points.insert(drawing.points.end(), result.crossings.begin(), result.crossings.end());
  const std::vector<std::size_t>& starts = result.path_starts;
  if (!std::ranges::all_of(result.crossings, all_finite)) return Fault{"a crossing is not finite"};
  if (options.refuse_crossings && !result.crossings.empty()) return Fault{"crossings were to be refused"};
  if (result.vertex_of.size() != points.size()) return Fault{"vertex_of does not have one entry a point"};
  if (starts.size() != edges.size() + 1 || starts[0] != 0 || starts.back() != result.path_vertices.size() ||
      std::ranges::adjacent_find(starts, std::greater_equal()) != starts.end())
    return Fault{"there is not one path an edge"};
  if (std::ranges::any_of(result.path_vertices, [&](Index v) { return v >= drawing.points.size(); }))
    return Fault{"a path names a vertex that does not exist"};

  Constraints constraints{result.crossings.size()};
  for (std::size_t e = 0; e < edges.size(); ++e) {
    const Path path = result.path(e);
    if (path.front() != result.vertex_of[edges[e][0]] || path.back() != result.vertex_of[edges[e][1]])
      return drawing.fault(e, "does not join its ends");
    if (path.front() == path.back() && path.size() > 1) return drawing.fault(e, "is a loop");
    for (std::size_t i = 1; i < path.size(); ++i) constraints.kept.push_back(rising(path[i - 1], path[i]));
  }
  std::ranges::sort(constraints.kept);
  constraints.kept.erase(std::unique(constraints.kept.begin(), constraints.kept.end()),
                         constraints.kept.end());

  ExactCrossings exact(drawing, options.probe);
  if (Verdict fault = options.perturbed ? exact.check_paths() : check_clean_paths(drawing)) return fault;
  if (options.perturbed) constraints.sign = [&](auto vertices) { return exact.sign_of(vertices); };
  if (Verdict fault = check_mesh(drawing.points, result, options, constraints)) return fault;
  return result.triangles.empty() ? check_line(drawing, constraints.kept) : std::nullopt;
}
