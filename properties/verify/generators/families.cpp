#include "generators/families.hpp"

#include <bit>
#include <numeric>

#include <perturb/polygons.hpp>

#include "generators/shapes.hpp"

namespace perturb::detail {
namespace {

int side_for(double count) { return std::max(1, static_cast<int>(std::sqrt(count))); }
Point whole_point(Choices& choices, int most) {
  return {1.0 * choices.between(0, most), 1.0 * choices.between(0, most)};
}
Ring frame(double low, double high) { return {{low, low}, {high, low}, {high, high}, {low, high}}; }

std::vector<Polygon> filled(const std::vector<Ring>& rings, Fill fill) {
  return boolean(Op::unite, rings, {}, {.fill = fill, .grid = 1});
}

/// Point i of n round a circle, counterclockwise and rounded. Steps are at least 4/n of the radius.
Point round_at(int i, int n, double radius) {
  const double half = 4.0 * i / n, t = half < 2 ? half - 1 : half - 3, way = half < 2 ? radius : -radius;
  return {std::round(way * (1 - t * t) / (1 + t * t)) + 0.0, std::round(way * 2 * t / (1 + t * t)) + 0.0};
}

/// A star-shaped polygon, whose vertices' distance from the origin is a random walk within radius / 2 of it.
Polygon coast(int size, int roughness, double radius, Choices& choices) {
  Polygon polygon;
  double reach = radius;
  for (int i = 0; i < size; ++i) {
    polygon.shell.push_back(round_at(i, size, reach));
    const double room = std::min(radius / 2, 1.0 * roughness * (size - i));
    reach = std::clamp(reach + choices.around_zero(roughness), radius - room, radius + room);
  }
  return polygon;
}

std::vector<Polygon> lattice_union(int size, Choices& choices) {
  const int cut = choices.below(4), gaps = choices.among({4, 3, 6, 2, 10}),
            most = side_for(size / (cut == 3 ? 2.0 : 1.2));
  const int rows = most + 1 - choices.below(std::min(most, 2)), unit = cut == 3 ? 2 : 1;
  const bool is_framed = choices.one_in(3);
  std::vector<Ring> left_out;
  for (int cell = 0; cell < rows * (most + 1); ++cell) {
    const int row = cell / (most + 1);
    const double x = unit * (cell % (most + 1)), y = unit * row;
    Ring square{{x, y}, {x + unit, y}, {x + unit, y + unit}, {x, y + unit}};
    if (cut != 0 && choices.one_in(2)) std::ranges::rotate(square, square.begin() + 1);
    for (int k = 0; k < 4; k += cut == 1 ? 4 : cut == 3 ? 1 : 2) {
      if (!choices.one_in(gaps)) continue;
      left_out.push_back(cut == 1 ? square
                                  : Ring{square[k], square[(k + 1) % 4],
                                         cut == 3 ? Point{x + 1, y + 1} : square[(k + 2) % 4]});
    }
  }
  const double low = is_framed ? -1 : 0, right = unit * (most + 1) - low, top = unit * rows - low;
  return boolean(Op::subtract, {Ring{{low, low}, {right, low}, {right, top}, {low, top}}}, left_out);
}

Polygon comb(int size, Choices& choices) {
  const int length = std::max(1, size / 2 - 1), height = choices.among({4, 1, 40});
  Ring shell{{0, 0}, {1.0 * length, 0}};
  for (int x = length; x > 0; --x) {
    const double top = 1 + height * (x % 2) + choices.below(height);
    shell.insert(shell.end(), {{1.0 * x, top}, {x - 1.0, top}});
  }
  return {shell};
}

/// A square with a grid of holes. Each hole is a triangle or a box, alone in its cell.
Polygon sieve(int size, Choices& choices) {
  const int side = side_for(size / 3.0) + 1, pitch = choices.among({2, 4, 8, 3, 16});
  Polygon polygon{frame(0, side * pitch + 1)};
  for (int cell = 0, left = size - 4; cell < side * side && left >= 3; ++cell) {
    Ring hole{whole_point(choices, pitch - 1), whole_point(choices, pitch - 1),
              whole_point(choices, pitch - 1)};
    const int turn = sign_at(orient2d, hole[0], hole[1], hole[2]);
    if (turn == 0) hole = left > 3 ? frame(0, 1) : Ring{{0, 0}, {1, 0}, {0, 1}};
    if (turn >= 0) std::ranges::reverse(hole);
    const int row = cell / side;
    for (auto& [x, y] : hole) x += 1 + cell % side * pitch, y += 1 + row * pitch;
    left -= static_cast<int>(polygon.holes.emplace_back(hole).size());
  }
  return polygon;
}

/// A square spiral, whose arm and gap are each 1 or 2 wide.
Polygon spiral(int size, Choices& choices) {
  const int width = choices.between(1, 2), pitch = width + choices.between(1, 2);
  Ring outer, inner;
  Point p{};
  for (int k = 0; k < std::max(2, size / 2); ++k) {
    const Point way = std::array<Point, 4>{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}}[k % 4];
    inner.push_back(p);
    outer.push_back({p[0] + width * (way[1] - way[0]), p[1] - width * (way[0] + way[1])});
    const int length = (k / 2 + 1) * pitch + width;
    p = {p[0] + length * way[0], p[1] + length * way[1]};
  }
  outer.insert(outer.end(), inner.rbegin(), inner.rend());
  return {outer};
}

Polygon long_runs(int size, Choices& choices) {
  const Ring corners = choices.among<Ring>({{{0, 0}, {1, 0}, {1, 1}, {0, 1}},
                                            {{0, 0}, {2, 1}, {1, 2}},
                                            {{0, 0}, {2, 0}, {1, 1}, {2, 2}, {0, 2}},
                                            {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}});
  const int parts = std::max(1, size / static_cast<int>(corners.size()));
  Ring shell;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Point &p = corners[i], &q = corners[(i + 1) % corners.size()];
    for (int k = 0; k < parts; ++k)
      shell.push_back({p[0] * (parts - k) + q[0] * k, p[1] * (parts - k) + q[1] * k});
  }
  return {shell};
}

/// Nested boxes or diamonds, some of which touch their neighbours.
std::vector<Polygon> islands(int size, Choices& choices) {
  std::vector<Ring> rings;
  const bool are_diamonds = choices.one_in(2);
  for (int count = std::max(2, size / 4), reach = 1; count > 0; --count, reach += choices.between(1, 2)) {
    const double r = reach;
    Ring& ring = rings.emplace_back(are_diamonds ? Ring{{r, 0}, {0, r}, {-r, 0}, {0, -r}} : frame(-r, r));
    if (choices.one_in(3)) ring[choices.below(4)][choices.below(2)] += choices.sign();
  }
  return filled(rings, Fill::evenodd);
}

std::vector<Polygon> scribble(int size, Choices& choices) {
  const int most = choices.among({12, 6, 30, 100}), count = choices.among({1, 2, 2 + size / 6});
  std::vector<Ring> rings(count);
  for (Ring& ring : rings) {
    const Point corner = whole_point(choices, count > 2 ? most : 0);
    for (int i = count > 2 ? choices.between(3, 4) : 2 + side_for(2.0 * size / count); i > 0; --i) {
      const Point p = whole_point(choices, count > 2 ? most / 3 : most);
      ring.push_back({corner[0] + p[0], corner[1] + p[1]});
    }
  }
  if (choices.one_in(2)) rings.push_back(frame(-choices.below(2), 1.5 * most));
  return filled(rings, Fill::evenodd);
}

}  // namespace

std::vector<Polygon> polygons_of(Family family, int size, Choices& choices) {
  size = std::max(size, 3);
  switch (family) {
    case Family::general: return {coast(size, choices.among({4, 1, 16}), size + 8, choices)};
    case Family::circles: return {coast(size, 0, size * choices.among({1.0, 4.0}) + 1, choices)};
    case Family::lines: return {long_runs(size, choices)};
    case Family::combs: return {comb(size, choices)};
    case Family::holes: return {sieve(size, choices)};
    case Family::spirals: return {spiral(size, choices)};
    case Family::islands: return islands(size, choices);
    case Family::scribbles: return scribble(size, choices);
    default: return lattice_union(size, choices);
  }
}

Ring points_of(Family family, int size, Choices& choices) {
  const bool has_own = family <= Family::circles || family == Family::repeats;
  Ring points = has_own ? Ring() : vertices_of(polygons_of(family, size, choices));
  const int side = side_for(size), stride = choices.between(1, 2), slope = choices.below(3);
  const double radius = std::min(size * choices.among({16.0, 4.0, 256.0, 0x1p23}), 0x1p23);
  for (int i = 0; has_own && i < size; ++i) {
    const int row = i / side, along = i / 2;
    points.push_back(family == Family::lattices  ? Point{1.0 * (i % side), 1.0 * row * stride}
                     : family == Family::lines   ? Point{1.0 * along, 1.0 * (along * slope + i % 2 * stride)}
                     : family == Family::circles ? round_at(i, size, radius)
                     : family == Family::repeats ? whole_point(choices, 1 + side / 8)
                                                 : whole_point(choices, std::min(16 * size, (1 << 24) - 1)));
  }
  if (family == Family::general || size > 100 || choices.one_in(2)) shuffle(points, choices);
  points.resize(std::min<std::size_t>(points.size(), size));
  return points;
}

Ring points_along_path(int size, Choices& choices) {
  const int extent = choices.among({1000, 1000, 100, 1'000'000}), noise = choices.among({0, 0, 0, 2});
  Ring path(choices.between(2, 4)), points(size);
  for (Point& p : path) p = whole_point(choices, extent);
  for (Point& point : points) {
    const int edge = choices.below(path.size() - 1);
    const double t = choices.fraction();
    for (int c = 0; c < 2; ++c)
      point[c] =
          std::round(path[edge][c] + t * (path[edge + 1][c] - path[edge][c])) + choices.around_zero(noise);
  }
  return points;
}

void vary(std::vector<Polygon>& polygons, Choices& choices) {
  const int symmetry = choices.below(8), shear = choices.among({0, 0, 0, 1, -1, 2}), edges = choices.below(4);
  for_each_shell_and_hole(polygons, [&](Ring& ring, bool /*is_shell*/) {
    Ring changed;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point &p = ring[i], &q = ring[(i + 1) % ring.size()],
                  &before = ring[(i + ring.size() - 1) % ring.size()];
      if (edges == 1 && sign_at(orient2d, before, p, q) == 0) continue;
      const int steps = std::gcd(static_cast<int>(q[0] - p[0]), static_cast<int>(q[1] - p[1]));
      for (int k = 0; k < (edges == 2 && steps <= 4 ? steps : 1); ++k)
        changed.push_back({p[0] + (q[0] - p[0]) / steps * k, p[1] + (q[1] - p[1]) / steps * k});
    }
    for (auto& [x, y] : changed) {
      x += shear * y;
      if ((symmetry & 1) != 0) std::swap(x, y);
      if ((symmetry & 2) != 0) x = 0 - x;
      if ((symmetry & 4) != 0) y = 0 - y;
    }
    if (std::popcount(static_cast<unsigned>(symmetry)) % 2 != 0) std::ranges::reverse(changed);
    ring = std::move(changed);
  });
}

}  // namespace perturb::detail
