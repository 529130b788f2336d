// The steps of tidying, each on an outline made for it. Whole Booleans seldom reach their guards.
#include "arcs/link.hpp"
#include "arcs/necks.hpp"
#include "arcs/slivers.hpp"
#include "figures.hpp"

namespace perturb::tests {
namespace {

using detail::Arc;
using detail::Index;
using detail::Outline;

/// Half-edge i is all of input edge i.
Outline outline_of(std::vector<Point> points, Index input_points,
                   const std::vector<std::array<Index, 2>>& ends) {
  Outline outline{.points = std::move(points),
                  .input_points = input_points,
                  .half_edges = {},
                  .faces = detail::UnionFind()};
  for (const auto [start, end] : ends) {
    const auto edge = static_cast<Index>(outline.half_edges.size());
    outline.half_edges.push_back({start, end, 0, 2 * edge + 1, outline.faces.add()});
  }
  return outline;
}

bool uses(const Outline& outline, Index start, Index end) {
  return std::ranges::any_of(outline.half_edges,
                             [&](const auto& s) { return s.start == start && s.end == end; });
}

TEST(Welding, ReachesAsFarInEveryDirection) {
  for (const auto& [offset, welded] : {std::pair(0.7, true), {0.8, false}}) {
    Outline outline = outline_of({{0, 0}, {offset, offset}, {-50, -50}, {50, 50}}, 4, {{2, 0}, {1, 3}});
    remove_slivers(outline, 1);
    EXPECT_EQ(uses(outline, 0, 3), welded);
    EXPECT_EQ(uses(outline, 1, 3), !welded);
  }
}

TEST(Welding, LeavesAPointWithTheFirstThatReachedIt) {
  Outline outline = outline_of({{0, 0}, {1.5, 0}, {0.75, 0}, {-50, 0}}, 4, {{2, 3}});
  remove_slivers(outline, 1);
  EXPECT_TRUE(uses(outline, 0, 3));
}

TEST(Necks, CloseUnlessAnEdgeRunsAcross) {
  // The walls run across the neck, beyond it, and past it within its box.
  const std::vector<std::tuple<Point, Point, bool>> walls{{{1, -1}, {1, 1}, true},
                                                          {{1, 1}, {1, -1}, true},
                                                          {{5, -1}, {5, 1}, false},
                                                          {{0.5, -0.05}, {1.3, 0.1}, false},
                                                          {{1.3, 0.1}, {0.5, -0.05}, false}};
  for (const auto& [from, to, blocks] : walls) {
    // The cusp 6 is short of the vertex 2, which its two edges reach.
    Outline outline = outline_of({{0, 1e-14}, {0, -1e-14}, {1.1, 0}, {9, 9}, from, to, {0.9, 0}}, 6,
                                 {{0, 6}, {6, 1}, {2, 3}, {4, 5}});
    const std::vector<Arc> edges{
        {{0, 1e-14}, {2, 0}, 0}, {{2, 0}, {0, -1e-14}, 0}, {{1.1, 0}, {9, 9}, 0}, {from, to, 0}};
    close_necks(outline, [&](Index edge) { return edges[edge]; }, 1e-12);
    EXPECT_TRUE(uses(outline, 0, blocks ? 6 : 2)) << from[0] << ' ' << from[1];
  }
}

TEST(Necks, StayOpenWhicheverEdgeIsLookedAtLast) {
  for (const Index blocker : {3, 4}) {
    std::vector<std::array<Index, 2>> ends{{0, 8}, {8, 1}, {2, 3}, {4, 5}, {6, 7}};
    std::swap(ends[3], ends[blocker]);
    Outline outline = outline_of(
        {{0, 1e-14}, {0, -1e-14}, {1.1, 0}, {9, 9}, {1, -1}, {1, 1}, {0.5, -0.05}, {1.3, 0.1}, {0.9, 0}}, 8,
        ends);
    std::vector<Arc> edges{{{0, 1e-14}, {2, 0}, 0}, {{2, 0}, {0, -1e-14}, 0}};
    for (Index s = 2; s < 5; ++s) edges.push_back(outline.arc(outline.half_edges[s]));
    close_necks(outline, [&](Index edge) { return edges[edge]; }, 1e-12);
    EXPECT_TRUE(uses(outline, 0, 8)) << blocker;
  }
}

TEST(Linking, KeepsTwoHornsApartThoughRoundingSwappedTheirTangents) {
  for (int step = 0; step < 16; ++step) {
    // Two lenses end at the origin, where their facing edges are tangent but for a little too much bulge.
    const double c = std::cos(step * pi / 8), s = std::sin(step * pi / 8),
                 bulge = std::tan(std::atan(0.5) / 2) * (1 + 1e-12);
    Outline outline = outline_of({{0, 0}, {2 * c - s, 2 * s + c}, {2 * c + s, 2 * s - c}}, 3,
                                 {{0, 1}, {1, 0}, {0, 2}, {2, 0}});
    for (auto& half_edge : outline.half_edges) half_edge.bulge = bulge;
    detail::link(outline);
    EXPECT_TRUE(outline.half_edges[1].next == 0 && outline.half_edges[3].next == 2) << step;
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

TEST(RoundedArc, StartsAtShareZero) { EXPECT_EQ(Arc({1, 0}, {-1, 0}, 1).share_of({1, 0}), 0); }

}  // namespace
}  // namespace perturb::tests
