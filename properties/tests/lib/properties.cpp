// Properties of lib/.
#include <gtest/gtest.h>

#include <map>

#include <perturb/verify/property.hpp>

#include "../../../lib/src/interpolate.hpp"

namespace perturb {
namespace {

TEST(Properties, EveryRungAndConstructionEqualsTheOracleAtEveryLevel) {
  const Report report = declared_check("polynomials").run({.seed = 1, .in_process = true});
  ASSERT_TRUE(report.passed()) << report;
  const std::uint64_t beyond = report.covered.at("f1 = f2 = f3 = 0:");
  EXPECT_GT(std::min({std::ranges::min(report.by_level), beyond, report.by_level[3] - beyond}), 50);
}

TEST(Properties, SignsWithQuotientsAndRootsEqualTheOracle) {
  const Report report = declared_check("algebraic").run({.seed = 1, .in_process = true});
  ASSERT_TRUE(report.passed()) << report;
  for (const char* kind : {"undefined:", "zero:", "not zero:"})
    EXPECT_GT(report.covered.at(kind), 100) << kind;
}

TEST(Properties, ArithmeticAgreesWithGmp) {
  const Report report = declared_check("arithmetic").run({.seed = 1, .in_process = true});
  EXPECT_TRUE(report.passed()) << report;
}

TEST(Properties, InterpolationReturnsTheCoefficients) {
  const auto judge = [](const std::vector<std::uint8_t>& bytes) -> std::optional<std::string> {
    std::size_t used = 0;
    const auto next = [&](int count) { return used < bytes.size() ? bytes[used++] % count : 0; };
    const int variables = next(5), degree = next(7);
    std::map<std::vector<int>, Exact> terms;  // The last power comes first, so the dominant term does too.
    while (used < bytes.size()) {
      std::vector<int> powers(variables);
      int room = degree;
      for (int& power : powers) room -= power = next(room + 1);
      const int odd = 2 * next(256) - 255;
      terms[powers] = Exact(std::ldexp(odd, next(256) - 128));
    }
    const std::vector<Monomial> found =
        detail::interpolate(variables, degree, [&](const std::vector<int>& at) {
          Exact sum;
          for (auto [powers, term] : terms) {
            for (int v = 0; v < variables; ++v) {
              for (int k = 0; k < powers[v]; ++k) term *= at[variables - 1 - v];
            }
            sum += term;
          }
          return sum;
        });
    const bool equal = std::ranges::equal(found, terms, [](const Monomial& monomial, const auto& term) {
      return std::equal(term.first.rbegin(), term.first.rend(), monomial.powers.begin()) &&
             monomial.coefficient == term.second;
    });
    return equal ? std::nullopt : std::optional("the interpolated terms differ");
  };
  const Report report =
      Property(std::mem_fn(&gen::Choices::rest), judge).run({.cases = 300, .in_process = true});
  EXPECT_TRUE(report.passed()) << report;
}

}  // namespace
}  // namespace perturb
