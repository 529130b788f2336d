// The DXF reader on cases worked out from the reference. ezdxf_test.py compares it with ezdxf.
#include <algorithm>
#include <cmath>

#include "expectations.hpp"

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

const std::string square = lines({{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}});
const ArcRing square_ring = {{{0, 0}}, {{1, 0}}, {{1, 1}}, {{0, 1}}};
const std::string lens = "0 LWPOLYLINE 70 1 10 1 20 1 42 0.5 10 2 20 1 ";
const std::string lens_block = "0 BLOCK 2 B 10 1 20 0 " + lens + "0 ENDBLK ";

TEST(Dxf, Sample) {
  const ShapeFile file = read_shapes(sample("plate.dxf"));
  const Contours drills = {
      {{{2.5, 2}, 1}, {{1.5, 2}, 1}}, {{{5.5, 2}, 1}, {{4.5, 2}, 1}}, {{{8, 1}, -0.5}, {{8, 3}}}};
  Contours all = drills;
  all.push_back({{{0, 0}}, {{10, 0}, 1}, {{10, 4}}, {{0, 4}}, {{-1, 2}}});
  EXPECT_EQ(file.contours, all);
  EXPECT_EQ(name_of(file.units), "millimetres");
  EXPECT_TRUE(holds(file.warnings, "skipped 1 TEXT"));

  const ShapeFile chosen = read_shapes(sample("plate.dxf"), {.layers = {"DRILL"}});
  EXPECT_EQ(chosen.contours, drills);
  EXPECT_EQ(chosen.warnings, Warnings{});
  EXPECT_TRUE(
      holds(read_shapes(sample("plate.dxf"), {.layers = {"drill", "cut"}}).warnings, "layer \"cut\""));
  expect_refusals(read_shapes, "d",
                  {{sample("plate.dxf").bytes, " nothing is on the layer \"cut\"; in use: \"drill\""}},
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
  EXPECT_EQ(drawing("0 INSERT 2 b 41 2 ", lens_block).warnings,
            Warnings{"d: skipped 1 LWPOLYLINE stretched into an ellipse"});
}

TEST(Dxf, OnlyObjectCoordinatesAreMirrored) {
  EXPECT_EQ(drawing("0 CIRCLE 10 3 20 0 40 1 230 -1 ").contours, (Contours{{{{-4, 0}, 1}, {{-2, 0}, 1}}}));
  EXPECT_EQ(
      drawing("0 LINE 10 -3 20 1 11 -3 21 -1 230 -1 0 ARC 10 3 20 0 40 1 50 -90 51 90 230 -1 ").contours,
      (Contours{{{{-3, 1}}, {{-3, -1}, -1}}}));
}

TEST(Dxf, ChainsAcrossSmallGapsOnly) {
  const std::string gappy = lines({{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0.00005}});
  EXPECT_EQ(drawing(gappy).contours, Contours{square_ring});
  const ShapeFile open = drawing(gappy, "", {.gap = 1e-5});
  EXPECT_EQ(open.contours, Contours{});
  EXPECT_TRUE(holds(open.warnings, "skipped 4 pieces in open chains, one ending at 0 5e-05"));
  EXPECT_EQ(drawing(square, "", {.gap = 10}).contours, Contours{square_ring});

  // The stated ends of the line win over the computed ends of the arc.
  const Contours segment =
      drawing("0 ARC 10 0 20 0 40 2 50 30 51 150 " + lines({{-1.73205, 1}, {1.73205, 1}})).contours;
  ASSERT_EQ(segment.size(), 1);
  EXPECT_EQ(segment[0][0].point, (Point{1.73205, 1}));
  EXPECT_NEAR(segment[0][0].bulge, 1 / std::sqrt(3), 1e-15);
}

TEST(Dxf, ChainsThroughDirt) {
  for (const std::string& dirt : {lines({{1, 0}, {5, 5}, {6, 6}}), lines({{1, 0}, {0, 0}}),
                                  lines({{0, 0}, {1, 0}, {1, 1}}), lines({{1, 1}, {1, 1}})}) {
    for (const ShapeFile& file : {drawing(dirt + square), drawing(square + dirt)}) {
      ASSERT_EQ(file.contours.size(), 1) << dirt;
      ArcRing ring = file.contours[0];
      std::rotate(ring.begin(), std::find(ring.begin(), ring.end(), square_ring[0]), ring.end());
      EXPECT_EQ(ring, square_ring) << dirt;
      EXPECT_TRUE(holds(file.warnings, "skipped"));
    }
  }
  const ShapeFile touching = drawing(square + lines({{1, 1}, {2, 1}, {2, 2}, {1, 1}}));
  EXPECT_EQ(touching.contours, (Contours{square_ring, {{{1, 1}}, {{2, 1}}, {{2, 2}}}}));
  EXPECT_EQ(touching.warnings, Warnings{});
}

TEST(Dxf, CountsWhatItSkips) {
  const ShapeFile file =
      drawing("0 SPLINE 0 SPLINE " + lens + "67 1 " + lens + "210 1 230 1 " + lens + "43 0.2 " +
              "0 LINE 10 0 20 0 11 1 21 0 31 1 0 POLYLINE 70 64 0 VERTEX 0 SEQEND 0 POINT 10 7 20 8 ");
  EXPECT_EQ(file.contours.size(), 1);
  EXPECT_EQ(file.warnings,
            (Warnings{"d: skipped 1 LINE in a tilted plane, 1 LWPOLYLINE in a tilted plane, 1 LWPOLYLINE in "
                      "paper space, 1 POINT, 1 POLYLINE forming a 3D mesh, 2 SPLINE",
                      "d: ignored the width of 1 polyline; perturb stroke uses it"}));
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
       {dxf("0 CIRCLE 10 1e308 20 0 40 1e308 "), "6: a point of this CIRCLE overflows"},
       {dxf("0 CIRCLE 10 0 20 0 40 -1 "), "6: a radius is negative"},
       {dxf("0 LINE 10 0 20 0 11 1 "), "6: LINE has no group 21"},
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

TEST(Dxf, UnitsOfTwoOperands) {
  ShapeFile none, inches, millimetres;
  inches.units = Units{1};
  millimetres.units = Units{4};
  Warnings warnings;
  EXPECT_EQ(common_units(none, inches, warnings), Units{1});
  EXPECT_EQ(common_units(inches, none, warnings), Units{1});
  EXPECT_EQ(warnings, Warnings{});
  EXPECT_EQ(common_units(inches, millimetres, warnings), Units{1});
  EXPECT_TRUE(holds(warnings, "in inches and the second in millimetres"));
}

}  // namespace
}  // namespace perturb::cli
