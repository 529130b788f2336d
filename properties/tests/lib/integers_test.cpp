// Integers of every width, and exponents of any size. Built both with and without the GNU extensions, which
// decide whether 128-bit integers are `std::integral`.
#include <limits>

#include <perturb/perturb.hpp>
#include <perturb/verify.hpp>

#include "expectations.hpp"

namespace perturb {
namespace {

using detail::Int128;
using detail::Uint128;

constexpr Int128 wide = (Int128{1} << 64) + 5;
constexpr Uint128 widest = ~Uint128{0};

Exact squared(double x, int times) {
  Exact result(x);
  while (times-- > 0) result *= result;
  return result;
}

TEST(Integers, ExactKeepsEveryBit) {
  EXPECT_EQ(to_string(Exact(wide)), "18446744073709551621");
  EXPECT_EQ(Exact(-wide), -Exact(0x1p64) - 5);
  EXPECT_EQ(Exact(widest), Exact(0x1p128) - 1);
  EXPECT_EQ(Exact(static_cast<Int128>(Uint128{1} << 127)), Exact(-0x1p127));
  EXPECT_EQ(Exact(Int128{-7}), -7);
  EXPECT_EQ(Exact(Int128{0}), 0);
  EXPECT_EQ(Exact(std::numeric_limits<long long>::min()), Exact(-0x1p63));
  EXPECT_EQ(Exact(UINT64_MAX), Exact(0x1p64) - 1);
}

template <class Number>
Number by_assignments() {
  Number x = 7;
  return ((x -= 2) *= 3) += +Number(4);
}

TEST(Integers, GoThroughEveryAssignment) {
  EXPECT_EQ(by_assignments<Interval>().middle, 19);
  EXPECT_EQ(by_assignments<Exact>(), 19);
}

TEST(Integers, IntervalsHoldThem) {
  const Interval x(wide);
  EXPECT_EQ(x.middle, 0x1p64);
  EXPECT_GE(x.radius, 5);
}

TEST(Integers, RealsKeepEveryBit) {
  EXPECT_TRUE(Real(UINT64_MAX) > Real(0x1p64) - 2 && Real(UINT64_MAX) < 0x1p64);
  EXPECT_TRUE(Real(-wide) + 0x1p64 < -4 && Real(-wide) + 0x1p64 > -6);
  EXPECT_TRUE(Real(widest) > Real(0x1p128) - 2);
}

TEST(Integers, FormulasRefuseThoseBeyond64Bits) {
  const Site<1> one{0, {1}};
  const auto times = [](auto constant) { return [constant](auto a) { return constant * a[0]; }; };
  EXPECT_ERROR(InvalidInput, "does not fit in 64 bits", traits<1>(times(widest)));
  EXPECT_ERROR(InvalidInput, "does not fit in 64 bits", ratio(times(wide), times(1), one));
  EXPECT_ERROR(InvalidInput, "does not fit in 64 bits", Verifier<1>(times(1)).guided_by(times(UINT64_MAX)));
  EXPECT_EQ(ratio(times(Int128{INT64_MIN}), times(1), one), -0x1p63);
}

TEST(Exponents, BeyondAnIntOfBitsStillConvert) {
  for (const int times : {21, 22, 23, 24}) {
    const Exact huge = squared(0x1p1000, times), tiny = squared(0x1p-1000, times);
    for (const Round mode : {Round::nearest, Round::integer}) {
      EXPECT_EQ(huge.to_double(mode), HUGE_VAL);
      EXPECT_EQ((-huge).to_double(mode), -HUGE_VAL);
      EXPECT_EQ(tiny.to_double(mode), 0);
    }
    EXPECT_EQ(huge * tiny, 1);
    EXPECT_EQ(to_string(huge), "1*2^" + std::to_string(1000LL << times));
    EXPECT_EQ(to_string(root(tiny, 64)), "1*2^" + std::to_string(-500LL << times));
  }
}

TEST(Exponents, BeyondTheRangeThrow) {
  EXPECT_ERROR(LimitExceeded, "exponent", squared(0x1p1000, 40));
  EXPECT_ERROR(LimitExceeded, "exponent", squared(0x1p-1000, 40));
  const Exact huge = squared(0x1p1000, 25), tiny = squared(0x1p-1000, 25);
  EXPECT_ERROR(LimitExceeded, "exponent", quotient(huge, tiny, 64));
  EXPECT_ERROR(LimitExceeded, "exponent", quotient(tiny, huge, 64));
  EXPECT_ERROR(LimitExceeded, "2^33 bits", huge + tiny);
}

}  // namespace
}  // namespace perturb
