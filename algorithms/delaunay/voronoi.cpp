// A cell inside the box is the centres of the triangles around its point. Any other is the box, clipped by
// the bisectors towards the point's neighbours.
#include <perturb/voronoi.hpp>

#include <algorithm>
#include <numeric>

#include "common/box.hpp"
#include "common/input.hpp"
#include "delaunay/mesh.hpp"

namespace perturb {
namespace detail {
namespace {

/// The points u, v, m and n. It holds the z with (u - v) . (2z - m - n) <= 0.
using HalfPlane = Site<8>;

constexpr auto normal = [](auto h, int axis) { return h[axis] - h[2 + axis]; };
constexpr auto normals_turn = [](auto g, auto h) {
  return normal(g, 0) * normal(h, 1) - normal(g, 1) * normal(h, 0);
};

/// What normal . 2(z - s) is on the border.
constexpr auto border_level = [](auto s, auto h) {
  return normal(h, 0) * ((h[4] - s[0]) + (h[6] - s[0])) + normal(h, 1) * ((h[5] - s[1]) + (h[7] - s[1]));
};

/// 2(z - s) normals_turn(g, h), where the borders of g and h meet.
constexpr auto corner_offset = [](auto s, auto g, auto h, int axis) {
  const auto offset = border_level(s, g) * normal(h, 1 - axis) - border_level(s, h) * normal(g, 1 - axis);
  return axis == 0 ? offset : -offset;
};
constexpr auto corner_is_outside = [](auto s, auto g, auto h, auto cut) {
  return normal(cut, 0) * corner_offset(s, g, h, 0) + normal(cut, 1) * corner_offset(s, g, h, 1) -
         border_level(s, cut) * normals_turn(g, h);
};
constexpr auto corner_denominator = [](auto /*s*/, auto g, auto h) { return 2 * normals_turn(g, h); };
template <int Axis>
constexpr auto corner_numerator = [](auto s, auto g, auto h) {
  return s[Axis] * corner_denominator(s, g, h) + corner_offset(s, g, h, Axis);
};

template <class Number>
int sign_of_area(const Ring& ring) {
  const auto at = [&](std::size_t i) { return std::array{Number(ring[i][0]), Number(ring[i][1])}; };
  Number sum = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) sum += orient2d(at(i - 1), at(i), at(0));
  return sum.sign();
}

/// Laws 2 and 3.
Ring tidied(Ring& corners) {
  for (Point& corner : corners) corner = {corner[0] + 0.0, corner[1] + 0.0};
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.size() > 1 && corners.back() == corners[0]) corners.pop_back();
  return sign_of_area<Interval>(corners) > 0 || sign_of_area<Exact>(corners) > 0 ? corners : Ring();
}

class Clipper {
 public:
  Clipper(std::span<const Point> points, const std::array<Point, 2>& box, Probe* probe)
      : points_(points), box_(box), probe_(probe) {}

  /// With the neighbours counterclockwise, the corner that each cuts deepest goes round just once.
  Ring cell(Index point, std::span<const Index> neighbours) {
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
        if ((first = sides_[first].previous) == last) return {};
      }
      while (outside(last) >= 0) last = sides_[last].next;
      at = sides_[first].next = sides_[last].previous = static_cast<Index>(sides_.size());
      sides_.push_back({cut, first, last});
    }
    Ring corners;
    for (Index side = at; corners.empty() || side != at; side = sides_[side].next) {
      corners.push_back(ratios(probe_, std::tuple(corner_numerator<0>, corner_numerator<1>),
                               corner_denominator, s, sides_[side].plane, sides_[sides_[side].next].plane));
    }
    return tidied(corners);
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

void add_cells_on_a_line(std::span<const Point> points, Clipper& clipper, VoronoiDiagram& diagram) {
  std::vector<Index> line, neighbours;
  for (Index i = 0; i < points.size(); ++i) {
    if (diagram.dual.vertex_of[i] == i) line.push_back(i);
  }
  std::ranges::sort(line, {}, [&](Index i) { return points[i]; });
  for (std::size_t i = 0; i < line.size(); ++i) {
    neighbours.clear();
    if (i > 0) neighbours.push_back(line[i - 1]);
    if (i + 1 < line.size()) neighbours.push_back(line[i + 1]);
    diagram.cells[line[i]] = clipper.cell(line[i], neighbours);
  }
}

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
  const auto &triangles = diagram.dual.triangles, &neighbors = diagram.dual.neighbors;
  Clipper clipper(points, box, options.probe);
  if (triangles.empty()) add_cells_on_a_line(points, clipper, diagram);

  Ring centres(triangles.size()), corners;
  std::vector<Index> first(points.size()), neighbours;  // by point: the triangle to start in
  for (Index t = 0; t < triangles.size(); ++t) {
    if (t % 65536 == 65535) report((1 + static_cast<double>(t) / static_cast<double>(triangles.size())) / 3);
    const auto [a, b, c] = triangles[t];
    centres[t] = centre_within(box, {{{a, points[a]}, {b, points[b]}, {c, points[c]}}}, options.probe);
  }
  for (Index t = 0; t < triangles.size(); ++t) {
    for (const Index v : triangles[t]) first[v] = t;
  }
  for (Index t = 0; t < triangles.size(); ++t) {
    for (Index k = 0; k < 3; ++k) {
      if (neighbors[t][k] == no_index) first[triangles[t][after(k)]] = t;
    }
  }
  for (Index start = 0; start < triangles.size(); ++start) {
    if (start % 65536 == 65535)
      report((2 + static_cast<double>(start) / static_cast<double>(triangles.size())) / 3);
    for (const Index point : triangles[start]) {
      if (first[point] != start) continue;
      corners.clear(), neighbours.clear();
      Index t = start;
      do {
        const Index k = triangles[t][0] == point ? 0 : triangles[t][1] == point ? 1 : 2;
        corners.push_back(centres[t]);
        neighbours.push_back(triangles[t][after(k)]);
        if (neighbors[t][after(k)] == no_index) neighbours.push_back(triangles[t][before(k)]);
        t = neighbors[t][after(k)];
      } while (t != start && t != no_index);
      const bool is_inside =
          t == start && std::ranges::all_of(corners, [](const Point& p) { return is_finite(p[0]); });
      diagram.cells[point] = is_inside ? tidied(corners) : clipper.cell(point, neighbours);
    }
  }
  return diagram;
}

}  // namespace perturb
