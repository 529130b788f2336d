// The steps that spare a Boolean work: each must save it, and change no result.
#include "figures.hpp"

namespace perturb::tests {
namespace {

Ring jagged_ring(unsigned seed, int vertices, double radius) {
  Random random(seed);
  Ring ring;
  for (int i = 0; i < vertices; ++i) {
    const double angle = 2 * pi * i / vertices, distance = radius * (1 + 0.1 * random());
    ring.push_back({distance * std::cos(angle), distance * std::sin(angle)});
  }
  return ring;
}

TEST(Window, SparesWhatLiesOutsideIt) {
  const Rings land{jagged_ring(1, 5000, 100), jagged_ring(2, 5000, 10)}, window{box(95, -1, 120, 1)};
  Probe probe;
  EXPECT_EQ(checked(Op::intersect, land, window), boolean(Op::intersect, window, land, {.probe = &probe}));
  EXPECT_EQ(checked(Op::subtract, window, land), boolean(Op::subtract, window, land, {.probe = &probe}));
  EXPECT_LT(probe.signs(), 2000);
  EXPECT_EQ(area(checked<Ring>(Op::intersect, land, {box(40, 40, 42, 43)})), 6);
  EXPECT_TRUE(checked<Ring>(Op::intersect, land, {}).empty());
  for (const double bad : {NAN, INFINITY, -INFINITY})
    EXPECT_THROW(boolean(Op::intersect, {land[0], box(500, 0, 501, bad)}, window), InvalidInput);
}

TEST(Window, ShortcutsThatCrossDoNotCount) {
  // Each frame is cut short between two of its far corners, and those lie in a random order.
  Rings frames;
  Random random(1);
  for (int i = 1; i <= 300; ++i) {
    const double r = 10 + i, step = 9 * random();
    frames.push_back(
        {{-r, -r}, {2 + step, -r}, {r, -r}, {r, 2 + step}, {r, r}, {-2 - step, r}, {-r, r}, {-r, -2 - step}});
  }
  EXPECT_EQ(area(checked<Ring>(Op::intersect, frames, {box(-1, -1, 1, 1)}, {.max_crossings = 0})), 4);
}

// `overlay` joins collinear edges, and then knows the whole side by its first edge, however short.
TEST(Bounds, HoldFarBeyondAnEdgeThatIsContinued) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const double tiny = std::ldexp(1, -static_cast<int>(seed % 20));
    const std::vector<Polygon> a{{{{0, 0}, {3 * tiny, tiny}, {9, 3}, {0, 5}}}};
    const std::vector<Polygon> b{{{{5 + random(), random()}, {8, random()}, {7 + random(), 4 + random()}}}};
    Probe probe{.check = true};
    EXPECT_FALSE(check_overlay(Op::unite, a, b, overlay(Op::unite, a, b, {.probe = &probe})));
  }
}

TEST(Clearance, SparesTheSecondSweep) {
  const Rings a{jagged_ring(1, 2000, 1)}, b{jagged_ring(2, 2000, 1)};
  Probe unrounded, rounded, checked_probe{.check = true};
  boolean(Op::exclusive_or, a, b, {.perturbed = true, .probe = &unrounded});
  EXPECT_EQ(boolean(Op::exclusive_or, a, b, {.probe = &rounded}),
            checked(Op::exclusive_or, a, b, {.probe = &checked_probe}));
  EXPECT_LT(rounded.signs(), unrounded.signs() * 5 / 4);
}

// A spike stops a few doubles short of an edge that the rounding of a crossing bends, or just reaches it.
// Doubles are whole here, so a tenth of a steeper edge rounds to go straight on from the one before.
TEST(Clearance, NoticesAnEdgeThatRoundsIntoLineWithTheEndOfAChord) {
  constexpr double far = 0x1.8p52;
  Ring slope{{far, far}};
  for (int i = 0; i < 200; ++i) slope.push_back({slope.back()[0] + 2000, slope.back()[1] + 1000 + i % 3});
  slope.push_back({slope.back()[0], far});
  for (int v = 1; v < 60; v += 3) {
    const Rings blade{box(slope[v][0] + 200, far - 1e6, far + 1e6, far + 1e6)};
    for (const Ring& ring : {slope, reversed(slope)})
      EXPECT_EQ(checked<Ring>(Op::subtract, {ring}, blade).at(0).shell.size(), v + 2);
  }
}

TEST(Clearance, NoticesAVertexBesideABentEdge) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Point from{0, random() / 3}, to{3, 1 + random() / 7};
    const double x = 1 + random() / 3, y = from[1] + (to[1] - from[1]) * x / 3 + (seed % 5) * 0x1p-54;
    const Rings a{{from, {3, -1}, to}, {{x, y}, {x + 0.1, 2}, {x - 0.1, 2}}};
    // With many edges that do not move, these are searched in another way.
    Rings b{box(1.5 + random() / 3, -2, 4, 3)};
    for (int i = 0; i < (seed % 2) * 80; ++i) b.push_back(box(i / 32.0, 4, (i + 0.5) / 32, 5));
    Probe probe{.check = true};
    checked(Op::unite, a, b, {.probe = &probe});
  }
}

Rings bundle(int edges) {
  Rings rings;
  for (int i = 0; i < edges; ++i) {
    const double left = -1 - i * 1e-3, right = 1 + i * 1.1e-3;
    rings.push_back({{left, 0.7 * left}, {right, 0.7 * right + (i % 3) * 0x1p-52}, {0, 5}});
  }
  return rings;
}

// Snap rounding them takes over 100 n^2 signs at these sizes.
TEST(Slivers, OfABundleCostQuadraticTime) {
  for (const int n : {50, 100, 200}) {
    Probe probe;
    boolean(Op::unite, bundle(n), {}, {.fill = Fill::evenodd, .probe = &probe});
    EXPECT_LT(probe.signs(), 15 * n * n);
  }
}

TEST(Slivers, AreDroppedOnlyWithinTheAccuracy) {
  EXPECT_GE(checked(Op::unite, bundle(70), {}, {.fill = Fill::evenodd}).size(), 70);
}

Rings bars(int count, bool upright) {
  Rings rings;
  for (int i = 0; i < count; ++i)
    rings.push_back(upright ? box(2 * i, -1, 2 * i + 1, 2 * count) : box(-1, 2 * i, 2 * count, 2 * i + 1));
  return rings;
}

TEST(Census, RefusesBeforeTheSweepStarts) {
  const auto must_not_start = [](double /*share*/) { FAIL(); };
  EXPECT_THROW(boolean(Op::intersect, bars(3000, true), bars(3000, false), {.progress = must_not_start}),
               LimitExceeded);
  EXPECT_THROW(boolean(Op::unite, Rings{Random(1).points(20'000)}, {}, {.progress = must_not_start}),
               LimitExceeded);
}

TEST(Census, AdmitsWhatIsJustWithinTheLimit) {
  const BooleanOptions options{.fill = Fill::negative, .max_crossings = 4 * 520 * 520};
  EXPECT_TRUE(boolean(Op::intersect, bars(520, true), bars(520, false), options).empty());
}

TEST(Census, CountsNeitherCopiesNorLinesThroughOnePoint) {
  Rings bow_ties;
  for (int i = 1; i < 1500; ++i)
    bow_ties.push_back({{-1.0 * i, -1500}, {1.0 * i, 1500}, {i + 0.5, 1500}, {-i - 0.5, -1500}});
  EXPECT_EQ(boolean(Op::unite, bow_ties, {}, {.fill = Fill::evenodd, .max_crossings = 1 << 20}).size(),
            2 * bow_ties.size());
  EXPECT_EQ(boolean(Op::unite, Rings(1001, box(0, 1, 3, 2)), Rings(1001, box(1, 0, 2, 3)),
                    {.fill = Fill::evenodd, .max_crossings = 1 << 20})
                .size(),
            1);
}

}  // namespace
}  // namespace perturb::tests
