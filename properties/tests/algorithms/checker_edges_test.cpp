// The checkers' questions about single edges, against plain trigonometry. A wrong answer there often only
// makes a checker a little more lenient, which no whole result shows.
#include "check/arc.hpp"
#include "check/carriers.hpp"
#include "check/curves.hpp"
#include "figures.hpp"

namespace perturb::tests {
namespace {

using detail::check::Metric;
using detail::check::position_of;
using LongArc = detail::check::Arc;

double apart(const Point& p, const Point& q) { return std::hypot(p[0] - q[0], p[1] - q[1]); }

/// An arc by its centre, at (3, 0).
struct Sample {
  double radius, start, sweep;

  Sample(Random& random, double most)
      : radius(0.1 + 4 * random()),
        start(7 * random()),
        sweep((random() < 0.5 ? most : -most) * (0.02 + 0.98 * random())) {}
  Point at(double share, double out = 0) const {
    return {3 + (radius + out) * std::cos(start + share * sweep),
            (radius + out) * std::sin(start + share * sweep)};
  }
  LongArc edge() const { return {position_of(at(0)), position_of(at(1)), Exact(std::tan(sweep / 4))}; }
};

TEST(CheckerEdges, AgreeWithTheirCentreAndRadius) {
  Random random(1);
  for (int i = 0; i < 1000; ++i) {
    const Sample arc(random, 6);
    const LongArc edge = arc.edge();
    const double s = random(), t = random(), share = random() * 2 * pi / std::abs(arc.sweep),
                 out = arc.radius * (random() - 0.5);
    EXPECT_EQ(edge.reaches_first(position_of(arc.at(s)), position_of(arc.at(t))), s <= t);
    EXPECT_LT(apart(point_of(edge.middle()), arc.at(0.5)), 1e-9);
    EXPECT_NEAR(edge.first_half().bulge.to_double(), std::tan(arc.sweep / 8), 1e-9);
    const LongArc part = LongArc::along(edge.equation(), edge.from, position_of(arc.at(0.1 + 0.9 * s)));
    EXPECT_NEAR(part.bulge.to_double(), std::tan(arc.sweep * (0.1 + 0.9 * s) / 4), 1e-7);

    double rightmost = -INFINITY;
    for (int step = 0; step <= 1000; ++step) rightmost = std::max(rightmost, arc.at(step / 1000.0)[0]);
    EXPECT_NEAR(edge.extreme({1, 0}).to_double(), rightmost, 1e-4);

    const Point point = arc.at(share, out);
    const double distance =
        share < 1 ? std::abs(out) : std::min(apart(point, arc.at(0)), apart(point, arc.at(1)));
    EXPECT_TRUE(is_within(Exact(distance + 1e-9), Metric::round, edge, position_of(point)));
    EXPECT_FALSE(is_within(Exact(distance - 1e-9), Metric::round, edge, position_of(point)));
  }
}

TEST(CheckerEdges, ASleeveIsClosedAndRunsAtItsDistance) {
  Random random(2);
  for (int i = 0; i < 400; ++i) {
    const Sample arc(random, 3);
    const Metric metric = i % 2 == 0 ? Metric::round : Metric::square;
    const LongArc edge = metric == Metric::round ? arc.edge() : LongArc{arc.edge().from, arc.edge().to};
    const double distance = arc.radius * random() / 64;
    const std::vector<LongArc> sleeve = detail::check::sleeve(Exact(distance), metric, edge);
    for (std::size_t k = 0; k < sleeve.size(); ++k) {
      EXPECT_EQ(point_of(sleeve[k].to), point_of(sleeve[(k + 1) % sleeve.size()].from));
      for (const auto& point : {sleeve[k].from, sleeve[k].middle()}) {
        EXPECT_TRUE(is_within(Exact(distance * 1.000001), metric, edge, point));
        EXPECT_FALSE(is_within(Exact(distance * 0.999999), metric, edge, point));
      }
    }
  }
}

TEST(CheckerEdges, WithTheSameEndsAreFarthestApartAtTheirMiddles) {
  const LongArc one{{0, 0}, {8, 0}, Exact(0.25)}, other{one.from, one.to, Exact(-0.125)};
  EXPECT_EQ(one.gap(other).to_double(), 1.5);
}

TEST(CheckerEdges, RunWithTheInsideOfEitherOperandOnTheirLeft) {
  using detail::check::Windings;
  const ArcRing shell{{{4, 0}, 0.5}, {{0, 4}, 0}, {{-4, 0}, 2}};
  for (const Windings& weight : {Windings{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
    detail::check::Curves curves(detail::check::Frame({{-16, -16}, {16, 16}, false}));
    std::vector<detail::check::Segment> segments;
    curves.add(shell, weight, segments);
    for (const auto& segment : segments) {
      const LongArc arc = curves.precise(segment);
      EXPECT_EQ(arc.from.cross(arc.middle()).sign(), weight.first + weight.second);  // about the origin
    }
  }
}

TEST(CheckerEdges, AreCutBesideAVertexWithoutMoving) {
  using detail::check::Cover;
  const detail::check::Frame frame({{-8, -8}, {8, 8}, false});
  const LongArc whole{position_of({4, -3}), position_of({4, 3}),
                      Exact(1.0 / 3)};  // radius 5 about the origin
  for (const double radius : {4.98, 5.02}) {
    const auto beside = position_of({radius * std::cos(0.2), radius * std::sin(0.2)}),
               far = position_of({0, 0});
    const std::vector<Cover::Edge> contours{{whole, 7}, {{beside, far}}, {{far, beside}}};
    auto parts = cancel_along_carriers(contours, frame, Exact(0.125), {});
    std::erase_if(parts, [](const Cover::Edge& part) { return part.weight != 7; });
    ASSERT_EQ(parts.size(), 2);
    for (const Cover::Edge& part : parts) {
      for (const auto& point : {part.arc.from, part.arc.middle(), part.arc.to})
        EXPECT_NEAR(apart(detail::check::point_of(point), {0, 0}), 5, 1e-14);
    }
  }
}

}  // namespace
}  // namespace perturb::tests
