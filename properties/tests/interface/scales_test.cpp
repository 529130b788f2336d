// Input vertices of arc Booleans come back bit for bit, however tiny beside the drawing.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include <perturb/arcs.hpp>

namespace perturb {
namespace {

std::multiset<Point> vertices_of(const ArcRing& ring) {
  std::multiset<Point> points;
  for (const ArcVertex& vertex : ring) points.insert(vertex.point);
  return points;
}

TEST(ArcScales, TinyCoordinatesSurvive) {
  for (const bool perturbed : {false, true}) {
    for (const double tiny : {1e-300, -1.2345e-290, 5e-324}) {
      for (const double big : {4.0, 1e30, 1e307}) {
        const ArcRing shell{{{tiny, 0}}, {{big, -tiny}, 0.25}, {{tiny, big}}};
        const std::vector<ArcPolygon> alone = boolean(Op::unite, {shell}, {}, {.perturbed = perturbed});
        ASSERT_EQ(alone.size(), 1);
        EXPECT_EQ(vertices_of(alone[0].shell), vertices_of(shell)) << tiny << ' ' << big;

        const ArcRing frame{{{-big, -big}}, {{2 * big, -big}}, {{2 * big, 2 * big}}, {{-big, 2 * big}}};
        const std::vector<ArcPolygon> cut = boolean(Op::subtract, {frame}, {shell}, {.perturbed = perturbed});
        ASSERT_TRUE(cut.size() == 1 && cut[0].holes.size() == 1);
        EXPECT_EQ(vertices_of(cut[0].holes[0]), vertices_of(shell)) << tiny << ' ' << big;
      }
    }
  }
}

TEST(ArcScales, TinyVerticesStayApartInThePerturbedAnswer) {
  const ArcRing ring{{{0, 1e-300}}, {{2e-300, 0}}, {{1e30, 0}}, {{0, 1e30}}};
  EXPECT_EQ(vertices_of(boolean(Op::unite, {ring}, {}, {.perturbed = true}).at(0).shell), vertices_of(ring));
  const std::multiset<Point> clean = vertices_of(boolean(Op::unite, {ring}, {}).at(0).shell);
  EXPECT_EQ(clean.size(), 3);
  EXPECT_TRUE(std::ranges::includes(vertices_of(ring), clean));
}

}  // namespace
}  // namespace perturb
