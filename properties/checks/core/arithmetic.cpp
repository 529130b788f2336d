// Intervals, error bounds, fixed-width integers and `Exact`, against GMP.
#include <cfenv>

#include <perturb/detail/program.hpp>

#include "checks/ours.hpp"
#include "predicates/oracles/oracle.hpp"
#include "recipe.hpp"

namespace perturb::checks {
namespace {

using namespace detail;

Dyadic magnitude(const Dyadic& a) { return a.sign() < 0 ? -a : a; }
bool at_most(const Dyadic& a, const Dyadic& b) { return (b - a).sign() >= 0; }
bool same(const Dyadic& a, const Dyadic& b) { return (a - b).sign() == 0; }

/// Converts through the decimal digits, so that `Exact` need not expose its limbs to tests.
Dyadic value_of(const Exact& a) {
  const std::string text = to_string(a);
  const std::size_t star = text.find('*');
  return {mpz_class(text.substr(0, star)), star == std::string::npos ? 0 : std::stol(text.substr(star + 3))};
}

mpz_class unsigned_value(std::span<const std::uint64_t> limbs) {
  mpz_class result;
  mpz_import(result.get_mpz_t(), limbs.size(), -1, sizeof(limbs[0]), 0, 0, limbs.data());
  return result;
}

/// Draws operands, notes them, and checks what becomes of them.
class ArithmeticCase {
 public:
  explicit ArithmeticCase(std::span<const std::uint8_t> bytes) : choices_(bytes) {}

  /// The operands are drawn only as they are used, so describing them takes a run of the check.
  std::string text() try {
    Verdict unused;
    return check(unused), text_;
  } catch (const Failure& failure) {
    return failure.source;
  }

  void check(Verdict& /*verdict*/) {
    switch (choices_.below(4)) {
      case 0: return big_numbers();
      case 1: return intervals();
      case 2: return error_bounds();
      default:
        return (this->*choices_.among<void (ArithmeticCase::*)()>(
                           {&ArithmeticCase::limbs<1, 1>, &ArithmeticCase::limbs<2, 1>,
                            &ArithmeticCase::limbs<1, 2>, &ArithmeticCase::limbs<2, 2>,
                            &ArithmeticCase::limbs<2, 3>, &ArithmeticCase::limbs<5, 4>}))();
    }
  }

 private:
  void require(bool holds, const char* law) const {
    if (!holds) throw Failure{.what = std::string("wrong: ") + law, .source = text_};
  }

  /// Runs of zeros and ones make carries travel and roundings tie.
  std::uint64_t limb() {
    const int style = choices_.below(8);
    if (style < 4) return std::array<std::uint64_t, 4>{0, ~0ULL, 1, 1ULL << 63}[style];
    if (style >= 6) return choices_.word();
    const std::uint64_t low = 1ULL << choices_.below(64), high = 1ULL << choices_.below(64);
    return style == 4 ? high + low : high - low;
  }

  double number(int exponent) {
    const int style = choices_.below(8);
    const double digits = style < 3   ? choices_.mantissa()
                          : style < 5 ? choices_.integer(4)
                                      : choices_.among({1.0, -1.0, 1 + 0x1p-52, 2 - 0x1p-52, 0x1p-52 - 2});
    const int drop = choices_.among({0, 0, 0, 1, 26, 53, 54, 80});
    const double value = std::ldexp(digits / 4, exponent - drop);
    text_.append(" ") += hex_float(value);
    return value;
  }

  int any_exponent() {
    const int centre = choices_.among({0, 0, 0, 53, -510, 510, -1020, -1060, 1010});
    return centre + choices_.between(-13, 13);
  }

  std::pair<Exact, Dyadic> big_number() {
    if (choices_.one_in(4)) {
      const double value = number(any_exponent());
      return {Exact(value), Dyadic(value)};
    }
    std::vector<std::uint64_t> limbs(choices_.among({1, 1, 1, 2, 2, 3, 10, 19, 20, 21, 0}));
    for (std::uint64_t& word : limbs) word = limb();
    const bool negative = choices_.one_in(2);
    const int centre = choices_.among({0, 0, 0, -64, -1074, -1138, 960});
    const int exponent = centre + choices_.among({0, -1, -2, 1, 11, -63, 63, 64});
    const Dyadic truth(unsigned_value(limbs) * (negative ? -1 : 1), exponent);
    text_.append(" ").append(truth.mantissa.get_str()).append("*2^") += std::to_string(exponent);
    return {Exact(limbs, negative, exponent), truth};
  }

  void require_rounding(const Exact& value, const oracle::Limit& truth, bool root, const char* law) const {
    for (const Round mode : {Round::nearest, Round::integer}) {
      const Outcome expected = oracle::rounded(truth, root, mode);
      const double said = value.to_double(mode);
      require(expected.has_value() ? said == expected.value : std::isinf(said), law);
    }
  }

  void big_numbers() {
    text_ = "Exact a, b:";
    const auto [a, p] = big_number();
    const auto [b, q] = big_number();
    const Dyadic one(1.0);
    require(same(value_of(a), p) && a.sign() == p.sign() && same(value_of(-a), -p), "a, its sign or -a");
    require(same(value_of(a + b), p + q), "a + b");
    require(same(value_of(a - b), p - q), "a - b");
    require(same(value_of(a * b), p * q), "a * b");
    require((a == b) == same(p, q) && (a + b) - b == a, "==");
    const unsigned divisor = choices_.between(1, 200);
    require((a * divisor).divided_exactly(divisor) == a, "divided_exactly");
    require_rounding(a, {{}, p, one}, false, "a.to_double");
    require_rounding(a + b, {{}, p + q, one}, false, "(a + b).to_double");
    if (b.sign() != 0) {
      require_rounding(quotient(a, b, 55), {{}, p, q}, false, "quotient(a, b)");
      require_rounding(quotient(a * b, b, 55), {{}, p, one}, false, "quotient(a * b, b)");
    }
    require_rounding(root(a.sign() < 0 ? -a : a, 55), {{}, magnitude(p), one}, true, "root(|a|)");
    require_rounding(root(a * a + b * b, 55), {{}, p * p + q * q, one}, true, "root(a * a + b * b)");
  }

  template <int A, int B>
  void limbs() {
    std::array<std::uint64_t, A> a{};
    std::array<std::uint64_t, B> b{};
    for (std::uint64_t& word : a) word = limb();
    for (std::uint64_t& word : b) word = limb();
    const auto value = [](std::span<const std::uint64_t> words) -> mpz_class {
      return unsigned_value(words) - (mpz_class(words.back() >> 63) << 64 * words.size());
    };
    const mpz_class p = value(a), q = value(b);
    text_ = "fixed width " + std::to_string(A) + ", " + std::to_string(B) + ": " + p.get_str() + ' ' +
            q.get_str();
    constexpr int wide = std::max(A, B) + 1;
    std::array<std::uint64_t, wide> sum{};
    std::array<std::uint64_t, A + B> product{};
    add_limbs<wide, A, B, false>(sum.data(), a.data(), b.data());
    require(value(sum) == p + q, "the sum");
    add_limbs<wide, A, B, true>(sum.data(), a.data(), b.data());
    require(value(sum) == p - q, "the difference");
    multiply_limbs<A + B, A, B>(product.data(), a.data(), b.data());
    require(value(product) == p * q, "the product");
  }

  Interval interval(int exponent) {
    const double middle = number(exponent);
    const int closeness = choices_.among({3000, 3000, 52, 20, 1, 0, -3});
    return Interval(middle, std::abs(number(std::min(exponent - closeness, 1023))));
  }

  static std::array<Dyadic, 2> ends(const Interval& a) {
    return {Dyadic(a.middle) - Dyadic(a.radius), Dyadic(a.middle) + Dyadic(a.radius)};
  }

  /// Whether `result` holds value / divisor, or claims nothing.
  static bool holds(const Interval& result, const Dyadic& value, const Dyadic& divisor = Dyadic(1.0)) {
    if (!std::isfinite(result.radius)) return result.sign() == 0;
    return at_most(magnitude(value - Dyadic(result.middle) * divisor),
                   magnitude(Dyadic(result.radius) * divisor));
  }

  /// Every operation is monotone in each operand, so the ends are the worst members.
  void intervals() {
    text_ = "Interval a, b, as middle and radius:";
    const int exponent = any_exponent();
    const Interval a = interval(exponent), b = interval(choices_.one_in(2) ? exponent : any_exponent());
    const auto [low, high] = ends(a);
    require(a.sign() == (low.sign() == high.sign() ? low.sign() : 0), "a.sign()");
    require(!std::isfinite(a.lower()) || at_most(Dyadic(a.lower()), low), "a.lower()");
    require(!std::isfinite(a.upper()) || at_most(high, Dyadic(a.upper())), "a.upper()");
    for (const Dyadic& p : {low, high}) {
      require(holds(-a, -p), "-a");
      for (const Dyadic& q : ends(b)) {
        require(holds(a + b, p + q), "a + b");
        require(holds(a - b, p - q), "a - b");
        require(holds(a * b, p * q), "a * b");
        require(b.sign() != 0 ? holds(a / b, p, q) : std::isinf((a / b).radius), "a / b");
      }
      if (const Interval root = sqrt(a); high.sign() >= 0 && std::isfinite(root.radius)) {
        const auto [least, most] = ends(root);
        require((least.sign() <= 0 || at_most(least * least, p)) && at_most(p, most * most), "sqrt(a)");
      }
    }
    const auto integer = static_cast<std::int64_t>(limb());
    text_.append("; integer ") += std::to_string(integer);
    require(holds(integer, Dyadic(integer)), "Interval(integer)");
  }

  /// Compares the error itself with the bound, which shows a small bound long before a sign goes wrong.
  void error_bounds() {
    const Recipe recipe(choices_, 4, choices_.between(1, 10), 6);
    const int mode = choices_.below(4), exponent = choices_.between(-40, 40);
    text_ = recipe.text() + "rounding mode " + std::to_string(mode) + "; v0..3:";
    std::array<double, 4> x{};
    for (double& c : x) c = number(exponent);
    const auto formula = [&](auto site) {
      std::vector v(site.begin(), site.end());
      recipe.run(v);
      return v.back();
    };
    const std::vector<Node> nodes = record<4>(formula);
    std::vector<Estimate> v;
    v.reserve(nodes.size());
    std::fesetround(std::array{FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}[mode]);
    for (const Node& node : nodes) {
      v.push_back(node.is_atom()                ? Estimate(atom_value(node, x.data()))
                  : node.step == Step::constant ? Estimate(node.value)
                  : node.step == Step::negate   ? -v[node.a]
                  : node.step == Step::add      ? v[node.a] + v[node.b]
                  : node.step == Step::subtract ? v[node.a] - v[node.b]
                                                : v[node.a] * v[node.b]);
    }
    const Shape shape = shapes_of(nodes).back();
    std::fesetround(FE_TONEAREST);
    const double bound = error_bound(shape.roundings, v.back().magnitude.value);
    const Dyadic truth = formula(std::vector<Dyadic>(x.begin(), x.end()));
    const bool in_range = std::ranges::all_of(nodes, [&](const Node& node) {
      return !node.is_atom() || series_in_range(shape, atom_value(node, x.data()));
    });
    require(!in_range || at_most(magnitude(truth - Dyadic(v.back().value)), Dyadic(bound)),
            "the error bound");
  }

  Choices choices_;
  std::string text_;
};

}  // namespace

PERTURB_VERIFY(arithmetic, property_of_bytes<ArithmeticCase>(20000));

}  // namespace perturb::checks
