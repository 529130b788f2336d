// A formula as a list of operations, for the oracle and the searches.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <perturb/detail/subject.hpp>

#include "dyadic.hpp"
#include "generators/space.hpp"

namespace perturb::detail {

class Expression {
 public:
  struct Item {
    Operation operation;
    int left, right;     ///< earlier items; a root has its radicand as both
    std::int64_t value;  ///< an integer, or a variable's number
    int degree;  ///< beyond polynomials only a guide, which counts a quotient or a root as its operands

    bool is_partial() const { return operation == Operation::quotient || operation == Operation::root; }
  };

  explicit Expression(const Symbol& symbol);

  /// Operands come first, equal subexpressions are merged, and the last item is the whole.
  const std::vector<Item>& items() const { return items_; }
  int degree() const { return items_.back().degree; }
  bool is_polynomial() const { return polynomial_; }
  /// The divisors and radicands that are not constant.
  const std::vector<Symbol>& edges() const { return edges_; }
  /// The variables that occur.
  const std::vector<int>& used() const { return used_; }
  bool is_variable_difference(const Item& item) const {
    return item.operation == Operation::difference && items_[item.left].operation == Operation::variable &&
           items_[item.right].operation == Operation::variable;
  }

  /// Applies an operation to its operands. A number type without `sqrt` serves only for polynomials.
  template <class Number>
  static Number apply(Operation operation, const Number& a, const Number& b) {
    using std::sqrt;
    if constexpr (requires { sqrt(a / b); }) {
      if (operation == Operation::quotient) return a / b;
      if (operation == Operation::root) return sqrt(a);
    } else if (operation > Operation::product) {
      throw_not_polynomial();
    }
    return operation == Operation::product ? a * b : operation == Operation::sum ? a + b : a - b;
  }

  /// The value of every item.
  template <class Number, class Input>
  std::vector<Number> values(const Input& x) const {
    std::vector<Number> v;
    v.reserve(items_.size());
    for (const auto& [operation, left, right, value, degree] : items_) {
      v.push_back(operation == Operation::variable  ? Number(x[value])
                  : operation == Operation::integer ? Number(value)
                                                    : apply(operation, v[left], v[right]));
    }
    return v;
  }

  template <class Number, class Input>
  Number value(const Input& x) const {
    return std::move(values<Number>(x).back());
  }

  /// The value of every item if nothing cancelled after the differences of variables.
  std::vector<Wide> magnitudes(const Coordinates& x) const;

  /// The value with its exact sign, and at least 64 right bits. Nothing where it is undefined.
  std::optional<Dyadic> precise(std::span<const double> x) const;
  /// The same, rounded, or NaN.
  Wide residual(const Coordinates& x) const;
  bool is_root(const Coordinates& x) const;

 private:
  std::vector<Item> items_;
  std::vector<int> used_;
  std::vector<Symbol> edges_;
  bool polynomial_;
};

/// The whole formula of a subject that has a sign.
Symbol formula_of(const Subject& subject);

}  // namespace perturb::detail
