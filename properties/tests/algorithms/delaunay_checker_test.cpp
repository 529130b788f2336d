// The Delaunay checker must reject each kind of damage, and say which.
#include <perturb/delaunay.hpp>

#include "figures.hpp"

namespace perturb::tests {
namespace {

using Triangles = std::vector<std::array<std::uint32_t, 3>>;
constexpr std::uint32_t none = Triangulation::none;

template <class Damage>
std::optional<Fault> after(const Damage& damage, bool perturbed = false) {
  const std::vector<Point> points{{0, 0}, {4, 0}, {4, 4}, {0, 4}, {1, 2}, {4, 0}};
  Triangulation result = delaunay(points, {perturbed});
  damage(result);
  return check_delaunay(points, result, {perturbed});
}

TEST(DelaunayChecker, RejectsDamagedArrays) {
  for (const bool perturbed : {false, true}) {
    const auto damaged = [&](const auto& damage) { return after(damage, perturbed); };
    EXPECT_FALSE(damaged([](auto&) {}));
    EXPECT_TRUE(says(damaged([](auto& t) { t.neighbors.pop_back(); }), "differ"));
    EXPECT_TRUE(says(damaged([](auto& t) { t.vertex_of.pop_back(); }), "one entry a point"));
    EXPECT_TRUE(says(damaged([](auto& t) { t.vertex_of[5] = 2; }), "wrong vertex"));
    EXPECT_TRUE(says(damaged([](auto& t) { t.triangles[0][0] = 6; }), "does not exist"));
    EXPECT_TRUE(says(damaged([](auto& t) { t.triangles[0][0] = t.triangles[0][1]; }), "repeats a corner"));
    EXPECT_TRUE(says(damaged([](auto& t) { std::swap(t.triangles[0][0], t.triangles[0][1]); }), "clockwise"));
    EXPECT_TRUE(says(damaged([](auto& t) { t.neighbors[0] = {0, 0, 0}; }), "not shared"));
    EXPECT_TRUE(damaged([](auto& t) { t.neighbors[0] = {none, none, none}; }));
    EXPECT_TRUE(says(damaged([](auto& t) { t.hull.pop_back(); }), "not the boundary"));
    EXPECT_TRUE(says(damaged([](auto& t) { t.triangles.clear(), t.neighbors.clear(); }), "no triangle"));
    EXPECT_TRUE(says(damaged([](auto& t) { t = {.vertex_of = t.vertex_of}; }), "no triangle"));
  }
}

TEST(DelaunayChecker, RejectsWrongGeometry) {
  const Triangulation pair{
      {{0, 1, 2}, {0, 2, 3}}, {{none, 1, none}, {none, none, 0}}, {0, 1, 2, 3}, {0, 1, 2, 3}};
  const auto on = [&](const std::vector<Point>& points) { return check_delaunay(points, pair); };
  EXPECT_FALSE(on({{0, 0}, {1, 0}, {1, 1}, {0, 1}}));
  EXPECT_TRUE(says(on({{0, 0}, {1, 0}, {1, 1}, {0, 1 - 0x1p-53}}), "not Delaunay"));
  EXPECT_TRUE(says(on({{0, 0}, {9, -1}, {1, 0}, {9, 1}}), "not convex"));
  EXPECT_TRUE(says(on({{0, 0}, {1, 1}, {2, 2}, {0, 2}}), "flat"));

  const Triangulation one{{{0, 1, 2}}, {{none, none, none}}, {0, 1, 2}, {0, 1, 2, 3}};
  EXPECT_TRUE(
      says(check_delaunay(std::vector<Point>{{0, 0}, {9, 0}, {0, 9}, {1, 1}}, one), "in no triangle"));
  const Triangulation twin{{{0, 1, 3}}, {{none, none, none}}, {0, 1, 3}, {0, 1, 2, 2}};
  EXPECT_TRUE(check_delaunay(std::vector<Point>{{0, 0}, {9, 0}, {0, 9}, {0, 9}}, twin));
}

TEST(DelaunayChecker, AcceptsOnlyOneDiagonalOfAPerturbedSquare) {
  const std::vector<Point> square = box(0, 0, 1, 1);
  Triangulation pair{{{0, 1, 2}, {0, 2, 3}}, {{none, 1, none}, {none, none, 0}}, {0, 1, 2, 3}, {0, 1, 2, 3}};
  const bool first = !check_delaunay(square, pair, {.perturbed = true});
  pair.triangles = {{1, 2, 3}, {1, 3, 0}};
  EXPECT_NE(first, !check_delaunay(square, pair, {.perturbed = true}));
}

TEST(DelaunayChecker, RejectsAFanThatWindsTwice) {
  std::vector<Point> points;
  Triangulation fan;
  for (std::uint32_t i = 0; i < 7; ++i) {
    points.push_back({std::cos(4 * pi * i / 7), std::sin(4 * pi * i / 7)});
    fan.triangles.push_back({7, i, (i + 1) % 7});
    fan.neighbors.push_back({none, (i + 1) % 7, (i + 6) % 7});
    fan.hull.push_back(i);
  }
  points.push_back({0, 0});
  fan.vertex_of = {0, 1, 2, 3, 4, 5, 6, 7};
  EXPECT_TRUE(says(check_delaunay(points, fan), "more than once"));
}

}  // namespace
}  // namespace perturb::tests
