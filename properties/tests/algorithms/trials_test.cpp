// Runs the trials as properties.
#include "checks/algorithms/trials.hpp"

#include "../for_all.hpp"

namespace perturb::trials {
namespace {

Probe run(const Trial& trial, int cases, int longest) {
  Probe probe;
  tests::for_all_bytes(cases, longest, [&](const tests::Bytes& bytes) { trial.run(bytes, probe); });
  return probe;
}

/// The cases must reach every rung and level.
void expect_to_hold(const Trial& trial, int cases, int longest) {
  const Probe probe = run(trial, cases, longest);
  for (const std::uint64_t count : probe.by_rung) EXPECT_GT(count, 0);
  for (const std::uint64_t count : probe.by_level) EXPECT_GT(count, 0);
}

TEST(Property, Delaunay) { expect_to_hold(on_delaunay, 1500, 100); }
TEST(Property, Polygons) { expect_to_hold(on_polygons, 3000, 100); }
TEST(Property, Arcs) { expect_to_hold(on_arcs, 1000, 100); }
TEST(Property, Circles) { expect_to_hold(on_circles, 1000, 100); }
TEST(Property, DrawnDelaunay) { expect_to_hold(on_drawn_delaunay, 1000, 160); }
TEST(Property, DrawnPolygons) { expect_to_hold(on_drawn_polygons, 5000, 160); }
TEST(Property, DrawnArcs) { expect_to_hold(on_drawn_arcs, 1000, 160); }
TEST(Property, Snapping) { EXPECT_GT(run(on_snapping, 1000, 160).constructions, 0); }
TEST(Property, Offsets) { EXPECT_GT(run(on_offsets, 500, 160).constructions, 0); }
TEST(Property, Constraints) { expect_to_hold(on_constraints, 1200, 100); }
TEST(Property, Triangulate) { expect_to_hold(on_triangulate, 600, 100); }
TEST(Property, Voronoi) { EXPECT_GT(run(on_voronoi, 1500, 100).constructions, 0); }

TEST(Trials, CostMoreAsTheyGrowAndAreWatched) {
  for (const Trial* trial : all) {
    double least = INFINITY, most = 0;
    for (std::uint64_t i = 0; i < 200; ++i) {
      const double cost = trial->cost(random_bytes(0, i));
      least = std::min(least, cost);
      most = std::max(most, cost);
    }
    const double easy = detail::checked_build ? 4 : 1;  // There every sign is watched.
    EXPECT_TRUE(least >= 0 && least <= easy && most > 4) << trial->name << ' ' << least << ' ' << most;
  }
}

}  // namespace
}  // namespace perturb::trials
