// Runs the trials as properties.
#include "checks/algorithms/trials.hpp"

#include "../for_all.hpp"

namespace perturb::trials {
namespace {

/// At most one case in 500 may have the known fault, and the cases must reach every rung and level.
void expect_to_hold(const Trial& trial, int cases, int longest) {
  Probe probe;
  int known = 0;
  tests::for_all_bytes(cases, longest, [&](const tests::Bytes& bytes) {
    try {
      trial.run(bytes, probe);
    } catch (const Finding& finding) {
      if (!finding.is_known || ++known > cases / 500) throw;
    }
  });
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

TEST(Trials, CostMoreAsTheyGrowAndAreWatched) {
  for (const Trial* trial : all) {
    double least = INFINITY, most = 0;
    for (std::uint64_t i = 0; i < 200; ++i) {
      const double cost = trial->cost(random_bytes(0, i));
      least = std::min(least, cost);
      most = std::max(most, cost);
    }
    EXPECT_TRUE(least >= 0 && least <= 1 && most > 4) << trial->name << ' ' << least << ' ' << most;
  }
}

}  // namespace
}  // namespace perturb::trials
