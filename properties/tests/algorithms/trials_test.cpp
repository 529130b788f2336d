// Runs the trials as RapidCheck properties, which shrinks the bytes of a failure.
#include "checks/algorithms/trials.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace perturb::trials {
namespace {

using ByteString = std::vector<std::uint8_t>;

/// Returns what the cases reached. RC_PARAMS="seed=N" gives other cases.
Probe run_property(const Trial& trial, int cases) {
  Probe probe;
  rc::detail::TestParams parameters = rc::detail::configuration().testParams;
  if (std::getenv("RC_PARAMS") == nullptr) parameters.seed = 1;
  parameters.maxSuccess = cases;
  const auto bytes = rc::gen::withSize([](int size) {
    return rc::gen::resize(
        40 + size, rc::gen::container<ByteString>(rc::gen::resize(100, rc::gen::arbitrary<std::uint8_t>())));
  });
  const auto result =
      rc::detail::checkTestable([&] { trial.run(*bytes, probe); }, rc::detail::TestMetadata{}, parameters);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
  return probe;
}

void expect_every_rung_and_level(const Probe& probe) {
  for (const std::uint64_t count : probe.by_rung) EXPECT_GT(count, 0);
  for (const std::uint64_t count : probe.by_level) EXPECT_GT(count, 0);
}

TEST(Property, Delaunay) { expect_every_rung_and_level(run_property(on_delaunay, 1500)); }
TEST(Property, Polygons) { expect_every_rung_and_level(run_property(on_polygons, 3000)); }
TEST(Property, Arcs) { expect_every_rung_and_level(run_property(on_arcs, 1000)); }
TEST(Property, Circles) { expect_every_rung_and_level(run_property(on_circles, 1000)); }

}  // namespace
}  // namespace perturb::trials
