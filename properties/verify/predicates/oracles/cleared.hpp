// How large a formula becomes when it is put over a common denominator.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

namespace perturb::detail {

/// Follows a straight-line program, whose values are numbered as they are appended. Each is a numerator
/// without division, over a product of powers of earlier numerators. `Size` is any upper bound on a
/// numerator, such as its degree: it has `+`, `*` and `sqrt`, and by default is that of 1.
template <class Size>
class Cleared {
 public:
  const Size& numerator(int value) const { return values_[value].numerator; }
  Size denominator(int value) const { return beyond(values_[value].divisors, {}); }

  /// How many numerators the denominator multiplies.
  int factors(int value) const {
    int count = 0;
    for (const auto& [divisor, power] : values_[value].divisors) count += power;
    return count;
  }

  void negation(int a) { values_.push_back(Fraction(values_[a])); }
  void leaf(Size size) { values_.push_back({size, {}}); }

  /// Appends a sum or a difference, whose denominator is the least common multiple of the operands'.
  void sum(int a, int b) {
    const Fraction &p = values_[a], &q = values_[b];
    Fraction result{
        p.numerator * beyond(q.divisors, p.divisors) + q.numerator * beyond(p.divisors, q.divisors),
        p.divisors};
    for (const auto& [divisor, power] : q.divisors)
      result.divisors[divisor] = std::max(result.divisors[divisor], power);
    values_.push_back(std::move(result));
  }

  void product(int a, int b) {
    Fraction result{numerator(a) * numerator(b), values_[a].divisors};
    for (const auto& [divisor, power] : values_[b].divisors) result.divisors[divisor] += power;
    values_.push_back(std::move(result));
  }

  /// Appends a quotient. Factors that the two denominators share cancel.
  void quotient(int a, int b) {
    Fraction result{numerator(a) * beyond(values_[b].divisors, values_[a].divisors), values_[a].divisors};
    for (const auto& [divisor, power] : values_[b].divisors)
      result.divisors[divisor] = std::max(result.divisors[divisor] - power, 0);
    ++result.divisors[b];
    values_.push_back(std::move(result));
  }

  /// Up to its sign, the root of n / d is sqrt(n d) / d, and that of n / d^2 is sqrt(n) / d.
  void root(int a) {
    Fraction result = values_[a];
    for (auto& [divisor, power] : result.divisors) {
      if (power % 2 != 0) result.numerator = result.numerator * numerator(divisor);
      power = (power + 1) / 2;
    }
    result.numerator = sqrt(result.numerator);
    values_.push_back(std::move(result));
  }

 private:
  using Powers = std::map<int, int>;
  struct Fraction {
    Size numerator;
    Powers divisors;
  };

  /// The product of the factors of `all` that `part` lacks.
  Size beyond(const Powers& all, const Powers& part) const {
    Size size;
    for (const auto& [divisor, power] : all) {
      const auto found = part.find(divisor);
      for (int k = found != part.end() ? found->second : 0; k < power; ++k) size = size * numerator(divisor);
    }
    return size;
  }

  std::vector<Fraction> values_;
};

}  // namespace perturb::detail
