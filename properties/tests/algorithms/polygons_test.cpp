#include "figures.hpp"
#include "polygons/chords.hpp"

namespace perturb::tests {
namespace {

using Polygons = std::vector<Polygon>;

TEST(Polygons, SquaresThatShareAnEdgeBecomeOneRectangle) {
  EXPECT_EQ(checked<Ring>(Op::unite, {box(0, 0, 1, 1)}, {box(1, 0, 2, 1)}), Polygons{{box(0, 0, 2, 1)}});
}

TEST(Polygons, TheFourOperations) {
  const Rings a{box(0, 0, 2, 2)}, b{box(1, 1, 4, 4)};
  EXPECT_EQ(area(checked(Op::unite, a, b)), 12);
  EXPECT_EQ(checked(Op::intersect, a, b), Polygons{{box(1, 1, 2, 2)}});
  EXPECT_EQ(area(checked(Op::subtract, a, b)), 3);
  EXPECT_EQ(area(checked(Op::exclusive_or, a, b)), 11);
}

TEST(Polygons, FillRules) {
  // Winding numbers 1, 2, 1, -1 and -2, on strips of areas 1, 2, 4, 8 and 16.
  const Rings rings{box(0, 0, 3, 1), box(1, 0, 7, 1), reversed(box(7, 0, 31, 1)),
                    reversed(box(15, 0, 31, 1))};
  const auto covered = [&](Fill fill, int at_least) {
    return area(checked(Op::unite, rings, {}, {.fill = fill, .at_least = at_least}));
  };
  EXPECT_EQ(covered(Fill::evenodd, 1), 13);
  EXPECT_EQ(covered(Fill::nonzero, 1), 31);
  EXPECT_EQ(covered(Fill::positive, 1), 7);
  EXPECT_EQ(covered(Fill::negative, 1), 24);
  EXPECT_EQ(covered(Fill::nonzero, 2), 18);
  EXPECT_EQ(covered(Fill::positive, 2), 2);
  EXPECT_EQ(covered(Fill::negative, 2), 16);
}

TEST(Polygons, RingsWithoutAreaAddNothing) {
  const Rings junk{
      {}, {{1, 1}}, {{0, 0}, {5, 5}}, {{0, 0}, {1, 1}, {2, 2}}, {{0, 0}, {9, 0}, {9, 9}, {9, 0}}};
  EXPECT_EQ(checked(Op::unite, junk, {box(0, 0, 2, 2)}), Polygons{{box(0, 0, 2, 2)}});
  EXPECT_TRUE(checked<Ring>(Op::unite, {}).empty());
}

TEST(Polygons, TouchingRingsAreSplitAsOgcRequires) {
  EXPECT_EQ(checked<Ring>(Op::unite, {{{0, 0}, {2, 2}, {2, 0}, {0, 2}}}).size(), 2);
  const Polygons notched = checked<Ring>(Op::subtract, {box(0, 0, 4, 4)}, {{{2, 0}, {3, 1}, {1, 1}}});
  ASSERT_EQ(notched.size(), 1);
  EXPECT_EQ(notched[0].holes.size(), 1);
  EXPECT_EQ(checked<Ring>(Op::subtract, {box(0, 0, 4, 4)}, {{{2, 0}, {3, 2}, {2, 4}, {1, 2}}}).size(), 2);
}

TEST(Polygons, DeepNesting) {
  Rings rings;
  for (int i = 1; i <= 200; ++i) rings.push_back(box(-i, -i, i, i));
  const Polygons result = checked(Op::unite, rings, {}, {.fill = Fill::evenodd});
  ASSERT_EQ(result.size(), 100);
  for (const Polygon& polygon : result) EXPECT_EQ(polygon.holes.at(0)[0][1], polygon.shell[0][1] + 1);
}

TEST(Polygons, ACrossingIsTheNearestDouble) {
  const Rings a{{{0, 0}, {1, 0}, {0, 1}}}, b{{{0, 0}, {1, 0}, {1, 2}}};
  EXPECT_EQ(checked(Op::intersect, a, b), (Polygons{{{{0, 0}, {1, 0}, {1.0 / 3, 2.0 / 3}}}}));
}

TEST(Polygons, AConvexPolygonUnitedWithItselfIsItself) {
  Ring ring;
  for (int i = 0; i < 50; ++i) ring.push_back({std::sin(2 * pi * i / 50), -std::cos(2 * pi * i / 50)});
  EXPECT_EQ(checked<Ring>(Op::unite, {ring}, {ring}), Polygons{{ring}});
  const Polygons perturbed = checked<Ring>(Op::unite, {ring}, {ring}, {.perturbed = true});
  EXPECT_NEAR(area(perturbed), area(Rings{ring}), 1e-14);
  EXPECT_GT(Measure(perturbed).edges, ring.size());
}

TEST(Polygons, ATinyShapeSurvivesBesideAHugeOne) {
  const Rings huge{{{-1e300, -1e300}, {1e300, -1e300}, {1e300, 1e300}}}, tiny{box(0, 0, 1e-300, 1e-300)};
  EXPECT_EQ(checked(Op::intersect, huge, tiny), (Polygons{{{{0, 0}, {1e-300, 0}, {1e-300, 1e-300}}}}));
}

// Hundreds of crossings fall within a few doubles of each other, so every stage of the repair is needed.
TEST(Polygons, CrowdedCrossingsAreRepaired) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    Ring ring = Random(seed).points(40);
    const double width = std::ldexp(1, -50 + static_cast<int>(seed));
    for (Point& p : ring) p = {1 + p[0], 1 + 0.7 * p[0] + p[1] * width};
    EXPECT_FALSE(checked<Ring>(Op::unite, {ring}, {}, {.fill = Fill::evenodd}).empty());
  }
}

// Rounded, the slivers between the long sides cross each other about n^3 times.
TEST(Polygons, ABundleOfNearlyCollinearEdgesIsRepairedCheaply) {
  Rings rings;
  for (int i = 0; i < 60; ++i) {
    rings.push_back(box(0.01 * i, 0, 0.01 * i + 10, 1));
    for (Point& p : rings.back()) p = {0.96 * p[0] - 0.28 * p[1], 0.28 * p[0] + 0.96 * p[1]};
  }
  Probe probe;
  EXPECT_NEAR(area(checked(Op::unite, rings, {}, {.fill = Fill::evenodd, .probe = &probe})), 0.6, 1e-12);
  EXPECT_LT(probe.signs(), 2'000'000);
}

TEST(Polygons, GridResultsPrintShortAndStayValid) {
  const Polygons result = checked<Ring>(Op::unite, {Random(3).points(30)}, {}, {.grid = 0.1});
  ASSERT_FALSE(result.empty());
  for (const Ring& ring : rings_of(result)) {
    for (const auto& [x, y] : ring)
      EXPECT_EQ((Point{x, y}), (Point{std::round(x * 10) / 10, std::round(y * 10) / 10}));
  }
}

TEST(Polygons, OverlayIgnoresDirectionAndKeepsHolesToTheirPolygon) {
  const Polygons a{{reversed(box(0, 0, 4, 4)), {reversed(box(1, 1, 5, 3))}}, {box(2, 2, 3, 3)}};
  const Polygons result = overlay(Op::unite, a, {});
  EXPECT_FALSE(check_overlay(Op::unite, a, {}, result));
  EXPECT_EQ(area(result), 11);
}

TEST(Polygons, LaterLevelsDecideUnderACrippledGenerator) {
  Probe probe{crippled};
  EXPECT_EQ(area(checked(Op::unite, Rings(5, box(0, 0, 1, 1)), {}, {.perturbed = true, .probe = &probe})), 1);
  for (const std::uint64_t count : probe.by_level) EXPECT_GT(count, 0);
}

TEST(Polygons, ChordsOfFinelySampledCurvesChangeNothing) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    Rings operands[2];
    for (const Point& centre : Random(seed).points(3)) {
      Ring& ring = operands[operands[0].size() / 2].emplace_back();
      for (int i = 0; i < 300; ++i) {
        const double angle = 2 * pi * i / 300, radius = 1 + 0.2 * std::sin(seed % 4 * angle);
        ring.push_back({centre[0] + radius * std::cos(angle), centre[1] + radius * std::sin(angle)});
      }
    }
    Probe probe{.check = true};
    checked(all_ops[seed % 4], operands[0], operands[1], {.perturbed = seed % 3 == 0, .probe = &probe});
  }
}

TEST(Polygons, ChordsPassOverNearlyAllOfTwoCurvesThatRunApart) {
  std::vector<Point> points;
  for (const double radius : {1.0, 0.9}) {
    for (int i = 0; i < 1000; ++i)
      points.push_back({radius * std::cos(pi * i / 500), radius * std::sin(pi * i / 500)});
  }
  const auto skipped = [&](const std::vector<detail::Index>& starts) {
    return detail::vertices_to_skip(points, starts, nullptr);
  };
  EXPECT_GT(std::ranges::count(skipped({0, 1000, 2000}), 1), 1800);
  EXPECT_EQ(skipped({0, 0, 1000, 1000, 2000, 2000}), skipped({0, 1000, 2000}));
}

TEST(Polygons, RefusesTooManyCrossings) {
  EXPECT_THROW(boolean(Op::unite, Rings{Random(1).points(5000)}, {}, {.max_crossings = 1000}), LimitExceeded);
}

TEST(Polygons, ACrossingCountsOnceEvenAtAVertex) {
  const Ring bow_tie{{0, 0}, {4, 4}, {4, 0}, {0, 4}};
  for (const Rings& rings : {Rings{bow_tie}, Rings{bow_tie, {{2, 2}, {3, 9}, {1, 9}}}}) {
    EXPECT_THROW(boolean(Op::unite, rings, {}, {.max_crossings = 0}), LimitExceeded);
    EXPECT_EQ(boolean(Op::unite, rings, {}, {.max_crossings = 1}).size(), rings.size() + 1);
  }
}

TEST(Polygons, ReportsProgress) {
  std::vector<double> shares;
  boolean(Op::unite, Rings{Random(1).points(1200)}, {},
          {.progress = [&](double share) { shares.push_back(share); }});
  ASSERT_GT(shares.size(), 1);
  EXPECT_TRUE(std::ranges::is_sorted(shares) && shares.front() >= 0 && shares.back() <= 1);
}

TEST(Polygons, RejectsBadInputAndOptions) {
  const Rings square{box(0, 0, 1, 1)};
  EXPECT_THROW(boolean(Op::unite, square, {box(0, 0, NAN, 1)}), InvalidInput);
  for (const BooleanOptions& options : std::vector<BooleanOptions>{{.at_least = 0},
                                                                   {.fill = Fill::evenodd, .at_least = 2},
                                                                   {.grid = -1},
                                                                   {.grid = NAN},
                                                                   {.threads = 0},
                                                                   {.perturbed = true, .grid = 1}}) {
    EXPECT_THROW(boolean(Op::unite, square, {}, options), InvalidInput);
  }
}

}  // namespace
}  // namespace perturb::tests
