#include <sstream>

#include <perturb/verify.hpp>

#include "expect.hpp"

using namespace perturb;

PERTURB_VERIFY(hasty, Verifier<2, 2>(x_less).against([](Site<2> a, Site<2> b) { return b[0] >= a[0]; }));

int main() {
  const auto difference = [](auto a, auto b) { return b[0] - a[0]; };
  const auto sum = [](auto a, auto b) { return b[0] + a[0]; };
  const auto less = [](Probe* probe, const Site<2>& a, const Site<2>& b) {
    reach(probe, "only");
    return sign(probe, x_less, a, b) > 0;
  };
  const Check checks[] = {
      Verifier<2, 2>(difference)
          .named("order")
          .against([](const Site<2>& a, const Site<2>& b) { return (b[0] > a[0]) - (b[0] < a[0]); })
          .antisymmetric(0, 1)
          .translation_invariant()
          .scale_invariant({1, 2})
          .magnitudes(1, 1e9)
          .integers()
          .cases(50),
      Verifier<2, 2>::ratio(sum, sum).symmetric(0, 1).quarter_turn_invariant(),
      Verifier<2, 2>::sqrt_ratio(sum, sum).positive(0).against([](Site<2>, Site<2>) { return 1; },
                                                               Round::integer),
      Verifier<2, 2>(OneRoot{difference, sum, sum}).precondition([](Site<2> a, Site<2>) { return a[0] > 0; }),
      Verifier<2, 2>::compound(less, [](std::array<Real, 2> a, std::array<Real, 2> b) { return a[0] < b[0]; })
          .branches({"only"})
          .guided_by(difference)};
  std::vector<Report> reports;
  for (const Check& check : checks) reports.push_back(check.run({1, 50, 0}));
  for (const Report& r : reports) EXPECT(r.passed() && r.seed == 1 && r.cases == 50 && r.failures.empty());
  const Report& first = reports[0];
  EXPECT(first.name == "order" && first.kind == checks[0].kind() && first.traits->degree == 1);
  EXPECT(first.degenerate > 0 && first.by_rung[0] > 0 && first.by_level[1] > 0 && first.laws.size() == 3);
  EXPECT(reports[3].skipped > 0 && reports[4].branches.at("only") > 0 && checks[0].workload(true).calls > 0);

  const Report bad = declared_check("hasty").run({.seed = 0, .cases = 500});
  EXPECT(declared_checks().size() == 1 && !bad.passed() && !bad.failures[0].what.empty());
  EXPECT(Sites(bad.failures[0].sites).ids.size() == 2 && !bad.failures[0].source.empty());
  const std::uint8_t bytes[] = {'o', 'r', 'd', 'e', 'r', ':', 7};
  EXPECT(!try_bytes(checks, bytes) && !checks[0].try_bytes(bytes));
  for (const auto write : {write_table, write_json, write_junit}) {
    std::ostringstream text;
    write(text, reports);
    EXPECT(text.str().find("order") != std::string::npos);
  }
  std::ostringstream text;
  text << first << bad.failures[0];
  EXPECT(text.str().find(bad.failures[0].what) != std::string::npos);
}
