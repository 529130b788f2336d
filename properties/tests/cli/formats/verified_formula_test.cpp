// The harness on formula files with quotients and roots.
#include <formats/formula.hpp>

#include "expectations.hpp"
#include "in_doubles.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::Subject;

FormulaFile example(const std::string& name, const std::string& last_line = "") {
  Source source = load(PERTURB_CORPUS "/formulas/" + name + ".txt");
  if (!last_line.empty())
    source.bytes.replace(source.bytes.rfind('\n', source.bytes.size() - 2) + 1, std::string::npos, last_line);
  return read_formula(source);
}

/// Nothing overflows or underflows in this domain.
Report judged(Subject subject, perturb::detail::Question candidate, std::uint64_t cases) {
  subject.domain = {1e-3, 1e3};
  subject.checks_library = false;
  subject.candidates.push_back({std::move(candidate)});
  return check_of(subject).run({.cases = cases, .in_process = true});
}

struct Example {
  const char* name;
  const char* squared;  ///< a last line that compares the squares of two sides, whatever their signs
};

class Examples : public testing::TestWithParam<Example> {};

TEST_P(Examples, PassAndCatchPlainDoublesAndCarelessSquares) {
  const FormulaFile file = example(GetParam().name);
  const Subject subject = subject_of(file);
  const Report own = check_of(subject).run({.cases = 1000});
  EXPECT_TRUE(own.passed()) << own;
  EXPECT_GT(own.degenerate, 50U);
  EXPECT_GT(own.general_roots, 5U);
  EXPECT_LT(own.skipped, 50U);

  // Where doubles give no number at all, it is too easy.
  const auto rounded = [&](Probe*, const Sites& sites) {
    const double value = in_doubles(file.program, sites.coordinates),
                 right = subject.alternative(nullptr, sites);
    return std::isfinite(value) && right != 0 ? value : right;
  };
  for (const Report& report :
       {judged(subject, rounded, 300),
        judged(subject, subject_of(example(GetParam().name, GetParam().squared)).alternative, 5000)}) {
    ASSERT_FALSE(report.passed());
    EXPECT_EQ(report.failures[0].what, "the candidate is wrong");
  }
}

INSTANTIATE_TEST_SUITE_P(
    Formula, Examples,
    testing::Values(Example{"crossing-side", "((q - p)[0] * (x - p)[1])^2 - ((q - p)[1] * (x - p)[0])^2"},
                    Example{"four-circles", "high^2 - low^2"},
                    Example{"nested-root", "p[0]^2 - (sqrt(dot(z, z)) + z[0]) / 2"},
                    // This is wrong only where all four points are on a line, in one order.
                    Example{"shorter-path",
                            "(sqrt(dot(q - a, q - a)) + sqrt(dot(b - q, b - q)) - sqrt(dot(p - a, p - a)))^2 "
                            "- dot(b - p, b - p)"},
                    Example{"three-circles", "high^2 - low^2"},
                    Example{"volume", "det(b, c - a, d - a)^2 - det(a, c - a, d - a)^2"}),
    [](const auto& tested) { return std::to_string(tested.index); });

TEST(Formula, InputsComeCloseToAZeroDivisorOrRadicand) {
  for (const char* text : {"sites a:2 b:2\n1 + 1 / cross(a, b)", "sites a:2 b:2\n1 + sqrt(cross(a, b))"}) {
    int close = 0;
    const Subject subject = subject_of(read_formula({"f", text}));
    const auto watch = [&](Probe*, const Sites& sites) {
      const auto x = sites.coordinates;
      close += std::abs(x[0] * x[3] - x[1] * x[2]) < 1e-15 * std::abs(x[0] * x[3]);
      return subject.alternative(nullptr, sites);
    };
    EXPECT_TRUE(judged(subject, watch, 1000).passed());
    EXPECT_GT(close, 50) << text;
  }
}

TEST(Formula, AWrongRungOrBoundFails) {
  const Subject right = subject_of(example("nested-root"));
  Subject tight = right, blind = right, stubborn = right;
  tight.audit = [&](Generator generator, const Sites& sites) {
    Audit audit = right.audit(generator, sites);
    audit.estimates[0][1] /= 256;
    return audit;
  };
  blind.alternative = right.answer;
  stubborn.answer = [&](Probe* probe, const Sites& sites) {
    const double moved = right.answer(probe, sites);
    return right.alternative(nullptr, sites) == 0 ? 1 : moved;
  };
  for (const auto& [subject, what] :
       {std::pair(tight, "the filter rung's bound is wrong"), std::pair(blind, "exact_sign is wrong"),
        std::pair(stubborn, "sign is wrong")}) {
    const Report report = check_of(subject).run({.cases = 1000, .in_process = true});
    ASSERT_FALSE(report.passed()) << what;
    EXPECT_EQ(report.failures[0].what, what);
  }
}

}  // namespace
}  // namespace perturb::cli
