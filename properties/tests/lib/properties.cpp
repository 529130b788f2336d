// Properties of lib/.
#include <map>

#include "../../../lib/src/interpolate.hpp"
#include "../for_all.hpp"
#include "checks/core/core.hpp"

namespace perturb {
namespace {

using tests::Bytes;
using tests::for_all_bytes;

TEST(Properties, EveryRungAndConstructionEqualsTheOracleAtEveryLevel) {
  std::array<int, 5> by_level{};
  for_all_bytes(3000, 64,
                [&](const Bytes& bytes) { ++by_level[std::min(trials::polynomials(bytes).level, 4)]; });
  for (const int count : by_level) EXPECT_GT(count, 50);
}

TEST(Properties, ArithmeticAgreesWithGmp) {
  for_all_bytes(20000, 64, [](const Bytes& bytes) { trials::arithmetic(bytes); });
}

TEST(Properties, InterpolationReturnsTheCoefficients) {
  for_all_bytes(300, 64, [](const Bytes& bytes) {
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
    if (!equal) throw Disagreement("the interpolated terms differ");
  });
}

}  // namespace
}  // namespace perturb
