// The steps of cleaning, each on an outline made for it, with a tolerance of 1.
#include "arcs/clearance.hpp"
#include "arcs/cusps.hpp"
#include "arcs/join.hpp"
#include "arcs/separation.hpp"
#include "arcs/snap.hpp"
#include "figures.hpp"

namespace perturb::tests {
namespace {

using detail::Arc;
using detail::Contacts;
using detail::Index;
using detail::Outline;

/// Each ring is a polygon.
Outline outline_of(const ArcRings& rings) {
  Outline outline{{0, 8}};
  for (const ArcRing& ring : rings) {
    const Index first = outline.input_points, size = ring.size(), polygon = outline.polygon_of.size();
    for (Index i = 0; i < size; ++i)
      outline.edges.push_back({outline.add(ring[i].point), first + (i + 1) % size, ring[i].bulge, polygon});
    outline.input_points += size;
    outline.polygon_of.push_back(polygon);
  }
  return outline;
}

bool uses(const Outline& outline, Index start, Index end) {
  return std::ranges::any_of(outline.edges, [&](const auto& e) { return e.start == start && e.end == end; });
}

TEST(Snapping, WeldsAsFarInEveryDirection) {
  for (const auto& [step, welded] : {std::pair(1.05, true), {1.07, false}}) {
    Outline outline =
        outline_of({{{{0, 0}}, {{-50, 0}}, {{0, -50}}}, {{{step, step}}, {{50, 9}}, {{9, 50}}}});
    EXPECT_EQ(snap_edges(outline, Contacts::left_whole), welded);
    EXPECT_EQ(uses(outline, 0, 4), welded);
  }
}

TEST(Snapping, WeldsAPointToTheNearestSite) {
  for (const auto& [x, site] : {std::pair(0.9, 0), {1.1, 3}}) {
    Outline outline = outline_of({{{{0, 0}}, {{-50, 9}}, {{-50, -9}}},
                                  {{{2, 0}}, {{50, -9}}, {{50, 9}}},
                                  {{{x, 0}}, {{9, 50}}, {{-9, 50}}}});
    snap_edges(outline, Contacts::cut);
    EXPECT_TRUE(uses(outline, site, 7)) << x;
  }
}

TEST(Snapping, CutsAnEdgeAtAMereContactOnlyIfAsked) {
  for (const double gap : {0.99, 1.01}) {
    for (const Contacts contacts : {Contacts::left_whole, Contacts::cut}) {
      Outline outline =
          outline_of({{{{50, 0}}, {{-50, 0}}, {{0, -50}}}, {{{0, gap}}, {{9, 50}}, {{-9, 50}}}});
      EXPECT_EQ(snap_edges(outline, contacts), gap < 1 && contacts == Contacts::cut);
    }
  }
}

TEST(Snapping, CancelsEdgesThatMeetTwiceThoughAThirdRingTouchesOne) {
  Outline outline = outline_of({{{{0, 0}, 0.01}, {{100, 0}}}, {{{50, -1.4}}, {{40, -50}}, {{60, -50}}}});
  snap_edges(outline, Contacts::left_whole);
  EXPECT_EQ(outline.edges.size(), 3);
}

TEST(Snapping, DoesNotLetAnEdgeClimbAStaircase) {
  ArcRing stairs{{{0, 500}}};
  for (int i = 1; i < 40; ++i) stairs.push_back({{3.0 * i, 0.9 * i}});
  Outline outline = outline_of({{{{1e4, 0}}, {{-50, 0}}, {{0, -500}}}, stairs});
  snap_edges(outline, Contacts::cut);
  for (const auto& edge : outline.edges) {
    if (edge.start == 0) EXPECT_LE(outline.points[edge.end][1], 2);
  }
}

TEST(Joining, KeepsTheCornerAndNotTheVertexBesideIt) {
  Outline outline = outline_of({{{{100, 0}}, {{90, 5}}, {{0, 0}}, {{98.4, 0}}}});
  EXPECT_TRUE(join_edges(outline));
  EXPECT_TRUE(uses(outline, 2, 0));
}

TEST(Joining, StopsBeforeSmallDeviationsAddUp) {
  // Every vertex is 0.8 above the middle of its neighbours at its own level.
  std::vector<double> height(4097);
  for (int step = 2048; step > 0; step /= 2) {
    for (int i = step; i < 4096; i += 2 * step) height[i] = (height[i - step] + height[i + step]) / 2 + 0.8;
  }
  ArcRing ring;
  for (int i = 1; i <= 4096; ++i) ring.push_back({{100.0 * i, height[i]}});
  ring.insert(ring.end(), {{{0, 1e5}}, {{0, 0}}});
  Outline outline = outline_of({ring});
  join_edges(outline);
  EXPECT_LT(outline.edges.size(), 2000);
  for (const ArcVertex& vertex : ring) {
    EXPECT_TRUE(std::ranges::any_of(
        outline.edges, [&](const auto& e) { return outline.arc(e).distance(vertex.point) < 7; }));
  }
}

TEST(Cusps, AreOpenedByTheLeastChangeOfTheTighterEdge) {
  // A quarter circle with the bulge 0.414... would be tangent to both straight edges.
  for (const double bulge : {0.41, 0.415, 0.43}) {
    Outline outline = outline_of({{{{0, 0}}, {{100, 0}}, {{100, 100}, -bulge}}});
    EXPECT_EQ(open_cusps(outline), bulge == 0.415);
    EXPECT_EQ(-outline.edges[2].bulge, bulge == 0.415 ? 0.41421356237309503 : bulge);
    EXPECT_FALSE(open_cusps(outline));
  }
}

TEST(ArcClearance, RefusesWhatCleaningWouldChangeOrReorder) {
  const auto is_clean = [](const ArcRings& rings) { return is_already_clean(outline_of(rings)); };
  const ArcRing low{{{0, 0}}, {{9000, 0}, 0.2}, {{9000, 9000}}, {{0, 9000}}};
  const auto above = [](double y) { return ArcRing{{{4000, y}}, {{6000, 15000}}, {{2000, 15000}}}; };
  EXPECT_TRUE(is_clean({low, above(9100)}));
  EXPECT_FALSE(is_clean({low, above(9000.5)}));
  EXPECT_FALSE(is_clean({low, above(8000)}));
  EXPECT_FALSE(is_clean({above(9100), low}));
  EXPECT_FALSE(is_clean({{low[1], low[2], low[3], low[0]}}));
  EXPECT_FALSE(is_clean({{low[0], {{4000, -0.5}}, low[1], low[2], low[3]}}));
  // A cusp, and then an edge whose lowest point is inside it, so that the ring starts at its end.
  EXPECT_FALSE(is_clean({{low[0], {{9000, 0}}, {{9000, 9000}, -0.41421}}}));
  EXPECT_FALSE(is_clean({{{{0, 0}, 0.5}, low[1], low[2], low[3]}}));
  EXPECT_TRUE(is_clean({{low[1], low[2], low[3], {{0, 0}, 0.5}}}));
}

TEST(Separation, NeverPartsEdgesThatComeClose) {
  Random random(4);
  const auto arc_from = [&](const Point& from) {
    return Arc(from, {random(), random()}, random() < 0.3 ? 0 : 2.4 * random() - 1.2);
  };
  const auto distance = [](const Arc& a, const Arc& b, int first_sample) {
    double least = HUGE_VAL;
    for (int i = first_sample; i <= 100; ++i) least = std::min(least, a.distance(b.at(i / 100.0)));
    return least;
  };
  int apart = 0, parting = 0;
  for (int i = 0; i < 2000; ++i) {
    const Arc a = arc_from({random(), random()}), b = arc_from({random(), random()}), next = arc_from(a.to());
    if (are_apart(a, b, 0.05)) {
      ++apart;
      EXPECT_GT(distance(a, b, 0), 0.05) << i;
    }
    // A tenth of the way along, the two have parted by a tenth of a quarter of the margin.
    if (part_at_joint(a, next, 0.1)) {
      ++parting;
      EXPECT_GT(distance(a, next, 10), 0.0025) << i;
    }
  }
  EXPECT_GT(apart, 400);
  EXPECT_GT(parting, 400);
}

TEST(RoundedArc, FindsWhereAnotherIsTangent) {
  const Arc line({10, 0}, {-10, 0}, 0);
  for (const double gap : {-0.011, -0.009, 0.009, 0.011}) {
    const auto point = tangency(line, Arc({1, 2 + gap}, {5, 2 + gap}, 1), 0.01);
    ASSERT_EQ(point.has_value(), std::abs(gap) < 0.01);
    if (point) EXPECT_LT(std::hypot((*point)[0] - 3, (*point)[1]), 1e-14);
    EXPECT_FALSE(tangency(line, Arc({1, 2 + gap}, {5, 2 + gap}, -1), 0.01));
    const Arc dome({5, -5}, {-5, -5}, 1), outside({-2, 2 + gap}, {2, 2 + gap}, 1),
        inside({2, gap - 2}, {-2, gap - 2}, 1);
    for (const Arc& other : {outside, outside.reversed(), inside, inside.reversed()})
      EXPECT_EQ(tangency(dome, other, 0.01).has_value(), std::abs(gap) < 0.01);
  }
}

TEST(RoundedArc, AgreesWithItsCentreAndRadius) {
  Random random(3);
  for (int i = 0; i < 2000; ++i) {
    const double radius = 0.5 + random(), start = 7 * random(),
                 sweep = (i % 2 != 0 ? 6 : -6) * (0.01 + random());
    const auto at = [&](double angle, double r) {
      return Point{3 + r * std::cos(angle), r * std::sin(angle)};
    };
    const auto apart = [](const Point& p, const Point& q) { return std::hypot(p[0] - q[0], p[1] - q[1]); };
    const Arc arc(at(start, radius), at(start + sweep, radius), std::tan(sweep / 4));
    const double share = random() * 2 * pi / std::abs(sweep), far = radius * (0.1 + 2 * random());
    const Point point = at(start + share * sweep, far);
    EXPECT_LT(apart(arc.middle(), at(start + sweep / 2, radius)), 1e-9);
    EXPECT_NEAR(arc.share_of(point), share, 1e-9);
    EXPECT_NEAR(arc.offset(point), sweep > 0 ? far - radius : radius - far, 1e-9);
    EXPECT_NEAR(
        arc.distance(point),
        share < 1 ? std::abs(far - radius) : std::min(apart(point, arc.from()), apart(point, arc.to())),
        1e-9);
    EXPECT_NEAR(arc.area_beside_chord(), radius * radius * (sweep - std::sin(sweep)) / 2, 1e-9);
    if (share < 1) EXPECT_LT(apart(arc.at(share), at(start + share * sweep, radius)), 1e-9);
    detail::Box box = detail::Box::around(arc.from(), arc.to());
    for (int quarter = -4; quarter < 9; ++quarter) {
      const double angle = quarter * pi / 2;
      if ((angle - start) * (start + sweep - angle) > 0) box.add(at(angle, radius));
    }
    EXPECT_LT(apart(arc.box().low, box.low) + apart(arc.box().high, box.high), 1e-9);
  }
}

TEST(RoundedArc, IsAsLongAsItsPartOfTheCircle) {
  EXPECT_DOUBLE_EQ(Arc({2, 0}, {-2, 0}, -1).length(), 2 * pi);
}

TEST(RoundedArc, StartsAtShareZero) { EXPECT_EQ(Arc({1, 0}, {-1, 0}, 1).share_of({1, 0}), 0); }

}  // namespace
}  // namespace perturb::tests
