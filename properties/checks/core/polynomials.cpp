// Two random polynomials at mostly degenerate sites, often built to vanish at the first one, two or three
// levels, under the real generator or a weakened one. Every rung's sign, and the ratio and its root under
// both roundings, as formulas and as black boxes, must equal the oracle's.
#include <perturb/construct.hpp>

#include "blind.hpp"
#include "checks/ours.hpp"
#include "predicates/inputs/near_roots.hpp"
#include "predicates/inputs/patterns.hpp"
#include "predicates/judge.hpp"
#include "recipe.hpp"

namespace perturb::checks {
namespace {

using namespace detail;
using ThreeSites = Layout<4, 4, 5>;  // The fifth coordinate comes from the generator's second block.

constexpr const char* legend = "v0..3 = a - b; v4..8 = c; v9 = a[0]; v10 = b[1] - c[1]; v11, v12 = blind; ";
constexpr int input_count = 13;

/// (value `result` of the recipe) * blind + (value `other`) * blind', or just the first value.
struct Polynomial {
  const Recipe* recipe;
  Blind blind, blinder;
  int result, other;
  bool forced;

  template <class Number>
  Number operator()(std::array<Number, 4> a, std::array<Number, 4> b, std::array<Number, 5> c) const {
    std::vector<Number> v{a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3], c[0],        c[1],         c[2],
                          c[3],        c[4],        a[0],        b[1] - c[1], blind(a, b), blinder(a, b)};
    recipe->run(v);
    return forced ? v[result] * v[11] + v[other] * v[12] : v[result];
  }

  std::string text() const {
    const std::string first = 'v' + std::to_string(result);
    return forced ? first + " * v11 + v" + std::to_string(other) + " * v12" : first;
  }
};

BlackBox as_box(const Polynomial& f, int degree) {
  return {degree, [f](std::span<const Exact> x) { return ThreeSites::with_arrays(x.data(), f); }};
}

class PolynomialCase {
 public:
  explicit PolynomialCase(Bytes bytes) : PolynomialCase(Choices(bytes)) {}
  explicit PolynomialCase(Choices choices)
      : blind_levels_(choices.among({0, 0, 0, 0, 1, 1, 2, 2, 3})),
        generator_(generators[choices.among({0, 0, 0, 0, 1, 1, 1, 2})]),
        recipe_(choices, input_count, choices.between(1, 12), blind_levels_ < 2 ? 7 - 3 * blind_levels_ : 2),
        ids_(some_ids(choices)),
        f_(polynomial(choices, recipe_.size() - 1)),
        g_(polynomial(choices, recipe_.size() - 1 - choices.below(3))),
        f_tree_(ThreeSites::symbol(f_)),
        g_tree_(ThreeSites::symbol(g_)),
        x_(coordinates(choices)) {}

  std::string text() const {
    return legend + recipe_.text() + "\nf = " + f_.text() + "; g = " + g_.text() + "; blind to level " +
           std::to_string(blind_levels_) + " of " + generator_.name + "\na, b, c = " + to_string(sites());
  }

  void check(Verdict& verdict) const {
    const Outcome expected = oracle::sign(f_tree_, sites(), generator_.generator);
    check_signs(expected);
    const oracle::Limit limit = oracle::limit(f_tree_, g_tree_, sites(), generator_.generator);
    check_constructions<Round::nearest>(limit);
    check_constructions<Round::integer>(limit);
    const int level = expected.has_value() ? expected.level : 0;
    verdict.tally.degenerate = level > 0;
    ++verdict.tally.by_level[std::min(level, 3)];
    if (level > 3) verdict.cover("f1 = f2 = f3 = 0:");
  }

 private:
  static std::array<std::uint64_t, 3> some_ids(Choices& choices) {
    if (choices.one_in(16)) return {colliding_ids[0][0], colliding_ids[0][1], 0};
    const std::uint64_t first = choices.one_in(4) ? choices.word() : choices.below(256);
    return {first, first + 1, first + 2};
  }

  Polynomial polynomial(Choices& choices, int result) const {
    const auto blind = [&](int levels) { return Blind(levels, ids_[0], ids_[1], generator_.generator); };
    return {&recipe_,
            blind(blind_levels_),
            blind(blind_levels_ == 0 ? 0 : std::min(blind_levels_ + 1, 3)),
            result,
            choices.below(recipe_.size()),
            blind_levels_ > 0};
  }

  Coordinates coordinates(Choices& choices) const {
    const int style = choices.below(8);
    Coordinates x = style < 4   ? lattice(space_, choices)
                    : style < 7 ? cloud(space_, choices)
                                : special_values(space_, choices);
    if (choices.one_in(3)) make_coincide(space_, x, choices);
    if (choices.one_in(2)) approach_root(choices.one_in(4) ? g_tree_ : f_tree_, space_, x, choices);
    if (choices.one_in(8)) nudge(space_, x, choices);
    if (blind_levels_ > 0 || choices.one_in(3)) std::copy_n(x.begin(), 4, x.begin() + 4);
    return x;
  }

  Sites sites() const { return {ids_, space_.sizes, x_}; }

  /// Returns what the question decided last.
  Decision expect(const char* who, const Question& question, const Outcome& expected) const {
    Probe probe{.generator = generator_.generator};
    const Outcome said = outcome_of(question, &probe, sites());
    if (!said.matches(expected)) {
      throw Failure{who + (" says " + to_string(said)) + ", but the oracle " + to_string(expected)};
    }
    return probe.last;
  }

  void check_signs(const Outcome& expected) const {
    const BlackBox box = as_box(f_, f_tree_.degree());
    const Decision decisions[] = {
        expect("sign", ThreeSites::question([&](Probe* p, Site<4> a, Site<4> b, Site<5> c) {
                 return sign(p, f_, a, b, c);
               }),
               expected),
        expect("the black box's sign", [&](Probe* p, const Sites& s) { return sign(box, s, p); }, expected)};
    expect("the black box's exact sign", [&](Probe* p, const Sites& s) { return exact_sign(box, s, p); },
           {.value = expected.level == 0 ? expected.value : 0});
    if (!expected.has_value()) return;
    for (const Decision& decision : decisions) {
      if (decision.level == expected.level) continue;
      throw Failure{"level " + std::to_string(decision.level) + " decided, but the oracle needs " +
                    std::to_string(expected.level)};
    }
    const Audit rungs = ThreeSites::with_sites(
        sites(), [&](const auto&... s) { return audit(generator_.generator, f_, s...); });
    if (!rungs.consistent() || rungs.black_box != expected.value) {
      throw Failure{"the oracle says " + to_string(expected) + ", but " + to_string(rungs)};
    }
  }

  template <Round Mode>
  void check_constructions(const oracle::Limit& limit) const {
    const BlackBox f = as_box(f_, f_tree_.degree()), g = as_box(g_, g_tree_.degree());
    const bool root = (Mode == Round::nearest) == (ids_[0] % 2 == 0);  // Trying both would double the time.
    const Outcome expected = oracle::rounded(limit, root, Mode);
    const std::string who =
        std::string(root ? "sqrt_ratio" : "ratio") + (Mode == Round::nearest ? "" : "<Round::integer>");
    expect(who.c_str(), ThreeSites::question([&](Probe* p, Site<4> a, Site<4> b, Site<5> c) {
             return root ? sqrt_ratio<Mode>(p, f_, g_, a, b, c) : ratio<Mode>(p, f_, g_, a, b, c);
           }),
           expected);
    expect((who + " of black boxes").c_str(),
           [&](Probe* p, const Sites& s) {
             return root ? sqrt_ratio<Mode>(f, g, s, p) : ratio<Mode>(f, g, s, p);
           },
           expected);
  }

  // The constructor draws these in the order of their declaration.
  Space space_{{4, 4, 5}, {}};
  int blind_levels_;
  NamedGenerator generator_;
  Recipe recipe_;
  std::array<std::uint64_t, 3> ids_;
  Polynomial f_, g_;
  Expression f_tree_, g_tree_;
  Coordinates x_;
};

}  // namespace

PERTURB_VERIFY(polynomials, property_of_bytes<PolynomialCase>(3000));

}  // namespace perturb::checks
