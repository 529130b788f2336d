// A property of one's own: drawing, shrinking, printing, limits and reports.
#include <perturb/verify/property.hpp>

#include <perturb/boolean.hpp>

#include <gtest/gtest.h>

#include <map>
#include <numeric>
#include <set>
#include <thread>

#include <perturb/verify.hpp>

namespace perturb {
namespace {

using gen::Choices;
using Numbers = std::vector<int>;
using Wrong = std::optional<std::string>;

Numbers some_numbers(Choices& choices) {
  Numbers numbers(choices.between(0, 300));
  for (int& n : numbers) n = choices.between(0, 100000);
  return numbers;
}

template <class Generator, class Holds>
std::string least_against(Generator generator, Holds holds, std::uint64_t seed = 0) {
  const auto judge = [=](const auto& input) { return holds(input) ? Wrong() : "no"; };
  const Report report = Property(generator, judge).run({.seed = seed});
  return report.passed() ? "it passed" : report.failures[0].source;
}

TEST(Property, ShrinksWithNoShrinker) {
  for (const std::uint64_t seed : {0, 1, 2}) {
    EXPECT_EQ(
        least_against(
            some_numbers,
            [](const Numbers& v) { return std::ranges::count_if(v, [](int n) { return n >= 99000; }) == 0; },
            seed),
        "{99000}");
    EXPECT_EQ(least_against(some_numbers, std::ranges::is_sorted, seed), "{1, 0}");
    EXPECT_EQ(least_against(
                  some_numbers,
                  [](const Numbers& v) { return std::set(v.begin(), v.end()).size() == v.size(); }, seed),
              "{0, 0}");
    EXPECT_EQ(least_against(
                  gen::list(0, 9, gen::list(0, 9, gen::whole_numbers(99))),
                  [](const auto& lists) {
                    return std::ranges::none_of(lists, [](auto& l) { return l.size() > 1 && l[1] > 90; });
                  },
                  seed),
              "{{0, 91}}");
    EXPECT_EQ(least_against([](Choices& c) { return c.fraction(); }, [](double x) { return x < 0.75; }, seed),
              "0.75");
    EXPECT_EQ(least_against([](Choices& c) { return c.between(INT_MIN, INT_MAX); },
                            [](int n) { return n < 77; }, seed),
              "77");
  }
}

TEST(Property, ReportsWhatTheJudgeSaysOfTheShrunkInput) {
  const auto judge = [](const Numbers& v) {
    return v.size() < 3 ? Wrong() : "size " + std::to_string(v.size());
  };
  const Failure failure = Property(some_numbers, judge).run().failures.at(0);
  EXPECT_TRUE(failure.what == "size 3" && failure.source == "{0, 0, 0}" && !failure.defect) << failure;
  const Check check = Property(some_numbers, judge);
  const std::vector<std::uint8_t> bytes{0, 0, 4, 0, 0, 7, 0, 0, 8, 0, 0, 9, 0, 1, 0};
  EXPECT_EQ(check.decode(bytes), "{7, 8, 9, 256}");
  const Check wide = Property([](Choices& c) { return c.below(2000000000); }, [](int) { return Wrong(); });
  EXPECT_EQ(wide.decode(std::vector<std::uint8_t>{0, 64, 0, 0, 0}), "1073741824");
  EXPECT_EQ(check.try_bytes(bytes).value().source, "{0, 0, 0}");
}

TEST(Property, ShrinksPastAGeneratorThatRejectsOrThrows) {
  const auto distinct = [](Choices& choices) {
    const int a = choices.below(1000);
    int b = a;
    while (b == a) b = choices.below(1000);
    return a + b == 1 ? throw std::domain_error("too small") : std::pair(a, b);
  };
  EXPECT_EQ(least_against(distinct, [](auto) { return false; }), "{0, 2}");
}

TEST(Property, TakesAShrinkerAndAnyType) {
  const auto halve = [](int n, const auto& fails) {
    while (n > 0 && fails(n / 2)) n /= 2;
  };
  const auto judge = [](int n) { return n < 5 ? Wrong() : "large"; };
  EXPECT_EQ(Property([](Choices&) { return 96; }, judge).shrunk_by(halve).run().failures.at(0).source, "6");
  const auto broken = [](int, const auto& fails) { fails(50), throw std::logic_error("oops"); };
  const Failure kept = Property([](Choices&) { return 96; }, judge).shrunk_by(broken).run().failures.at(0);
  EXPECT_TRUE(kept.source == "50" && kept.details.ends_with("the shrinker threw: oops")) << kept;
  EXPECT_EQ(least_against([](Choices& c) { return std::make_unique<int>(c.below(9)); },
                          [](auto& p) { return *p < 4; }),
            "4");
}

struct Printable {
  friend std::ostream& operator<<(std::ostream& out, Printable) { return out << 0.1 + 0.2; }
};

TEST(Source, IsCppForNumbersRangesTuplesAndShapes) {
  EXPECT_EQ(source_of(std::tuple(1, -0.0, 0.1, 0x1p60, true, Op::subtract, std::optional(2),
                                 std::string("a\"\n\xFF"))),
            R"({1, -0.0, 0.1, 1152921504606846976.0, true, 2, 2, "a\"\n\377"})");
  EXPECT_EQ(source_of(std::map<int, std::vector<bool>>{{1, {true}}}), "{{1, {true}}}");
  EXPECT_EQ(source_of(std::pair(Polygon{{{1, 2}}, {{{3, 4}}}}, ArcRing{{{1, 2}, 0.5}})),
            "{{{{1, 2}}, {{{3, 4}}}}, {{{1, 2}, 0.5}}}");
  EXPECT_EQ(source_of(std::vector{Site<3>{7, {1, 2, 3}}}), "{{7, {1, 2, 3}}}");
  EXPECT_EQ(source_of(std::array<Printable, 1>{}), "{0.30000000000000004}");
}

TEST(Property, GivesOneReportOnAnyNumberOfWorkers) {
  const auto judge = [](const Numbers& v, Verdict& verdict) {
    if (v.size() % 3 == 0) return verdict.skip();
    verdict.cover(v.size() % 2 == 0 ? "even" : "odd");
    if (v.size() == 100) verdict.fail({"a hundred"});
  };
  const Check check = Property(some_numbers, judge).parallel();
  const Report one = check.run({.cases = 5000, .in_process = true}),
               many = check.run({.cases = 5000, .threads = 3});
  EXPECT_TRUE(!one.passed() && one.skipped > 0 && one.covered.size() == 2) << one;
  EXPECT_TRUE(one.cases == many.cases && one.skipped == many.skipped && one.covered == many.covered) << many;
  EXPECT_EQ(check.run({.cases = 7}).cases, 7);
}

TEST(Property, FailsIfItChecksTooLittle) {
  const auto admitting = [](int percent) {
    const auto judge = [=](int n, Verdict& verdict) { n < percent ? void() : verdict.skip(); };
    const Report report = Property([](Choices& c) { return c.below(100); }, judge).run();
    return report.passed() ? "" : report.failures[0].what.substr(0, 15);
  };
  EXPECT_EQ(admitting(20), "");
  EXPECT_EQ(admitting(5), "the run starved");
  EXPECT_EQ(admitting(0), "nothing was che");
}

TEST(Property, EndsWithTheCaseInWhichItsTimeRunsOut) {
  const auto nap = [] { std::this_thread::sleep_for(std::chrono::milliseconds(50)); };
  const auto slow = [=](Site<2> a, Site<2> b) { return nap(), exact_sign(x_less, a, b); };
  for (const Check& check :
       std::vector<Check>{Property(some_numbers, [=](const Numbers&) { return nap(), Wrong(); }),
                          Verifier<2, 2>(x_less).against(slow)}) {
    const Report report = check.run({.seconds = 0.04});
    EXPECT_TRUE(report.passed() && report.cases == 1) << report;
  }
}

TEST(Reports, AreWellFormedWhateverTheBytes) {
  const Report report{.name = "caf\xE9", .failures = {{"\xC3(\x01\xEF\xBF\xBF\xED\xA0\x80 \xC3\xA9"}}},
      cut_short{.interrupted = true};
  std::ostringstream json, junit;
  write_json(json, {&report, 1});
  write_junit(junit, std::array{report, cut_short});
  EXPECT_NE(json.str().find("\"caf\uFFFD\""), std::string::npos) << json.str();
  EXPECT_NE(junit.str().find("message=\"\uFFFD( \uFFFD\uFFFD\uFFFD\uFFFD \u00E9\""), std::string::npos)
      << junit.str();
  EXPECT_NE(junit.str().find(R"(tests="2" failures="1" errors="1")"), std::string::npos);
}

}  // namespace
}  // namespace perturb
