#include <perturb/polygons.hpp>

#include "sampling.hpp"

namespace perturb::bench {
namespace {

Rings board(int count, double offset) {
  return generate(count, [&](Random&, int i) {
    const auto [x, y] = cell(i, count);
    return box({4 * x + offset, 4 * y + offset}, {4 * x + offset + 3, 4 * y + offset + 3});
  });
}

/// Countries of 400 vertices, each about 10 degrees wide. A border depends only on the place of its points.
Rings countries(int vertices, int stride) {
  return generate(vertices / 400, [&](Random&, int country) {
    const Point corner = cell(country, vertices / 400);
    const Ring square = box(corner, {corner[0] + 1, corner[1] + 1});
    return generate(400 / stride, [&](Random&, int i) {
      const int side = i * stride / 100, step = i * stride % 100;
      const Point &from = square[side], &to = square[(side + 1) % 4];
      const double u = (from[0] * (100 - step) + to[0] * step) / 10,
                   v = (from[1] * (100 - step) + to[1] * step) / 10;
      Point point{u, v};
      for (double wave = 0.3; wave < 40; wave *= 2.3) {
        point[0] += 0.3 * std::sin(wave * v + u) / (1 + wave);
        point[1] += 0.3 * std::sin(wave * u - v) / (1 + wave);
      }
      return point;
    });
  });
}

Ring star(Random& random, const Point& centre, int vertices) {
  const double turn = random.uniform(0, full_turn);
  return generate(vertices, [&](Random&, int k) {
    const double angle = turn + full_turn * (k + random.uniform(0, 0.5)) / vertices;
    return polar(centre, random.uniform(0.5, 1), angle);
  });
}

}  // namespace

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

Rings steep_rings(int vertices) {
  return generate(2, [&](Random&, int ring) {
    return generate(vertices, [&](Random&, int i) {
      const double angle = full_turn * i / vertices;
      return polar({0.03 * ring, 0}, 1 + 0.1 * std::sin(50 * angle + ring) + 0.01 * std::sin(3000 * angle),
                   angle);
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

// A coast is a circle that many shears have bent, each a wave along one axis. Its chords may then cross, so
// the longest shell of their union stands for it.
Rings archipelago(int vertices) {
  Point corner{};
  return generate(vertices / 43, [&](Random& random, int i) {
    const int size = 4 + static_cast<int>(vertices / 6.0 / std::pow(i + 1, 1.07));
    const double radius = 0.1 * size / full_turn;
    Ring ring = generate(size, [&](Random&, int k) { return polar({}, radius / 2, full_turn * k / size); });
    for (double length = 0.4; length < 4 * radius; length *= 1.6) {
      for (const int axis : {0, 1}) {
        const double phase = random.uniform(0, full_turn);
        for (Point& p : ring) p[axis] += 0.1 * length * std::sin(full_turn * p[1 - axis] / length + phase);
      }
    }
    for (auto& [x, y] : ring) x += corner[0] + 2 * radius, y += corner[1];
    corner = corner[0] < 300 ? Point{corner[0] + 4 * radius, corner[1]}
                             : Point{0, corner[1] + 8 * radius + 100 / (i + 1.0)};
    const auto length = [](const Polygon& part) { return part.shell.size(); };
    return std::ranges::max(boolean(Op::unite, Rings{ring}, {}), {}, length).shell;
  });
}

Rings stars(int count, int vertices) {
  return generate(count,
                  [&](Random& random, int) { return star(random, random.uniform_point(0, 100), vertices); });
}

Operations offset_boards(int count) { return {{Op::exclusive_or, board(count, 0), board(count, 2)}}; }

Operations crossing_bars(int count) {
  const double end = 2 * count;
  return {{Op::intersect,
           generate(count, [&](Random&, int i) { return box({2.0 * i, -1}, {2.0 * i + 1, end}); }),
           generate(count, [&](Random&, int i) { return box({-1, 2.0 * i}, {end, 2.0 * i + 1}); })}};
}

Operations hexagon_pairs(int count) {
  return generate(count, [](Random& random, int) {
    const auto hexagon = [&] { return Rings{star(random, random.uniform_point(0, 0.7), 6)}; };
    return peers::Operation{Op::intersect, hexagon(), hexagon()};
  });
}

Operations map_at_two_scales(int vertices) {
  std::array maps{countries(vertices, 1), countries(vertices, 10)};
  for (Rings& map : maps) {
    for (std::size_t sea = 0; sea < map.size(); sea += 3) map[sea].clear();
    std::erase(map, Ring{});
  }
  for (Ring& ring : maps[1]) {
    for (auto& [x, y] : ring) x = std::round(x * 1000) / 1000, y = std::round(y * 1000) / 1000;
  }
  return {{Op::exclusive_or, maps[0], maps[1]}};
}

Operations map_in_a_window(int vertices) {
  return {{Op::intersect, map_at_two_scales(vertices)[0].a, {box({14, 15}, {22, 23})}}};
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
