#include "inputs.hpp"

#include <cmath>
#include <numbers>
#include <random>

namespace perturb::bench {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

/// The standard fixes the engine's output but not that of its distributions.
class Random {
 public:
  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }
  Point uniform_point(double low, double high) { return {uniform(low, high), uniform(low, high)}; }
  Point normal_point() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform(0, 1))), angle = uniform(0, full_turn);
    return {radius * std::cos(angle), radius * std::sin(angle)};
  }

 private:
  std::mt19937_64 engine_;
};

/// `make` takes the generator and the index.
template <class Make>
auto generate(int count, const Make& make) {
  Random random;
  std::vector<decltype(make(random, 0))> items;
  items.reserve(count);
  for (int i = 0; i < count; ++i) items.push_back(make(random, i));
  return items;
}

Point polar(const Point& centre, double radius, double angle) {
  return {centre[0] + radius * std::cos(angle), centre[1] + radius * std::sin(angle)};
}

/// Place `index` of `count` in a square grid.
Point cell(int index, int count) {
  const auto [row, column] = std::div(index, static_cast<int>(std::ceil(std::sqrt(count))));
  return {static_cast<double>(column), static_cast<double>(row)};
}

Ring box(const Point& p, const Point& q) { return {p, {q[0], p[1]}, q, {p[0], q[1]}}; }

}  // namespace

Points uniform_points(int count) {
  return generate(count, [](Random& random, int) { return random.uniform_point(0, 1); });
}

Points rectangle_corners(int count) {
  const Points seeds = uniform_points(count);
  return generate(count, [&](Random&, int i) { return box(seeds[i / 4 * 2], seeds[i / 4 * 2 + 1])[i % 4]; });
}

Points normal_points(int count) {
  return generate(count, [](Random& random, int) { return random.normal_point(); });
}

Points grid_points(int count) {
  return generate(count, [&](Random&, int i) { return cell(i, count); });
}

Points copies_of_the_origin(int count) { return Points(count); }

Points points_on_a_line(int count) {
  return generate(count, [](Random&, int i) { return Point{3.0 * i, 2.0 * i}; });
}

Points points_on_a_circle(int count) {
  return generate(count, [&](Random&, int i) { return polar({0, 0}, 1, full_turn * i / count); });
}

Points points_on_a_parabola(int count) {
  return generate(count, [](Random&, int i) { return Point{1.0 * i, 1.0 * i * i}; });
}

Points clustered_points(int count) {
  const Points centres = uniform_points(100);
  return generate(count, [&](Random& random, int i) {
    const Point offset = random.normal_point();
    return Point{centres[i % 100][0] * 1e13 + offset[0], centres[i % 100][1] * 1e13 + offset[1]};
  });
}

peers::Graph short_edges(int count) {
  peers::Graph graph = crossing_edges(count);
  const auto edges = static_cast<int>(graph.edges.size());
  const double cells = std::ceil(std::sqrt(edges));
  for (const auto& [a, b] : graph.edges) {
    // Each goes near the middle of a cell of its own. The cells come in a scattered order.
    const auto [x, y] = cell(static_cast<int>(std::int64_t{a / 10} * 7919 % edges), edges);
    const Point from = graph.points[a], to = graph.points[b];
    const Point middle{(x + 0.4 + from[0] / 5) / cells, (y + 0.4 + from[1] / 5) / cells};
    for (const int c : {0, 1})
      graph.points[a][c] = middle[c] - (to[c] - from[c]) / 2,
      graph.points[b][c] = middle[c] + (to[c] - from[c]) / 2;
  }
  return graph;
}

peers::Graph crossing_edges(int count) {
  peers::Graph graph{uniform_points(count), {}};
  for (std::uint32_t i = 0; i + 1 < graph.points.size(); i += 10) {
    graph.points[i + 1] = polar(graph.points[i], 2 / std::sqrt(count), full_turn * graph.points[i + 1][0]);
    graph.edges.push_back({i, i + 1});
  }
  return graph;
}

peers::Graph edges_through_a_grid(int count) {
  peers::Graph graph{grid_points(count), {}};
  const auto side = static_cast<std::uint32_t>(std::ceil(std::sqrt(count)));
  for (std::uint32_t row = 0; row < side; ++row) {
    const auto first = static_cast<std::uint32_t>(graph.points.size());
    graph.points.insert(graph.points.end(), {{-1, row + 0.5}, {1.0 * side, row + 3.5}});
    graph.edges.push_back({first, first + 1});
  }
  return graph;
}

peers::Graph graph_of(const Rings& rings) {
  peers::Graph graph;
  for (const Ring& ring : rings) {
    const auto first = static_cast<std::uint32_t>(graph.points.size()),
               size = static_cast<std::uint32_t>(ring.size());
    graph.points.insert(graph.points.end(), ring.begin(), ring.end());
    for (std::uint32_t i = 0; i < size; ++i) graph.edges.push_back({first + i, first + (i + 1) % size});
  }
  return graph;
}

// Its edges grow far longer than the gaps between them, but not so long that they cross.
Rings spiral(int vertices) {
  return {generate(vertices, [&](Random&, int i) {
    const bool inner = 2 * i >= vertices;
    const double turns = (inner ? vertices - 1 - i : i) / (3.01 * std::cbrt(vertices));
    return polar({0, 0}, turns + (inner ? 1 : 1.5), full_turn * turns);
  })};
}

Rings comb(int vertices) {
  Ring ring = generate(vertices / 4 * 4, [&](Random& random, int i) {
    const int side = i / 2;
    return Point{-1.0 * side, i % 4 == 1 || i % 4 == 2 ? random.uniform(1, vertices) : 0};
  });
  ring.insert(ring.end(), {{ring.back()[0], -1}, {0, -1}});
  return {ring};
}

Rings scattered_16_gons(int count) {
  return generate(count, [&](Random& random, int) {
    const Point centre = random.uniform_point(0, std::sqrt(count / 1e4));
    return generate(16, [&](Random&, int k) { return polar(centre, 0.006, full_turn * k / 16); });
  });
}

Rings touching_squares(int count) {
  return generate(count, [&](Random&, int i) {
    const Point corner = cell(i, count);
    return box(corner, {corner[0] + 1, corner[1] + 1});
  });
}

Rings copies_of_a_quadrilateral(int count) {
  return Rings(count, {{0.1, 0.2}, {3.3, 0.7}, {2.9, 4.1}, {-0.6, 2.3}});
}

Rings wavy_rings(int vertices) {
  return generate(2, [&](Random&, int ring) {
    return generate(vertices, [&](Random&, int i) {
      const double angle = full_turn * i / vertices;
      return polar({0.03 * ring, 0}, 1 + 0.05 * std::sin((200 + 11 * ring) * angle), angle);
    });
  });
}

Rings random_rings(int vertices) {
  const Points points = uniform_points(2 * vertices);
  return {{points.begin(), points.begin() + vertices}, {points.begin() + vertices, points.end()}};
}

Rings diagonal_strips(int count) {
  return generate(count, [&](Random&, int i) {
    const double x = 1.0 * i / count, width = 0.5 / count;
    return Ring{{x, 0}, {x + width, 0}, {x + width + 3, 3}, {x + 3, 3}};
  });
}

Rings nested_rings(int count) {
  return generate(count, [&](Random&, int i) {
    const double turn = i % 2 == 0 ? full_turn : -full_turn;
    return generate(8, [&](Random&, int k) { return polar({0, 0}, count - i, 0.1 + turn * k / 8); });
  });
}

Rings square_with_holes(int count) {
  Rings rings = generate(count, [&](Random& random, int i) {
    const Point centre = cell(i, count);
    const double angle = random.uniform(0, 1);
    return generate(4, [&](Random&, int k) { return polar(centre, 0.4, angle - full_turn * k / 4); });
  });
  rings.push_back(box({-1, -1}, {std::sqrt(count) + 2, std::sqrt(count) + 2}));
  return rings;
}

Rings fan(int edges) {
  return generate(edges / 2, [&](Random&, int i) {
    return Ring{{0, 0},
                polar({0, 0}, 1, full_turn * 2 * i / edges),
                polar({0, 0}, 1, full_turn * (2 * i + 1) / edges)};
  });
}

Rings islands(int vertices) {
  const double field = 20 * std::sqrt(vertices / 600.0);
  return generate(vertices / 600, [&](Random& random, int) {
    const Point centre = random.uniform_point(0, field);
    std::vector<double> phases(100);
    for (double& phase : phases) phase = random.uniform(0, full_turn);
    Ring ring;
    for (int i = 0; i < 600; ++i) {
      const double angle = full_turn * i / 600;
      double radius = 6 + random.uniform(0, 0.1);
      for (int wave = 2; wave < 100; ++wave) radius += std::sin(wave * angle + phases[wave]) / wave;
      ring.push_back(polar(centre, radius, angle));
    }
    return ring;
  });
}

std::vector<ArcRing> tool_path(int steps) {
  return generate(steps, [&](Random&, int i) {
    const Point from = polar({}, 3, full_turn * i / steps), to = polar({}, 3, full_turn * (i + 1) / steps);
    const double outward = full_turn * (i + 0.5) / steps;
    return ArcRing{{polar(from, 3.175, outward)},
                   {polar(to, 3.175, outward), 1},
                   {polar(to, -3.175, outward)},
                   {polar(from, -3.175, outward), 1}};
  });
}

Discs scattered_discs(int count) {
  // On a fine binary grid, a disc's two vertices are exact, so that the peer gets the very same circle.
  const auto snap = [](double x) { return std::round(x * 0x1p32) * 0x1p-32; };
  return generate(count, [&](Random& random, int) {
    const auto [x, y] = random.uniform_point(0, 10 * std::sqrt(count));
    return peers::Disc{{snap(x), snap(y)}, snap(random.uniform(4, 8))};
  });
}

Discs tangent_discs(int count) {
  return generate(count, [&](Random&, int i) { return peers::Disc{cell(i, count), 0.5}; });
}

std::vector<ArcRing> rings_of(const Discs& discs) {
  std::vector<ArcRing> rings;
  for (const auto& [c, radius] : discs)
    rings.push_back({{{c[0] + radius, c[1]}, 1}, {{c[0] - radius, c[1]}, 1}});
  return rings;
}

std::vector<ArcRing> random_arc_4_gons(int count) {
  return generate(count, [](Random& random, int) {
    const Point centre = random.normal_point();
    ArcRing ring(4);
    for (auto& [point, bulge] : ring) {
      const Point offset = random.normal_point();
      point = {centre[0] + 0.5 * offset[0], centre[1] + 0.5 * offset[1]};
      bulge = random.uniform(-1.5, 1.5);
    }
    return ring;
  });
}

std::vector<CircleRing> arc_4_gons_on_circles(int count, double spread) {
  std::uint64_t id = 0;
  return generate(count, [&](Random& random, int) {
    CircleRing ring(4);
    const auto closes = [&] {
      return std::ranges::all_of(std::array{0, 1, 2, 3}, [&](int k) {
        return circles_cross(ring[k].circle, ring[(k + 1) % 4].circle);
      });
    };
    // Perturbed copies of a circle may lie inside each other, and then bound no 4-gon.
    do {
      for (CircleArc& arc : ring) {
        const auto [x, y] = random.uniform_point(-spread, spread);
        arc = {{id++, {x, y, 0x1p20}},
               random.uniform(0, 1) < 0.5,
               random.uniform(0, 1) < 0.5 ? Side::left : Side::right};
      }
    } while (!closes());
    return ring;
  });
}

}  // namespace perturb::bench
