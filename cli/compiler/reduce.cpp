#include "reduce.hpp"

#include <numeric>
#include <set>

#include "predicates/inputs/defined.hpp"
#include "reduce_singular.hpp"

namespace perturb::cli {
namespace {

/// The change to differences of coordinates, in which polynomials have far fewer terms. The differences are
/// the edges of a forest, so the change can be undone, and is right whether or not the formula is invariant.
class Differences {
 public:
  std::vector<Procedure::Variable> variables;
  std::map<int, std::string> coordinates;  ///< those in use, in terms of the variables

  explicit Differences(const FormulaFile& file) {
    const perturb::detail::Space space(file.sizes, {});
    const perturb::detail::Expression f(subject_of(file).parts[0]);
    const perturb::detail::Coordinates x = defined_input(f, space);
    tree_.resize(x.size());
    std::iota(tree_.begin(), tree_.end(), 0);
    for (const auto& item : f.items()) {
      if (f.is_variable_difference(item))
        join(static_cast<int>(f.items()[item.left].value), static_cast<int>(f.items()[item.right].value));
    }
    for (int axis = 0; axis < space.axes; ++axis) {
      perturb::detail::Coordinates moved = x;
      std::vector<int> along;
      std::ranges::copy_if(f.used(), std::back_inserter(along), [&](int i) { return space.axis[i] == axis; });
      for (const int i : along) ++moved[i];
      if (!(std::abs(f.residual(moved) / f.residual(x) - 1) < 1e-9)) continue;
      for (const int i : along) join(i, along[0]);
    }
    for (const int i : f.used()) {
      if (coordinates.contains(i)) continue;
      variables.push_back({i, -1});
      express(i, written('x', variables.size() - 1));
    }
  }

 private:
  void join(int plus, int minus) {
    if (tree_[plus] == tree_[minus]) return;
    std::ranges::replace(tree_, int{tree_[plus]}, int{tree_[minus]});
    variables.push_back({plus, minus});
  }

  void express(int coordinate, const std::string& sum) {
    if (!coordinates.try_emplace(coordinate, sum).second) return;
    for (std::size_t k = 0; k < variables.size(); ++k) {
      const auto [plus, minus] = variables[k];
      if (minus == coordinate) express(plus, written(sum, " + x", k));
      if (plus == coordinate && minus >= 0) express(minus, written(sum, " - x", k));
    }
  }

  std::vector<int> tree_;  ///< by coordinate
};

class Reducer {
 public:
  Reducer(const FormulaFile& file, const Differences& differences, double seconds)
      : algebra_(static_cast<int>(differences.variables.size()), perturb::detail::max_roots, seconds) {
    procedure_.variables = differences.variables;
    for (const Instruction& instruction : file.program) values_.push_back(value_of(instruction, differences));
  }

  Procedure procedure() {
    const auto [numerator, denominator] = values_.back();
    const Signed above = sign_of(numerator), below = sign_of(denominator);
    if (above.product.sign == 0) throw InvalidInput("the formula is identically zero");
    procedure_.result = above.product;
    multiply(procedure_.result, below.product, false);
    return procedure_;
  }

 private:
  using Product = Procedure::Product;

  /// In lowest terms. Where the formula is defined, the denominator is not zero.
  struct Fraction {
    std::string numerator, denominator = "1";
  };
  struct Root {
    std::string radicand;
    unsigned inner;  ///< a bit for each root in the radicand, at any depth
  };
  struct Signed {
    Product product;
    int degree = 0;  ///< the highest degree of a polynomial that the sign needs
    int least = 0;   ///< the degree left once all roots are gone, which no order of them can lower
  };

  Fraction lowest_terms(const std::string& numerator, const std::string& denominator, bool whole) {
    const std::string above = algebra_.define(numerator);
    if (whole) return {above};
    const std::string below = algebra_.define(denominator),
                      common = algebra_.define(written("gcd(", above, ", ", below, ')'));
    return {algebra_.define(above + " / " + common), algebra_.define(below + " / " + common)};
  }

  Fraction value_of(const Instruction& instruction, const Differences& differences) {
    using enum Instruction::Kind;
    const Instruction::Kind kind = instruction.kind;
    if (kind == constant) return {algebra_.define(written(instruction.value))};
    if (kind == coordinate)
      return {algebra_.define(differences.coordinates.at(static_cast<int>(instruction.value)))};
    const auto [a, p] = values_[instruction.a];
    const auto [b, q] = values_[instruction.b];
    const bool whole = p == "1" && q == "1";
    if (kind == negate) return {algebra_.define('-' + a), p};
    if (kind == multiply) return lowest_terms(a + '*' + b, p + '*' + q, whole);
    if (kind == divide) return note_nonzero(b), lowest_terms(a + '*' + q, p + '*' + b, false);
    if (kind == root) return root_of(a, p);
    const std::string common = whole ? "1" : algebra_.define(written("gcd(poly(", p, "), poly(", q, "))"));
    const std::string own = written('(', p, " / ", common, ')'), other = written('(', q, " / ", common, ')');
    return lowest_terms(written(a, '*', other, kind == add ? " + " : " - ", b, '*', own), own + '*' + q,
                        whole);
  }

  /// sqrt(n / d) is sqrt(n d s^2) / (d s), where s is the product of those factors that may make d negative.
  Fraction root_of(const std::string& numerator, const std::string& denominator) {
    const Singular::Factors below = algebra_.factor(denominator);
    std::string sign = written('(', below.sign, ')');
    for (const Singular::Factor& factor : below.irreducible) {
      if (factor.multiplicity % 2 != 0 && !is_never_negative(factor)) sign += '*' + factor.name;
    }
    const std::string radicand = algebra_.define(written(numerator, '*', denominator, "*(", sign, ")^2"));
    unsigned inner = 0;
    for (const Singular::Factor& factor : algebra_.factor(radicand).irreducible)
      inner |= roots_in(factor, true);
    roots_.push_back({radicand, inner});
    return {algebra_.adjoin(radicand), algebra_.define(denominator + '*' + sign)};
  }

  /// A bit for each root in the factor, and on request for those under them.
  unsigned roots_in(const Singular::Factor& factor, bool with_inner) const {
    unsigned found = 0;
    for (std::size_t k = 0; k < roots_.size(); ++k) {
      if (factor.text.find(written('r', k)) != std::string::npos)
        found |= 1U << k | (with_inner ? roots_[k].inner : 0);
    }
    return found;
  }

  /// The root that the factor is, if it is nothing else.
  const Root* bare_root(const Singular::Factor& factor) const {
    return factor.text.size() == 2 && factor.text[0] == 'r' ? &roots_.at(factor.text[1] - '0') : nullptr;
  }

  void note_nonzero(const std::string& divisor) {
    for (const Singular::Factor& factor : algebra_.factor(divisor).irreducible) {
      if (nonzero_.insert(factor.text).second && bare_root(factor)) note_nonzero(bare_root(factor)->radicand);
    }
  }

  /// Whether every term is a positive multiple of even powers and of roots. False proves nothing.
  static bool is_never_negative(const Singular::Factor& factor) {
    return std::ranges::all_of(Singular::parse(factor.text), [](const Procedure::Monomial& term) {
      return !term.negative && std::ranges::all_of(term.powers, [](const auto& power) {
        return power.first < 0 || power.second % 2 == 0;
      });
    });
  }

  static void multiply(Product& product, const Product& factor, bool squared) {
    product.sign *= squared ? factor.sign * factor.sign : factor.sign;
    for (const auto& [step, own] : factor.squared) {
      const auto [place, fresh] = product.squared.try_emplace(step, own || squared);
      if (!fresh) place->second = place->second == (own || squared);
    }
  }

  /// The steps that give the expression's sign; with `squared`, only whether it is zero.
  Signed sign_of(const std::string& expression, bool squared = false) {
    const Singular::Factors factors = algebra_.factor(expression);
    Signed result{{squared ? factors.sign * factors.sign : factors.sign}};
    for (const Singular::Factor& factor : factors.irreducible) {
      const bool even = squared || factor.multiplicity % 2 == 0;
      const bool never_negative = is_never_negative(factor);
      const bool never_zero = nonzero_.contains(factor.text) ||
                              (never_negative && Singular::parse(factor.text).back().powers.empty());
      if (never_zero && (even || never_negative)) continue;
      if (!known_.contains(factor.text)) known_.emplace(factor.text, sign_of_irreducible(factor));
      const Signed& part = known_.at(factor.text);
      multiply(result.product, part.product, even);
      result.degree = std::max(result.degree, part.degree);
      result.least = std::max(result.least, part.least);
    }
    return result;
  }

  Product new_step(Procedure::Step step) {
    procedure_.steps.push_back(std::move(step));
    return {1, {{static_cast<int>(procedure_.steps.size()) - 1, false}}};
  }

  /// Squares away each outermost root in turn, and keeps the lowest degree. Stops once none could be lower.
  Signed sign_of_irreducible(const Singular::Factor& factor) {
    if (const Root* root = bare_root(factor)) return sign_of(root->radicand, true);
    unsigned outer = roots_in(factor, false);
    if (outer == 0) {
      Procedure::Polynomial polynomial = Singular::parse(factor.text);
      const int degree = degree_of(polynomial);
      return {new_step({.polynomial = std::move(polynomial)}), degree, degree};
    }
    for (int k = static_cast<int>(roots_.size()) - 1; k >= 0; --k)
      outer &= (outer >> k & 1) != 0 ? ~roots_[k].inner : ~0U;
    std::optional<Signed> best;
    for (int k = static_cast<int>(roots_.size()) - 1; k >= 0 && (!best || best->degree > best->least); --k) {
      if ((outer >> k & 1) == 0) continue;
      const std::string a = algebra_.define(written("subst(", factor.name, ", r", k, ", 0)"));
      const std::string b = algebra_.define(written("diff(", factor.name, ", r", k, ')'));
      const Signed norm = sign_of(written(a, "^2 - ", b, "^2*", roots_[k].radicand));
      const Signed first = sign_of(a), second = sign_of(b);
      const int degree = std::max({first.degree, second.degree, norm.degree});
      if (!best || degree < best->degree)
        best = {new_step({.parts = {first.product, second.product, norm.product}}), degree, norm.least};
    }
    return *best;
  }

  Singular algebra_;
  Procedure procedure_;
  std::vector<Fraction> values_;  ///< by instruction
  std::vector<Root> roots_;
  std::set<std::string> nonzero_;        ///< the factors of divisors
  std::map<std::string, Signed> known_;  ///< by a factor's text
};

}  // namespace

Procedure reduce(const FormulaFile& file, double seconds) {
  return Reducer(file, Differences(file), seconds).procedure();
}

std::uint64_t check_procedure(const Procedure& procedure, const FormulaFile& file) {
  perturb::detail::Subject subject = subject_of(file);
  subject.laws.clear();
  subject.checks_library = false;
  subject.candidates.push_back(
      {[&](Probe*, const Sites& sites) { return sign_by(procedure, sites.coordinates); }});
  const Report report =
      check_of(subject).run({.cases = 2000, .seconds = 3, .threads = 1, .in_process = true});
  if (report.passed()) return report.cases;
  const Failure& failure = report.failures[0];
  throw Disagreement("the reduction fails its check: " + failure.what +
                     (failure.question.empty() ? "" : " at " + failure.question));
}

}  // namespace perturb::cli
