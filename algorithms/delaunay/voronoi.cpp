// A cell inside the box is the centres of the triangles around its point. Any other is the box, clipped by
// the bisectors towards the point's neighbours. The few cells that rounding may have folded go to unfold.hpp.
#include <perturb/voronoi.hpp>

#include <algorithm>
#include <numeric>

#include "common/box.hpp"
#include "common/input.hpp"
#include "delaunay/mesh.hpp"
#include "delaunay/unfold.hpp"

namespace perturb {
namespace detail {
namespace {

/// A half plane given by four points u, v, m and n: the z with (u - v) . (2z - m - n) <= 0.
using HalfPlane = Site<8>;

constexpr auto border_normal = [](auto h, int axis) { return h[axis] - h[2 + axis]; };
constexpr auto normals_turn = [](auto g, auto h) {
  return border_normal(g, 0) * border_normal(h, 1) - border_normal(g, 1) * border_normal(h, 0);
};

/// The value of normal . 2(z - s) for any z on the border of h.
constexpr auto border_level = [](auto s, auto h) {
  return border_normal(h, 0) * ((h[4] - s[0]) + (h[6] - s[0])) +
         border_normal(h, 1) * ((h[5] - s[1]) + (h[7] - s[1]));
};

/// 2(z - s) normals_turn(g, h), where the borders of g and h meet.
constexpr auto corner_offset = [](auto s, auto g, auto h, int axis) {
  const auto offset =
      border_level(s, g) * border_normal(h, 1 - axis) - border_level(s, h) * border_normal(g, 1 - axis);
  return axis == 0 ? offset : -offset;
};
constexpr auto corner_is_outside = [](auto s, auto g, auto h, auto cut) {
  return border_normal(cut, 0) * corner_offset(s, g, h, 0) +
         border_normal(cut, 1) * corner_offset(s, g, h, 1) - border_level(s, cut) * normals_turn(g, h);
};
constexpr auto corner_denominator = [](auto /*s*/, auto g, auto h) { return 2 * normals_turn(g, h); };
template <int Axis>
constexpr auto corner_numerator = [](auto s, auto g, auto h) {
  return s[Axis] * corner_denominator(s, g, h) + corner_offset(s, g, h, Axis);
};

/// Whether every edge runs counterclockwise about the middle of the ring's bounds. A rounded cell rises and
/// falls just once in each coordinate, so it then goes round just once, and is simple. A wrong no only costs
/// time.
bool is_surely_simple(const Ring& ring) {
  Box box;
  for (const Point& corner : ring) box.add(corner);
  const Point centre{box.low[0] / 2 + box.high[0] / 2, box.low[1] / 2 + box.high[1] / 2};
  for (std::size_t i = 0, last = ring.size() - 1; i < ring.size(); last = i++) {
    if (exact_sign(orient2d, Site<2>{0, ring[last]}, Site<2>{1, ring[i]}, Site<2>{2, centre}) <= 0)
      return false;
  }
  return true;
}

class Clipper {
 public:
  Clipper(std::span<const Point> points, const std::array<Point, 2>& box, Probe* probe)
      : points_(points), box_(box), probe_(probe) {}

  /// Clips the box by each bisector. The neighbours are counterclockwise, so the search goes round just once.
  void clip(Index point, std::span<const Index> neighbours, std::vector<CellSide>& cell) {
    cell.clear();
    const Site<2> s{4 + std::uint64_t{point}, points_[point]};
    sides_.clear();
    for (Index k = 0; k < 4; ++k) {
      const auto [x, y] = box_[k < 2 ? 1 : 0];
      const double sense = k < 2 ? 1 : -1, upright = k % 2;
      sides_.push_back(
          {{k, {sense * (1 - upright), sense * upright, 0, 0, x, y, x, y}}, (k + 3) % 4, (k + 1) % 4});
    }
    Index at = 0;  // A corner is named by the side that ends there.
    for (const Index neighbour : neighbours) {
      const auto [x, y] = points_[neighbour];
      const HalfPlane cut{4 + std::uint64_t{neighbour}, {x, y, s[0], s[1], x, y, s[0], s[1]}};
      const auto turn = [&](Index side) { return exact_sign(probe_, normals_turn, sides_[side].plane, cut); };
      const auto outside = [&](Index corner) {
        return exact_sign(probe_, corner_is_outside, s, sides_[corner].plane,
                          sides_[sides_[corner].next].plane, cut);
      };
      while (turn(at) < 0 || turn(sides_[at].next) > 0) at = sides_[at].next;
      if (outside(at) <= 0) continue;
      Index first = at, last = sides_[at].next;
      while (outside(sides_[first].previous) >= 0) {
        if ((first = sides_[first].previous) == last) return;
      }
      while (outside(last) >= 0) last = sides_[last].next;
      at = sides_[first].next = sides_[last].previous = static_cast<Index>(sides_.size());
      sides_.push_back({cut, first, last});
    }
    for (Index side = at; cell.empty() || side != at; side = sides_[side].next) {
      const HalfPlane& leaving = sides_[sides_[side].next].plane;
      cell.push_back({ratios(probe_, std::tuple(corner_numerator<0>, corner_numerator<1>), corner_denominator,
                             s, sides_[side].plane, leaving),
                      leaving.id < 4 ? no_index : static_cast<Index>(leaving.id - 4)});
    }
  }

 private:
  struct Side {
    HalfPlane plane;
    Index previous, next;
  };

  std::span<const Point> points_;
  std::array<Point, 2> box_;
  Probe* probe_;
  std::vector<Side> sides_;
};

std::array<Point, 2> default_box(std::span<const Point> points) {
  constexpr double most = std::numeric_limits<double>::max();
  Box box;
  for (const Point& point : points) box.add(point);
  if (box.empty()) box.add({0, 0});
  const double extent = is_finite(box.extent()) ? box.extent() / 10 : box.extent(0.5) / 5;
  const Box grown = box.grown(box.low == box.high ? 1 : extent);
  for (int c = 0; c < 2; ++c) {
    box.low[c] = std::clamp(grown.low[c], -most, std::nextafter(box.low[c], -most));
    box.high[c] = std::clamp(grown.high[c], std::nextafter(box.high[c], most), most);
  }
  return {box.low, box.high};
}

/// The rounded centre of a triangle, if it is surely inside the box; or else NaN. Rounding is monotone, so if
/// both bounds on its offset from a corner round to one double, that is the nearest. Most do where triangles
/// are small.
Point centre_within(const std::array<Point, 2>& box, const std::array<Site<2>, 3>& corners, Probe* probe) {
  const auto& [a, b, c] = corners;
  const auto from_c = [&](const Site<2>& p) {
    return std::array{Interval::rounded(p[0] - corners[2][0], 0), Interval::rounded(p[1] - corners[2][1], 0)};
  };
  const auto [ax, ay] = from_c(a);
  const auto [bx, by] = from_c(b);
  const Interval weight = 2 * (ax * by - ay * bx), lift_a = ax * ax + ay * ay, lift_b = bx * bx + by * by;
  const Interval x = (lift_a * by - lift_b * ay) / weight, y = (lift_b * ax - lift_a * bx) / weight;
  const Point low{c[0] + x.lower(), c[1] + y.lower()}, high{c[0] + x.upper(), c[1] + y.upper()};
  if (!(low[0] > box[0][0] && low[1] > box[0][1] && high[0] < box[1][0] && high[1] < box[1][1]))
    return {NAN, NAN};
  if (low == high && !checking(probe)) return low;
  const Point centre = circumcenter(a, b, c, probe);
  if (low == high && centre != low)
    throw Disagreement("the bounds on the centre " + describe(centre) + " miss it");
  return centre;
}

/// The exact cells with their corners rounded, one at a time.
class RoundedCells {
 public:
  RoundedCells(std::span<const Point> points, const VoronoiDiagram& diagram, Probe* probe,
               std::function<void(double)> progress)
      : points_(points),
        triangles_(diagram.dual.triangles),
        across_(diagram.dual.neighbors),
        progress_(std::move(progress)),
        clipper_(points, diagram.box, probe),
        centres_(triangles_.size()),
        first_(points.size()) {
    for (Index t = 0; t < triangles_.size(); ++t) {
      report(0, t);
      const auto [a, b, c] = triangles_[t];
      centres_[t] = centre_within(diagram.box, {{{a, points[a]}, {b, points[b]}, {c, points[c]}}}, probe);
    }
    for (Index t = 0; t < triangles_.size(); ++t) {
      for (const Index v : triangles_[t]) first_[v] = t;
    }
    for (Index t = 0; t < triangles_.size(); ++t) {
      for (Index k = 0; k < 3; ++k) {
        if (across_[t][k] == no_index) first_[triangles_[t][after(k)]] = t;
      }
    }
    for (Index v = 0; triangles_.empty() && v < points.size(); ++v) {
      if (diagram.dual.vertex_of[v] == v) line_.push_back(v);
    }
    std::ranges::sort(line_, {}, [&](Index v) { return points[v]; });
    for (Index i = 0; i < line_.size(); ++i) first_[line_[i]] = i;
  }

  /// Visits each distinct point, in an order that keeps to nearby triangles.
  template <std::invocable<Index> Visit>
  void for_each_point(const Visit& visit) const {
    std::ranges::for_each(line_, visit);
    for (Index t = 0; t < triangles_.size(); ++t) {
      report(1, t);
      for (const Index v : triangles_[t]) {
        if (first_[v] == t) visit(v);
      }
    }
  }

  /// The result lasts until the next call.
  const std::vector<CellSide>& sides_of(Index point) {
    sides_.clear(), neighbours_.clear();
    const Index start = first_[point];
    Index t = triangles_.empty() ? no_index : start;
    while (t != no_index && (t != start || sides_.empty())) {
      const Index k = triangles_[t][0] == point ? 0 : triangles_[t][1] == point ? 1 : 2;
      sides_.push_back({centres_[t], triangles_[t][before(k)]});
      neighbours_.push_back(triangles_[t][after(k)]);
      t = across_[t][after(k)];
      if (t == no_index) neighbours_.push_back(sides_.back().neighbour);
    }
    if (!line_.empty() && start > 0) neighbours_.push_back(line_[start - 1]);
    if (start + 1 < line_.size()) neighbours_.push_back(line_[start + 1]);
    if (t != start ||
        !std::ranges::all_of(sides_, [](const CellSide& side) { return is_finite(side.from[0]); }))
      clipper_.clip(point, neighbours_, sides_);
    for (CellSide& side : sides_) side.from = {side.from[0] + 0.0, side.from[1] + 0.0};
    return sides_;
  }

 private:
  /// There are two passes over the triangles.
  void report(int pass, Index t) const {
    if (t % 65536 == 65535)
      progress_((pass + static_cast<double>(t) / static_cast<double>(triangles_.size())) / 2);
  }

  std::span<const Point> points_;
  const std::vector<std::array<Index, 3>>&triangles_, &across_;
  std::function<void(double)> progress_;
  Clipper clipper_;
  Ring centres_;
  std::vector<Index> first_;  ///< by point: the triangle to start in, or the place on the line
  std::vector<Index> line_;   ///< the distinct points in order, if there is no triangle
  std::vector<Index> neighbours_;
  std::vector<CellSide> sides_;
};

}  // namespace
}  // namespace detail

VoronoiDiagram voronoi(std::span<const Point> points, const VoronoiOptions& options) {
  using namespace detail;
  const DefaultFloatingPoint mode;
  require_triangulable(points);
  const std::array<Point, 2> box = options.box ? *options.box : default_box(points);
  for (int c = 0; c < 2; ++c) {
    if (!is_finite(box[0][c]) || !is_finite(box[1][c]) || box[0][c] >= box[1][c])
      throw InvalidInput("the box must be finite and have an area, with its lowest corner first");
  }
  const auto report = [&](double share) {
    if (options.progress) options.progress(share);
  };
  VoronoiDiagram diagram{box, std::vector<Ring>(points.size()),
                         delaunay(points, {.probe = options.probe,
                                           .progress = [&](double share) { report(share / 3); },
                                           .threads = options.threads})};
  RoundedCells rounded(points, diagram, options.probe, [&](double share) { report((1 + 2 * share) / 3); });
  std::vector<Index> suspects;
  rounded.for_each_point([&](Index point) {
    const std::vector<CellSide>& sides = rounded.sides_of(point);
    Ring& cell = diagram.cells[point];
    cell.reserve(sides.size());
    for (const CellSide& side : sides) {
      if (cell.empty() || side.from != cell.back()) cell.push_back(side.from);
    }
    if (cell.size() > 1 && cell.back() == cell[0]) cell.pop_back();
    if (!is_surely_simple(cell)) suspects.push_back(point);
  });
  const SidesOf sides_of = [&](Index point) { return rounded.sides_of(point); };
  gather_pieces(unfold(suspects, sides_of, options.probe), points, sides_of, diagram, options.probe);
  return diagram;
}

}  // namespace perturb
