// The methods for small or plain input. Each must take its share of inputs, and agree with the general one.
#include <perturb/triangulate.hpp>

#include "common/rings.hpp"
#include "delaunay/monotone.hpp"
#include "figures.hpp"
#include "polygons/all_pairs.hpp"
#include "polygons/edge_sums.hpp"

namespace perturb::tests {
namespace {

Rings loose_rings(Random& random, double origin) {
  Rings rings(1 + static_cast<int>(2.5 * random()));
  for (Ring& ring : rings) {
    ring = random.points(3 + static_cast<int>(3 * random()));
    for (Point& point : ring) point = {origin + point[0] / 3, point[1] / 7 - origin};
    if (random() < 0.2) ring.push_back(ring[0]);
  }
  return rings;
}

/// A probe makes the call sweep.
template <class Shape>
bool all_pairs_answer(const std::vector<Shape>& a, const std::vector<Shape>& b, const detail::Rule& rule) {
  const auto quick = detail::combine_all_pairs(a, b, rule);
  if (!quick) return false;
  Probe probe;
  const BooleanOptions options{.fill = rule.fill, .at_least = rule.at_least, .probe = &probe};
  if constexpr (std::is_same_v<Shape, Ring>) {
    EXPECT_EQ(*quick, checked(rule.op, a, b, options));
  } else {
    EXPECT_EQ(*quick, overlay(rule.op, a, b, options));
  }
  return true;
}

TEST(AllPairs, GiveTheSweepsResultForEveryRule) {
  int of_rings = 0, of_polygons = 0;
  for (unsigned seed = 0; seed < 1600; ++seed) {
    Random random(seed);
    const double origin = seed % 5 == 0 ? 5e5 : 0;
    const Rings a = loose_rings(random, origin), b = loose_rings(random, origin);
    const Fill fill = Fill(seed / 4 % 4);
    const int at_least = fill != Fill::evenodd && seed % 7 == 0 ? 2 : 1;
    of_rings += all_pairs_answer(a, b, {all_ops[seed % 4], fill, at_least});
    const std::vector<Polygon> holed{{a[0], {a.begin() + 1, a.end()}}, {b.back()}}, plain{{b[0]}};
    of_polygons += all_pairs_answer(holed, plain, {all_ops[seed % 4], Fill::positive, at_least});
  }
  EXPECT_GT(of_rings, 1000);
  EXPECT_GT(of_polygons, 700);
}

TEST(AllPairs, PlaceHolesAndLeaveLevelCrossingsExact) {
  const Rings holes{box(1, 1.5, 2, 2.5), box(3, 0.5, 4, 1)};
  EXPECT_TRUE(all_pairs_answer<Ring>({box(0, 0, 5, 3)}, holes, {Op::subtract, Fill::nonzero}));
  EXPECT_TRUE(
      all_pairs_answer<Ring>({box(0, 0, 5, 3)}, {box(-0.1, 0.3, 0.7, 4)}, {Op::exclusive_or, Fill::nonzero}));
  all_pairs_answer<Ring>({box(6, -1, 7, 4), box(0, 0, 5, 3)}, holes, {Op::subtract, Fill::nonzero});
}

// Far from the origin, rounding undoes a gap that doubles near it could hold.
TEST(AllPairs, LeaveToTheSweepWhatRoundingCouldSpoil) {
  int answered = 0, asked = 0;
  for (const double origin : {0.0, 1e3, 1e9, 1e13}) {
    for (unsigned seed = 0; seed < 600; ++seed, ++asked) {
      Random random(seed);
      const auto near_centre = [&] {
        return origin + 0.3 + std::ldexp(random() - 0.5, -static_cast<int>(seed % 60));
      };
      // An edge of each triangle passes the centre, or else the last has a corner there.
      Rings blades;
      for (int i = 0; i < 3; ++i) {
        const double x = near_centre(), y = near_centre(), angle = 2 * (i + 0.4 * random());
        const double dx = std::cos(angle), dy = std::sin(angle), back = i == 2 && seed % 7 < 3 ? 0 : 1;
        blades.push_back({{x - back * dx, y - back * dy}, {x + dx, y + dy}, {x - 0.7 * dy, y + 0.7 * dx}});
      }
      answered += all_pairs_answer<Ring>({blades[0], blades[1]}, {blades[2]},
                                         {all_ops[seed / 60 % 4], Fill::nonzero});
    }
  }
  EXPECT_GT(answered, asked / 10);
  EXPECT_LT(answered, asked / 2);
}

TEST(AllPairs, KeepTheLimitOnCrossingsAndTheErrors) {
  const Rings a{{{0, 0}, {3, 0.1}, {1, 2}}}, b{{{0.1, 1}, {1.2, -1}, {3, 1.3}}};
  EXPECT_THROW(boolean(Op::unite, a, b, {.max_crossings = 5}), LimitExceeded);
  for (const double bad : {NAN, INFINITY})
    EXPECT_THROW(boolean(Op::unite, a, {{{0.1, 1}, {bad, -1}, {3, 1.3}}}), InvalidInput);
}

TEST(EdgeSums, LeaveLittleMoreThanTheRimOfABoard) {
  Rings squares;
  for (int y = 0; y < 40; ++y) {
    for (int x = 0; x < 40; ++x) squares.push_back(box(x, y, x + 1, y + 1));
  }
  const detail::Segments segments(detail::list_rings(squares), false, nullptr);
  detail::EdgeSums sums(segments);
  for (std::size_t ring = 0; ring < squares.size(); ++ring)
    segments.for_each_subcurve(ring, {1, 0}, [&](const detail::Subcurve& subcurve) { sums.add(subcurve); });
  const std::size_t left = std::move(sums).sums().size();
  EXPECT_GE(left, 160);
  EXPECT_LT(left, 400);
  EXPECT_EQ(checked(Op::unite, squares).at(0).shell, box(0, 0, 40, 40));
}

TEST(ConvexRings, AreToldFromStarsThatTurnOneWay) {
  const Ring pentagram{{0, 10}, {-6, -8}, {10, 3}, {-10, 3}, {6, -8}};
  const Rings rings{box(0, 0, 1, 1), reversed(box(0, 0, 1, 1)), pentagram, {{0, 0}, {4, 0}, {1, 1}, {0, 4}}};
  const detail::Segments segments(detail::list_rings(rings), false, nullptr);
  for (std::size_t ring = 0; const int expected : {1, -1, 0, 0})
    EXPECT_EQ(segments.convex_winding(ring++), expected);
}

bool is_swept(const Rings& rings, Fill fill = Fill::nonzero) {
  const TriangulateOptions options{fill};
  const auto fault = check_triangulate(rings, triangulate(rings, options), options);
  EXPECT_FALSE(fault) << fault->message;
  return detail::mesh_by_sweep(detail::list_rings(rings), std::array{detail::RingGroup{0, false}}, fill, {})
      .has_value();
}

// On so small a lattice, most rings cross, touch, repeat a point, or have collinear and cocircular vertices.
TEST(MeshBySweep, IsRightOrDeclinesOnALattice) {
  int swept = 0;
  for (unsigned seed = 0; seed < 6000; ++seed) {
    Random random(seed);
    Rings rings(seed % 3 == 0 ? 2 : 1);
    for (Ring& ring : rings) {
      ring = random.points(3 + static_cast<int>(5 * random()));
      for (Point& point : ring)
        point = {std::floor(point[0] * (3 + seed % 7)), std::floor(point[1] * (3 + seed % 5))};
    }
    swept += is_swept(rings, Fill(seed % 4));
  }
  EXPECT_GT(swept, 1000);
  EXPECT_LT(swept, 3000);
}

Ring star(Random& random, const Point& centre, double radius, int vertices) {
  Ring ring;
  for (int i = 0; i < vertices; ++i) {
    const double angle = 2 * pi * i / vertices, distance = radius * (0.6 + 0.4 * random());
    ring.push_back({centre[0] + distance * std::cos(angle), centre[1] + distance * std::sin(angle)});
  }
  return random() < 0.5 ? ring : reversed(ring);
}

TEST(MeshBySweep, TakesNestedAndSeparateRingsOfAnyDirection) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    Random random(seed);
    Rings rings{star(random, {}, 100, 200), star(random, {}, 40, 30), star(random, {}, 10, 9),
                star(random, {seed % 2 * 300.0, 300}, 30, 12)};
    rings[1].push_back(rings[1][0]);
    rings[2].insert(rings[2].begin() + 3, 2, Point(rings[2][3]));
    EXPECT_TRUE(is_swept(rings, Fill(seed % 4)));
    // Each ring is a shell, or a hole of the polygon before, wherever it lies.
    std::ranges::rotate(rings, rings.begin() + seed % 4);
    std::vector<Polygon> polygons;
    for (unsigned i = 0; i < 4; ++i)
      i > 0 && (seed / 2 >> i & 1) != 0 ? polygons.back().holes.push_back(rings[i])
                                        : polygons.push_back({rings[i]});
    EXPECT_FALSE(check_triangulate(polygons, triangulate(polygons)));
  }
}

TEST(MeshBySweep, GivesUpBeforeItsFlipsAreQuadratic) {
  // Each point of the parabola is in the circles of all triangles before it.
  Ring ring;
  for (int i = 3000; i > 0; --i) ring.push_back({-1.0 * i, 1.0 * i * i});
  for (Point& point : ring) point[1] = -point[1];
  EXPECT_FALSE(is_swept({ring}));
  Probe probe;
  triangulate({ring}, {.delaunay = {.probe = &probe}});
  EXPECT_LT(probe.signs(), 60 * ring.size());
}

}  // namespace
}  // namespace perturb::tests
