// A random formula with quotients and roots, at mostly degenerate sites. Many of its parts are zero in
// disguise. The ladder must agree with the oracle on where it is defined, and on both signs, and each
// filter's bound must hold in every rounding mode.
#include <cfenv>

#include <perturb/sign.hpp>

#include "checks/ours.hpp"
#include "predicates/inputs/near_roots.hpp"
#include "predicates/inputs/patterns.hpp"
#include "predicates/judge.hpp"

namespace perturb::checks {
namespace {

using namespace detail;

/// A straight-line program in three points of the plane. Each step appends one value.
class AlgebraicFormula {
 public:
  explicit AlgebraicFormula(Choices& choices) : second_(choices.between(-1, 1)) {
    std::vector<int> degrees(inputs, 1);  // Upper bounds for numerators and denominators alike.
    int roots = choices.among({1, 2, 2, 3, 3, 4, max_roots});
    for (int count = choices.between(1, 12); count > 0; --count) {
      const auto operand = [&] {
        return choices.one_in(2) ? static_cast<int>(degrees.size()) - 1 - choices.below(3)
                                 : choices.below(degrees.size());
      };
      Step step{choices.below(std::size(kinds)), operand(), operand(),
                choices.among({2, 3, -5, 1, 9, 1 << 30})};
      const Kind& kind = kinds[step.kind];
      const int degree = kind.weight * (degrees[step.a] + degrees[step.b]);
      if (kind.roots > roots || degree > 24) continue;
      roots -= kind.roots;
      degrees.push_back(degree);
      steps_.push_back(step);
    }
  }

  template <class Number>
  Number operator()(std::array<Number, 2> a, std::array<Number, 2> b, std::array<Number, 2> c) const {
    std::vector<Number> v{a[0], a[1], c[0], b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]};
    for (const Step& step : steps_) v.push_back(apply(step, v[step.a], v[step.b]));
    return v.back() + v[v.size() - 2] * second_;
  }

  std::string text() const {
    std::string text = "v0..2 = a[0], a[1], c[0]; v3, v4 = b - a; v5, v6 = c - a";
    int next = inputs;
    for (const auto& [kind, a, b, k] : steps_) {
      text += "; v" + std::to_string(next++) + " = ";
      for (const char letter : std::string_view(kinds[kind].text)) {
        text += letter == 'x' || letter == 'y' ? 'v' + std::to_string(letter == 'x' ? a : b)
                : letter == 'k'                ? std::to_string(k)
                                               : std::string(1, letter);
      }
    }
    return text + "\nf = the last + " + std::to_string(second_) + " * the one before";
  }

 private:
  static constexpr int inputs = 7;
  struct Kind {
    const char* text;
    int roots, weight;
  };
  static constexpr Kind kinds[] = {{"x + y", 0, 1},
                                   {"x - y", 0, 1},
                                   {"x * y", 0, 1},
                                   {"x / y", 0, 1},
                                   {"x / k + y", 0, 1},
                                   {"x * k - 1", 0, 1},
                                   {"sqrt(x)", 1, 1},
                                   {"sqrt(x^2 + y^2)", 1, 1},
                                   {"sqrt(x / y)", 1, 1},
                                   {"sqrt(x^2) - y", 1, 1},
                                   {"x / y * y - x + y", 0, 2},
                                   {"sqrt(k^2 * x^2) - k * sqrt(x^2) + y", 2, 1},
                                   {"sqrt(2 * x^2) * sqrt(2 * y^2) - 2 * x * y", 2, 1}};
  struct Step {
    int kind, a, b, k;
  };

  template <class Number>
  static Number apply(const Step& step, const Number& x, const Number& y) {
    const std::int64_t k = step.k;
    switch (step.kind) {
      case 0: return x + y;
      case 1: return x - y;
      case 2: return x * y;
      case 3: return x / y;
      case 4: return x / k + y;
      case 5: return x * k - 1;
      case 6: return sqrt(x);
      case 7: return sqrt(x * x + y * y);
      case 8: return sqrt(x / y);
      case 9: return sqrt(x * x) - y;
      case 10: return x / y * y - x + y;
      case 11: return sqrt(k * k * (x * x)) - k * sqrt(x * x) + y;
      default: return sqrt(2 * (x * x)) * sqrt(2 * (y * y)) - 2 * x * y;
    }
  }

  std::vector<Step> steps_;
  int second_;  ///< the factor of the last value but one
};

class AlgebraicCase {
 public:
  explicit AlgebraicCase(Bytes bytes) : choices_(bytes), formula_(choices_) {
    mode_ = choices_.among({FE_TONEAREST, FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO});
    const int style = choices_.below(8);
    input_.x = style < 4   ? lattice(space_, choices_)
               : style < 7 ? cloud(space_, choices_)
                           : special_values(space_, choices_);
    if (choices_.one_in(4)) make_coincide(space_, input_.x, choices_);
    if (choices_.one_in(2)) {
      const Expression f(Points::symbol(formula_));
      const bool at_edge = !f.edges().empty() && choices_.one_in(3);
      approach_root(at_edge ? Expression(choices_.among(f.edges())) : f, space_, input_.x, choices_);
    }
    if (choices_.one_in(8)) nudge(space_, input_.x, choices_);
    const std::uint64_t first = choices_.below(256);
    input_.ids = {first, first + 1, first + 2};
    input_.weakened = choices_.one_in(4) ? choices_.between(1, 3) : 0;
  }

  std::string text() const {
    return formula_.text() + "\nrounding mode " + std::to_string(mode_) +
           "; a, b, c = " + to_string(input_.sites(space_));
  }

  void check(Verdict& verdict) const {
    Subject subject = subject_of(space_.sizes, Points::symbol(formula_));
    // `sign` is called on the formula as a C++ object; the other questions use it as parsed from a file.
    subject.answer = Points::question(
        [&](Probe* probe, Site<2> a, Site<2> b, Site<2> c) { return sign(probe, formula_, a, b, c); });
    subject.audit = [this, audit = subject.audit](Generator generator, const Sites& sites) {
      const std::shared_ptr<void> restore(nullptr, [](void*) { std::fesetround(FE_TONEAREST); });
      std::fesetround(mode_);
      return audit(generator, sites);
    };
    Judge(subject, space_).check(input_, verdict);
    const std::optional<Dyadic> value = Expression(subject.parts[0]).precise(input_.x);
    if (subject.kind == Subject::Kind::radical)
      verdict.cover(!value ? "undefined:" : value->sign() == 0 ? "zero:" : "not zero:");
  }

 private:
  using Points = Layout<2, 2, 2>;

  Choices choices_;
  Space space_{{2, 2, 2}, {}};
  AlgebraicFormula formula_;
  int mode_;
  Input input_;
};

}  // namespace

PERTURB_VERIFY(algebraic, property_of_bytes<AlgebraicCase>(3000));

}  // namespace perturb::checks
