// Arc Booleans whose details are about as small as the tolerance of tidying.
#include "checks/algorithms/trials.hpp"
#include "figures.hpp"
#include "mixed_scales.hpp"

namespace perturb::tests {
namespace {

TEST(Arcs, TangentDiscsAtAnyAngleDoNotGrowWhenFedBack) {
  Random random(5);
  for (int i = 0; i < 3000; ++i) {
    const double turn = 7 * random(), c = std::cos(turn), s = std::sin(turn);
    ArcRings rings;
    for (int k = 0; k < 2 + i % 3; ++k) {
      const double r = 4 * random() - 1.5;
      rings.push_back(disc(r * c, r * s, std::abs(r)));
    }
    const auto once = checked(Op::unite, rings, {}, {.fill = Fill::evenodd});
    EXPECT_LE(Measure(boolean(Op::unite, rings_of(once), {})).edges, Measure(once).edges) << i;
  }
}

TEST(Arcs, DiscsThatRoundingPushedIntoEachOtherOnlyTouch) {
  for (const double overlap : {-1e-14, 1e-15, 1e-14}) {
    const double x = (2 - overlap) * std::cos(0.7), y = (2 - overlap) * std::sin(0.7);
    EXPECT_EQ(checked<ArcRing>(Op::unite, {disc(0, 0, 1), disc(x, y, 1)}).size(), 2) << overlap;
  }
}

/// The result, which must pass the checker. If there is a count of known faults, it may add to that instead.
std::vector<ArcPolygon> tidied(Op op, const ArcRings& a, const ArcRings& b, const BooleanOptions& options,
                               int* known) {
  const std::vector<ArcPolygon> result = boolean(op, a, b, options);
  if (const auto fault = check_boolean(op, a, b, result, options)) {
    EXPECT_TRUE(known != nullptr && trials::is_fault_of_tidying(*fault) && ++*known) << fault->message;
  }
  return result;
}

/// A triangle makes the accuracy 8e-12, so that the rings' details are about as large as the tolerance.
void expect_stable_at_the_tolerance(ArcRings rings, int* known = nullptr) {
  rings.insert(rings.begin(), {{{0, 2}, 0}, {{8, 2}, 0}, {{8, 3}, 0}});
  const ArcRings once = rings_of(tidied(Op::unite, rings, {}, {.fill = Fill::evenodd}, known));
  EXPECT_LE(Measure(tidied(Op::unite, once, once, {.fill = Fill::positive}, known)).edges,
            Measure(once).edges);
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

TEST(Arcs, DetailsAsLargeAsTheToleranceDoNotGrowWhenFedBack) {
  Random random(1);
  const auto below = [&](int count) { return std::floor(count * random()); };
  int known = 0;
  for (int i = 0; i < 1000; ++i) {
    ArcRings rings(2 + i % 3);
    for (ArcRing& ring : rings) {
      ring.resize(2 + static_cast<std::size_t>(below(3)));
      for (ArcVertex& vertex : ring) vertex.point = {below(9), below(5) == 0 ? -1 : (random() - 0.5) * 6e-12};
    }
    SCOPED_TRACE(i);
    expect_stable_at_the_tolerance(rings, &known);
  }
  EXPECT_LE(known, 7);
}

/// A distant speck that is not in the result makes the accuracy 1e-6, where the result's own is about 1e-11.
void expect_stable_in_a_large_drawing(const ArcRings& rings, Fill fill, std::size_t polygons) {
  const auto result = checked<ArcRing>(Op::subtract, rings, {disc(1e6, 0, 1)}, {.fill = fill});
  EXPECT_EQ(result.size(), polygons);
  const ArcRings once = rings_of(result);
  EXPECT_EQ(Measure(checked(Op::unite, once, once, {.fill = Fill::positive})).edges, Measure(once).edges);
}

TEST(Arcs, ANeckStaysOpenIfTheResultAloneCanResolveIt) {
  expect_stable_in_a_large_drawing({disc(0, 0, 2), disc(3, 4, 3 + 1e-9)}, Fill::nonzero, 1);
}

TEST(Arcs, AnEdgeKeepsAContactThatTheResultAloneCanResolve) {
  const ArcRing spike{{{1, -1e-9}}, {{2, 1}}, {{0, 1}}};
  expect_stable_in_a_large_drawing({{{{0, 0}}, {{1, -1}}, {{2, 0}}}, spike}, Fill::evenodd, 2);
  expect_stable_in_a_large_drawing({{{{0, 0}}, {{1, -1}}, {{2, 0}}, {{1.5, 0}}}, spike}, Fill::evenodd, 2);
}

TEST(Arcs, ANearlyWholeCircleThatLosesAHairStaysOneEdge) {
  const ArcRing dome{{{-1, 0}, 1e6}, {{1, 0}, 0}};
  const ArcRing nibble{{{1 - 1e-9, -1e-9}}, {{4, 3}}, {{1, 3}}};
  const auto result = checked<ArcRing>(Op::subtract, {dome}, {nibble});
  EXPECT_EQ(Measure(result).edges, 2u);
}

void expect_right_at_mixed_scales(unsigned seed, int least_rings, int* known = nullptr) {
  SCOPED_TRACE(seed);
  const MixedScales drawing(seed, least_rings + static_cast<int>(seed % 4));
  tidied(drawing.op, drawing.a, drawing.b, drawing.options, known);
}

int known_faults_at_mixed_scales(int least_rings) {
  int known = 0;
  for (unsigned seed = 0; seed < 3000; ++seed) expect_right_at_mixed_scales(seed, least_rings, &known);
  return known;
}

TEST(Arcs, MixedScalesOfFewRings) { EXPECT_EQ(known_faults_at_mixed_scales(2), 0); }
TEST(Arcs, MixedScalesOfManyRings) { EXPECT_LE(known_faults_at_mixed_scales(6), 1); }

TEST(Arcs, EdgesThatANeckBringsTogetherCancel) {
  for (const unsigned seed : {103, 262, 285, 567}) expect_right_at_mixed_scales(seed, 6);
}
// What is left of the sliver has the known fault, but the checker finds that only if no point is lost.
TEST(Arcs, ASpeckOnALongHairIsKept) {
  int known = 0;
  expect_right_at_mixed_scales(80316, 6, &known);
}
TEST(Arcs, VerticesOfOneNeckSlideByTheSameWay) { expect_right_at_mixed_scales(228920, 6); }
TEST(Arcs, ANeckIsNotClosedAcrossAnEarlierOne) { expect_right_at_mixed_scales(863403, 6); }
TEST(Arcs, WeldingDoesNotTakeAVertexAcrossAnEdge) { expect_right_at_mixed_scales(1137884, 6); }
TEST(Arcs, AHoleIsNotGivenToAHairAlongIt) { expect_right_at_mixed_scales(479487, 6); }
TEST(Arcs, AHoleIsNotGivenToAShellThatTouchesIt) { expect_right_at_mixed_scales(1520522, 6); }

}  // namespace
}  // namespace perturb::tests
