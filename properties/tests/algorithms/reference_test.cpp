// The polygon Booleans against brute force in rationals, which shares nothing with the library.
#include <gmpxx.h>

#include <map>
#include <set>

#include "figures.hpp"

namespace perturb::tests {
namespace {

using Spot = std::pair<mpq_class, mpq_class>;
using Edge = std::pair<Spot, Spot>;

mpq_class turn(const Spot& a, const Spot& b, const Spot& c) {
  return (b.first - a.first) * (c.second - a.second) - (b.second - a.second) * (c.first - a.first);
}
Spot between(const Spot& a, const Spot& b, const mpq_class& t) {
  return {a.first + t * (b.first - a.first), a.second + t * (b.second - a.second)};
}

std::vector<Edge> edges_of(const Rings& rings) {
  std::vector<Edge> edges;
  for (const Ring& ring : rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point &p = ring[i], &q = ring[(i + 1) % ring.size()];
      if (p != q) edges.push_back({{p[0], p[1]}, {q[0], q[1]}});
    }
  }
  return edges;
}

bool covers(const std::vector<Edge>& edges, const Spot& z, const BooleanOptions& options) {
  int w = 0;
  for (const auto& [p, q] : edges) {
    if (p.second <= z.second && z.second < q.second && turn(p, q, z) > 0) ++w;
    if (q.second <= z.second && z.second < p.second && turn(p, q, z) < 0) --w;
  }
  const int k = options.at_least;
  return std::array{w % 2 != 0, std::abs(w) >= k, w >= k, w <= -k}[static_cast<int>(options.fill)];
}

/// Cuts every edge at every other, looks to both sides of each part, and joins parts that go straight on.
/// Coordinates are small integers, so nothing is within 10^-9 of a part's middle.
std::multiset<std::pair<Point, Point>> reference(Op op, const Rings& a, const Rings& b,
                                                 const BooleanOptions& options) {
  const std::vector<Edge> first = edges_of(a), second = edges_of(b);
  std::vector<Edge> all = first;
  all.insert(all.end(), second.begin(), second.end());
  std::set<Edge> parts;
  for (const auto& [p, q] : all) {
    std::set<Spot> cuts{p, q};
    for (const auto& [r, s] : all) {
      const mpq_class at_p = turn(r, s, p), at_q = turn(r, s, q);
      if (at_p * at_q < 0 && turn(p, q, r) * turn(p, q, s) <= 0)
        cuts.insert(between(p, q, at_p / (at_p - at_q)));
      if (turn(p, q, r) == 0 && (p < r) == (r < q)) cuts.insert(r);
    }
    for (auto to = std::next(cuts.begin()); to != cuts.end(); ++to) parts.insert({*std::prev(to), *to});
  }
  std::multimap<Spot, Spot> boundary;
  for (const auto& [p, q] : parts) {
    const auto inside = [&, &p = p, &q = q](int side) {
      const mpq_class step(side, 1'000'000'000);
      Spot z = between(p, q, mpq_class(1, 2));
      z = {z.first - step * (q.second - p.second), z.second + step * (q.first - p.first)};
      const bool in_a = covers(first, z, options), in_b = covers(second, z, options);
      return std::array{in_a || in_b, in_a && in_b, in_a && !in_b, in_a != in_b}[static_cast<int>(op)];
    };
    if (const bool left = inside(1); left != inside(-1)) boundary.insert(left ? Edge{p, q} : Edge{q, p});
  }
  std::set<Spot> straight;
  for (const auto& [p, q] : boundary) {
    if (boundary.count(q) == 1 && turn(p, q, boundary.find(q)->second) == 0) straight.insert(q);
  }
  const auto rounded = [](const Spot& z) {
    return Point{z.first.get_num().get_d() / z.first.get_den().get_d(),
                 z.second.get_num().get_d() / z.second.get_den().get_d()};
  };
  std::multiset<std::pair<Point, Point>> edges;
  for (const auto& [p, q] : boundary) {
    Spot end = q;
    while (straight.contains(end)) end = boundary.find(end)->second;
    if (!straight.contains(p)) edges.insert({rounded(p), rounded(end)});
  }
  return edges;
}

TEST(Polygons, EqualBruteForceInRationals) {
  std::size_t compared = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    Random random(seed);
    Rings operands[2];
    for (unsigned i = 0; i < 2 + seed % 3; ++i) {
      for (Point& p : operands[i % 2].emplace_back(random.points(3 + seed % 4)))
        p = {std::floor((3 + seed % 5) * p[0]), std::floor((3 + seed % 5) * p[1])};
    }
    const Op op = all_ops[static_cast<int>(4 * random())];
    BooleanOptions options{.fill = static_cast<Fill>(4 * random())};
    options.at_least = options.fill != Fill::evenodd && seed % 7 == 0 ? 2 : 1;
    std::multiset<std::pair<Point, Point>> edges;
    for (const Ring& ring : rings_of(checked(op, operands[0], operands[1], options))) {
      for (std::size_t i = 0; i < ring.size(); ++i) edges.insert({ring[i], ring[(i + 1) % ring.size()]});
    }
    ASSERT_EQ(edges, reference(op, operands[0], operands[1], options)) << seed;
    compared += edges.size();
  }
  EXPECT_GT(compared, 3000);
}

}  // namespace
}  // namespace perturb::tests
