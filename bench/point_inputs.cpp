#include "sampling.hpp"

namespace perturb::bench {

Points uniform_points(int count) {
  return generate(count, [](Random& random, int) { return random.uniform_point(0, 1); });
}

Points rectangle_corners(int count) {
  const Points seeds = uniform_points(count);
  return generate(count, [&](Random&, int i) { return box(seeds[i / 4 * 2], seeds[i / 4 * 2 + 1])[i % 4]; });
}

Points level_triples(int count) {
  Points points = uniform_points(count);
  for (int i = 0; i < count; ++i) points[i][1] = points[i / 3 * 3][1];
  return points;
}

Points3 level_quadruples(int count) {
  const Points seeds = uniform_points(count);
  return generate(count,
                  [&](Random&, int i) { return peers::Point3{seeds[i][0], seeds[i][1], seeds[i / 4][0]}; });
}

Points3 cube_corners(int count) {
  std::array corners{0, 1, 2, 3, 4, 5, 6, 7};
  peers::Point3 origin{};
  return generate(count, [&](Random& random, int i) {
    if (i % 5 == 0) std::ranges::generate(origin, [&] { return std::floor(random.uniform(0, 100)); });
    std::swap(corners[i % 5], corners[static_cast<int>(random.uniform(i % 5, 8))]);
    const int bits = corners[i % 5];
    return peers::Point3{origin[0] + (bits & 1), origin[1] + (bits >> 1 & 1), origin[2] + (bits >> 2)};
  });
}

std::vector<std::array<double, 6>> uniform_rows(int count) {
  return generate(count, [](Random& random, int) {
    std::array<double, 6> row{};
    std::ranges::generate(row, [&] { return random.uniform(-1, 1); });
    return row;
  });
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

std::vector<Points> sets_of(Points points, std::size_t size) {
  std::vector<Points> sets;
  for (; points.size() > size; points.resize(points.size() - size))
    sets.emplace_back(points.end() - static_cast<std::ptrdiff_t>(size), points.end());
  sets.push_back(std::move(points));
  return sets;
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

}  // namespace perturb::bench
