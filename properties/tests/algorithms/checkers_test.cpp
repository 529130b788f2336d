// The checkers must reject each kind of damage, and say which.
#include <perturb/delaunay.hpp>

#include "figures.hpp"

namespace perturb::tests {
namespace {

using Polygons = std::vector<Polygon>;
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

TEST(PolygonChecker, RejectsEachKindOfInvalidity) {
  const Ring shell = box(0, 0, 8, 8), hole = reversed(box(1, 1, 7, 7));
  EXPECT_FALSE(check_valid({{shell, {hole}}, {box(2, 2, 3, 3)}, {box(8, 8, 9, 9)}}));
  const std::pair<Polygons, const char*> cases[] = {
      {{{{{0, 0}, {1, 1}}}}, "fewer than three"},
      {{{box(0, 0, NAN, 1)}}, "not finite"},
      {{{{{0, 0}, {1, 0}, {1, 0}, {1, 1}}}}, "repeats"},
      {{{{{0, 0}, {2, 2}, {2, 0}, {0, 2}}}}, "cross"},
      {{{shell}, {box(8, 0, 9, 4)}}, "overlap"},
      {{{{{0, 0}, {4, 0}, {4, 4}, {2, 0}, {0, 4}}}}, "touches itself"},
      {{{shell, {{{4, 0}, {3, 4}, {4, 8}, {5, 4}}}}}, "interior"},
      {{{shell}, {{{4, 0}, {6, -1}, {9, -1}, {8, 4}}}}, "cross"},
      {{{reversed(shell)}}, "clockwise"},
      {{{shell, {reversed(hole)}}}, "counterclockwise"},
      {{{box(10, 0, 11, 1), {hole}}, {shell}}, "outside its shell"},
      {{{shell, {hole, reversed(box(2, 2, 3, 3))}}}, "inside another hole"},
      {{{shell}, {box(2, 2, 3, 3)}}, "polygons overlap"},
  };
  for (const auto& [polygons, words] : cases) EXPECT_TRUE(says(check_valid(polygons), words));
}

TEST(PolygonChecker, RejectsValidResultsThatCoverTheWrongPoints) {
  const Rings a{box(0, 0, 4, 4), box(6, 0, 7, 1)}, b{box(1, 1, 2, 2)};
  const auto damaged = [&](const auto& damage) {
    Polygons result = boolean(Op::subtract, a, b);
    damage(result);
    return check_boolean(Op::subtract, a, b, result);
  };
  EXPECT_FALSE(damaged([](auto&) {}));
  EXPECT_TRUE(says(damaged([](auto& r) { r.pop_back(); }), "should be inside"));
  EXPECT_TRUE(says(damaged([](auto& r) { r[0].holes.clear(); }), "should be outside"));
  EXPECT_TRUE(says(damaged([](auto& r) { r[1].shell.pop_back(); }), "should be inside"));
  EXPECT_TRUE(says(damaged([](auto& r) { r[1].shell[0][0] -= 3 * 0x1p-50; }), "on no edge"));
  EXPECT_TRUE(check_boolean(Op::unite, a, b, boolean(Op::subtract, a, b)));
  EXPECT_TRUE(check_boolean(Op::unite, a, b, {}, {.perturbed = true}));
  EXPECT_TRUE(check_overlay(Op::unite, {{a[0], b}}, {}, {{a[0]}}));
  EXPECT_THROW(check_boolean(Op::unite, {box(0, 0, NAN, 1)}, b, {}), InvalidInput);
}

TEST(ArcChecker, RejectsEachKindOfDamage) {
  const ArcRings a{disc(0, 0, 4), disc(9, 0, 1)}, b{disc(1, 0, 1)};
  const auto damaged = [&](const auto& damage) {
    auto result = boolean(Op::subtract, a, b);
    if (result[0].holes.empty()) std::swap(result[0], result[1]);
    damage(result);
    return check_boolean(Op::subtract, a, b, result);
  };
  EXPECT_FALSE(damaged([](auto&) {}));
  EXPECT_TRUE(says(damaged([](auto& r) { r.pop_back(); }), "should be inside"));
  EXPECT_TRUE(says(damaged([](auto& r) { r[0].holes.clear(); }), "should be outside"));
  EXPECT_TRUE(says(damaged([](auto& r) { std::swap(r[0].holes, r[1].holes); }), "wrong shell"));
  EXPECT_TRUE(says(damaged([](auto& r) { r[1].shell[0].bulge += 1e-10; }), "on no edge"));
  EXPECT_TRUE(says(damaged([](auto& r) { r[1].shell[0].point[0] += 1e-10; }), "on no edge"));
  EXPECT_TRUE(says(damaged([](auto& r) { r[1].shell[0].bulge = NAN; }), "not finite"));
  EXPECT_TRUE(damaged([](auto& r) { r[1].shell[0].bulge = 0; }));
  EXPECT_TRUE(damaged([](auto& r) { r[1].shell = trials::reversed(r[1].shell); }));
  EXPECT_TRUE(says(damaged([](auto& r) { r.push_back({{{{8, 0}, 0}}}); }), "not closed"));
  EXPECT_TRUE(says(damaged([](auto& r) { r.push_back({{{{8, 0}, 1}, {{10, 0}, -1}}}); }), "no area"));
  EXPECT_TRUE(
      says(damaged([](auto& r) { r[1].shell.insert(r[1].shell.begin(), r[1].shell[0]); }), "repeats"));
}

TEST(ArcChecker, RejectsCrossingsEvenIfTheCoverIsRight) {
  // A spike without area runs out along the second operand's edge and through the disc.
  const ArcRings a{disc(0, 0, 1), {{{3, 0.5}, 0}, {{4, 0}, 0}, {{4, 1}, 0}}},
      b{{{{3, 0.5}, 0}, {{-3, 0.5}, 0}}};
  const std::vector<ArcPolygon> spiked{
      {a[0]}, {{{{3, 0.5}, 0}, {{4, 0}, 0}, {{4, 1}, 0}, {{3, 0.5}, 0}, {{-3, 0.5}, 0}}}};
  EXPECT_TRUE(says(check_boolean(Op::unite, a, b, spiked), "cross"));
}

}  // namespace
}  // namespace perturb::tests
