#include "interpreter.hpp"

#include <algorithm>

namespace perturb::detail {

void throw_wide_constant() {
  throw InvalidInput("a constant in a formula does not fit in 64 bits; apply it as several factors");
}

void throw_irrational_constant() {
  throw InvalidInput(
      "a formula divides two constants or takes the root of one; write sqrt(3) as sqrt(0 * x + 3)");
}

void throw_not_polynomial() {
  throw InvalidInput("constructions and traits need polynomials, which cannot divide or take a root");
}

void throw_index_beyond_site(std::size_t index, int size) {
  throw InvalidInput("a formula reads coordinate [" + std::to_string(static_cast<std::ptrdiff_t>(index)) +
                     "] of a site of size " + std::to_string(size));
}

Recorded::Recorded(std::vector<Node> nodes) : nodes_(std::move(nodes)), shape_(shapes_of(nodes_).back()) {}

Exact general_value(const Program& program, const double* x) {
  return Interpreter(program).evaluate<Exact>([&](const Node& atom) { return exact_atom(atom, x); });
}

std::optional<Exact> fixed_width_value(const Program& program, const double* x) {
  FixedValue value;
  if (program.fixed == nullptr || !program.fixed(x, value)) return std::nullopt;
  const bool negative = value.sign() < 0;
  Exact::Limb magnitude[max_fixed_limbs];
  bool carry = negative;
  for (int i = 0; i < value.size; ++i) {
    magnitude[i] = (negative ? ~value.limbs[i] : value.limbs[i]) + carry;
    carry = carry && magnitude[i] == 0;
  }
  return std::optional<Exact>(std::in_place, std::span(magnitude, value.size), negative, value.exponent);
}

Exact exact_value(const Program& program, const double* x) {
  if (standard_arithmetic()) {
    if (std::optional<Exact> value = fixed_width_value(program, x)) return std::move(*value);
  }
  return general_value(program, x);
}

bool encloses(const Interval& interval, const Exact& value) {
  if (!is_finite(interval.radius)) return true;
  const Exact offset = value - Exact(interval.middle), radius(interval.radius);
  return (radius - offset).sign() >= 0 && (radius + offset).sign() >= 0;
}

BlackBox as_black_box(const Program& program) {
  return {program.shape.degree, [program](std::span<const Exact> x) {
            return Interpreter(program).evaluate<Exact>(
                [&](const Node& atom) { return atom_value(atom, x.data()); });
          }};
}

}  // namespace perturb::detail
