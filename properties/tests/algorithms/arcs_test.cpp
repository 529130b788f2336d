#include "figures.hpp"

namespace perturb::tests {
namespace {

const double quarter = std::tan(pi / 8);
const double lens = 2 * pi / 3 - std::sqrt(3.0) / 2;  // of two unit discs, each through the other's centre

ArcRing slot(double x0, double x1, double r) {
  return {{{x0, -r}, 0}, {{x1, -r}, 1}, {{x1, r}, 0}, {{x0, r}, 1}};
}

ArcRing plate(double turn) {
  ArcRing ring{{{1, 0}, 0}, {{9, 0}, quarter}, {{10, 1}, 0}, {{10, 4}, quarter},
               {{9, 5}, 0}, {{1, 5}, quarter}, {{0, 4}, 0},  {{0, 1}, quarter}};
  for (auto& [p, bulge] : ring)
    p = {p[0] * std::cos(turn) - p[1] * std::sin(turn), p[0] * std::sin(turn) + p[1] * std::cos(turn)};
  return ring;
}

TEST(Arcs, TwoDiscs) {
  const ArcRings a{disc(0, 0, 1)}, b{disc(1, 0, 1)};
  EXPECT_NEAR(area(checked(Op::unite, a, b)), 2 * pi - lens, 1e-14);
  EXPECT_NEAR(area(checked(Op::subtract, a, b)), pi - lens, 1e-14);
  EXPECT_EQ(checked(Op::exclusive_or, a, b).size(), 2);
  const auto both = checked(Op::intersect, a, b);
  ASSERT_EQ(Measure(both).edges, 2);
  EXPECT_NEAR(signed_area(both[0].shell), lens, 1e-14);
}

TEST(Arcs, TangentDiscs) {
  EXPECT_EQ(checked<ArcRing>(Op::unite, {disc(0, 0, 2), disc(3, 4, 3)}).size(), 2);
  EXPECT_TRUE(checked<ArcRing>(Op::intersect, {disc(0, 0, 2)}, {disc(3, 4, 3)}).empty());
  EXPECT_NEAR(area(checked<ArcRing>(Op::subtract, {disc(0, 0, 7)}, {disc(3, 4, 2)})), 45 * pi, 1e-12);
}

TEST(Arcs, OneCircleWrittenTwoWays) {
  const ArcRings a{disc(0.1, 0.2, 1)}, b{{{{0.1, 1.2}, quarter}, {{-0.9, 0.2}, 1}, {{1.1, 0.2}, quarter}}};
  EXPECT_TRUE(checked(Op::exclusive_or, a, b).empty());
  EXPECT_EQ(Measure(checked(Op::unite, a, b)).edges, 2);
}

TEST(Arcs, SlotsEndToEndBecomeOneSlotWithStraightSides) {
  const auto result = checked<ArcRing>(Op::unite, {slot(0, 3, 0.7)}, {slot(3, 5, 0.7)});
  ASSERT_EQ(result.size(), 1);
  EXPECT_TRUE(std::ranges::is_permutation(result[0].shell, slot(0, 5, 0.7)));
}

TEST(Arcs, HolesAreUnderTheirOwnShells) {
  ArcRings rings;
  for (int r = 1; r <= 20; ++r) rings.push_back(disc(0, 0, r));
  const auto result = checked(Op::unite, rings, {}, {.fill = Fill::evenodd});
  ASSERT_EQ(result.size(), 10);
  for (const ArcPolygon& polygon : result) {
    EXPECT_EQ(std::abs(polygon.holes.at(0)[0].point[0]), std::abs(polygon.shell[0].point[0]) - 1);
  }
}

TEST(Arcs, AnyBulgeSurvivesWhole) {
  for (const double bulge : {1e-9, 1e-3, 0.5, 1.0, 3.0, 1e3}) {
    const ArcRing ring{{{0, 0}, bulge}, {{1, 0}, 0}, {{0.5, 0.25}, 0}};
    const auto result = checked<ArcRing>(Op::unite, {ring}, {ring});
    ASSERT_EQ(result.size(), 1);
    EXPECT_TRUE(std::ranges::is_permutation(result[0].shell, ring)) << bulge;
  }
}

TEST(Arcs, AnEdgeSurvivesWholeUnderOtherArcsOfItsCircle) {
  ArcRings segments;  // of the circle of radius 25 about (3000, 20082)
  for (const ArcRing& ring : ArcRings{{{{0, -25}, 1}, {{0, 25}, 0}},
                                      {{{7, 24}, 1}, {{-7, -24}, 0}},
                                      {{{15, -20}, 0.5}, {{15, 20}, 0}},
                                      {{{15, 20}, 2}, {{15, -20}, 0}}}) {
    ArcRing turned = ring;
    for (int quarters = 0; quarters < 4; ++quarters) {
      for (auto& [p, bulge] : turned) p = {-p[1], p[0]};
      for (auto& [p, bulge] : segments.emplace_back(turned)) p = {p[0] + 3000, p[1] + 20082};
    }
  }
  for (const ArcRing& kept : segments) {
    for (const ArcRing& other : segments) {
      const ArcRing clockwise{{other[1].point, -other[0].bulge}, {other[0].point, 0}};
      const auto result = checked<ArcRing>(Op::unite, {kept}, {clockwise}, {.fill = Fill::positive});
      ASSERT_EQ(result.size(), 1);
      EXPECT_TRUE(std::ranges::is_permutation(result[0].shell, kept));
    }
  }
}

TEST(Arcs, AResultFedBackNeitherGrowsNorDrifts) {
  const ArcRings a{plate(0.3), slot(2, 12, 1)}, b{disc(5, 3, 1.1), disc(1, 1, 1), disc(9, 0, 1)};
  auto result = checked(Op::subtract, a, b);
  const std::size_t edges = Measure(result).edges;
  for (int round = 0; round < 100; ++round) {
    result = round % 2 == 0 ? boolean(Op::unite, rings_of(result), rings_of(result))
                            : boolean(Op::subtract, rings_of(result), b);
    ASSERT_LE(Measure(result).edges, edges) << round;
  }
  EXPECT_FALSE(check_boolean(Op::subtract, a, b, result));
}

// Two half discs of one radius, tangent but for rounding where a corner of one meets the arc of the other.
TEST(Arcs, TheOrderOfRingsDoesNotDecideWhetherAContactIsCut) {
  for (int step = 0; step < 2000; ++step) {
    const double turn = 0.003 * step, c = std::cos(turn), s = std::sin(turn);
    const auto at = [&](double x, double y) { return Point{c * x - s * y, s * x + c * y}; };
    const ArcRing lower{{at(4, 0), 1}, {at(0, 0), 0}}, upper{{at(2, 2), 0}, {at(2, 6), 1}};
    const auto result = boolean(Op::unite, ArcRings{lower, upper}, {});
    ASSERT_EQ(boolean(Op::unite, ArcRings{upper, lower}, {}), result) << step;
    ASSERT_EQ(boolean(Op::unite, rings_of(result), {}), result) << step;
  }
}

TEST(Arcs, ANearlyWholeCircleIsNotJoinedIntoOneEdge) {
  const auto result = checked<ArcRing>(Op::subtract, {disc(0, 0, 1)}, {disc(0.5, 0, 0.5 + 1e-10)});
  ASSERT_EQ(result.size(), 1);
  for (const ArcVertex& vertex : result[0].shell) EXPECT_LT(std::abs(vertex.bulge), 1000);
}

TEST(Arcs, ThePerturbedAnswerKeepsItsSlivers) {
  const ArcRings a{plate(0)};
  const auto result = checked(Op::exclusive_or, a, a, {.perturbed = true});
  EXPECT_FALSE(result.empty());
  EXPECT_NEAR(area(result), 0, 1e-12);
}

TEST(Arcs, CrossingsOfCopiesAreLimitsThatTheBlackBoxConfirms) {
  const ArcRings a{disc(0, 0, 1)};
  Probe probe{.check = true};
  EXPECT_FALSE(checked(Op::exclusive_or, a, a, {.perturbed = true, .probe = &probe}).empty());
  EXPECT_GT(probe.constructions, 0);
}

TEST(Arcs, EveryScale) {
  for (const double s : {1e-300, 1e-20, 1e20, 1e300}) {
    const Measure both(checked<ArcRing>(Op::intersect, {disc(0, 0, s)}, {disc(s, 0, s)}));
    EXPECT_NEAR(quotient(both.area, Exact(s) * Exact(s), 64).to_double(), lens, 1e-14) << s;
  }
}

TEST(Arcs, RejectsBadInput) {
  EXPECT_THROW(boolean(Op::unite, ArcRings{{{{0, 0}, NAN}, {{1, 0}, 0}}}, {}), InvalidInput);
  EXPECT_THROW(boolean(Op::unite, ArcRings{{{{0, 0}, 1e300}, {{1e100, 0}, 0}}}, {}), InvalidInput);
  EXPECT_THROW(boolean(Op::unite, ArcRings{disc(0, 0, 1)}, {}, {.grid = 1}), InvalidInput);
  EXPECT_THROW(boolean(Op::unite, ArcRings{disc(0, 0, 1), disc(1, 0, 1)}, {}, {.max_crossings = 1}),
               LimitExceeded);
}

TEST(Circles, ALensFromItsTwoCircles) {
  const Site<3> a{0, {0, 0, 1}}, b{1, {1, 0, 1}};
  const CircleRing ring{{a, true, Side::left}, {b, true, Side::left}};
  EXPECT_NEAR(area(boolean_on_circles(Op::unite, {ring}, {})), lens, 1e-13);
  EXPECT_NEAR(area(boolean_on_circles(Op::subtract, {{{a}}}, {ring})), pi - lens, 1e-13);
}

TEST(Circles, CopiesOfOneCircle) {
  std::vector<CircleRing> copies;
  for (std::uint64_t id = 0; id < 12; ++id) copies.push_back({{{id, {3, 4, 5}}}});
  const auto clean = boolean_on_circles(Op::unite, copies, {});
  EXPECT_NEAR(area(clean), 25 * pi, 1e-10);
  EXPECT_EQ(Measure(clean).edges, 2);
  Probe probe{crippled};
  EXPECT_NEAR(area(boolean_on_circles(Op::unite, copies, {}, {.perturbed = true, .probe = &probe})), 25 * pi,
              1e-10);
  EXPECT_GT(probe.by_level[2], 0);
}

TEST(Circles, RejectsBadInput) {
  const Site<3> a{0, {0, 0, 1}}, far{1, {5, 0, 1}}, flat{2, {0, 0, 0}}, twin{0, {1, 0, 1}};
  EXPECT_THROW(boolean_on_circles(Op::unite, {{{a}, {far}}}, {}), InvalidInput);
  EXPECT_THROW(boolean_on_circles(Op::unite, {{{flat}}}, {}), InvalidInput);
  EXPECT_THROW(boolean_on_circles(Op::unite, {{{a}}}, {{{twin}}}), InvalidInput);
}

}  // namespace
}  // namespace perturb::tests
