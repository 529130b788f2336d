// The library's own elementary functions, against the platform's.
#include "common/trig.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>

namespace perturb::detail {
namespace {

constexpr double pi = std::numbers::pi;

/// `units` in the last place, which must allow for the platform's own error.
void expect_close(double ours, double theirs, int units = 1) {
  EXPECT_LE(std::abs(ours - theirs), units * (std::nextafter(std::abs(theirs), HUGE_VAL) - std::abs(theirs)))
      << ours << ' ' << theirs;
}

TEST(Trig, AgreesWithThePlatform) {
  std::mt19937_64 random(1);
  const auto draw = [&](int least, int greatest) {
    const double mantissa = static_cast<double>(static_cast<std::int64_t>(random())) * 0x1p-63;
    return std::ldexp(mantissa, least + static_cast<int>(random() % (greatest - least + 1)));
  };
  for (int i = 0; i < 20000 && !HasFailure(); ++i) {
    const double angle = i % 4 == 0 ? draw(-1000, 3) : draw(0, 3), sine = draw(-3, 0);
    const double x = draw(-1060, 1020), y = i % 4 == 0 ? draw(-1060, 1020) : x * draw(-8, 3);
    expect_close(trig::sin(angle), std::sin(angle));
    expect_close(trig::cos(angle), std::cos(angle));
    expect_close(trig::tan(angle), std::tan(angle), 2);
    expect_close(trig::atan(x), std::atan(x));
    expect_close(trig::atan2(y, x), std::atan2(y, x), 2);
    expect_close(trig::asin(sine), std::asin(sine), 3);
    expect_close(trig::hypot(x, y), std::hypot(x, y), 3);
  }
}

TEST(Trig, SpecialArguments) {
  EXPECT_EQ(trig::atan(1), pi / 4);
  EXPECT_EQ(trig::atan(-HUGE_VAL), -pi / 2);
  EXPECT_EQ(trig::atan2(0, 0), 0);
  EXPECT_EQ(trig::atan2(-0.0, -1), -pi);
  EXPECT_EQ(trig::asin(1), pi / 2);
  EXPECT_EQ(trig::cos(0), 1);
  EXPECT_EQ(trig::hypot(0x3p1021, 0x4p1021), 0x5p1021);
  EXPECT_EQ(trig::hypot(0x3p-1074, 0x4p-1074), 0x5p-1074);
  EXPECT_TRUE(std::isnan(trig::atan(NAN)) && std::isnan(trig::sin(HUGE_VAL)) && std::isnan(trig::asin(2)));
}

}  // namespace
}  // namespace perturb::detail
