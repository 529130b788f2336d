// Arc Booleans whose details are about as small as the tolerance of cleaning.
#include "figures.hpp"
#include "mixed_scales.hpp"

namespace perturb::tests {
namespace {

/// The result, which must pass the checker, and come back unchanged.
std::vector<ArcPolygon> stable(Op op, const ArcRings& a, const ArcRings& b, const BooleanOptions& options) {
  const std::vector<ArcPolygon> result = checked(op, a, b, options);
  EXPECT_TRUE(boolean(Op::unite, rings_of(result), {}) == result);
  return result;
}

TEST(Arcs, TangentDiscsAtAnyAngle) {
  Random random(5);
  for (int i = 0; i < 3000; ++i) {
    const double turn = 7 * random(), c = std::cos(turn), s = std::sin(turn);
    ArcRings rings;
    for (int k = 0; k < 2 + i % 3; ++k) {
      const double r = 4 * random() - 1.5;
      rings.push_back(disc(r * c, r * s, std::abs(r)));
    }
    SCOPED_TRACE(i);
    stable(Op::unite, rings, {}, {.fill = Fill::evenodd});
  }
}

TEST(Arcs, ManyCirclesThatAreTangentAtOnePointLeaveTwoEdgesEach) {
  for (const double turn : {0.0, pi / 2, 0.7}) {
    ArcRings rings;
    for (int r = 1; r <= 30; ++r) rings.push_back(disc(r * std::cos(turn), r * std::sin(turn), r));
    const auto crescents = stable(Op::unite, rings, {}, {.fill = Fill::evenodd});
    EXPECT_EQ(crescents.size(), 15);
    EXPECT_EQ(Measure(crescents).edges, 60);
  }
}

// Each cusp opens by a little more than the last, until flattening cannot. Then all pairs would cross.
TEST(Arcs, ALongChainOfCuspsDoesNotCrossInAllPairs) {
  constexpr int count = detail::checked_build ? 20 : 1300;
  ArcRings rings;
  for (int i = 1; i <= count; ++i) rings.push_back(disc(0, 1 + 0.1 * i, 0.1 * i));
  Probe probe;
  EXPECT_EQ(boolean(Op::unite, rings, {}, {.fill = Fill::evenodd, .probe = &probe}).size(), count / 2);
  EXPECT_LT(probe.signs(), 1000 * count);
}

/// Lenses along one line, which stray from it by up to `width`.
ArcRings bundle(int count, double width, double turn) {
  Random random(1);
  ArcRings lenses(count);
  for (ArcRing& lens : lenses) {
    for (const double end : {0.0, 0.9}) {
      const double x = end + random() / 10, y = width * (2 * random() - 1);
      lens.push_back({{x * std::cos(turn) - y * std::sin(turn), x * std::sin(turn) + y * std::cos(turn)},
                      width * (2 * random() - 1)});
    }
  }
  return lenses;
}

TEST(Arcs, TheSliversOfABundleAreNotCleanedOneByOne) {
  for (const double turn : {0.0, 0.7}) {
    Probe probe;
    const auto result =
        boolean(Op::unite, bundle(60, 3e-13, turn), {}, {.fill = Fill::evenodd, .probe = &probe});
    EXPECT_LE(Measure(result).edges, 120);
    EXPECT_LE(probe.constructions, 10 * 120 * 120 / 2);
  }
}

TEST(Arcs, OnlySliversWithinTheAccuracyAreDropped) {
  ArcRings rings = bundle(30, 3e-13, 0);
  // A bow tie that is three times as wide as the accuracy.
  rings.push_back({{{0, 0.1}}, {{1, 0.1 + 3e-12}}, {{1, 0.1}}, {{0, 0.1 + 3e-12}}});
  // Circles that nearly coincide bound a loop that is near one circle everywhere, and yet is no sliver.
  for (const Point step : {Point{0, 0}, {1e-14, 2e-14}, {-2e-14, 1e-14}})
    rings.push_back(disc(0.5 + step[0], 0.5 + step[1], 0.25));
  EXPECT_EQ(stable(Op::unite, rings, {}, {.fill = Fill::evenodd}).size(), 3);
}

TEST(Arcs, ATurnedLatticeOfTangentDiscsStaysApart) {
  ArcRings discs;
  for (int x = 0; x < 60; x += 2) {
    for (int y = 0; y < 60; y += 2)
      discs.push_back(disc(x * std::cos(0.7) - y * std::sin(0.7), x * std::sin(0.7) + y * std::cos(0.7), 1));
  }
  EXPECT_EQ(rings_of(stable(Op::unite, discs, {}, {})).size(), 900);
}

TEST(Arcs, ADiscCutsItsSquareIntoFourAtAnyAngle) {
  for (int degrees = 0; degrees < 90; ++degrees) {
    const double c = std::cos(degrees * pi / 180), s = std::sin(degrees * pi / 180);
    const ArcRing square{{{c - s, s + c}}, {{-c - s, c - s}}, {{s - c, -s - c}}, {{c + s, s - c}}};
    const auto corners = stable(Op::subtract, {square}, {disc(0, 0, 1)}, {});
    EXPECT_EQ(corners.size(), 4) << degrees;
  }
}

TEST(Arcs, RingsThatOnlyTouchOrNearlyComeBackWhole) {
  for (const double r : {3.0, 3 - 1e-14}) {
    const ArcRings discs{disc(0, 0, 2), disc(3, 4, r)};
    const ArcRings result = rings_of(stable(Op::unite, discs, {}, {}));
    ASSERT_EQ(result.size(), 2);
    EXPECT_TRUE(std::ranges::is_permutation(result[0], discs[0]) &&
                std::ranges::is_permutation(result[1], discs[1]));
  }
}

TEST(Arcs, DiscsThatRoundingPushedIntoEachOtherOnlyTouch) {
  for (const double overlap : {-1e-14, 1e-15, 1e-14}) {
    const double x = (2 - overlap) * std::cos(0.7), y = (2 - overlap) * std::sin(0.7);
    EXPECT_EQ(checked<ArcRing>(Op::unite, {disc(0, 0, 1), disc(x, y, 1)}).size(), 2) << overlap;
  }
}

/// A triangle makes the accuracy 8e-12, so that the rings' details are about as large as the tolerance.
void expect_stable_at_the_tolerance(ArcRings rings) {
  rings.insert(rings.begin(), {{{0, 2}, 0}, {{8, 2}, 0}, {{8, 3}, 0}});
  stable(Op::unite, rings, {}, {.fill = Fill::evenodd});
}

TEST(Arcs, ANeckIsNotClosedAcrossAnEdge) {
  expect_stable_at_the_tolerance({{{{7, 0}, 1e-12}, {{6, -1}, 1e-12}, {{1, 0}, -1e-12}},
                                  {{{3, 0}, 0.5}, {{2, 0}, 0.5}, {{0, 0}, 1e-12}, {{0, 0}, -1e-12}},
                                  {{{2, 0}, 1e-12}, {{5, 0}, 0.5}, {{1, 1}, -1e-12}}});
}

TEST(Arcs, ANeckIsNotClosedThroughASmallDisc) {
  // The strip blunts the lens, and the disc lies between the blunt end and the triangle.
  const ArcRing strip{{{0, -1e-13}}, {{1, -1e-13}}, {{1, 0}}, {{0, 0}}},
      triangle{{{1, 0}}, {{2, -1}}, {{2, 1}}};
  for (const double r : {1e-8, 1e-6}) {
    for (const double x : {1.0, 1 - r, 1 - 4 * r}) {
      const ArcRings a{{{{0, 0}, 1e-9}, {{1, 0}, 0}}, strip, triangle}, b{{{{x, 0}, 1}, {{x - 2 * r, r}, 1}}};
      EXPECT_EQ(checked(Op::unite, a, b, {.fill = Fill::evenodd}).size(), 3) << r << ' ' << x;
    }
  }
}

TEST(Arcs, ANeckIsNotClosedPastAVertex) {
  expect_stable_at_the_tolerance({{{{6, 2.03e-12}}, {{7, 7.163e-14}}, {{2, 1}}, {{3, -1.605e-12}}},
                                  {{{8, -1.346e-12}}, {{0, -1}}, {{8, 1}}, {{3, -1.778e-12}}},
                                  {{{8, -6.578e-13}}, {{3, 7.184e-13}}, {{1, -7.245e-13}}}});
}

TEST(Arcs, AJoinDoesNotMoveAnEdgeOffAContact) {
  expect_stable_at_the_tolerance({{{{5, 0}, 1e-12}, {{4, 0}, 1e-12}, {{7, 0}, -1e-12}, {{1, 0}, 1e-12}},
                                  {{{7, 0}, 0}, {{0, 0}, 1e-12}, {{8, 0}, 0}, {{5, 0}, 0}}});
}

TEST(Arcs, DetailsAsLargeAsTheTolerance) {
  Random random(1);
  const auto below = [&](int count) { return std::floor(count * random()); };
  for (int i = 0; i < 1000; ++i) {
    ArcRings rings(2 + i % 3);
    for (ArcRing& ring : rings) {
      ring.resize(2 + static_cast<std::size_t>(below(3)));
      for (ArcVertex& vertex : ring) vertex.point = {below(9), below(5) == 0 ? -1 : (random() - 0.5) * 6e-12};
    }
    SCOPED_TRACE(i);
    expect_stable_at_the_tolerance(rings);
  }
}

/// A distant speck that is not in the result makes the accuracy 1e-6, where the result's own is about 1e-11.
void expect_stable_in_a_large_drawing(const ArcRings& rings, Fill fill, std::size_t polygons) {
  EXPECT_EQ(stable(Op::subtract, rings, {disc(1e6, 0, 1)}, {.fill = fill}).size(), polygons);
}

TEST(Arcs, ANeckThatALargeDrawingClosedStaysClosed) {
  expect_stable_in_a_large_drawing({disc(0, 0, 2), disc(3, 4, 3 + 1e-9)}, Fill::nonzero, 2);
}

TEST(Arcs, AnEdgeKeepsAContactThatTheResultAloneCanResolve) {
  const ArcRing spike{{{1, -1e-9}}, {{2, 1}}, {{0, 1}}};
  expect_stable_in_a_large_drawing({{{{0, 0}}, {{1, -1}}, {{2, 0}}}, spike}, Fill::evenodd, 2);
  expect_stable_in_a_large_drawing({{{{0, 0}}, {{1, -1}}, {{2, 0}}, {{1.5, 0}}}, spike}, Fill::evenodd, 2);
}

TEST(Arcs, ACuspIsLeftAloneAtAnyTolerance) {
  const ArcRing horn{
      {{6425.09806, 24632900.66824}, 0.4}, {{6425.09804, 24632900.66826}, 2128}, {{0, 24632901}}};
  stable(Op::subtract, {horn}, {{{{0, 0}}}}, {});
}

TEST(Arcs, ANearlyWholeCircleMayLoseASliver) {
  const ArcRing dome{{{-1, 0}, 1e6}, {{1, 0}, 0}};
  const ArcRing nibble{{{1 - 1e-9, -1e-9}}, {{4, 3}}, {{1, 3}}};
  EXPECT_EQ(Measure(stable(Op::subtract, {dome}, {nibble}, {})).edges, 3);
}

void expect_right_at_mixed_scales(unsigned seed, int least_rings) {
  SCOPED_TRACE(seed);
  const MixedScales drawing(seed, least_rings + static_cast<int>(seed % 4));
  stable(drawing.op, drawing.a, drawing.b, drawing.options);
}

TEST(Arcs, MixedScalesOfFewRings) {
  for (unsigned seed = 0; seed < 3000; ++seed) expect_right_at_mixed_scales(seed, 2);
}

TEST(Arcs, MixedScalesOfManyRings) {
  for (unsigned seed = 0; seed < 3000; ++seed) expect_right_at_mixed_scales(seed, 6);
  for (const unsigned seed : {80316, 228920, 479487, 863403, 1137884, 1520522, 5368041, 70072711, 70128937,
                              80013384, 80147489, 90527935})
    expect_right_at_mixed_scales(seed, 6);
}

TEST(Arcs, DrawingsOnlyHundredsOfDoublesWide) {
  Random random(2);
  for (int i = 0; i < 200; ++i) {
    ArcRings rings = scribbles(random, 3);
    for (ArcRing& ring : rings) {
      for (auto& [p, bulge] : ring)
        p = {1.25 + p[0] * (30 + 5 * i) * 0x1p-52, 1.5 + p[1] * (30 + 5 * i) * 0x1p-52};
    }
    SCOPED_TRACE(i);
    stable(Op::unite, rings, {}, {.fill = Fill::evenodd});
  }
}

}  // namespace
}  // namespace perturb::tests
