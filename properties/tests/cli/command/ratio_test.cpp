#include <gtest/gtest.h>

#include <numeric>

#include "bench.hpp"

namespace perturb::cli {
namespace {

// Of 31 fair coins, at most 7 come up heads with chance 0.0017, and at most 8 with chance 0.0053.
TEST(PairedTest, HasTheIntervalOfTheSignTest) {
  const auto interval = [](int count) {
    std::vector<double> values(count);
    std::iota(values.rbegin(), values.rend(), 1);
    const auto [median, low, high] = ratio_of(values);
    return std::array{low, median, high};
  };
  EXPECT_EQ(interval(31), (std::array<double, 3>{8, 16, 24}));
  EXPECT_EQ(interval(9), (std::array<double, 3>{1, 5, 9}));
  EXPECT_EQ(interval(8), (std::array<double, 3>{0, 4.5, INFINITY}));
}

}  // namespace
}  // namespace perturb::cli
