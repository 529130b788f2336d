// Chosen cases for constructions. Each is put to formulas and to black boxes.
#include <cfloat>

#include <perturb/predicates.hpp>

#include "expectations.hpp"

namespace perturb {
namespace {

using P = Site<2>;
using S = Site<3>;
using Pair = std::array<double, 2>;

constexpr auto top = [](auto s) { return s[0] + s[1]; };
constexpr auto bottom = [](auto s) { return s[2]; };

BlackBox as_box(auto formula, int degree) {
  return {degree, [=](std::span<const Exact> x) -> Exact { return formula(x); }};
}

/// (a + b) / c, or its root.
template <Round Mode = Round::nearest>
double rounded(double a, double b, double c, bool root = false) {
  const S site{0, {a, b, c}};
  const BlackBox f = as_box(top, 1), g = as_box(bottom, 1);
  const double result = root ? sqrt_ratio<Mode>(top, bottom, site) : ratio<Mode>(top, bottom, site);
  const double boxed = root ? sqrt_ratio<Mode>(f, g, site) : ratio<Mode>(f, g, site);
  EXPECT_EQ(std::bit_cast<std::uint64_t>(result), std::bit_cast<std::uint64_t>(boxed));
  return result;
}

struct Row {
  double a, b, c, expected;
};

TEST(Ratio, RoundsToTheNearestDoubleWithTiesToEven) {
  for (const auto& [a, b, c, expected] : std::initializer_list<Row>{{1, 0, 3, 1.0 / 3},
                                                                    {0x1p53, 1, 1, 0x1p53},
                                                                    {0x1p53, 3, 1, 0x1p53 + 4},
                                                                    {0x1p53, 1, -1, -0x1p53},
                                                                    {0x1p53, 1 + 0x1p-52, 1, 0x1p53 + 2},
                                                                    {0x3p53, 3, 3, 0x1p53},
                                                                    {0x3p53, 3 + 0x1p-51, 3, 0x1p53 + 2},
                                                                    {5e-324, 0, 2, 0},
                                                                    {1.5e-323, 0, 2, 1e-323},
                                                                    {5e-324, 0, 1.999, 5e-324},
                                                                    {DBL_MAX, DBL_MAX, 2, DBL_MAX},
                                                                    {DBL_MAX, 0x1.fp969, 1, DBL_MAX}}) {
    EXPECT_EQ(rounded(a, b, c), expected) << a << " + " << b << " over " << c;
  }
  EXPECT_FALSE(std::signbit(rounded(1, -1, -5)));
}

TEST(Ratio, RoundsToTheNearestIntegerWithTiesUpward) {
  for (const auto& [a, b, c, expected] : std::initializer_list<Row>{{1, 0, 2, 1},
                                                                    {5, 0, 2, 3},
                                                                    {-1, 0, 2, 0},
                                                                    {3, 0, -2, -1},
                                                                    {-5, 0, 2, -2},
                                                                    {7, 0, 3, 2},
                                                                    {-8, 0, 3, -3},
                                                                    {1, -5e-324, 2, 0},
                                                                    {-1, -5e-324, 2, -1},
                                                                    {0x1p53, 1, 2, 0x1p52 + 1},
                                                                    {1e300, 0, 1, 1e300}}) {
    EXPECT_EQ(rounded<Round::integer>(a, b, c), expected) << a << " + " << b << " over " << c;
  }
  EXPECT_FALSE(std::signbit(rounded<Round::integer>(-1, 0, 5)));
}

TEST(SqrtRatio, RoundsTheRootOnce) {
  EXPECT_EQ(rounded(2, 0, 1, true), std::sqrt(2.0));
  EXPECT_EQ(rounded(-9, 0, -4, true), 1.5);
  EXPECT_EQ(rounded(0x1p1023, 0, 0x1p-1023, true), 0x1p1023);
  EXPECT_EQ(rounded(0, 0, -1, true), 0);
  // (2^53 + 1)^2 = 2^106 + 2^54 + 1.
  EXPECT_EQ(rounded(0x1p106 + 0x1p54, 1, 1, true), 0x1p53);
  EXPECT_EQ(rounded(0x1p106 + 0x1p54, 1 + 0x1p-52, 1, true), 0x1p53 + 2);
  EXPECT_EQ(rounded<Round::integer>(25, 0, 4, true), 3);
  EXPECT_EQ(rounded<Round::integer>(25, -5e-324, 4, true), 2);
  EXPECT_EQ(rounded<Round::integer>(99, 0, 1, true), 10);
}

TEST(Ratio, RefusesWhatIsNoDouble) {
  EXPECT_ERROR(InfiniteLimit, "numerator dominates the denominator at sites #0 (1, 0, 0)", rounded(1, 0, 0));
  EXPECT_ERROR(InfiniteLimit, "too large", rounded(DBL_MAX, 0x1p970, 1));
  EXPECT_ERROR(InfiniteLimit, "too large", rounded<Round::integer>(-1, 0, 5e-324));
  EXPECT_ERROR(InfiniteLimit, "too large", rounded(DBL_MAX, 0, 5e-324, true));
  EXPECT_ERROR(InvalidInput, "radicand is negative", rounded(-5e-324, 0, 1e300, true));
  EXPECT_ERROR(InvalidInput, "radicand is negative", rounded<Round::integer>(-1, 0, 100, true));
  EXPECT_ERROR(InvalidInput, "NaN", rounded(std::nan(""), 0, 1));
  const P a{4, {1, 2}};
  EXPECT_ERROR(IdenticallyZero, "#4", ratio(x_less, y_less, a, a));
  EXPECT_ERROR(InvalidInput, "two positions", ratio(x_less, y_less, a, P{4, {0, 2}}));
}

TEST(Ratio, TakesTheLeadingTermsAtEveryLevel) {
  const S origin{9, {}};
  const auto zeros = [](int top_power, int bottom_power, Generator generator, const S& site) {
    const auto power = [](auto base, int count) {
      return [=](auto s) {
        auto product = base(s);
        for (int i = 1; i < count; ++i) product *= base(s);
        return product;
      };
    };
    Probe probe{.generator = generator, .check = true};
    const auto f = power(top, top_power);
    const auto g = power(bottom, bottom_power);
    const double result = ratio(&probe, f, g, site);
    EXPECT_EQ(ratio(as_box(f, top_power), as_box(g, bottom_power), detail::Packed(site), &probe), result);
    EXPECT_EQ(probe.constructions, 2U);
    return result;
  };
  const Generator generators[] = {threefry, silent<1>, silent<2>, silent<3>};
  for (int level = 1; level <= 4; ++level) {
    const Words y = threefry(origin.id, 0, level);
    const Generator generator = generators[level - 1];
    EXPECT_EQ(zeros(1, 1, generator, origin), (static_cast<double>(y[0]) + y[1]) / y[2]) << level;
    EXPECT_EQ(zeros(3, 2, generator, origin), 0) << level;
    EXPECT_ERROR(InfiniteLimit, "dominates", zeros(2, 3, generator, origin)) << level;
  }
}

TEST(Ratios, ShareADenominator) {
  const auto twice = [](auto s) { return 2 * s[2]; };
  EXPECT_EQ(ratios(std::tuple(top, twice), bottom, S{0, {1, 2, 4}}), (Pair{0.75, 2}));
  EXPECT_EQ(ratios<Round::integer>(std::tuple(top, twice), bottom, S{0, {1, 1, 4}}), (Pair{1, 2}));
  EXPECT_EQ(ratios(std::tuple(top, twice), bottom, S{0, {}}), (Pair{rounded(0, 0, 0), 2}));
}

TEST(Ratio, CheckingCatchesAFilterThatLies) {
  detail::Program lying = detail::compile<3>(top).program();
  lying.interval = [](const double*) { return Interval(7.0); };
  Probe probe{.check = true};
  double result = 0;
  EXPECT_ERROR(Disagreement, "gave 7, but the black box gives 3",
               detail::construct({&lying, 1}, detail::compile<3>(bottom).program(),
                                 detail::Packed(S{0, {1, 2, 1}}), {Round::integer, false}, &probe, &result));
}

TEST(Stock, SegmentsThatCrossMeetOnBoth) {
  EXPECT_EQ(segment_intersection({0, {0, 0}}, {1, {1, 2}}, {2, {0, 1}}, {3, {1, 0}}),
            (Pair{1.0 / 3, 2.0 / 3}));
  EXPECT_ERROR(InfiniteLimit, "#3", segment_intersection({0, {0, 0}}, {1, {1, 0}}, {2, {0, 1}}, {3, {1, 1}}));
  int crossings = 0;
  for (std::uint64_t id = 0; id < 200; id += 4) {
    const P a{id, {0, 0}}, b{id + 1, {3, 3}}, c{id + 2, {1, 1}}, d{id + 3, {5, 5}};
    if (sign(orient2d, a, b, c) == sign(orient2d, a, b, d) ||
        sign(orient2d, c, d, a) == sign(orient2d, c, d, b))
      continue;
    const auto [x, y] = segment_intersection(a, b, c, d);
    EXPECT_TRUE(x == y && 1 <= x && x <= 3) << x << ' ' << y;
    ++crossings;
  }
  EXPECT_GT(crossings, 0);
}

TEST(Stock, CircumcentresSurviveCoincidentPoints) {
  EXPECT_EQ(circumcenter({0, {1, 1}}, {1, {4, 1}}, {2, {1, 6}}), (Pair{2.5, 3.5}));
  EXPECT_EQ(circumcenter({0, {0.1, 7}}, {1, {0.1, 7}}, {2, {0.1, 7}}), (Pair{0.1, 7}));
  EXPECT_ERROR(InfiniteLimit, "#2", circumcenter({0, {0, 0}}, {1, {1, 1}}, {2, {2, 2}}));
}

}  // namespace
}  // namespace perturb
