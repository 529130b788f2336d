// The sign of a formula from signs of polynomials alone: denominators are cleared, and roots squared away.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include <perturb/detail/tape.hpp>

namespace perturb::detail {

/// Computes in an ordered ring, to which it adjoins the formula's roots one by one. `Number` has +, -, * and
/// `sign()`, and `is_zero(number)` must be cheap.
template <class Number>
class Tower {
 public:
  struct Result {
    int sign = 0;
    bool negative_radicand = false, zero_divisor = false;  ///< either ends the work
    bool zero_radicand = false;
  };

  template <class Atom>
  Result decide(std::span<const Node> nodes, const Atom& atom) {
    Result result;
    v_.reserve(nodes.size());
    for (const Node& node : nodes) {
      if (!node.has_operands()) {
        v_.push_back({plain(node.is_atom() ? atom(node) : Number(node.value)), {}});
        continue;
      }
      const int operand = node.is_partial() ? sign_of(node.b) : 1;
      if (node.step == Step::root)
        result.negative_radicand = operand < 0, result.zero_radicand |= operand == 0;
      result.zero_divisor = node.step == Step::divide && operand == 0;
      if (result.negative_radicand || result.zero_divisor) return result;
      v_.push_back(operand == 0 ? Fraction{} : apply(node));
    }
    result.sign = sign_of(static_cast<int>(nodes.size()) - 1);
    return result;
  }

 private:
  /// Null for zero; a number; or a + b sqrt(r), where a, b and the positive r have only earlier roots.
  struct Parts;
  using Surd = std::shared_ptr<const Parts>;
  struct Parts {
    Number number;
    int root = -1;
    Surd a = {}, b = {};
  };

  /// The denominator is a product of powers of the numerators of earlier nodes, so that a sum needs only the
  /// least common multiple.
  using Powers = std::map<int, int>;
  struct Fraction {
    Surd numerator;
    Powers divisors;
    int known_sign = 0;  ///< of the numerator, if it has been asked for
  };

  static Surd plain(Number number) {
    return is_zero(number) ? nullptr : std::make_shared<const Parts>(Parts{std::move(number)});
  }
  static Surd joined(int root, Surd a, Surd b) {
    return b ? std::make_shared<const Parts>(Parts{{}, root, std::move(a), std::move(b)}) : a;
  }
  static Surd negated(const Surd& x) {
    return !x ? x : x->root < 0 ? plain(-x->number) : joined(x->root, negated(x->a), negated(x->b));
  }
  static Surd sum(const Surd& x, const Surd& y) {
    if (!x || !y) return x ? x : y;
    if (x->root < y->root) return sum(y, x);
    if (x->root > y->root) return joined(x->root, sum(x->a, y), x->b);
    return x->root < 0 ? plain(x->number + y->number) : joined(x->root, sum(x->a, y->a), sum(x->b, y->b));
  }
  Surd product(const Surd& x, const Surd& y) const {
    if (!x || !y) return nullptr;
    if (x->root < y->root) return product(y, x);
    if (x->root > y->root) return joined(x->root, product(x->a, y), product(x->b, y));
    if (x->root < 0) return plain(x->number * y->number);
    const Surd mixed = product(x->a, y->b);
    return joined(x->root, sum(product(x->a, y->a), product(product(x->b, y->b), radicands_[x->root])),
                  sum(mixed, x == y ? mixed : product(x->b, y->a)));
  }

  /// If the terms of a + b sqrt(r) have opposite signs, the one with the larger square decides. That holds
  /// even if the root depends on earlier ones, as sqrt(8) does on sqrt(2).
  int sign_of(const Surd& x) const {
    if (!x || x->root < 0) return x ? x->number.sign() : 0;
    const int first = sign_of(x->a), second = sign_of(x->b);
    if (first * second >= 0) return first != 0 ? first : second;
    return first *
           sign_of(sum(product(x->a, x->a), negated(product(product(x->b, x->b), radicands_[x->root]))));
  }
  int sign_of(int node) {
    Fraction& x = v_[node];
    if (x.known_sign == 0) x.known_sign = sign_of(x.numerator);
    return x.known_sign * sign_of(x.divisors);
  }
  int sign_of(const Powers& divisors) const {
    int sign = 1;
    for (const auto& [node, power] : divisors) sign *= power % 2 != 0 ? v_[node].known_sign : 1;
    return sign;
  }

  /// The same number over the least common multiple of its denominator and another.
  Fraction widened(Fraction x, const Powers& divisors) const {
    for (const auto& [node, power] : divisors) {
      for (int& own = x.divisors[node]; own < power; ++own)
        x.numerator = product(x.numerator, v_[node].numerator);
    }
    return {x.numerator, x.divisors};
  }

  Fraction apply(const Node& node) {
    const Fraction &a = v_[node.a], &b = v_[node.b];
    Fraction x{a.numerator, a.divisors};
    if (node.step == Step::negate) {
      x.numerator = negated(a.numerator);
    } else if (node.step == Step::multiply) {
      x.numerator = product(a.numerator, b.numerator);
      for (const auto& [divisor, power] : b.divisors) x.divisors[divisor] += power;
    } else if (node.step == Step::divide) {
      x = widened(a, b.divisors);
      for (const auto& [divisor, power] : b.divisors) x.divisors[divisor] -= power;
      ++x.divisors[node.b];
    } else if (node.step == Step::root) {
      // sqrt(n / d^2) is sqrt(n) / |d|.
      Powers even = a.divisors;
      for (auto& [divisor, power] : even) power += power % 2;
      x = widened(a, even);
      for (auto& [divisor, power] : x.divisors) power /= 2;
      radicands_.push_back(x.numerator);
      x.numerator = joined(static_cast<int>(radicands_.size()) - 1, {}, plain(Number(sign_of(x.divisors))));
    } else {
      x = widened(a, b.divisors);
      const Surd other = widened(b, a.divisors).numerator;
      x.numerator = sum(x.numerator, node.step == Step::add ? other : negated(other));
    }
    return x;
  }

  std::vector<Fraction> v_;  ///< by node
  std::vector<Surd> radicands_;
};

}  // namespace perturb::detail
