// Rung 4: f(x + e1 y) as a power series in e1, lowest order first.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "interpreter.hpp"

namespace perturb::detail {

/// The coefficients of a program's series, each computed once and only when asked for. `Number` is `Exact` or
/// `Estimate`.
///
/// Atoms that vanish at x make a node's series start at a higher order, and its row of coefficients starts
/// there too. So the first term of a long formula on coinciding sites costs no more than its value.
template <class Number>
class Series {
 public:
  Series(const Program& program, const double* x, const double* y) : nodes_(program.nodes), x_(x), y_(y) {}

  Number coefficient(int order) {
    const int root = static_cast<int>(nodes_.size()) - 1;
    while (terms_ == 0 || starts_[root] + terms_ <= order) extend();
    return at_order(order, root);
  }

 private:
  const Number& term(int k, int node) const { return table_[k * nodes_.size() + node]; }
  const Number& at_order(int order, int node) const {
    return order < starts_[node] ? zero_ : term(order - starts_[node], node);
  }

  static Number atom(const Node& node, const double* values) {
    if constexpr (std::is_same_v<Number, Exact>) {
      return exact_atom(node, values);
    } else {
      return Number(atom_value(node, values));
    }
  }
  static bool is_zero(const Exact& number) { return number.sign() == 0; }
  static bool is_zero(const Estimate& number) { return number.magnitude.value == 0; }

  int start_of(const Node& node) const {
    if (!node.has_operands()) return node.is_atom() && is_zero(atom(node, x_)) ? 1 : 0;
    const int a = starts_[node.a], b = starts_[node.b];
    return node.step == Step::multiply ? a + b : std::min(a, b);
  }

  /// Appends the next term of every node.
  void extend() {
    const int k = terms_++;
    starts_.reserve(nodes_.size());
    if (table_.capacity() < terms_ * nodes_.size()) table_.reserve((2 * k + 2) * nodes_.size());
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      if (k == 0) starts_.push_back(start_of(nodes_[i]));
      table_.push_back(next(nodes_[i], k, starts_[i] + k));
    }
  }

  Number next(const Node& node, int k, int order) const {
    switch (node.step) {
      case Step::coordinate:
      case Step::difference: return order < 2 ? atom(node, order == 0 ? x_ : y_) : Number();
      case Step::constant: return order == 0 ? Number(node.value) : Number();
      case Step::negate: return -term(k, node.a);
      case Step::add: return at_order(order, node.a) + at_order(order, node.b);
      case Step::subtract: return at_order(order, node.a) - at_order(order, node.b);
      case Step::multiply: break;
      case Step::divide:
      case Step::root: throw_not_polynomial();
    }
    // Products beyond either factor's degree are exactly zero, and are not added, so they round nothing.
    Number sum = term(0, node.a) * term(k, node.b);
    for (int i = 1; i <= k; ++i) {
      const Number &a = term(i, node.a), &b = term(k - i, node.b);
      if (!is_zero(a) && !is_zero(b)) sum = sum + a * b;
    }
    return sum;
  }

  std::span<const Node> nodes_;
  const double *x_, *y_;
  int terms_ = 0;
  const Number zero_ = {};
  Scratch<256 * sizeof(Number)> scratch_;
  std::pmr::vector<int> starts_{&scratch_};
  std::pmr::vector<Number> table_{&scratch_};
};

/// The sign of f(x + e1 y) for an f that is zero at x, or 0 if all of it vanishes. Coefficients are filtered
/// first and exact only where needed. Needs standard arithmetic.
int filtered_series_sign(const Program& program, const double* x, const double* y);

/// The sign of f(x + e1 y) from exact coefficients alone.
int exact_series_sign(const Program& program, const double* x, const double* y);

}  // namespace perturb::detail
