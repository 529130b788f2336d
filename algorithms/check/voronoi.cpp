// The laws of voronoi.hpp. The first two are proved of the cells as written, with no regard to the points: a
// simple counterclockwise ring winds once around what it holds, so if all edges cancel but one tour of the
// box, every place in the box is in just one cell.
//
// The others need the true cells. Once the dual is proved Delaunay, each of its edges gives one side of a
// cell: the stretch of the bisector between two circles' centres, cut to the box. The box's corners fill the
// gaps. The places near a convex cell form a convex set, so a ring lies in that set if its corners do.
#include <algorithm>
#include <set>

#include <perturb/predicates.hpp>
#include <perturb/voronoi.hpp>

#include "check/validity.hpp"

namespace perturb::detail::check {
namespace {

using Pair = std::array<Exact, 2>;

/// The way from a point to a neighbour, and the third corners of the triangles on its right and left.
struct Spoke {
  Index neighbour, right = none, left = none;
  Index triangle = none;  ///< on its left
};

/// A point (x / w, y / w), with w > 0, on a side of the box or on `none`.
struct End {
  Pair numerator;
  Exact weight;
  Index side;

  Point rounded() const {
    return {quotient(numerator[0], weight, 64).to_double(), quotient(numerator[1], weight, 64).to_double()};
  }
  bool is_at(const End& other) const {
    return numerator[0] * other.weight == other.numerator[0] * weight &&
           numerator[1] * other.weight == other.numerator[1] * weight;
  }
};

/// Proves laws 1 and 2: the cells are valid, and tile the box.
Verdict check_tiling(const std::vector<Ring>& cells, const std::array<Point, 2>& box) {
  // Edges are named from their lesser ends. One list has those that run forwards, and one the others.
  std::array<std::vector<std::array<Point, 2>>, 2> edges;
  for (std::size_t v = 0; v < cells.size(); ++v) {
    const Ring& cell = cells[v];
    if (Verdict fault = cell.empty() ? std::nullopt : validity({{cell}}, false))
      return Fault{"cell " + std::to_string(v) + " is not valid: " + fault->message, fault->where};
    for (std::size_t i = 0; i < cell.size(); ++i) {
      const Point &p = cell[i], &q = cell[(i + 1) % cell.size()];
      edges[p < q ? 0 : 1].push_back({std::min(p, q), std::max(p, q)});
    }
  }
  for (auto& list : edges) std::ranges::sort(list);
  std::size_t tours = 0;
  for (int way = 0; way < 2; ++way) {
    std::vector<std::array<Point, 2>> unmatched;
    std::ranges::set_difference(edges[way], edges[1 - way], std::back_inserter(unmatched));
    // A tour runs forwards along the bottom and the right, and backwards along the top and the left.
    const double x = box[1 - way][0], y = box[way][1];
    for (const auto& [p, q] : unmatched) {
      if (!(p[0] == x && q[0] == x) && !(p[1] == y && q[1] == y))
        return Fault{"the cells do not tile the box: no cell is across the edge from " + text_of(p) + " to " +
                         text_of(q),
                     {p, q}};
      tours += way == 0 && p == box[0] ? 1 : 0;
    }
  }
  if (tours == (cells.empty() ? 0 : 1)) return std::nullopt;
  return Fault{"the cells do not tile the box: they cover it " + std::to_string(tours) + " times"};
}

/// Proves laws 3 to 5 for cells that are known to tile the box.
class CellChecker {
 public:
  CellChecker(std::span<const Point> points, const VoronoiDiagram& result)
      : points_(points), result_(result), seen_in_(points.size(), none) {
    const auto& [low, high] = result.box;
    corners_ = {{low, {high[0], low[1]}, high, {low[0], high[1]}}};
    for (const auto& [a, b, c] : result.dual.triangles) {
      try {
        const Point centre = circumcenter({a, points[a]}, {b, points[b]}, {c, points[c]});
        const bool is_inside =
            low[0] < centre[0] && centre[0] < high[0] && low[1] < centre[1] && centre[1] < high[1];
        centres_.push_back(is_inside ? std::optional(centre) : std::nullopt);
      } catch (const InfiniteLimit&) {
        centres_.emplace_back();
      }
    }
    for (Index t = 0; t < result.dual.triangles.size(); ++t) {
      for (const Index v : result.dual.triangles[t]) seen_in_[v] = t;
    }
    for (Index v = 0; v < points.size(); ++v) {
      if (result.dual.vertex_of[v] == v && seen_in_[v] == none) line_.push_back(v);
    }
    std::ranges::sort(line_, {}, [&](Index v) { return points[v]; });
  }

  Verdict run() const {
    std::vector<Ring> rounded(points_.size());
    std::vector<Index> changed;
    for (Index v = 0; v < points_.size(); ++v) {
      if (result_.dual.vertex_of[v] == v) rounded[v] = cell(v, spokes_of(v));
      rounded[v].erase(std::unique(rounded[v].begin(), rounded[v].end()), rounded[v].end());
      if (rounded[v].size() > 1 && rounded[v].back() == rounded[v][0]) rounded[v].pop_back();
      if (!is_same(rounded[v], result_.cells[v])) changed.push_back(v);
    }
    if (changed.empty()) return std::nullopt;
    Ring all;
    for (const Ring& ring : rounded) all.insert(all.end(), ring.begin(), ring.end());
    std::ranges::sort(all);
    for (const Index v : changed) {
      std::set<Point> own(rounded[v].begin(), rounded[v].end());
      for (const Point& corner : result_.cells[v]) {
        if (own.contains(corner)) continue;
        if (own.empty() || !is_near(v, corner))
          return fault_at("cell " + std::to_string(v) + " strays from the true one", corner);
        if (!std::ranges::binary_search(all, corner))
          return fault_at("cell " + std::to_string(v) + " has a corner that is no true one, rounded,",
                          corner);
      }
    }
    const auto is_folded = [&](Index v) { return rounded[v].size() > 2 && validity({{rounded[v]}}, false); };
    if (std::ranges::any_of(changed, is_folded)) return std::nullopt;
    return Fault{"cell " + std::to_string(changed[0]) + " is not the true one, rounded, though none folds",
                 rounded[changed[0]]};
  }

 private:
  Pair exact(Index v) const { return {Exact(points_[v][0]), Exact(points_[v][1])}; }

  /// Whether the rings are equal but for where they start. A rounded cell of under three corners is empty.
  static bool is_same(Ring rounded, const Ring& found) {
    if (rounded.size() < 3 || found.empty()) return rounded.size() < 3 && found.empty();
    std::ranges::rotate(rounded, std::ranges::find(rounded, found[0]));
    return rounded == found;
  }

  /// Whether the open square of two units in the last place about a place in the box meets the true cell.
  bool is_near(Index v, const Point& place) const {
    const auto& [low, high] = result_.box;
    const Exact reach = 2 * Exact(last_place(std::max({-low[0], -low[1], high[0], high[1]})));
    std::array<Exact, 4> square = walls();
    for (Index side = 0; side < 4; ++side) {
      const Exact wall = Exact(place[axis_of(side)]) + outward(side) * reach;
      if ((square[side] - wall).sign() == outward(side)) square[side] = wall;
    }
    const std::vector<Spoke> spokes = spokes_of(v);
    return holds(v, spokes, place) || std::ranges::any_of(spokes, [&](const Spoke& spoke) {
             return side_of(v, spoke, square).has_value();
           });
  }

  bool holds(Index v, const std::vector<Spoke>& spokes, const Point& place) const {
    return std::ranges::all_of(spokes, [&](const Spoke& s) {
      return exact_sign(closer, Site<2>{0, place}, Site<2>{1, points_[v]},
                        Site<2>{2, points_[s.neighbour]}) >= 0;
    });
  }

  static int axis_of(Index side) { return side % 2 == 0 ? 1 : 0; }
  static int outward(Index side) { return side == 1 || side == 2 ? 1 : -1; }
  /// By side of the box, the coordinate that is constant along it.
  std::array<Exact, 4> walls() const {
    return {Exact(corners_[0][1]), Exact(corners_[1][0]), Exact(corners_[2][1]), Exact(corners_[3][0])};
  }

  /// The edges of the dual that leave a point, in counterclockwise order.
  std::vector<Spoke> spokes_of(Index v) const {
    const Triangulation& dual = result_.dual;
    const auto place = [&](Index t, int offset) {
      return (std::ranges::find(dual.triangles[t], v) - dual.triangles[t].begin() + offset) % 3;
    };
    std::vector<Spoke> spokes;
    const Index start = seen_in_[v];
    if (start == none) {
      const auto at = std::ranges::lower_bound(line_, points_[v], {}, [&](Index u) { return points_[u]; });
      if (at != line_.begin()) spokes.push_back({at[-1]});
      if (at + 1 != line_.end()) spokes.push_back({at[1]});
      return spokes;
    }
    Index t = start;
    while (dual.neighbors[t][place(t, 1)] != none && dual.neighbors[t][place(t, 1)] != start)
      t = dual.neighbors[t][place(t, 1)];
    if (dual.neighbors[t][place(t, 1)] == none) spokes.push_back({dual.triangles[t][place(t, 2)]});
    for (const Index last = t; t != none && (t != last || spokes.empty() || spokes.back().left == none);
         t = dual.neighbors[t][place(t, 2)]) {
      const Index first = dual.triangles[t][place(t, 1)];
      if (!spokes.empty()) spokes.back().right = first;
      spokes.push_back({first, none, dual.triangles[t][place(t, 2)], t});
    }
    if (t != none) spokes.back().right = spokes[0].neighbour;
    std::ranges::reverse(spokes);
    return spokes;
  }

  /// The bisector is (s + n + t d) / 2, where d is n - s turned left. Each limit on it is slope t <= room.
  std::optional<std::array<End, 2>> side_of(Index v, const Spoke& spoke,
                                            const std::array<Exact, 4>& within) const {
    const Pair s = exact(v), n = exact(spoke.neighbour), d{s[1] - n[1], n[0] - s[0]};
    struct Limit {
      Exact slope, room;
      Index side;
    };
    std::vector<Limit> limits;
    for (Index side = 0; side < 4; ++side) {
      const int axis = axis_of(side);
      limits.push_back(
          {outward(side) * d[axis], outward(side) * (2 * within[side] - s[axis] - n[axis]), side});
    }
    for (const Index third : {spoke.right, spoke.left}) {
      if (third == none) continue;
      const Pair c = exact(third);
      limits.push_back(
          {orient2d(s, n, c), (c[0] - s[0]) * (c[0] - n[0]) + (c[1] - s[1]) * (c[1] - n[1]), none});
    }
    std::array<const Limit*, 2> tightest{};
    for (const Limit& limit : limits) {
      const int sign = limit.slope.sign();
      if (sign == 0 && limit.room.sign() <= 0) return std::nullopt;
      const Limit*& best = tightest[sign > 0 ? 1 : 0];
      if (sign != 0 &&
          (best == nullptr || (limit.room * best->slope - best->room * limit.slope).sign() == -sign))
        best = &limit;
    }
    const auto [low, high] = tightest;
    if ((low->room * high->slope - high->room * low->slope).sign() <= 0) return std::nullopt;
    const auto end = [&](const Limit& limit) {
      const auto at = [&](int c) {
        return limit.slope.sign() * ((s[c] + n[c]) * limit.slope + limit.room * d[c]);
      };
      return End{{at(0), at(1)}, 2 * limit.slope.sign() * limit.slope, limit.side};
    };
    return std::array{end(*low), end(*high)};
  }

  Ring cell(Index v, const std::vector<Spoke>& spokes) const {
    Ring ring;
    if (!spokes.empty() && std::ranges::all_of(spokes, [&](const Spoke& s) {
          return s.triangle != none && centres_[s.triangle];
        })) {
      for (const Spoke& spoke : spokes) ring.push_back(*centres_[spoke.triangle]);
      return ring;
    }
    std::optional<End> first, last;
    const auto go_to = [&](const End& next) {
      for (Index side = last->side; !last->is_at(next) && side != next.side;)
        ring.push_back(corners_[side = (side + 1) % 4]);
    };
    for (const Spoke& spoke : spokes) {
      const auto side = side_of(v, spoke, walls());
      if (!side) continue;
      last ? go_to((*side)[0]) : void(first = (*side)[0]);
      ring.insert(ring.end(), {(*side)[0].rounded(), (*side)[1].rounded()});
      last = (*side)[1];
    }
    if (first) return go_to(*first), ring;
    const auto is_held = [&](const Point& corner) { return holds(v, spokes, corner); };
    return std::ranges::all_of(corners_, is_held) ? Ring(corners_.begin(), corners_.end()) : ring;
  }

  std::span<const Point> points_;
  const VoronoiDiagram& result_;
  std::array<Point, 4> corners_;               ///< Side i leaves corner i.
  std::vector<Index> seen_in_;                 ///< by point: a triangle at it, if any
  std::vector<Index> line_;                    ///< the distinct points in order, if there is no triangle
  std::vector<std::optional<Point>> centres_;  ///< by triangle, if inside the box
};

}  // namespace
}  // namespace perturb::detail::check

std::optional<perturb::Fault> perturb::check_voronoi(std::span<const Point> points,
                                                     const VoronoiDiagram& result,
                                                     const VoronoiOptions& options) {
  using namespace detail::check;
  const detail::DefaultFloatingPoint mode;
  const auto is_sound = [](const std::array<Point, 2>& box) {
    return all_finite(box[0]) && all_finite(box[1]) && box[0][0] < box[1][0] && box[0][1] < box[1][1];
  };
  if (options.box && !is_sound(*options.box))
    throw InvalidInput("cells cannot be checked in a box without area");
  if (Verdict fault = check_delaunay(points, result.dual, {.probe = options.probe})) return fault;
  const auto holds = [&, &box = result.box](const Point& p) {
    return box[0][0] <= p[0] && p[0] <= box[1][0] && box[0][1] <= p[1] && p[1] <= box[1][1];
  };
  if (options.box ? result.box != *options.box : !is_sound(result.box) || !std::ranges::all_of(points, holds))
    return Fault{"the box is not the one that was asked for"};
  if (result.cells.size() != points.size()) return Fault{"there is not one cell a point"};
  if (Verdict fault = check_tiling(result.cells, result.box)) return fault;
  return CellChecker(points, result).run();
}
