// The shortcuts of the ladder that only a call without a probe takes.
#include <random>

#include <perturb/detail/double_double.hpp>
#include <perturb/perturb.hpp>

#include "expectations.hpp"

namespace perturb {
namespace {

template <class Code>
bool is_proved_zero(const double* x) {
  detail::Rough rough{};
  return Code::filter(x, rough) == 0 && detail::proves_zero<Code>(rough, x);
}

TEST(Zeros, AreProvedOnAxesAndOnSmallLattices) {
  using Turn = detail::Unrolled<std::remove_const_t<decltype(orient2d)>, 2, 2, 2>;
  EXPECT_TRUE(is_proved_zero<Turn>(std::array{0.1, 0.7, 0.2, 0.7, 0.9, 0.7}.data()));
  EXPECT_TRUE(is_proved_zero<Turn>(std::array{0.1, 0.7, 0.2, 0.3, 0.1, 0.7}.data()));
  EXPECT_TRUE(is_proved_zero<Turn>(std::array{100.25, 7.5, 100.5, 8.0, 101.0, 9.0}.data()));
  EXPECT_FALSE(is_proved_zero<Turn>(std::array<double, 6>{INFINITY, 0, 1, 0, 2, 0}.data()));
}

TEST(DoubleDoubles, MultiplyTheirRadii) {
  const detail::DoubleDouble huge(0x1p150), vague = huge - huge;  // 0, within 2^51
  EXPECT_FALSE((vague * (vague + 0x1p51) + 1).nearest());
}

// (n + 1)(n - 1) - n n comes out as 0 once n n needs more than 53 bits.
TEST(Zeros, AreNotClaimedOnceAProductRounds) {
  const auto offset = [](auto a) { return a[0] * a[1] - a[2] * a[2] + a[3]; };
  for (int bits = 1; bits < 53; ++bits) {
    for (const double n : {std::ldexp(1, bits), std::ldexp(1.5, bits), std::ldexp(2, bits) - 2}) {
      for (const double unit : {1.0, 0x1p-40, 0x1p-540, 0x1p-1074, 0x1p400}) {
        const Site<2> a{0, {(n + 1) * unit, n * unit}}, b{1, {n * unit, (n - 1) * unit}};
        ASSERT_EQ(exact_sign(orient2d, a, b, Site<2>{2}), -1) << n << ' ' << unit;
      }
      ASSERT_EQ(exact_sign(offset, Site<4>{0, {n + 1, n - 1, n, 0}}), -1) << n;
    }
  }
  EXPECT_EQ(exact_sign(offset, Site<4>{0, {1 + 0x1p-30, 1 - 0x1p-30, 1, 0}}), -1);
}

TEST(Zeros, AWrongOneIsADisagreement) {
  EXPECT_ERROR(Disagreement, "said 0", detail::confirm("a proof", 0, 1, detail::Packed(Site<1>{})));
}

/// By cofactors, so that the same minors come up again and again.
template <class Number, std::size_t N>
constexpr Number determinant(const std::array<std::array<Number, N>, N>& rows, std::size_t row = 0,
                             unsigned used = 0) {
  if (row == N) return 1;
  Number sum = 0;
  for (std::size_t column = 0, seen = 0; column < N; ++column) {
    if ((used >> column & 1) != 0) continue;
    const Number term = rows[row][column] * determinant(rows, row + 1, used | 1U << column);
    sum = seen++ % 2 == 0 ? sum + term : sum - term;
  }
  return sum;
}

TEST(Sign, OfASixBySixDeterminantIsFiltered) {
  constexpr auto formula = [](auto... rows) { return determinant(std::array{rows...}); };
  std::mt19937 random(1);
  for (int i = 0; i < 20; ++i) {
    std::array<Site<6>, 6> rows;
    for (std::uint64_t id = 0; Site<6> & row : rows) {
      row.id = id++;
      for (double& x : row.coordinates) x = static_cast<double>(random()) / 3;
    }
    if (i % 4 == 0) rows[5].coordinates = rows[2].coordinates;
    Probe probe{.check = true};
    std::apply([&](const auto&... row) { EXPECT_EQ(sign(formula, row...), sign(&probe, formula, row...)); },
               rows);
    EXPECT_EQ(probe.last.rung, i % 4 == 0 ? Rung::series : Rung::filter);
  }
}

TEST(DoubleDouble, RoundsAsTheExactConstructionsDoOrSaysNothing) {
  using detail::DoubleDouble;
  constexpr auto f = [](auto a) { return (a[0] - a[1]) * (a[0] + a[2]) - a[3] * a[3] + a[1] * a[2]; };
  constexpr auto g = [](auto a) { return a[0] * a[3] - a[1] * a[2]; };
  std::mt19937_64 random(1);
  int answered = 0;
  for (int i = 0; i < 20'000; ++i) {
    Site<4> site;
    const int scale = std::array{0, 0, 0, -490, -520, 495}[i % 6];
    for (double& x : site.coordinates)
      x = std::ldexp(1 + std::ldexp(static_cast<double>(random() >> 12), -52 - i % 53), scale);
    if (exact_sign(g, site) == 0) continue;
    const std::array<DoubleDouble, 4> numbers{site[0], site[1], site[2], site[3]};
    if (const auto nearest = (f(numbers) / g(numbers)).nearest()) {
      const auto exact = detail::construct({}, nullptr, std::tuple(f), g, site);
      ASSERT_TRUE(nearest->value == exact.values[0] && !(nearest->differs && exact.unrounded)) << i;
      ++answered;
    }
    if (const auto nearest = sqrt(f(numbers) / g(numbers)).nearest())
      ASSERT_EQ(nearest->value, sqrt_ratio(f, g, site)) << i;
  }
  EXPECT_GT(answered, 5000);
  EXPECT_FALSE((DoubleDouble(1) + 0x1p-53).nearest());
  EXPECT_FALSE((DoubleDouble(1e300) * 1e300).nearest());
}

}  // namespace
}  // namespace perturb
