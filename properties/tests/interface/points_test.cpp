// A program's own points, in each way that points.hpp and ranges.hpp offer.
#include <list>

#include <perturb/arcs.hpp>
#include <perturb/delaunay.hpp>
#include <perturb/polygons.hpp>

#include "expectations.hpp"

namespace perturb {
namespace {

template <class T>
struct Members {
  T x, y;
};

struct Getters {
  float x() const { return first; }
  const int& y() const { return second; }
  float first;
  int second;
};

struct Town {
  std::string name;
  Members<short> position;
};

struct Corner {
  float x, y, bulge;
};

const Ring square{{0, 0}, {2, 0}, {2, 2}, {0, 2}}, other{{1, 1}, {3, 1}, {3, 3}, {1, 3}};

TEST(Points, MakeSites) {
  const Site<2> expected{7, {1, -2}};
  const double plain[] = {1, -2};
  EXPECT_EQ(make_site(7, Members<float>{1, -2}), expected);
  EXPECT_EQ(make_site(7, Getters{1, -2}), expected);
  EXPECT_EQ(make_site(7, std::array<long long, 2>{1, -2}), expected);
  EXPECT_EQ(make_site(7, plain), expected);
  EXPECT_EQ(make_site(7, &plain[0]), expected);
  EXPECT_EQ(make_site(7, Site<2>{0, {1, -2}}), expected);
  EXPECT_EQ(make_site<2>(7, std::array{1, -2, 3}), expected);
  const struct {
    int x, y, z;
  } solid{1, 2, 3};
  EXPECT_EQ(make_site(0, solid), (Site<3>{0, {1, 2, 3}}));
  EXPECT_EQ(make_site<4>(0, std::vector{1, 2, 3, 4}), (Site<4>{0, {1, 2, 3, 4}}));
  EXPECT_ERROR(InvalidInput, "needs 3 coordinates, but has 2", make_site<3>(0, std::vector{1, 2}));
  static_assert(!PointLike<Members<int>, 3> && !PointLike<std::array<int, 1>> && !PointLike<Members<bool>> &&
                !PointLike<Town> && !PointLike<Ring> && !PointLike<double>);
}

TEST(Points, AreTakenExactlyOrRefused) {
  constexpr std::int64_t limit = std::int64_t{1} << 53;
  EXPECT_EQ(make_site(0, Members<float>{0.1F, -0x1p-149F}).coordinates, (Point{0.1F, -0x1p-149}));
  EXPECT_EQ(make_site(0, Members<std::int64_t>{limit + 2, INT64_MIN}).coordinates,
            (Point{0x1p53 + 2, -0x1p63}));
  EXPECT_EQ(make_site(0, Members<std::int64_t>{0, 1 - limit}).coordinates, (Point{0, 1 - 0x1p53}));
  EXPECT_ERROR(InvalidInput, "-9007199254740993", make_site(0, Members<std::int64_t>{0, -limit - 1}));
  EXPECT_ERROR(InvalidInput, "no double", make_site(0, Members<std::int64_t>{INT64_MAX, 0}));
  EXPECT_ERROR(InvalidInput, "no double", delaunay(std::vector{Members<std::uint64_t>{UINT64_MAX, 0}}));
  constexpr detail::Int128 wide = detail::Int128{3} << 100;
  EXPECT_EQ(make_site(0, Members<detail::Int128>{wide, -wide}).coordinates, (Point{0x3p100, -0x3p100}));
  EXPECT_ERROR(InvalidInput, "no double", make_site(0, Members<detail::Int128>{wide + 1, 0}));
}

TEST(Points, DelaunayTakesAnyRange) {
  const auto expected = delaunay(square).triangles;
  ASSERT_EQ(expected.size(), 2);
  EXPECT_EQ(delaunay(std::list<Getters>{{0, 0}, {2, 0}, {2, 2}, {0, 2}}).triangles, expected);
  const int table[][2] = {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {9, 9}};
  EXPECT_EQ(delaunay(table, {.perturbed = true}).triangles.size(), 4);
  const std::vector<Town> towns{{"a", {0, 0}}, {"b", {2, 0}}, {"c", {2, 2}}, {"d", {0, 2}}};
  EXPECT_EQ(delaunay(towns, {}, &Town::position).triangles, expected);
  EXPECT_EQ(delaunay(square, {}, [](const Point& p) { return Point{p[0], 0}; }).triangles.size(), 0);
  EXPECT_FALSE(check_delaunay(to_points(towns, &Town::position), delaunay(square)));
  EXPECT_EQ(delaunay(table | std::views::filter([](auto& p) { return p[0] < 9; })).triangles, expected);
}

TEST(Points, BooleansTakeAnyRanges) {
  const std::vector<std::vector<Members<int>>> a{{{0, 0}, {2, 0}, {2, 2}, {0, 2}}};
  const std::list<std::list<Getters>> b{{{1, 1}, {3, 1}, {3, 3}, {1, 3}}};
  const std::vector<Polygon> expected = boolean(Op::subtract, {square}, {other});
  EXPECT_EQ(boolean(Op::subtract, a, b), expected);
  EXPECT_EQ(boolean(Op::subtract, a, std::vector<Ring>{other}), expected);
  EXPECT_TRUE(boolean(Op::unite, a, {}, {.fill = Fill::negative}).empty());
  const auto shifted = [](const Members<int>& p) { return std::array{p.x + 1, p.y + 1}; };
  EXPECT_EQ(boolean(Op::unite, a, {}, {}, shifted), std::vector<Polygon>{{other}});

  const std::vector<std::vector<std::vector<Members<int>>>> polygons{{a[0], {{1, 1}, {2, 1}, {2, 2}, {1, 2}}},
                                                                     {}};
  EXPECT_EQ(overlay(Op::unite, to_polygons(polygons), {}), expected);
}

TEST(Points, BulgesChooseTheArcs) {
  const std::vector<ArcRing> disc{{{{-2, 0}, 1}, {{2, 0}, 1}}}, bore{{{{-1, 0}, 1}, {{1, 0}, 1}}};
  const std::vector<std::vector<Corner>> mine{{{-2, 0, 1}, {2, 0, 1}}};
  EXPECT_EQ(boolean(Op::subtract, mine, bore), boolean(Op::subtract, disc, bore));
  const auto round = [](const Point& p) { return ArcVertex{p, 1}; };
  EXPECT_EQ(boolean(Op::unite, std::vector<Ring>{{{-2, 0}, {2, 0}}}, {}, {}, round),
            boolean(Op::unite, disc, {}));
  static_assert(!RingRange<decltype(mine)>);
}

}  // namespace
}  // namespace perturb
