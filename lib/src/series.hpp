// Rung 4: f(x + e1 y) as a power series in e1, lowest order first.
#pragma once

#include <span>
#include <vector>

#include "interpreter.hpp"

namespace perturb::detail {

/// The coefficients of a program's series, each computed once and only when asked for. `Number` is `Exact` or
/// `Estimate`.
template <class Number>
class Series {
 public:
  Series(const Program& program, const double* x, const double* y) : nodes_(program.nodes), x_(x), y_(y) {}

  Number coefficient(int order) {
    while (orders_ <= order) extend();
    const int root = static_cast<int>(nodes_.size()) - 1;
    return at(order, root);
  }

 private:
  const Number& at(int order, int node) const { return table_[order * nodes_.size() + node]; }

  static Number atom(const Node& node, const double* values) {
    if constexpr (std::is_same_v<Number, Exact>) {
      return exact_atom(node, values);
    } else {
      return Number(atom_value(node, values));
    }
  }

  /// Appends the next coefficient of every node.
  void extend() {
    const int k = orders_++;
    if (table_.capacity() < orders_ * nodes_.size()) table_.reserve((2 * k + 2) * nodes_.size());
    for (const Node& node : nodes_) table_.push_back(next(node, k));
  }

  Number next(const Node& node, int k) const {
    switch (node.step) {
      case Step::coordinate:
      case Step::difference: return k < 2 ? atom(node, k == 0 ? x_ : y_) : Number();
      case Step::constant: return k == 0 ? Number(node.value) : Number();
      case Step::negate: return -at(k, node.a);
      case Step::add: return at(k, node.a) + at(k, node.b);
      case Step::subtract: return at(k, node.a) - at(k, node.b);
      case Step::multiply: break;
      case Step::divide:
      case Step::root: throw_not_polynomial();
    }
    // Products beyond either factor's degree are exactly zero, so adding them rounds nothing.
    Number sum = at(0, node.a) * at(k, node.b);
    for (int i = 1; i <= k; ++i) sum = sum + at(i, node.a) * at(k - i, node.b);
    return sum;
  }

  std::span<const Node> nodes_;
  const double *x_, *y_;
  int orders_ = 0;
  Scratch<256 * sizeof(Number)> scratch_;
  std::pmr::vector<Number> table_{&scratch_};
};

/// The sign of f(x + e1 y) for an f that is zero at x, or 0 if all of it vanishes. Coefficients are filtered
/// first and exact only where needed. Needs standard arithmetic.
int filtered_series_sign(const Program& program, const double* x, const double* y);

/// The sign of f(x + e1 y) from exact coefficients alone.
int exact_series_sign(const Program& program, const double* x, const double* y);

}  // namespace perturb::detail
