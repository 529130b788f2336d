// The laws of voronoi.hpp. Once the dual is proved Delaunay, each of its edges gives one side of a cell: the
// stretch of the bisector between two circles' centres, cut to the box. The box's corners fill the gaps.
#include <algorithm>

#include <perturb/predicates.hpp>
#include <perturb/voronoi.hpp>

#include "check/verdict.hpp"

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

class CellChecker {
 public:
  CellChecker(std::span<const Point> points, const VoronoiDiagram& result)
      : points_(points), result_(result) {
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
  }

  Verdict run() const {
    std::vector<Index> seen_in(points_.size(), none), line;
    for (Index t = 0; t < result_.dual.triangles.size(); ++t) {
      for (const Index v : result_.dual.triangles[t]) seen_in[v] = t;
    }
    for (Index v = 0; v < points_.size(); ++v) {
      if (result_.dual.vertex_of[v] == v && seen_in[v] == none) {
        line.push_back(v);
      } else if (Verdict fault =
                     compare(v, seen_in[v] == none ? Ring() : cell(v, spokes_of(v, seen_in[v])))) {
        return fault;
      }
    }
    std::ranges::sort(line, {}, [&](Index v) { return points_[v]; });
    for (std::size_t i = 0; i < line.size(); ++i) {
      std::vector<Spoke> spokes;
      for (const std::size_t j : {i - 1, i + 1}) {
        if (j < line.size()) spokes.push_back({line[j]});
      }
      if (Verdict fault = compare(line[i], cell(line[i], spokes))) return fault;
    }
    return std::nullopt;
  }

 private:
  Pair exact(Index v) const { return {Exact(points_[v][0]), Exact(points_[v][1])}; }

  /// Counterclockwise.
  std::vector<Spoke> spokes_of(Index v, Index start) const {
    const Triangulation& dual = result_.dual;
    const auto place = [&](Index t, int offset) {
      return (std::ranges::find(dual.triangles[t], v) - dual.triangles[t].begin() + offset) % 3;
    };
    std::vector<Spoke> spokes;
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
  std::optional<std::array<End, 2>> side_of(Index v, const Spoke& spoke) const {
    const Pair s = exact(v), n = exact(spoke.neighbour), d{s[1] - n[1], n[0] - s[0]};
    struct Limit {
      Exact slope, room;
      Index side;
    };
    std::vector<Limit> limits;
    for (Index side = 0; side < 4; ++side) {
      const int axis = side % 2 == 0 ? 1 : 0, outward = side == 1 || side == 2 ? 1 : -1;
      limits.push_back(
          {outward * d[axis], outward * (2 * Exact(corners_[side][axis]) - s[axis] - n[axis]), side});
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
      const auto side = side_of(v, spoke);
      if (!side) continue;
      last ? go_to((*side)[0]) : void(first = (*side)[0]);
      ring.insert(ring.end(), {(*side)[0].rounded(), (*side)[1].rounded()});
      last = (*side)[1];
    }
    if (first) return go_to(*first), ring;
    const auto holds = [&](const Point& corner) {
      return std::ranges::all_of(spokes, [&](const Spoke& s) {
        return exact_sign(closer, Site<2>{0, corner}, Site<2>{1, points_[v]},
                          Site<2>{2, points_[s.neighbour]}) >= 0;
      });
    };
    return std::ranges::all_of(corners_, holds) ? Ring(corners_.begin(), corners_.end()) : ring;
  }

  Verdict compare(Index v, const Ring& corners) const {
    Ring right;
    Exact area;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Point &p = corners[i], &q = corners[(i + 1) % corners.size()];
      if (p != q) right.push_back(p);
      area += Exact(p[0]) * Exact(q[1]) - Exact(p[1]) * Exact(q[0]);
    }
    if (area.sign() <= 0) right.clear();
    const Ring& found = result_.cells[v];
    bool agrees = right.empty() && found.empty();
    for (std::size_t shift = 0; shift < right.size() && right.size() == found.size() && !agrees; ++shift) {
      std::size_t i = 0;
      while (i < right.size() && found[i] == right[(i + shift) % right.size()]) ++i;
      agrees = i == right.size();
    }
    if (agrees) return std::nullopt;
    return Fault{"cell " + std::to_string(v) + " is not the exact one, rounded",
                 right.empty() ? Ring{points_[v]} : right};
  }

  std::span<const Point> points_;
  const VoronoiDiagram& result_;
  std::array<Point, 4> corners_;               ///< Side i leaves corner i.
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
  return CellChecker(points, result).run();
}
