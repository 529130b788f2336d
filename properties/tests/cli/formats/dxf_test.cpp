// The DXF reader on cases worked out from the reference. ezdxf_test.py compares it with ezdxf.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include <formats/convert.hpp>
#include <perturb/arcs.hpp>

#include "expectations.hpp"
#include "geometry/flatten.hpp"

namespace perturb::cli {
namespace {

using Contours = std::vector<ArcRing>;

/// From group codes and values between single spaces. The first entity's type is on line 6.
std::string dxf(const std::string& entities, const std::string& blocks = "") {
  std::string text =
      "0 SECTION 2 ENTITIES " + entities + "0 ENDSEC 0 SECTION 2 BLOCKS " + blocks + "0 ENDSEC 0 EOF";
  std::replace(text.begin(), text.end(), ' ', '\n');
  return text;
}

ShapeFile drawing(const std::string& entities, const std::string& blocks = "",
                  const ReadOptions& options = {}) {
  return read_shapes({"d", dxf(entities, blocks)}, options);
}

/// LINEs through the points.
std::string lines(const Points& points) {
  std::string text;
  for (std::size_t i = 1; i < points.size(); ++i) {
    text += "0 LINE 10 " + std::to_string(points[i - 1][0]) + " 20 " + std::to_string(points[i - 1][1]) +
            " 11 " + std::to_string(points[i][0]) + " 21 " + std::to_string(points[i][1]) + ' ';
  }
  return text;
}

double area(const Contours& contours) {
  double sum = 0;
  for (const ArcRing& ring : contours) sum += signed_area(ring);
  return sum;
}

/// The sizes of the contours, in order.
std::vector<double> sizes(const ShapeFile& file) {
  std::vector<double> all;
  for (const ArcRing& ring : file.contours) all.push_back(std::abs(signed_area(ring)));
  std::ranges::sort(all);
  return all;
}

const std::string square = lines({{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}});
const ArcRing square_ring = {{{0, 0}}, {{1, 0}}, {{1, 1}}, {{0, 1}}};
const std::string lens = "0 LWPOLYLINE 70 1 10 1 20 1 42 0.5 10 2 20 1 ";
const std::string lens_block = "0 BLOCK 2 B 10 1 20 0 " + lens + "0 ENDBLK ";

TEST(Dxf, Sample) {
  const ShapeFile file = read_shapes(sample("plate.dxf"));
  const Contours drills = {
      {{{2.5, 2}, 1}, {{1.5, 2}, 1}}, {{{5.5, 2}, 1}, {{4.5, 2}, 1}}, {{{8, 1}, -0.5}, {{8, 3}}}};
  Contours all = drills;
  all.push_back({{{-1, 2}}, {{0, 0}}, {{10, 0}, 1}, {{10, 4}}, {{0, 4}}});
  EXPECT_EQ(file.contours, all);
  EXPECT_EQ(name_of(file.units), "millimetres");
  EXPECT_TRUE(holds(file.warnings, "skipped 1 TEXT"));

  const ShapeFile chosen = read_shapes(sample("plate.dxf"), {.layers = {"DRILL"}});
  EXPECT_EQ(chosen.contours, drills);
  EXPECT_EQ(chosen.warnings, Warnings{});
  expect_refusals(
      read_shapes, "d",
      {{sample("plate.dxf").bytes, " there are no shapes on the layer \"cut\"; --layer can name \"drill\""}},
      {.layers = {"cut"}});
  expect_cuts_refused("plate.dxf");
}

TEST(Dxf, Insertions) {
  const auto placed = [](const std::string& how) {
    return drawing("0 INSERT 2 b " + how, lens_block).contours;
  };
  EXPECT_EQ(placed("10 5 20 5 41 2 42 2 50 90 "), (Contours{{{{3, 5}, 0.5}, {{3, 7}}}}));
  EXPECT_EQ(placed("41 -1 "), (Contours{{{{0, 1}, -0.5}, {{-1, 1}}}}));
  EXPECT_EQ(placed("10 5 20 0 41 -1 230 -1 "), (Contours{{{{-5, 1}, 0.5}, {{-4, 1}}}}));
  EXPECT_EQ(placed("41 2 42 2 50 180 71 2 45 10 70 5 "),
            (Contours{{{{0, -2}, 0.5}, {{-2, -2}}}, {{{0, -12}, 0.5}, {{-2, -12}}}}));
  EXPECT_NEAR(area(placed("41 -2 42 3 50 30 ")), -6 * area(placed("")), 1e-4);
}

TEST(Dxf, OnlyObjectCoordinatesAreMirrored) {
  EXPECT_EQ(drawing("0 CIRCLE 10 3 20 0 40 1 230 -1 ").contours, (Contours{{{{-4, 0}, 1}, {{-2, 0}, 1}}}));
  EXPECT_EQ(
      drawing("0 LINE 10 -3 20 1 11 -3 21 -1 230 -1 0 ARC 10 3 20 0 40 1 50 -90 51 90 230 -1 ").contours,
      (Contours{{{{-3, -1}, -1}, {{-3, 1}}}}));
}

TEST(Dxf, ChainsAcrossSmallGapsOnly) {
  const std::string gappy = lines({{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0.00005}});
  EXPECT_EQ(drawing(gappy).contours, Contours{square_ring});
  EXPECT_TRUE(
      holds(refusal([&] { drawing(gappy, "", {.gap = 1e-5}); }), "open at (0, 0); --gap 5e-05 joins"));
  const ShapeFile open = drawing(gappy, "", {.gap = 1e-5, .accepted = {"open"}});
  EXPECT_EQ(open.skipped.size(), 4);
  EXPECT_EQ(open.contours, Contours{});
  EXPECT_TRUE(holds(open.warnings, "skipped 4 lines"));
  EXPECT_EQ(drawing(square, "", {.gap = 10}).contours, Contours{square_ring});

  // The stated ends of the line win over the computed ends of the arc.
  const Contours segment =
      drawing("0 ARC 10 0 20 0 40 2 50 30 51 150 " + lines({{-1.73205, 1}, {1.73205, 1}})).contours;
  ASSERT_EQ(segment.size(), 1);
  EXPECT_EQ(segment[0][1].point, (Point{1.73205, 1}));
  EXPECT_NEAR(segment[0][1].bulge, 1 / std::sqrt(3), 1e-15);
}

TEST(Dxf, ChainsThroughDirt) {
  for (const std::string& dirt : {lines({{1, 0}, {5, 5}}), lines({{1, 0}, {0, 0}}),
                                  lines({{0, 0}, {1, 0}, {1, 1}}), lines({{1, 1}, {1, 1}})}) {
    for (const ShapeFile& file : {drawing(dirt + square), drawing(square + dirt)}) {
      ASSERT_EQ(file.contours.size(), 1) << dirt;
      ArcRing ring = file.contours[0];
      std::rotate(ring.begin(), std::find(ring.begin(), ring.end(), square_ring[0]), ring.end());
      EXPECT_EQ(ring, square_ring) << dirt;
    }
  }
  const ShapeFile touching = drawing(square + lines({{1, 1}, {2, 1}, {2, 2}, {1, 1}}));
  EXPECT_EQ(touching.contours, (Contours{square_ring, {{{1, 1}}, {{2, 1}}, {{2, 2}}}}));
  EXPECT_EQ(touching.warnings, Warnings{});
}

/// The sizes that these lines give, which must be the same in any order and direction.
std::vector<double> sizes_of(std::vector<Points> chains, const std::string& warning = "") {
  std::vector<Points> pieces;
  for (const Points& chain : chains) {
    for (std::size_t i = 1; i < chain.size(); ++i) pieces.push_back({chain[i - 1], chain[i]});
  }
  std::vector<double> first;
  std::mt19937 random(1);
  for (int round = 0; round < 20; ++round, std::ranges::shuffle(pieces, random)) {
    std::string text;
    for (const Points& piece : pieces) text += lines(random() % 2 != 0 ? piece : Points{piece[1], piece[0]});
    const ShapeFile file = drawing(text);
    EXPECT_TRUE(warning.empty() ? testing::AssertionResult(file.warnings.empty())
                                : holds(file.warnings, warning));
    EXPECT_EQ(sizes(file), round == 0 ? first = sizes(file) : first);
  }
  return first;
}

// The cycles of such a grid have far more edges in all than the limit allows.
TEST(Dxf, AGridOfLoosePiecesHasItsOuterBoundary) {
  for (const bool braced : {false, true}) {
    std::string text;
    for (int i = 0; i < 40 * 40; ++i) {
      const int column = i * 7 % 40, row = i / 40;
      const auto at = [&](int x, int y) {
        return Point{4.0 * (column + x) - 3.0 * (row + y), 3.0 * (column + x) + 4.0 * (row + y)};
      };
      text += lines({at(0, 0), at(1, 0), at(1, 1), at(0, 1), at(0, 0)});
      if (braced) text += lines({at(0, 0), at(1, 1)}) + lines({at(1, 0), at(0, 1)});
    }
    ReadOptions options = as_stored();
    options.max_inserted = 2000;
    const ShapeFile file = drawing(text, "", options);
    ASSERT_EQ(file.contours.size(), 1);
    EXPECT_EQ(file.contours[0].size(), 4);
    EXPECT_EQ(area(file.contours), 200 * 200);
  }
}

TEST(Dxf, BracesThatCrossOnTheOutsideBoundAFigure) {
  std::string text;
  for (int i = 0; i < 144; ++i) {
    const double x = i % 12, y = std::floor(i / 12.0);
    Points cell{{x, y + 1}, {x + 1, y}, {x, y}, {x + 1, y + 1}, {x + 1, y}};
    for (Point& p : cell) p = {4 * p[0] - 3 * p[1], 3 * p[0] + 4 * p[1]};
    text += lines(cell);
  }
  // Two sides have no edges, so each cell there lacks a quarter. The line to the corner between them is on no
  // cycle.
  EXPECT_EQ(area(drawing(text, "", as_stored()).contours), 25 * (144 - 24 * 0.25));
}

TEST(Dxf, LoosePiecesAreAGraph) {
  using Sizes = std::vector<double>;
  const Points plate{{0, 0}, {4, 0}, {8, 0}, {8, 4}, {4, 4}, {0, 4}, {0, 0}},
      slot{{1, 1}, {3, 1}, {3, 3}, {1, 3}, {1, 1}};
  EXPECT_EQ(sizes_of({plate, plate, slot}), (Sizes{4, 32}));
  EXPECT_EQ(sizes_of({plate, {{4, 0}, {4, 4}}, slot}), (Sizes{4, 32}));
  EXPECT_EQ(sizes_of({plate, {{0, 0}, {8, 0}}}), Sizes{32});
  EXPECT_EQ(sizes_of({plate, {{0, 0}, {1, 1}}, slot}, "1 line bounding nothing"), (Sizes{4, 32}));
  EXPECT_EQ(sizes_of({plate, {{0, 0}, {1, 2}, {2, 1}, {0, 0}}}), (Sizes{1.5, 32}));
  // A shared cut that ends in the middle of a side, and a side in two strokes that overlap.
  EXPECT_EQ(sizes_of({plate, {{8, 1}, {9, 1}, {9, 3}, {8, 3}}}), Sizes{34});
  EXPECT_EQ(sizes_of({{{3, 0}, {8, 0}, {8, 4}, {0, 4}, {0, 0}, {5, 0}}}), Sizes{32});
  // Centre lines, and a bend line that the slot interrupts.
  EXPECT_EQ(sizes_of({plate, slot, {{2, -1}, {2, 5}}, {{-1, 2}, {9, 2}}}, "2 lines bounding nothing"),
            (Sizes{4, 32}));
  EXPECT_EQ(sizes_of({plate, slot, {{2, 0}, {2, 1}}, {{2, 3}, {2, 4}}}, "2 lines bounding nothing"),
            (Sizes{4, 32}));
}

TEST(Dxf, TheGapThatIsNamedClosesEveryCorner) {
  const std::string sides = lines({{0, 0}, {9, 0}}) + lines({{9, 0.002}, {9, 9}}) +
                            lines({{8.98766, 9}, {0, 9}}) + lines({{0, 9}, {0, 0.001}});
  EXPECT_TRUE(holds(refusal([&] { drawing(sides); }), "--gap 0.013 joins"));
  EXPECT_EQ(drawing(sides, "", {.gap = 0.013}).contours.size(), 1);
}

TEST(Dxf, WholeTurnsAreCircles) {
  for (int tenths = -3600; tenths < 3600; tenths += 37) {
    const std::string angles =
        "50 " + std::to_string(tenths / 10.0) + " 51 " + std::to_string(tenths / 10.0 + 360) + ' ';
    EXPECT_NEAR(area(drawing("0 ARC 10 5 20 5 40 1 " + angles).contours), std::numbers::pi, 1e-12) << angles;
  }
  EXPECT_NEAR(area(drawing("0 LWPOLYLINE 10 0 20 0 42 400000 10 0.00001 20 0 ").contours), std::numbers::pi,
              1e-4);
}

TEST(Dxf, CurvesKeepWithinTheTolerance) {
  // One ellipse in three ways. Its equation, over its gradient, gives the distance.
  std::string circle = "0 SPLINE 71 2 40 0 ";
  for (const char* knot : {"0", "1", "2", "3", "4"})
    circle += std::string("40 ") + knot + " 40 " + knot + ' ';
  circle += "40 4 ";
  for (int i = 0; const auto& [x, y] :
                  Points{{3, 0}, {3, 1}, {0, 1}, {-3, 1}, {-3, 0}, {-3, -1}, {0, -1}, {3, -1}, {3, 0}})
    circle += "10 " + std::to_string(x) + " 20 " + std::to_string(y) +
              (i++ % 2 != 0 ? " 41 0.7071067811865476 " : " 41 1 ");
  for (const std::string& entity :
       {circle, std::string("0 ELLIPSE 10 0 20 0 11 3 21 0 40 0.3333333333333333 41 1 42 7.28319 "),
        std::string("0 INSERT 2 b 41 3 ")}) {
    for (const double tolerance : {1e-2, 1e-5, 1e-8}) {
      const Contours found =
          drawing(entity, "0 BLOCK 2 b 0 CIRCLE 10 0 20 0 40 1 0 ENDBLK ", {.tolerance = tolerance}).contours;
      ASSERT_EQ(found.size(), 1);
      EXPECT_LT(found[0].size(), 4 / std::cbrt(tolerance));
      const Flattened flat = flatten(std::vector<ArcPolygon>{{found[0]}}, tolerance / 20);
      double worst = 0;
      for (const auto& [x, y] : flat.polygons[0].shell)
        worst = std::max(worst, std::abs(x * x / 9 + y * y - 1) / std::hypot(2 * x / 9, 2 * y));
      EXPECT_LT(worst, tolerance) << entity;
      EXPECT_NEAR(area(found), 3 * std::numbers::pi, 14 * tolerance);
    }
  }
  EXPECT_TRUE(holds(refusal([&] { drawing(circle, "", {.tolerance = 1e-9, .max_inserted = 99}); }),
                    "larger --tolerance"));
}

TEST(Dxf, SplinesThroughFitPoints) {
  // With these chords and no curvature at the ends, x is linear and y = (3t - t^3) / 2 on each side.
  const std::string arch = "0 SPLINE 71 3 11 0 21 0 11 1 21 1 11 2 21 0 ", base = lines({{2, 0}, {0, 0}});
  EXPECT_NEAR(sizes(drawing(arch + base)).at(0), 1.25, 1e-4);
  EXPECT_GT(sizes(drawing(arch + "12 0 22 5 13 0 23 -1 " + base)).at(0), 1.4);
  // At each corner the velocity is 3/4 of the sum of both sides, so a side adds 21/160.
  EXPECT_NEAR(sizes(drawing("0 SPLINE 70 1 11 0 21 0 11 1 21 0 11 1 21 1 11 0 21 1 ")).at(0), 1.525, 1e-4);
}

using Sides = std::vector<std::array<int, 4>>;

/// The area of a hatch with one boundary.
double hatched(const Sides& sides, const ReadOptions& options = {}) {
  std::string text = "0 HATCH 92 1 ";
  for (const auto& [x, y, u, v] : sides) {
    text += "72 1 10 " + std::to_string(x) + " 20 " + std::to_string(y) + " 11 " + std::to_string(u) +
            " 21 " + std::to_string(v) + ' ';
  }
  return area(contours_of(drawing(text, "", options)));
}

TEST(Dxf, TheEdgesOfAHatchComeInAnyOrderAndDirection) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 200; ++trial) {
    // Cells of a board, whose shared sides are drawn twice.
    Sides sides;
    int cells = 0;
    for (int cell = 0; cell < 16; ++cell) {
      if (random() % 2 == 0) continue;
      const int x = cell % 4, y = cell / 4;
      sides.insert(sides.end(),
                   {{x, y, x + 1, y}, {x + 1, y, x + 1, y + 1}, {x + 1, y + 1, x, y + 1}, {x, y + 1, x, y}});
      ++cells;
    }
    for (auto& [x, y, u, v] : sides) {
      if (random() % 2 == 0) std::swap(x, u), std::swap(y, v);
    }
    std::ranges::shuffle(sides, random);
    ASSERT_EQ(hatched(sides), cells) << trial;
  }
}

TEST(Dxf, GapsInAHatchCloseOnlyWithinTheGap) {
  const Sides sides = {{9, 0, 1, 0}, {10, 0, 10, 9}, {0, 10, 10, 10}, {0, 9, 0, 0}};
  EXPECT_TRUE(holds(refusal([&] { hatched(sides); }), "d:6: a boundary of this HATCH has a gap at"));
  EXPECT_NEAR(hatched(sides, {.gap = 1}), 90, 10);
}

TEST(Dxf, HeightsFollowTheirBlocks) {
  const std::string blocks =
      "0 BLOCK 2 B 30 1 0 POINT 10 0 20 0 30 4 0 ENDBLK 0 BLOCK 2 C 0 INSERT 2 B 30 10 43 2 0 ENDBLK ";
  EXPECT_EQ(
      read_points({"d", dxf("0 INSERT 2 B 0 INSERT 2 C 30 100 0 INSERT 2 C 30 100 43 3 230 -1 ", blocks)})
          .heights,
      (std::vector<double>{3, 116, -148}));
}

TEST(Dxf, InvisibleEntitiesAreSkipped) {
  const ShapeFile file = drawing(lens + lens + "60 1 0 INSERT 2 B 60 1 ", lens_block);
  EXPECT_EQ(file.contours.size(), 1);
  EXPECT_TRUE(holds(file.warnings, "1 INSERT marked invisible, 1 LWPOLYLINE marked invisible"));
}

TEST(Dxf, AnInsertBringsAllOfItsBlockToItsLayer) {
  const std::string block = "0 BLOCK 2 b " + lens + "8 inner " + lens + "0 ENDBLK ";
  for (const auto& [layer, count] : {std::pair("outer", 2), {"inner", 1}})
    EXPECT_EQ(drawing("0 INSERT 8 outer 2 b ", block, {.layers = {layer}}).contours.size(), count);
}

TEST(Dxf, TheHeaderNamesTheCodePageAndMayEndTooSoon) {
  for (const auto& [version, page, bytes, name] : {std::tuple("AC1015", "ANSI_1251", "\xD0\xE5\xE7", "Рез"),
                                                   {"AC1009", "ansi_932", "\x90\xD8", "切"},
                                                   {"AC1021", "ANSI_1251", "Рез", "Рез"},
                                                   {"AC1015", "ANSI_1252", "\\U+0420", "Р"}}) {
    const std::string header = std::string("0\r\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\n") + version +
                               "\n9\n$DWGCODEPAGE\r\n  3\r\n" + page +
                               "\n0\nENDSEC\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n";
    const ShapeFile file = read_shapes({"d", header + dxf(lens + "8 " + bytes + ' ')}, {.layers = {name}});
    EXPECT_EQ(file.contours.size(), 1);
    EXPECT_EQ(file.units, Units{4});
  }
}

TEST(Dxf, CountsWhatItSkips) {
  const ShapeFile file = drawing("0 3DFACE 0 3DFACE " + lens + "67 1 " + lens + "210 1 230 1 " + lens +
                                     "0 POLYLINE 70 64 0 VERTEX 0 SEQEND 0 POINT 10 7 20 8 ",
                                 "", {.accepted = {"unread"}});
  EXPECT_EQ(file.contours.size(), 1);
  EXPECT_EQ(file.warnings, (Warnings{"d:6: this 3DFACE on the layer \"0\" cannot be read; --layer picks "
                                     "layers; --accept unread leaves it out",
                                     "d: skipped 2 3DFACE, 1 LWPOLYLINE in a tilted plane, 1 LWPOLYLINE in "
                                     "paper space, 1 POINT, 1 POLYLINE forming a 3D mesh"}));
  EXPECT_EQ(read_points({"d", dxf(lens + "0 POINT 10 7 20 8 ")}).points, (Points{{7, 8}}));
}

TEST(Dxf, RefusesBadFiles) {
  std::string doubling = "0 BLOCK 2 0 " + lens + "0 ENDBLK ";
  for (int i = 1; i <= 100; ++i) {
    const std::string insert = "0 INSERT 2 " + std::to_string(i - 1) + ' ';
    doubling.append("0 BLOCK 2 ")
        .append(std::to_string(i))
        .append(" ")
        .append(insert)
        .append(insert)
        .append("0 ENDBLK ");
  }
  expect_refusals(
      read_shapes, "d.DXF",
      {{dxf("0 CIRCLE 10 nan 20 0 40 1 "), "8: \"nan\" is not a finite number"},
       {dxf("0 CIRCLE 10 1e308 20 0 40 1e308 "), "6: in this CIRCLE, a point overflows"},
       {dxf("0 CIRCLE 10 0 20 0 40 -1 "), "6: a radius is negative"},
       {dxf("0 LINE 10 0 20 0 11 1 "), "6: LINE has no group 21"},
       {dxf("0 SPLINE 71 1 40 0 40 1 10 0 20 0 10 1 20 1 "), "6: this SPLINE should have 4 knots and has 2"},
       {dxf("0 SPLINE 71 2 10 0 20 0 10 1 20 1 "), "6: this SPLINE needs more control points"},
       {dxf("0 SPLINE 71 1 10 0 20 0 41 1 10 1 20 1 41 0 "), "6: this SPLINE needs one positive weight"},
       {dxf("0 SPLINE 71 1 10 0 20 0 10 1 "), "6: the x and y"},
       {dxf("0 HATCH 91 2 92 0 93 1 72 5 "), "6: HATCH should have 2 boundaries"},
       {dxf("0 HATCH 92 0 93 1 72 5 "), "6: a HATCH has an edge of the unknown type 5"},
       {dxf("0 LINE ten 0 "), "7: expected a DXF group code"},
       {dxf(lens + "90 3 "), "6: LWPOLYLINE should have 3 vertices and has 2"},
       {dxf("0 LWPOLYLINE 10 0 10 1 20 1 "), "10: the x (group 10) and y (group 20)"},
       {dxf("0 POLYLINE 0 LINE "), "8: expected VERTEX or SEQEND"},
       {dxf("0 INSERT 2 b "), "6: the block \"b\" is not defined"},
       {dxf("0 INSERT 2 b ", "0 BLOCK 2 b 0 INSERT 2 b 0 ENDBLK "), "20: the block \"b\" contains itself"},
       {dxf("0 INSERT 2 100 ", doubling), "6: the blocks expand past the limit"},
       {dxf("0 INSERT 2 b 70 30000 71 30000 44 1 45 1 ", lens_block), "6: the blocks expand"},
       {dxf("") + '\n' + dxf(""), "14: another drawing follows"},
       {"AutoCAD Binary DXF\r\n", " this is binary DXF"}});
}

}  // namespace
}  // namespace perturb::cli
