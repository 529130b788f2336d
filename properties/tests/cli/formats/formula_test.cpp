// Reading formulas.
#include <formats/formula.hpp>

#include "expectations.hpp"
#include "in_doubles.hpp"
#include "predicates/laws.hpp"

namespace perturb::cli {
namespace {

double value_of(const std::string& text) {
  return in_doubles(read_formula({"f", "sites a:2 b:1\n" + text}).program, std::array{2.0, 3.0, 5.0});
}

TEST(Formula, FollowsTheUsualPrecedence) {
  for (const auto& [text, value] :
       std::vector<std::pair<std::string, double>>{{"a[0] + a[1] * b[0]", 17},
                                                   {"b[0] - a[1] - a[0]", 0},
                                                   {"-a[1]^2", -9},
                                                   {"(-a[1])^3", -27},
                                                   {"2 * -+-a[0]", 4},
                                                   {"a[0]^0 + 0^0", 2},
                                                   {"x = a[0] + 1\n\ny = x * x # nine\r\ny - x\n# end", 6},
                                                   {"(a[0]\n + a[1]) *\n b[0]", 25},
                                                   {"a[1] / a[0] /\n 3 * b[0]", 2.5},
                                                   {"1 / 2^2 - -sqrt(a[0] + 7)^2", 9.25},
                                                   {"\ta [ 1 ]\xC2\xA0+ 1 ", 4}})
    EXPECT_EQ(value_of(text), value) << text;
}

TEST(Formula, KeepsEveryBitOfAConstant) {
  const FormulaFile file =
      read_formula({"f", "sites a:1\n9223372036854775807 * a[0] - 9223372036854775806 * a[0]"});
  EXPECT_EQ(black_box_of(subject_of(file).parts[0]).evaluate(std::vector<Exact>{2}).to_double(), 2);
}

TEST(Formula, WritesOutVectors) {
  for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{
           {"dot(a, 2 * a - [1,\n b[0]])", 9},
           {"(-a * 3 / 2)[1]", -4.5},
           {"cross(a, [b[0], 1])", -13},
           {"dot(cross([1, 2, 3], [a[0], b[0], 11]), [100, 10, 1])", 651},
           {"det(b) + det(a, [0, 1])", 7},
           {"det([1, 2, 3], [0, a[0], 7], [b[0], 1, 1])", 35},
           {"det([0, 1, 0, 0], [a[0], 0, 0, 0], [0, 0, 3, 1], [0, 0, 1, b[0]])", -28},
           {"det = a[0]\ndot = a\nsymmetric = 1\ndet * dot(dot, a) + symmetric", 27}})
    EXPECT_EQ(value_of(text), value) << text;
}

TEST(Formula, StaysUndefinedWhereAnUnusedCoordinateIs) {
  EXPECT_EQ(value_of("[a[0], sqrt(a[1])][0]"), 2);
  for (const char* text : {"[a[0], sqrt(-a[1])][0]", "(1 / (a[0] - 2))^0"})
    EXPECT_TRUE(std::isnan(value_of(text))) << text;
}

TEST(Formula, DeclaresLaws) {
  const FormulaFile file = read_formula(
      {"f",
       "sites a:3 b:3\nantisymmetric(b, a)\nsymmetric(0, 1)\ntranslation_invariant()\na[0] - b[0]\n"
       "quarter_turn_invariant()\nscale_invariant(1, 1, 2) # weights"});
  std::string laws;
  for (const auto& law : file.laws) laws += name_of(law) + ' ';
  EXPECT_EQ(laws,
            "antisymmetric(1, 0) symmetric(0, 1) translation_invariant(3) quarter_turn_invariant() "
            "scale_invariant(1, 1, 2) ");
}

TEST(Formula, ErrorsHaveALineAndAColumn) {
  std::string many_sites = "sites", long_sum = "sites a:1\na[0]", huge = "sites a:1\na[0]";
  std::string roots = "sites a:1\n0", fractions = roots;
  for (int i = 0; i < 7; ++i) roots += " + sqrt(a[0] + " + std::to_string(i) + ")";
  for (int i = 0; i < 41; ++i) fractions += " + 1 / (a[0] + " + std::to_string(i) + ")";
  for (int i = 0; i < 41; ++i) many_sites += " s" + std::to_string(i) + ":1", huge += " * 2^62";
  for (int i = 0; i < 2001; ++i) long_sum += "+1";
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "f:1: column 1: expected a first line"},
           {"sites a:2 a:2\n1", "f:1: column 11: \"a\" is named twice"},
           {"sites a:0\n1", "f:1: column 7: a site needs"},
           {"sites a:129\n1", "limit of 128 coordinates"},
           {many_sites, "limit of 40 sites"},
           {"sites a:2\n", "f:2: column 1: the file must end with the formula"},
           {"sites a:2\nx = a[0]", "must end with the formula"},
           {"sites a:2\n\n  a[2]", "f:3: column 3: a has 2 coordinates"},
           {"sites a:2\na / 2", "f:2: column 1: the formula must be a number, not a vector of 2"},
           {"sites a:2\n2 / a", "f:2: column 3: \"/\" cannot join a number and a vector of 2"},
           {"sites a:2\na * a", "f:2: column 3: \"*\" cannot join a vector of 2 and a vector of 2; use dot"},
           {"sites a:2 b:1\n(a + b)[0]", "f:2: column 4: \"+\" cannot join a vector of 2 and a vector of 1"},
           {"sites a:1\n(a - 1)[0]", "f:2: column 4: \"-\" cannot join a vector of 1 and a number"},
           {"sites a:2\na^2", "f:2: column 2: the base of a power must be a number"},
           {"sites a:2\n[1, a][0]", "f:2: column 5: a vector's coordinate must be a number"},
           {"sites a:2\na[0][0]", "f:2: column 5: a number has no coordinates"},
           {"sites a:2\n1 + (a + a)[2]", "f:2: column 5: this has 2 coordinates"},
           {"sites a:2\nsqrt(a)", "f:2: column 1: sqrt takes one number, not a vector of 2"},
           {"sites a:2\ndot(a, [1])", "f:2: column 1: dot takes two vectors of one size"},
           {"sites a:4\ncross(a, a)", "f:2: column 1: cross takes two vectors of 2, or two of 3"},
           {"sites a:3\ndet(a, a)", "f:2: column 1: det takes as many vectors as"},
           {"sites a:2\nabs(a[0])", "f:2: column 1: no function is named \"abs\""},
           {"sites a:2\nsqrt(a[0]\n", "f:2: column 5: this bracket is not closed"},
           {"sites a:2 b:1\nsymmetric(a, b)\n1", "f:2: column 1: the law symmetric(0, 1) does not fit"},
           {"sites a:2\nsymmetric(a, c)\n1", "f:2: column 14: no site is named \"c\""},
           {"sites a:2\nsymmetric(a)\n1", "f:2: column 1: symmetric takes 2 arguments"},
           {roots, "f:2: column 107: this passes the limit of 6 different square roots"},
           {"sites a:1\n(((1 / 1)^40)^40)^40", "limit of 2000 factors in a denominator"},
           {fractions, "limit of 40 on the degree"},
           {"sites a:2\n0.5 * a[0]", "f:2: column 2: "},
           {"sites a:2\na[0] \xE2\x88\x92 q", "f:2: column 6: "},
           {"sites a:2\nx = x + 1\nx", "f:2: column 5: no site or earlier part"},
           {"sites a:2\na[0]\n+ a[1]", "f:3: column 1: the formula must come last"},
           {"sites a:2\n2 * (a[0]\n", "f:2: column 5: this bracket is not closed"},
           {"sites a:2\nx = a[0]\n - a[1]", "f:2: column 1: \"x\" is never used"},
           {"sites a:2\na[0]^-1", "f:2: column 6: expected a whole exponent"},
           {"sites a:2\na[0]^2^2", "f:2: column 7: a power of a power"},
           {"sites a:2\na[0]^41", "f:2: column 5: this passes the limit of 40 on the degree"},
           {"sites a:2\n1^9999999999", "limit of 2000 operations"},
           {"sites a:2\n2^64", "f:2: column 2: a constant in a formula does not fit"},
           {"sites a:2\n9223372036854775808", "must fit 64 bits"},
           {"sites a:2\n" + std::string(101, '('), "f:2: column 101: this passes the limit of 100 nested"},
           {long_sum, "limit of 2000 operations"},
           {huge, "bits in a coefficient"},
           {std::string(70'000, ' '), "limit of 64 KiB"}})
    EXPECT_TRUE(holds(refusal([&, &bytes = text] { read_formula({"f", bytes}); }), message));
}

}  // namespace
}  // namespace perturb::cli
