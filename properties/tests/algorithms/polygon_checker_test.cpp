// The polygon checkers must reject each breach of a law, and say which.
#include "figures.hpp"

namespace perturb::tests {
namespace {

using Polygons = std::vector<Polygon>;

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
  EXPECT_TRUE(says(damaged([](auto& r) { r[1].shell[0][0] -= 0x1p-50; }), "no rounded corner"));
  EXPECT_TRUE(check_boolean(Op::unite, a, b, boolean(Op::subtract, a, b)));
  EXPECT_TRUE(check_boolean(Op::unite, a, b, {}, {.perturbed = true}));
  EXPECT_TRUE(check_overlay(Op::unite, {{a[0], b}}, {}, {{a[0]}}));
}

TEST(PolygonChecker, RejectsWhatIsNearTheInputButNotTheTrueBoundary) {
  const Rings a{box(0, 0, 1, 1)}, b{box(1, 0, 2, 1)};
  const double after_one = 1 + 0x1p-52;
  EXPECT_TRUE(check_boolean(Op::unite, a, b, {{a[0]}, {box(after_one, 0, 2, 1)}}));
  EXPECT_TRUE(check_boolean(Op::intersect, a, b, {{box(1, 0, after_one, 1)}}));
  // On a grid, any vertex may be new, so only the distance can tell.
  const BooleanOptions fine{.grid = 0x1p-52};
  EXPECT_TRUE(
      says(check_boolean(Op::unite, a, b, {{a[0]}, {box(after_one, 0, 2, 1)}}, fine), "should be inside"));
  EXPECT_TRUE(
      says(check_boolean(Op::intersect, a, b, {{box(1, 0, after_one, 1)}}, fine), "should be outside"));
}

TEST(PolygonChecker, RejectsANeedlessVertexUnlessARingTouchesThere) {
  const Ring split{{0, 0}, {2, 0}, {4, 0}, {4, 4}, {0, 4}}, wedge{{2, 0}, {1, -1}, {3, -1}};
  EXPECT_FALSE(check_valid({{split}}));
  EXPECT_TRUE(says(check_boolean(Op::unite, {split}, {}, Polygons{{split}}), "needless"));
  EXPECT_FALSE(check_boolean(Op::unite, {split}, {wedge}, Polygons{{split}, {wedge}}));
  EXPECT_FALSE(check_boolean(Op::unite, {split}, {wedge}, Polygons{{box(0, 0, 4, 4)}, {wedge}}));
}

TEST(PolygonChecker, HoldsAGridResultToItsGridAndToHalfACell) {
  const auto verdict = [](double right, double result, double grid) {
    return check_boolean(Op::unite, {box(0, 0, right, 3)}, {}, Polygons{{box(0, 0, result, 3)}},
                         {.grid = grid});
  };
  EXPECT_TRUE(says(verdict(4.25, 4.25, 1), "off the grid"));
  // The finest grid that counts is four units in the last place.
  EXPECT_TRUE(says(verdict(4 + 0x1p-50, 4 + 0x1p-50, 0x1p-48), "off the grid"));
  EXPECT_FALSE(verdict(4 + 0x1p-50, 4 + 0x1p-50, 0x1p-49));
  EXPECT_TRUE(says(verdict(4.25, 4 + 0x1p-50, 1), "off the grid"));
  EXPECT_FALSE(verdict(0.31, 0.3, 0.1));
  EXPECT_FALSE(verdict(0.31, 3 * 0.1, 0.1));
  EXPECT_FALSE(verdict(4.4, 4.5, 1.5));
  // The accuracy is half a cell and 8 units of 2^-50.
  EXPECT_EQ(polygon_accuracy(4.5, 1), 0.5 + 0x1p-47);
  for (const double side : {1, -1}) {
    EXPECT_FALSE(verdict(4.5 + side * 7 * 0x1p-50, 4.5 - side / 2, 1));
    EXPECT_TRUE(says(verdict(4.5 + side * 9 * 0x1p-50, 4.5 - side / 2, 1), side > 0 ? "inside" : "outside"));
  }
}

TEST(PolygonChecker, AllowsARepairTwoUnitsAndNoMore) {
  // The corner of the notch rounds across the long edge, so a repair is due, and other vertices may move.
  const Ring crowded = [] {
    Ring ring = Random(1).points(12);
    for (Point& p : ring) p = {1 + p[0], 1 + 0.7 * p[0] + p[1] * 0x1p-49};
    return ring;
  }();
  const Rings a{crowded, box(2, 2, 3, 3)};
  const BooleanOptions options{.fill = Fill::evenodd};
  EXPECT_EQ(polygon_accuracy(3), 2 * 0x1p-51);
  for (const int units : {1, -1, 3, -3}) {
    Polygons result = boolean(Op::unite, a, {}, options);
    result.back() = {box(2, 2, 3 + units * 0x1p-51, 3)};
    EXPECT_EQ(check_boolean(Op::unite, a, {}, result, options).has_value(), std::abs(units) > 2) << units;
  }
}

TEST(PolygonChecker, MissesNoneOfTenThousandHoles) {
  Rings holes;
  for (int y = 1; y <= 100; ++y)
    for (int x = 1; x <= 100; ++x) holes.push_back(box(x, y, x + 0.5, y + 0.5));
  const Rings plate{box(0, 0, 102, 102)};
  Polygons result = checked(Op::subtract, plate, holes);
  result[0].holes.erase(result[0].holes.begin() + 6180);
  EXPECT_TRUE(says(check_boolean(Op::subtract, plate, holes, result), "should be outside"));
  EXPECT_TRUE(says(check_boolean(Op::subtract, plate, holes, Polygons{}), "should be inside"));
}

TEST(PolygonChecker, DoesNotTakeTheCleanAnswerForThePerturbedOne) {
  const Rings a{box(0, 0, 1, 1)};
  for (const Rings& b : {a, Rings{box(1, 0, 2, 1)}}) {
    for (const Op op : {Op::unite, Op::exclusive_or}) {
      checked(op, a, b, {.perturbed = true});
      EXPECT_TRUE(says(check_boolean(op, a, b, boolean(op, a, b), {.perturbed = true}), "perturbed answer"));
    }
  }
}

TEST(PolygonChecker, RefusesBadInputAndOptions) {
  const Rings square{box(0, 0, 1, 1)};
  EXPECT_THROW(check_boolean(Op::unite, {box(0, 0, NAN, 1)}, square, {}), InvalidInput);
  EXPECT_THROW(check_boolean(static_cast<Op>(4), square, {}, {}), InvalidInput);
  EXPECT_THROW(check_boolean(static_cast<Op>(-1), square, {}, {}), InvalidInput);
  for (const BooleanOptions& options : std::vector<BooleanOptions>{{.fill = static_cast<Fill>(4)},
                                                                   {.fill = static_cast<Fill>(-1)},
                                                                   {.at_least = 0},
                                                                   {.fill = Fill::evenodd, .at_least = 2},
                                                                   {.grid = -1},
                                                                   {.grid = INFINITY},
                                                                   {.perturbed = true, .grid = 1}}) {
    EXPECT_THROW(check_boolean(Op::unite, square, {}, {}, options), InvalidInput);
    EXPECT_THROW(check_overlay(Op::unite, {{square[0]}}, {}, {}, options), InvalidInput);
    EXPECT_THROW(check_boolean(Op::unite, ArcRings{disc(0, 0, 1)}, {}, {}, options), InvalidInput);
  }
}

TEST(PolygonChecker, SkipsOnlyTheRingsThatCannotChangeTheResult) {
  const Rings window{box(0, 0, 4, 4)};
  // Around the window, across each side, and far from it.
  for (const Ring& ring : {box(-9, -9, 9, 9), box(-1, 1, 1, 2), box(3, 1, 5, 2), box(1, -1, 2, 1),
                           box(1, 3, 2, 5), box(7, 7, 8, 8)}) {
    for (const Op op : all_ops) {
      const auto without = boolean(op, window, {}), swapped = boolean(op, {}, window);
      EXPECT_EQ(!check_boolean(op, window, {ring}, without), without == boolean(op, window, {ring}));
      EXPECT_EQ(!check_boolean(op, {ring}, window, swapped), swapped == boolean(op, {ring}, window));
    }
  }
  // Rings whose boxes only touch may overlap once they are perturbed.
  for (const Ring& ring : {box(4, 0, 5, 4), box(-1, 0, 0, 4), box(0, 4, 4, 5), box(0, -1, 4, 0)})
    checked(Op::intersect, window, {ring}, {.perturbed = true});
}

}  // namespace
}  // namespace perturb::tests
