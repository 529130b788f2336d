#include "formula_builder.hpp"

#include <numeric>

namespace perturb::cli::detail {

void FormulaBuilder::limit(const char* at, double amount, int most, const std::string& what) const {
  if (amount > most) text_.fail(at, "this passes the limit of " + std::to_string(most) + ' ' + what);
}

int FormulaBuilder::apply(const char* at, Kind kind, int a, int b) {
  limit(at, ++operations_, max_formula_operations, "operations");
  const int result = append(at, {kind, a, b});
  limit(at, roots_, perturb::detail::max_roots, "different square roots");
  limit(at, sizes_.factors(result), max_formula_operations, "factors in a denominator");
  for (const Size size : {sizes_.numerator(result), sizes_.denominator(result)}) {
    limit(at, size.degree, max_formula_degree, "on the degree");
    limit(at, size.bits, max_formula_coefficient_bits, "bits in a coefficient");
  }
  return result;
}

int FormulaBuilder::append(const char* at, const Instruction& instruction) {
  const auto [place, fresh] = known_.try_emplace(instruction, static_cast<int>(program_.size()));
  if (fresh) {
    measure(at, instruction);
    program_.push_back(instruction);
  }
  return place->second;
}

void FormulaBuilder::measure(const char* at, const Instruction& instruction) try {
  const auto [kind, a, b, value] = instruction;
  if (kind == Kind::constant) {
    sizes_.leaf({0, std::log2(std::max(static_cast<double>(value), 1.0))});
    terms_.emplace_back(value);
  } else if (kind == Kind::multiply) {
    sizes_.product(a, b);
    terms_.push_back(terms_[a] * terms_[b]);
  } else if (kind == Kind::add || kind == Kind::subtract) {
    sizes_.sum(a, b);
    terms_.push_back(kind == Kind::add ? terms_[a] + terms_[b] : terms_[a] - terms_[b]);
  } else if (kind == Kind::negate) {
    sizes_.negation(a);
    terms_.push_back(-terms_[a]);
  } else {
    if (kind == Kind::coordinate) sizes_.leaf({1, 0});
    if (kind == Kind::divide) sizes_.quotient(a, b);
    if (kind == Kind::root) sizes_.root(a), ++roots_;
    terms_.push_back(tape_.coordinate(0));
  }
} catch (const InvalidInput& error) {
  text_.fail(at, error.what());
}

int FormulaBuilder::dot(const char* at, const Vector& u, const Vector& v) {
  int sum = apply(at, Kind::multiply, u[0], v[0]);
  for (std::size_t i = 1; i < u.size(); ++i)
    sum = apply(at, Kind::add, sum, apply(at, Kind::multiply, u[i], v[i]));
  return sum;
}

FormulaBuilder::Vector FormulaBuilder::cross(const char* at, const Vector& u, const Vector& v) {
  const auto minor = [&](int i, int j) {
    return det(at, std::array<Vector, 2>{{{u[i], u[j]}, {v[i], v[j]}}});
  };
  return u.size() == 2 ? Vector{minor(0, 1)} : Vector{minor(1, 2), minor(2, 0), minor(0, 1)};
}

// Laplace's expansion along the first row, with each minor computed once.
int FormulaBuilder::det(const char* at, std::span<const Vector> rows) {
  std::map<Vector, int> minors;
  const auto minor = [&](const auto& self, const Vector& columns) -> int {
    const Vector& row = rows[rows.size() - columns.size()];
    if (columns.size() == 1) return row[columns[0]];
    if (const auto found = minors.find(columns); found != minors.end()) return found->second;
    int sum = 0;
    for (int i = 0; i < std::ssize(columns); ++i) {
      Vector others = columns;
      others.erase(others.begin() + i);
      const int term = apply(at, Kind::multiply, row[columns[i]], self(self, others));
      sum = i == 0 ? term : apply(at, i % 2 == 0 ? Kind::add : Kind::subtract, sum, term);
    }
    return minors[columns] = sum;
  };
  Vector all(rows.size());
  std::iota(all.begin(), all.end(), 0);
  return minor(minor, all);
}

std::vector<bool> FormulaBuilder::needed_by(int result) const {
  std::vector<bool> needed(program_.size());
  needed[result] = true;
  for (int i = result; i >= 0; --i) {
    if (needed[i] && program_[i].has_operands()) needed[program_[i].a] = needed[program_[i].b] = true;
  }
  return needed;
}

StraightLine FormulaBuilder::finish(int result) {
  std::vector<bool> needed = needed_by(result);
  const char* end = text_.all().data() + text_.all().size();
  for (int i = static_cast<int>(program_.size()) - 1; i >= 0; --i) {
    if (needed[i] || !program_[i].is_partial()) continue;
    result = apply(end, Kind::add, result, apply(end, Kind::multiply, constant(0), i));
    needed = needed_by(result);
  }
  StraightLine program;
  std::vector<int> moved_to(program_.size());
  for (int i = 0; i <= result; ++i) {
    if (!needed[i]) continue;
    moved_to[i] = static_cast<int>(program.size());
    Instruction& copy = program.emplace_back(program_[i]);
    if (copy.has_operands()) copy = {copy.kind, moved_to[copy.a], moved_to[copy.b]};
  }
  return program;
}

}  // namespace perturb::cli::detail
