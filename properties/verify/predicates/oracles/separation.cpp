// The oracle for quotients and roots. It never squares a root away, as the ladder does: it computes with ever
// more bits, until a value is either clear of zero or closer to it than any such nonzero value can be.
#include <bit>

#include "ball.hpp"
#include "cleared.hpp"
#include "oracle.hpp"

namespace perturb::detail::oracle {
namespace {

/// Describes a number that is 2^low times an algebraic integer, and whose conjugates are at most 2^high.
/// These are the bounds of Burnikel, Funke, Mehlhorn, Schirra and Schmitt, with powers of two taken out.
struct Height {
  double low = 0, high = 0;

  static Height of(const Dyadic& x) {
    if (x.sign() == 0) return {INFINITY, -INFINITY};
    return {static_cast<double>(x.exponent), static_cast<double>(x.top())};
  }
  friend Height operator+(Height a, Height b) {
    return {std::min(a.low, b.low), std::max(a.high, b.high) + 1};
  }
  friend Height operator*(Height a, Height b) { return {a.low + b.low, a.high + b.high}; }
  friend Height sqrt(Height a) { return {a.low / 2, a.high / 2}; }
};

/// The heights of a formula's items over their common denominators, given those of the variables.
class Heights {
 public:
  Heights(const Expression& f, const std::vector<Height>& variables) {
    int roots = 0;
    for (const auto& [operation, a, b, value, degree] : f.items()) {
      if (operation == Operation::variable) cleared_.leaf(variables[value]);
      if (operation == Operation::integer) cleared_.leaf(Height::of(Dyadic(value)));
      if (operation == Operation::sum || operation == Operation::difference) cleared_.sum(a, b);
      if (operation == Operation::product) cleared_.product(a, b);
      if (operation == Operation::quotient) cleared_.quotient(a, b);
      if (operation == Operation::root) cleared_.root(a);
      const std::uint64_t own = operation == Operation::root ? std::uint64_t{1} << roots++ : 0;
      roots_.push_back(operation > Operation::integer ? roots_[a] | roots_[b] | own : 0);
    }
  }

  /// With k roots the numerator has at most D = 2^k conjugates. If it is not zero, their product is at least
  /// 2^(D low), so it is at least 2^(high - D (high - low)). This returns D (high - low), and a margin.
  double gap(int item) const {
    const Height& n = cleared_.numerator(item);
    return std::ldexp(std::max(n.high - n.low, 0.0) + 1, std::popcount(roots_[item])) + 2;
  }

  /// An item whose size is below 2^floor is zero.
  double floor(int item) const {
    const double high = cleared_.numerator(item).high;
    return std::isinf(high) ? INFINITY : high - gap(item) - cleared_.denominator(item).high;
  }

 private:
  Cleared<Height> cleared_;
  std::vector<std::uint64_t> roots_;  ///< by item, a bit for each root that it depends on
};

/// The items whose signs matter: the divisors, the radicands and the whole.
std::vector<bool> tested_items(const Expression& f) {
  std::vector<bool> tested(f.items().size());
  for (const Expression::Item& item : f.items()) {
    if (item.is_partial()) tested[item.right] = true;
  }
  tested.back() = true;
  return tested;
}

struct Refined {
  std::vector<Real> values;  ///< fewer than the items if the formula is undefined
  bool tied = false;         ///< a tested item is zero
  bool negative_radicand = false;
};

/// Evaluates f, tripling `bits` until every tested sign is certain. Gives nothing beyond `most` bits.
std::optional<Refined> refine_from(long bits, long most, const Expression& f, const std::vector<Dyadic>& x) {
  const std::vector<bool> tested = tested_items(f);
  std::optional<Heights> heights;
  const auto is_zero = [&](int item, const Ball& ball) {
    if (ball.centre.sign() == 0 && ball.error == Ball::none) return true;
    if (!heights) {
      std::vector<Height> variables;
      for (const Dyadic& c : x) variables.push_back(Height::of(c));
      heights.emplace(f, variables);
    }
    return static_cast<double>(std::max(ball.size(), ball.error) + 1) < heights->floor(item);
  };
  for (; bits <= most; bits *= 3) {
    const std::vector<Real> variables = work_at(bits, x);
    Refined result;
    std::vector<Real>& v = result.values;
    for (const auto& [operation, a, b, value, degree] : f.items()) {
      const int operand = operation > Operation::product ? v[b].ball().centre.sign() : 1;
      result.negative_radicand = operation == Operation::root && operand < 0;
      if (result.negative_radicand || (operation == Operation::quotient && operand == 0)) return result;
      v.push_back(operation == Operation::variable  ? variables[value]
                  : operation == Operation::integer ? Real(value)
                  : operand == 0                    ? Real(0)
                                                    : Expression::apply(operation, v[a], v[b]));
      const int item = static_cast<int>(v.size()) - 1;
      const Ball& ball = v.back().ball();
      const bool last = v.size() == tested.size();
      if (tested[item] && !ball.excludes_zero()) {
        if (!is_zero(item, ball)) break;
        v.back() = 0;
        result.tied = true;
      } else if (last && ball.error > ball.size() - 66) {
        break;
      }
      if (last) return result;
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Dyadic> refine(const Expression& f, std::span<const double> x) {
  if (f.is_polynomial()) return f.values<Dyadic>(x);
  const std::optional<Refined> refined =
      refine_from(192, std::numeric_limits<long>::max() / 4, f, std::vector<Dyadic>(x.begin(), x.end()));
  std::vector<Dyadic> values;
  if (!refined || refined->values.size() < f.items().size()) return values;
  values.reserve(f.items().size());
  for (const Real& value : refined->values)
    values.push_back(value.ball().excludes_zero() ? value.ball().centre : Dyadic());
  return values;
}

// Along x + t y, with |t| <= 1 and y scaled like x, the conjugates of a numerator are the roots of a
// polynomial whose coefficients are polynomials in t. By Cauchy's bounds on their coefficients and on their
// roots, none of these changes sign for 0 < t < 2^-gap. So such a t stands for an infinitesimal, and the next
// level starts from there.
std::optional<Outcome> refined_sign(const Expression& f, const Sites& sites, Generator generator) {
  using enum Outcome::Kind;
  constexpr long affordable = 1 << 19;
  constexpr int last_level = 4;  // Even the weakened generators are pseudorandom from level 3 on.
  std::vector<Dyadic> x(sites.coordinates.begin(), sites.coordinates.end());
  double largest = 0;
  for (const double c : sites.coordinates) largest = std::max(largest, std::abs(c));
  const long top = largest != 0 ? Dyadic(largest).top() : 0;
  const std::vector<bool> tested = tested_items(f);
  for (long level = 0, depth = 0;;) {
    const std::optional<Refined> refined = refine_from(depth + 192, affordable, f, x);
    if (!refined) return std::nullopt;
    const bool defined = refined->values.size() == tested.size();
    const int side = defined ? refined->values.back().ball().centre.sign() : 0;
    if (refined->negative_radicand || !refined->tied || level == last_level)
      return Outcome{!defined ? invalid_input : side == 0 ? identically_zero : value, 1.0 * side, int(level)};
    const std::vector<std::int64_t> y = displacement(sites, generator, static_cast<int>(++level));
    std::vector<Height> moving;
    for (const Dyadic& c : x)
      moving.push_back(
          {std::min(Height::of(c).low, static_cast<double>(top - 32)), static_cast<double>(top + 4)});
    if (std::ranges::count(y, 0) == std::ssize(y)) continue;
    const Heights heights(f, moving);
    for (int item = 0; item < std::ssize(tested); ++item) {
      if (tested[item])
        depth = std::max(depth, std::lround(std::min(heights.gap(item), 2.0 * affordable)) + 1);
    }
    for (std::size_t i = 0; i < y.size(); ++i) x[i] = x[i] + Dyadic(big_integer(y[i]), top - 32 - depth);
  }
}

}  // namespace perturb::detail::oracle
