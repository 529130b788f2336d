// Signs of formulas with quotients and roots, on chosen cases and beside the polynomials that they equal.
#include <cfenv>
#include <random>

#include <perturb/verify.hpp>

#include "checks/core/blind.hpp"
#include "checks/example_formulas.hpp"
#include "expectations.hpp"

namespace perturb {
namespace {

constexpr auto length_between = [](auto a, auto b) { return sqrt(detail::squared_distance<2>(a, b)); };

TEST(Algebraic, ProvesZerosThatNoPrecisionShows) {
  const auto nested = [](auto x) { return sqrt(x[0] + 2 * sqrt(x[1])) - sqrt(x[2]) - sqrt(x[3]) + x[4]; };
  const auto six = [](auto x) {
    return sqrt(x[0]) + sqrt(x[1]) + sqrt(x[2]) - sqrt(x[3]) - sqrt(x[4]) - sqrt(x[5]) + x[6];
  };
  for (const int side : {-1, 0, 1}) {
    EXPECT_EQ(exact_sign(nested, Site<5>{0, {5, 6, 2, 3, side * 5e-324}}), side);
    EXPECT_EQ(exact_sign(six, Site<7>{0, {2, 8, 48, 18, 3, 27, side * 5e-324}}), side);
  }
  const auto thirds = [](auto x) { return x[0] / 3 + x[0] / x[1] + sqrt(x[0] / x[2]) - 1; };
  EXPECT_EQ(exact_sign(thirds, Site<3>{0, {1, 3, 9}}), 0);
  EXPECT_EQ(exact_sign(thirds, Site<3>{0, {-1, -1, -9}}), 0);
  EXPECT_EQ(
      exact_sign([](auto x) { return x[1] - sqrt(0 * x[0] + 3) * x[0]; }, Site<2>{0, {1, std::sqrt(3)}}), -1);
}

TEST(Algebraic, IsUndefinedAtAZeroDivisorOrANegativeRadicand) {
  const Site<2> a{0, {1, 0}}, b{1, {1, -5e-324}};
  const auto quotient = [](auto p) { return p[0] / p[1]; };
  EXPECT_ERROR(InvalidInput, "divisor is zero", exact_sign(quotient, a));
  EXPECT_EQ(sign(quotient, a), -1);  // At level 1, id 0 moves down along axis 1.
  EXPECT_ERROR(InvalidInput, "divisor is zero", sign([](auto p, auto q) { return 1 / (p[0] - q[0]); }, a, a));
  EXPECT_ERROR(InvalidInput, "radicand is negative",
               exact_sign([](auto p) { return 1 + 0 * sqrt(p[1]); }, b));
  EXPECT_ERROR(InvalidInput, "radicand is negative",
               exact_sign([k = 1](auto p) { return k + sqrt(p[1]); }, b));
  EXPECT_ERROR(IdenticallyZero, "#0", sign([](auto p) { return sqrt(p[0] * p[0]) - p[0]; }, a));
  const auto seven = [count = 7](auto p) {
    for (int i = 0; i < count; ++i) p[0] = sqrt(p[0]);
    return p[0] - 1;
  };
  EXPECT_ERROR(InvalidInput, "more than 6", sign(seven, a));
  EXPECT_ERROR(InvalidInput, "need polynomials",
               ratio([k = 2](auto p) { return p[0] / k; }, [](auto p) { return p[0]; }, a));
  EXPECT_ERROR(InvalidInput, "need polynomials", traits<2>(quotient));
}

/// Its own sites are on a small lattice, where most signs are ties.
TEST(Algebraic, BreaksTiesAsThePolynomialsDoInEveryMode) {
  const auto nearer = [](auto p, auto a, auto b) { return length_between(p, b) - length_between(p, a); };
  const auto slope = [](auto p, auto a, auto b) { return orient2d(p, a, b) / (a[0] - p[0]); };
  std::mt19937 random(1);
  Probe total;
  for (int i = 0; i < 3000; ++i) {
    std::array<Site<2>, 3> s;
    const double unit = std::array{1.0, 0.1, 1e-310, 1e300}[i % 4];
    for (Site<2>& site : s) site = {random(), {unit * int(random() % 3), unit * int(random() % 2)}};
    total.generator = std::array<Generator, 3>{threefry, crippled, silent<2>}[i % 3];
    Probe plain{.generator = total.generator};
    const auto [p, a, b] = s;
    std::fesetround(std::array{FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST}[i % 5]);
    EXPECT_EQ(sign(&total, nearer, p, a, b), sign(&plain, closer, p, a, b));
    EXPECT_EQ(exact_sign(nearer, p, a, b), exact_sign(closer, p, a, b));
    EXPECT_EQ(sign(&total, slope, p, a, b), sign(&plain, orient2d, p, a, b) * sign(&plain, x_less, p, a));
    std::fesetround(FE_TONEAREST);
  }
  for (const std::uint64_t count : total.by_level) EXPECT_GT(count, 50U);
  EXPECT_GT(total.decided_by(Rung::filter), 50U);
}

TEST(Algebraic, FiltersAllowForADivisorOrRadicandThatCancels) {
  const auto expect_bounds = [](const auto& formula) {
    const auto above = [&](auto x, auto estimate) { return formula(x) - estimate[0] - estimate[1]; };
    std::mt19937 random(1);
    for (int i = 0; i < 200; ++i) {
      const double a = 1 + 0x1p-32 * static_cast<double>(random()), b = std::sqrt(a);
      const Site<3> x{0, {a, b, a * b - std::ldexp(1, -(i % 35))}};
      for (const auto [estimate, bound] : audit(threefry, formula, x).estimates) {
        EXPECT_EQ(exact_sign(given(above, estimate, -bound), x), 1);
        EXPECT_EQ(exact_sign(given(above, estimate, bound), x), -1);
      }
    }
  };
  expect_bounds([](auto x) { return 1 / (x[0] * x[1] - x[2]); });
  expect_bounds([](auto x) { return sqrt(x[0] * x[1] - x[2]); });
}

TEST(Algebraic, GoesOnToTheLevelThatAMaliciousFormulaNeeds) {
  const Site<4> a{3, {1, 2, 3, 4}}, b{8, {1, 2, 3, 4}};
  for (int levels = 0; levels < 4; ++levels) {
    const checks::Blind blind(levels, a.id, b.id, threefry);
    Probe probe;
    EXPECT_EQ(sign(
                  &probe, [&](auto p, auto q) { return sqrt(p[1] + blind(p, q)) - sqrt(p[1]); }, a, b),
              sign([&](auto p, auto q) { return blind(p, q); }, a, b));
    EXPECT_EQ(probe.last.level, levels + 1);
  }
}

TEST(Algebraic, TakesParametersAndVectors) {
  const Site<2> a{0, {0, 0}}, b{1, {3, 4}};
  const auto within = [](auto p, auto q, auto r) { return r[0] - length_between(p, q); };
  const auto squared = [](auto p, auto q, auto r) { return r[0] * r[0] - detail::squared_distance<2>(p, q); };
  EXPECT_EQ(exact_sign(given(within, 5), a, b), 0);
  EXPECT_EQ(sign(given(within, 5), a, b), sign(given(squared, 5), a, b));

  using namespace vectors;
  const std::array u{1.0, 2.0, 3.0}, v{0.0, 2.0, 7.0}, w{5.0, 1.0, 1.0};
  EXPECT_EQ(det(u, v, w), 35);
  EXPECT_EQ(cross(u, v), (std::array{8.0, -7.0, 2.0}));
  EXPECT_EQ(dot(-u + 2 * v, w / 2 - u * 3), -104);
  const auto captured = [k = 2](auto p, auto q) { return det(k * p - q, q / k) + dot(p, q); };
  EXPECT_EQ(exact_sign(captured, Site<2>{0, {4, -3}}, b), 1);
  EXPECT_EQ(
      exact_sign(examples::shorter_path, a, Site<2>{1, {4, 0}}, Site<2>{2, {1, 2}}, Site<2>{3, {3, -2}}), 0);
}

TEST(Algebraic, IsVerifiedAsALambda) {
  auto verifier = Verifier<2, 2, 2, 2, 2, 2>(examples::crossing_side).symmetric(0, 1).antisymmetric(4, 5);
  const Report own = verifier.run({.cases = 500});
  EXPECT_TRUE(own.passed() && own.degenerate > 50 && own.by_rung[0] > 50) << own;
  const auto in_doubles = [](auto... s) -> decltype((s.coordinates[0] + ...)) {
    return examples::crossing_side(s.coordinates...);
  };
  EXPECT_FALSE(verifier.magnitudes(1, 100).against(in_doubles).run({.cases = 100}).passed());

  const auto within = [](auto p, auto q, auto r) { return r[0] - length_between(p, q); };
  const Report given = Verifier<2, 2, 1>::with_parameters(within).run({.cases = 500});
  EXPECT_TRUE(given.passed() && given.degenerate > 50) << given;
}

}  // namespace
}  // namespace perturb
