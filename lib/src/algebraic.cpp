#include "algebraic.hpp"

#include "interpreter.hpp"
#include "sites.hpp"
#include "tower.hpp"

namespace perturb {
static bool is_zero(const Exact& number) { return number.sign() == 0; }
}  // namespace perturb

namespace perturb::detail {
namespace {

/// A polynomial in the infinitesimals, of which only the leading terms are kept. Squaring six roots away
/// multiplies the degree by 64, and yet two terms nearly always decide.
class Germ {
 public:
  static constexpr int max_levels = 8;
  /// Thrown by `sign` when the kept terms cancel. Deciding then takes more terms, or else one more level.
  struct Undecided {
    bool needs_terms;
  };

  Germ() = default;
  explicit Germ(const Exact& constant) : witness_(constant) { add({}, constant), tidy(); }
  /// x + e1 y[0] + e2 y[1] + ..., in an expression that keeps `length` terms.
  Germ(double x, std::span<const double> y, Exact witness, std::size_t length)
      : witness_(std::move(witness)), length_(length) {
    add({}, Exact(x));
    for (std::size_t k = 0; k < y.size(); ++k) {
      Powers powers = {};
      powers[max_levels - 1 - k] = 1;
      add(powers, Exact(y[k]));
    }
    tidy();
  }

  friend bool is_zero(const Germ& a) { return a.terms_.empty() && a.witness_.sign() == 0; }
  int sign() const {
    return terms_.empty() ? throw Undecided{rest_ != nothing} : terms_.begin()->second.sign();
  }

  friend Germ operator-(Germ a) {
    for (auto& [powers, coefficient] : a.terms_) coefficient = -std::move(coefficient);
    a.witness_ = -a.witness_;
    return a;
  }
  friend Germ operator-(const Germ& a, const Germ& b) { return a + -b; }
  friend Germ operator+(const Germ& a, const Germ& b) {
    Germ sum(a.witness_ + b.witness_, std::min(a.rest_, b.rest_), std::max(a.length_, b.length_));
    for (const auto& [powers, coefficient] : a.terms_) sum.add(powers, coefficient);
    for (const auto& [powers, coefficient] : b.terms_) sum.add(powers, coefficient);
    return sum.tidy(), sum;
  }
  friend Germ operator*(const Germ& a, const Germ& b) {
    Germ product(a.witness_ * b.witness_, std::min(times(a.lead(), b.rest_), times(b.lead(), a.rest_)),
                 std::max(a.length_, b.length_));
    for (const auto& [first, p] : a.terms_) {
      for (auto q = b.terms_.begin(); q != b.terms_.end() && times(first, q->first) < product.rest_; ++q)
        product.add(times(first, q->first), p * q->second);
    }
    return product.tidy(), product;
  }

 private:
  /// The last infinitesimal comes first, so that a larger monomial compares less.
  using Powers = std::array<int, max_levels>;
  static constexpr Powers nothing = {1 << 29};

  Germ(Exact witness, const Powers& rest, std::size_t length)
      : rest_(rest), witness_(std::move(witness)), length_(length) {}

  static Powers times(Powers a, const Powers& b) {
    for (int k = 0; k < max_levels; ++k) a[k] += b[k];
    return std::min(a, nothing);
  }
  const Powers& lead() const { return terms_.empty() ? rest_ : terms_.begin()->first; }

  void add(const Powers& powers, const Exact& coefficient) {
    if (powers >= rest_ || coefficient.sign() == 0) return;
    terms_[powers] += coefficient;
    if (terms_.size() > length_) rest_ = terms_.extract(std::prev(terms_.end())).key();
  }
  void tidy() {
    std::erase_if(terms_, [](const auto& term) { return term.second.sign() == 0; });
  }

  std::map<Powers, Exact> terms_;
  Powers rest_ = nothing;  ///< no monomial that was dropped is larger
  /// The value at pseudorandom coordinates of 256 bits, which tells an identity from a tie. By Schwartz and
  /// Zippel, a nonzero polynomial is zero there with probability at most degree / 2^256.
  Exact witness_;
  std::size_t length_ = 1;
};

std::vector<Germ> moved_coordinates(const Sites& sites, Generator generator, int levels, std::size_t length) {
  const std::size_t count = sites.coordinates.size();
  std::vector<double> y(levels * count), own(levels);
  for (int k = 0; k < levels; ++k) perturbation(sites, generator, k + 1, &y[k * count]);
  std::vector<Germ> x;
  for (std::size_t s = 0; s < sites.ids.size(); ++s) {
    for (int c = 0; c < sites.sizes[s]; ++c) {
      Exact::Limb words[4];
      for (int i = 0; i < 4; ++i) words[i] = test_word(sites.ids[s], c, i);
      for (int k = 0; k < levels; ++k) own[k] = y[k * count + x.size()];
      x.emplace_back(sites.coordinates[x.size()], own, Exact(words, false, 0), length);
    }
  }
  for (const double parameter : sites.coordinates.subspan(x.size())) x.emplace_back(Exact(parameter));
  return x;
}

/// The sign of the derivative along y, or 0 if unsure. It needs standard arithmetic.
int slope_sign(const Program& program, const double* x, const double* y) {
  using Number = Dual<Enclosure>;
  const auto atom = [&](const Node& node) {
    const Enclosure first(x[node.a]);
    return Number(node.step == Step::difference ? first - Enclosure(x[node.b]) : first,
                  Enclosure(atom_value(node, y)));
  };
  const auto partial = [](const Node& node, const Number& a, const Number& b) {
    const Enclosure value = node.step == Step::root ? sqrt(a.value) : a.value / b.value;
    return Number(value,
                  node.step == Step::root ? a.slope / (2 * value) : (a.slope - value * b.slope) / b.value);
  };
  return Interpreter(program).evaluate<Number>(Overloaded{atom, partial}).slope.sign();
}

template <class Result>
int sign_if_defined(const Result& result, const Sites& sites) {
  if (result.negative_radicand) throw InvalidInput("a radicand is negative at sites " + to_string(sites));
  if (result.zero_divisor) throw InvalidInput("a divisor is zero at sites " + to_string(sites));
  return result.sign;
}

}  // namespace

Decision algebraic_sign(const Program& program, const Sites& sites, Ties ties, Generator generator) {
  const auto given = Tower<Exact>().decide(
      program.nodes, [&](const Node& atom) { return exact_atom(atom, sites.coordinates.data()); });
  if (ties == Ties::keep || given.negative_radicand || (given.sign != 0 && !given.zero_radicand))
    return {sign_if_defined(given, sites), Rung::exact, 0};

  require_one_position_per_id(sites);
  if (!given.zero_radicand && !given.zero_divisor && standard_arithmetic()) {
    if (const int sure = slope_sign(program, sites.coordinates.data(), FirstLevel(sites, generator).data()))
      return {sure, Rung::series, 1};
  }
  std::size_t length = 2;
  for (int levels = 1; levels <= Germ::max_levels;) {
    const std::vector<Germ> x = moved_coordinates(sites, generator, levels, length);
    try {
      const auto moved =
          Tower<Germ>().decide(program.nodes, [&](const Node& atom) { return atom_value(atom, x.data()); });
      return {sign_if_defined(moved, sites), levels == 1 ? Rung::series : Rung::black_box, levels};
    } catch (const Germ::Undecided& undecided) {
      undecided.needs_terms ? void(length *= 2) : void(++levels);
    }
  }
  throw LimitExceeded("a tie has outlasted 8 levels of perturbation, at sites " + to_string(sites));
}

}  // namespace perturb::detail
