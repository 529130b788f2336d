#include "expression.hpp"

#include <map>
#include <tuple>

#include "oracle.hpp"

namespace perturb::detail {

struct Symbol::Tree {
  Operation operation;
  std::int64_t value;
  std::optional<Symbol> left = {}, right = {};
  bool polynomial = true;
};

Symbol::Symbol(Operation leaf, std::int64_t value) : tree_(new Tree{leaf, value}) {}

Symbol::Symbol(Operation operation, const Symbol& a, const Symbol& b)
    : tree_(new Tree{operation, 0, a, b,
                     operation <= Operation::product && a.is_polynomial() && b.is_polynomial()}) {}

bool Symbol::is_polynomial() const { return tree_->polynomial; }

Symbol formula_of(const Subject& subject) {
  Symbol sum = subject.parts[0];
  for (std::size_t i = 1; i < subject.parts.size(); i += 2)
    sum += subject.parts[i] * sqrt(subject.parts[i + 1]);
  return sum;
}

std::vector<Symbol> variables(int count) {
  std::vector<Symbol> result;
  result.reserve(count);
  for (int i = 0; i < count; ++i) result.emplace_back(Operation::variable, i);
  return result;
}

Expression::Expression(const Symbol& symbol) : polynomial_(symbol.is_polynomial()) {
  std::map<const Symbol::Tree*, int> visited;
  std::map<std::tuple<Operation, int, int, std::int64_t>, int> known;
  const auto visit = [&](const auto& self, const Symbol::Tree& tree) -> int {
    if (const auto found = visited.find(&tree); found != visited.end()) return found->second;
    Item item{tree.operation, 0, 0, tree.value, tree.operation == Operation::variable};
    if (tree.left) {
      item.left = self(self, tree.left->tree());
      item.right = self(self, tree.right->tree());
      const int a = items_[item.left].degree, b = items_[item.right].degree;
      item.degree = tree.operation == Operation::product ? a + b : std::max(a, b);
    }
    const auto [place, fresh] = known.try_emplace({item.operation, item.left, item.right, item.value},
                                                  static_cast<int>(items_.size()));
    if (fresh) items_.push_back(item);
    if (fresh && item.operation == Operation::variable) used_.push_back(static_cast<int>(item.value));
    if (fresh && item.is_partial() && items_[item.right].degree > 0) edges_.push_back(*tree.right);
    return visited[&tree] = place->second;
  };
  visit(visit, symbol.tree());
}

std::vector<Wide> Expression::magnitudes(const Coordinates& x) const {
  std::vector<Wide> sizes;
  sizes.reserve(items_.size());
  const std::vector<Wide> plain = polynomial_ ? std::vector<Wide>() : values<Wide>(x);
  for (const Item& item : items_) {
    Wide size = 0;
    if (item.operation == Operation::variable) {
      size = x[item.value];
    } else if (item.operation == Operation::integer) {
      size = static_cast<Wide>(item.value);
    } else if (is_variable_difference(item)) {
      size = Wide{x[items_[item.left].value]} - x[items_[item.right].value];
    } else if (item.is_partial()) {
      size = item.operation == Operation::root ? std::sqrt(sizes[item.left])
                                               : sizes[item.left] / plain[item.right];
    } else {
      const Wide a = sizes[item.left], b = sizes[item.right];
      size = item.operation == Operation::product ? a * b : a + b;
    }
    sizes.push_back(std::abs(size));
  }
  return sizes;
}

std::optional<Dyadic> Expression::precise(std::span<const double> x) const {
  std::vector<Dyadic> all = oracle::refine(*this, x);
  return all.empty() ? std::nullopt : std::optional(std::move(all.back()));
}

Wide Expression::residual(const Coordinates& x) const {
  const std::optional<Dyadic> exact = precise(x);
  return exact ? exact->approximate() : std::nanl("");
}

bool Expression::is_root(const Coordinates& x) const {
  if (!std::ranges::all_of(x, [](double c) { return std::isfinite(c); })) return false;
  // The first test only saves time: a root that it turned away would be missed, not misjudged.
  if (std::abs(value<Wide>(x)) > (polynomial_ ? 0x1p-40L : 0x1p-28L) * magnitudes(x).back()) return false;
  const std::optional<Dyadic> exact = precise(x);
  return exact && exact->sign() == 0;
}

}  // namespace perturb::detail
