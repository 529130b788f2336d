#include <perturb/offset.hpp>

#include "figures.hpp"

namespace perturb::tests {
namespace {

using Shapes = std::vector<ArcPolygon>;

Shapes region_of(const ArcRings& rings) { return boolean(Op::unite, rings, {}, {.fill = Fill::evenodd}); }
Shapes region_of(const Rings& rings) { return region_of(checks::with_bulges(rings)); }

Shapes checked_offset(const Shapes& region, double distance, const OffsetOptions& options = {}) {
  Shapes result = offset(region, distance, options);
  if (const auto fault = check_offset(region, distance, result, options)) ADD_FAILURE() << fault->message;
  return result;
}

Shapes checked_stroke(const std::vector<Polyline>& paths, double width, const OffsetOptions& options = {}) {
  Shapes result = stroke(paths, width, options);
  if (const auto fault = check_stroke(paths, width, result, options)) ADD_FAILURE() << fault->message;
  return result;
}

TEST(Offset, EachJoinOnARectangle) {
  const Shapes plate = region_of(Rings{box(0, 0, 4, 2)});
  const Shapes round = checked_offset(plate, 1);
  EXPECT_NEAR(area(round), 20 + pi, 1e-13);
  EXPECT_EQ(std::ranges::count(round[0].shell, 0, &ArcVertex::bulge), 4);
  EXPECT_EQ(round[0].shell.size(), 8);
  EXPECT_EQ(checked_offset(plate, 1, {.join = Join::miter}), region_of(Rings{box(-1, -1, 5, 3)}));
  EXPECT_EQ(area(checked_offset(plate, 1, {.join = Join::bevel})), 22);
  EXPECT_EQ(area(checked_offset(plate, 1, {.join = Join::miter, .miter_limit = 1.4})), 22);
  EXPECT_EQ(checked_offset(plate, -0.5), region_of(Rings{box(0.5, 0.5, 3.5, 1.5)}));
  EXPECT_EQ(checked_offset(plate, 0), plate);
}

TEST(Offset, TakesEveryKindOfRegion) {
  const Rings rings{box(0, 0, 4, 4), box(1, 1, 3, 3)};
  const Shapes expected = checked_offset(region_of(rings), 0.25);
  const std::vector<Polygon> frame = overlay(Op::unite, {{rings[0], {rings[1]}}}, {});
  EXPECT_EQ(offset(rings, 0.25, {.fill = Fill::evenodd}), expected);
  EXPECT_EQ(offset(checks::with_bulges(rings), 0.25, {.fill = Fill::evenodd}), expected);
  EXPECT_EQ(offset(frame, 0.25), expected);
  EXPECT_FALSE(check_offset(frame, 0.25, expected));
}

TEST(Offset, PartsSplitMergeAndVanishAtTheVeryDistance) {
  const Shapes washer = region_of(ArcRings{disc(0.1, 0.2, 3), disc(0.1, 0.2, 1)});
  EXPECT_EQ(Measure(checked_offset(washer, 1)).edges, 2);
  EXPECT_TRUE(checked_offset(washer, -1).empty());
  EXPECT_EQ(checked_offset(region_of(Rings{box(0, 0, 1, 3), box(1.6, 0, 3, 3)}), 0.3).size(), 1);
  const Shapes dumbbell =
      boolean(Op::unite, checks::with_bulges({box(0, 0, 3, 3), box(2, 1, 6, 2), box(5, 0, 8, 3)}), {});
  EXPECT_EQ(checked_offset(dumbbell, -0.49).size(), 1);
  EXPECT_EQ(checked_offset(dumbbell, -0.5).size(), 2);
  EXPECT_TRUE(checked_offset(dumbbell, -1e200).empty());
}

TEST(Offset, SteinersFormulaHoldsForConvexShapes) {
  Random random(1);
  for (int i = 0; i < 100; ++i) {
    // Chords and arcs of an inscribed polygon, none more curved than the unit circle.
    ArcRing ring;
    double perimeter = 0;
    for (double angle = 0, step = 0; angle < 2 * pi; angle += step) {
      step = std::min(0.01 + 2 * random(), 2 * pi - angle + 1e-15);
      const double sweep = random() < 0.5 ? 0 : step * (0.1 + 0.9 * random()), chord = 2 * std::sin(step / 2);
      ring.push_back({{std::cos(angle), std::sin(angle)}, std::tan(sweep / 4)});
      perimeter += sweep == 0 ? chord : chord * sweep / (2 * std::sin(sweep / 2));
    }
    const double d = 3 * random();
    EXPECT_NEAR(area(checked_offset({{ring}}, d)), signed_area(ring) + perimeter * d + pi * d * d, 1e-11)
        << i;
  }
}

TEST(Offset, FortyInARowAreOneByTheirSum) {
  Random random(2);
  for (int i = 0; i < 20; ++i) {
    const Shapes region = region_of(scribbles(random, 3));
    const double sum = i % 2 == 0 ? 0.3 : -0.03;
    Shapes stepwise = region;
    for (int step = 0; step < 40; ++step) stepwise = offset(stepwise, sum / 40);
    const Shapes at_once = checked_offset(region, sum);
    EXPECT_LE(Measure(stepwise).edges, Measure(at_once).edges) << i;
    EXPECT_NEAR(area(stepwise), area(at_once), 1e-11) << i;
  }
}

TEST(Offset, MitersMayLeaveASlitWhoseTipIsIllConditioned) {
  checked_offset(region_of(ArcRings{{{{-6.36288e-05, 4.30652e-05}}, {{-0.221, 1}}, {{0, -0.2}}},
                                    {{{0, 0}, 5e-07}, {{-3.312597428, 2.24203}}}}),
                 1.5, {.join = Join::miter});
}

/// With radii from `least` to 1.
Ring jagged_star(Random& random, int corners, double least) {
  Ring ring;
  for (int i = 0; i < corners; ++i) {
    const double angle = 2 * pi * (i + 0.9 * random()) / corners, radius = least + (1 - least) * random();
    ring.push_back({radius * std::cos(angle), radius * std::sin(angle)});
  }
  return ring;
}

TEST(Offset, TrimmingSharpCornersUncoversNothing) {
  Random random(8);
  for (int i = 0; i < 120; ++i) {
    SCOPED_TRACE(i);
    const Shapes star = region_of(Rings{jagged_star(random, 3 + i % 9, 0.02)});
    const double distance = 0.3 * random();
    const OffsetOptions options{.join = i % 4 == 0 ? Join::bevel : Join::round};
    checked_offset(star, i % 2 == 0 ? distance : -distance, options);
    if (i % 3 == 0) checked_stroke({{star[0].shell}}, distance, options);
  }
}

// Its centre is in the kites of all corners, so one of them must stay untrimmed.
TEST(Offset, ARegularPolygonVanishesJustBeyondItsInradius) {
  Ring ring;
  for (int i = 0; i < 12; ++i) ring.push_back({std::cos(pi * i / 6), std::sin(pi * i / 6)});
  EXPECT_TRUE(checked_offset(region_of(Rings{ring}), -1).empty());
}

TEST(Offset, EdgesAlongAnAxisStaySo) {
  const Shapes result = checked_offset(region_of(Rings{{{0, 0}, {49, 0}, {49, 98}, {0, 7}}}), -0.1);
  ASSERT_EQ(result.at(0).shell.size(), 4);
  const auto count = [&](int axis, double at) {
    return std::ranges::count(result[0].shell, at, [&](const ArcVertex& v) { return v.point[axis]; });
  };
  EXPECT_EQ(count(0, 0.1), 2);
  EXPECT_EQ(count(0, 49 - 0.1), 2);
  EXPECT_EQ(count(1, 0.1), 2);
}

TEST(Offset, APlainResultTakesOneSweepOfFewEdges) {
  Random random(9);
  for (int i = 0; i < 20; ++i) {
    const Rings star{jagged_star(random, 30, 0.5)};
    Probe of_region, probe, checked{.check = true};
    boolean(Op::unite, star, {}, {.probe = &of_region});
    EXPECT_TRUE(offset(star, 0.1, {.probe = &probe}) == offset(star, 0.1, {.probe = &checked}));
    if (!detail::checked_build) EXPECT_LT(probe.signs() - of_region.signs(), 350) << i;
  }
}

TEST(Offset, EveryScale) {
  for (const double s : {1e-300, 1e-20, 1e20, 1e300}) {
    const Measure grown(checked_offset(region_of(Rings{box(0, 0, s, s)}), s));
    EXPECT_NEAR(quotient(grown.area, Exact(s) * Exact(s), 64).to_double(), 5 + pi, 1e-13) << s;
  }
}

TEST(Offset, SnapsTheRegionBeforeItShrinks) {
  const Rings plates{box(0, 0, 3, 3), box(3 + 1e-6, 0, 6, 3)};
  EXPECT_EQ(offset(plates, -1).size(), 2);
  EXPECT_EQ(offset(plates, -1, {.snap = 1e-4}).size(), 1);
}

TEST(Stroke, EachCap) {
  const std::vector<Polyline> line{{{{{0, 0}}, {{3, 4}, 7}}}}, dot{{{{{1, 1}}, {{1, 1}}}}};
  for (const auto& [cap, ends] : {std::pair(Cap::round, pi), {Cap::butt, 0}, {Cap::square, 4}}) {
    const Shapes result = checked_stroke(line, 2, {.cap = cap});
    EXPECT_NEAR(area(result), 10 + ends, 1e-13);
    EXPECT_EQ(Measure(result).edges, 4);
    EXPECT_NEAR(area(checked_stroke(dot, 2, {.cap = cap})), ends, 1e-13);
  }
}

TEST(Stroke, ClosedAndCrossingPathsAndOwnWidths) {
  EXPECT_NEAR(area(checked_stroke({{disc(0, 0, 2), true}}, 2)), 8 * pi, 1e-13);
  EXPECT_NEAR(area(checked_stroke({{disc(0, 0, 2), true, 6}}, 2)), 25 * pi, 1e-13);
  EXPECT_EQ(Measure(checked_stroke({{disc(0, 0, 2), true}}, 4)).edges, 2);
  const ArcRing loop{{{0, 0}}, {{6, 0}}, {{6, 3}}, {{3, 3}}, {{3, -3}}};
  EXPECT_EQ(area(checked_stroke({{loop}}, 1, {.join = Join::miter, .cap = Cap::butt})), 17);
  // Normals that pass the centre sweep a sector on its far side.
  EXPECT_NEAR(area(checked_stroke({{disc(0, 0, 1)}}, 4, {.cap = Cap::butt})), 5 * pi, 1e-13);
}

TEST(OffsetChecker, AllowsTheAccuracyAndNoMore) {
  const Shapes region = region_of(ArcRings{disc(0, 0, 3), checks::with_bulges({box(-1, -1, 1, 1)})[0]});
  for (const Join join : {Join::round, Join::miter, Join::bevel}) {
    for (const double d : {0.5, -0.5}) {
      const OffsetOptions options{.join = join};
      const double accuracy = offset_accuracy(rings_of(region), d, options);
      for (const double share : {0.5, -0.5, 1.05, -1.05}) {
        const auto fault = check_offset(region, d, offset(region, d + share * accuracy, options), options);
        EXPECT_TRUE(std::abs(share) < 1 ? testing::AssertionResult(!fault)
                                        : says(fault, share > 0 ? "outside" : "inside"));
      }
    }
  }
  EXPECT_NEAR(offset_accuracy(rings_of(region), -2), 2e-11, 1e-24);
}

TEST(OffsetChecker, MeasuresTheGrownDrawingAlongItsLongerSide) {
  for (const Ring& bar : {box(0, 0, 100, 1), box(0, 0, 1, 100)}) {
    const Shapes region = region_of(Rings{bar});
    const double accuracy = offset_accuracy(rings_of(region), 100);
    EXPECT_NEAR(accuracy, 6e-10, 1e-22);
    EXPECT_FALSE(check_offset(region, 100, offset(region, 100 + 0.75 * accuracy)));
    EXPECT_TRUE(says(check_offset(region, 100, offset(region, 100 + 1.05 * accuracy)), "outside"));
  }
}

TEST(OffsetChecker, RejectsEachKindOfDamage) {
  Random random(3);
  for (int i = 0; i < 60; ++i) {
    const Shapes region = region_of(scribbles(random, 3));
    const double d = i % 2 == 0 ? 0.01 : -0.01;
    const Shapes right = offset(region, d);
    const auto expect_refused = [&](const char* what, const auto& damage) {
      Shapes wrong = right;
      damage(wrong[static_cast<std::size_t>(random() * wrong.size())], wrong);
      EXPECT_TRUE(wrong == right || check_offset(region, d, wrong)) << what << ' ' << i;
    };
    expect_refused("a lost part", [](ArcPolygon&, Shapes& all) { all.pop_back(); });
    expect_refused("a doubled part", [](ArcPolygon& p, Shapes& all) { all.push_back(ArcPolygon(p)); });
    expect_refused("filled holes", [](ArcPolygon& p, Shapes&) { p.holes.clear(); });
    expect_refused("a moved vertex", [](ArcPolygon& p, Shapes&) { p.shell[0].point[0] += 1e-7; });
    expect_refused("a bent edge", [](ArcPolygon& p, Shapes&) { p.shell[0].bulge += 1e-4; });
    expect_refused("a reversed ring", [](ArcPolygon& p, Shapes&) { p.shell = checks::reversed(p.shell); });
    expect_refused("a speck", [](ArcPolygon&, Shapes& all) { all.push_back({disc(9, 9, 1e-9)}); });
    expect_refused("NaN", [](ArcPolygon& p, Shapes&) { p.shell[0].bulge = NAN; });
    expect_refused("other joins", [&](ArcPolygon&, Shapes& all) {
      all = d > 0 ? offset(region, d, {.join = Join::bevel}) : all;
    });
  }
  const std::vector<Polyline> line{{{{{0, 0}}, {{3, 4}}}}};
  EXPECT_TRUE(says(check_stroke(line, 2, stroke(line, 2), {.cap = Cap::butt}), "outside"));
  EXPECT_TRUE(says(check_stroke(line, 2, stroke(line, 2), {.cap = Cap::square}), "inside"));
  // A crack along the normal at a vertex, where two pieces meet.
  const Shapes plate = region_of(Rings{box(0, 0, 4, 2)});
  const Shapes cracked = boolean(Op::subtract, rings_of(offset(plate, 1)),
                                 checks::with_bulges({box(4 - 1e-12, 2.5, 4 + 1e-12, 4)}));
  EXPECT_TRUE(says(check_offset(plate, 1, cracked), "inside"));
}

TEST(OffsetChecker, MissesNothingWhereThePiecesAreUnitedByParts) {
  Ring round;
  for (int i = 0; i < 60; ++i) round.push_back({std::cos(i * pi / 30), std::sin(i * pi / 30)});
  const Shapes plate = region_of(Rings{round});
  const double inradius = std::cos(pi / 60);
  const Shapes core = checked_offset(plate, 1e-6 - inradius);
  EXPECT_TRUE(says(check_offset(plate, 1e-6 - inradius, {}), "inside"));
  EXPECT_TRUE(says(check_offset(plate, -1e-6 - inradius, core), "outside"));
  // Without the piece of any one edge, the core would reach farther there.
  ASSERT_EQ(core.at(0).shell.size(), 60);
  for (std::size_t i = 0; i < 60; i += 7) {
    Shapes wider = core;
    wider[0].shell[i].bulge = 0.01;
    EXPECT_TRUE(says(check_offset(plate, 1e-6 - inradius, wider), "outside")) << i;
  }
}

// Rounding must open no crack between the true pieces, or a crack in the result would pass with it.
TEST(OffsetChecker, RejectsACrackAlongTheNormalOfASlightCornerOrATightArc) {
  Random random(4);
  for (int i = 0; i < 60; ++i) {
    const double angle = 6 * random(), step = i % 3 == 0 ? 0.25 : 3e-16 * (1 + random());
    const auto at = [&](double x, double y) {
      return Point{x * std::cos(angle) - y * std::sin(angle), x * std::sin(angle) + y * std::cos(angle)};
    };
    const double bulge = i % 3 == 1 ? 0 : std::tan(pi / 8), rise = i % 3 == 1 ? 0 : step;
    const std::vector<Polyline> path{{{{at(-2, 0.5)}, {at(0, 0.5), bulge}, {at(step, 0.5 + rise)}}}};
    const ArcRings right = rings_of(checked_stroke(path, 3));
    for (const double end : {-1.5, 2.5}) {
      const Ring crack{at(-1e-12, 0.5 + end / 8), at(1e-12, 0.5 + end / 8), at(1e-12, end), at(-1e-12, end)};
      const Shapes cracked = boolean(Op::subtract, right, checks::with_bulges({crack}));
      EXPECT_TRUE(says(check_stroke(path, 3, cracked), "inside")) << i;
    }
  }
}

TEST(Offset, RejectsBadInput) {
  const Shapes plate = region_of(Rings{box(0, 0, 4, 2)});
  for (const double distance : {double(NAN), double(INFINITY), 1e308, 0x1p1022}) {
    EXPECT_THROW(offset(plate, distance), InvalidInput);
    EXPECT_THROW(check_offset(plate, distance, plate), InvalidInput);
  }
  for (const OffsetOptions& bad : std::vector<OffsetOptions>{{.miter_limit = 0.5},
                                                             {.miter_limit = 1001},
                                                             {.miter_limit = NAN},
                                                             {.snap = -1},
                                                             {.snap = INFINITY}}) {
    EXPECT_THROW(offset(plate, 1, bad), InvalidInput);
    EXPECT_THROW(check_offset(plate, 1, plate, bad), InvalidInput);
  }
  EXPECT_THROW(check_offset(plate, 1, plate, {.miter_limit = 1000, .snap = 0x1p1011}), InvalidInput);
  EXPECT_THROW(check_offset(Shapes{plate[0], plate[0]}, 1, plate), InvalidInput);
  for (const Polyline& bad : {Polyline{disc(0, 0, 1), false, -1}, {disc(0, NAN, 1)}}) {
    EXPECT_THROW(stroke({bad}, 1), InvalidInput);
    EXPECT_THROW(check_stroke({bad}, 1, {}), InvalidInput);
  }
}

}  // namespace
}  // namespace perturb::tests
