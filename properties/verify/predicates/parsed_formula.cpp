#include "parsed_formula.hpp"

#include <perturb/sign.hpp>

#include "predicates/oracles/expression.hpp"

namespace perturb::detail {

std::vector<Node> nodes_of(const std::vector<int>& sizes, const Symbol& formula) {
  Tape tape;
  std::vector<Term> coordinates;
  for (const int size : sizes) {
    for (int axis = 0; axis < size; ++axis) coordinates.push_back(tape.coordinate(axis));
  }
  const Expression f(formula);
  std::vector<Term> v;
  for (const auto& [operation, left, right, value, degree] : f.items()) {
    v.push_back(operation == Operation::variable  ? coordinates[value]
                : operation == Operation::integer ? 0 * coordinates[0] + value
                                                  : Expression::apply(operation, v[left], v[right]));
  }
  return tape.program(v.back());
}

Subject subject_of(const std::vector<int>& sizes, const Symbol& formula) {
  const auto code = std::make_shared<const Recorded>(nodes_of(sizes, formula));
  const Shape shape = code->program().shape;
  const auto ask = [&](Ties ties) -> Question {
    return [=](Probe* probe, const Sites& sites) { return descend(code->program(), sites, ties, probe); };
  };
  Subject subject;
  subject.sizes = sizes;
  subject.parts = {formula};
  subject.kind = shape.polynomial ? Subject::Kind::polynomial : Subject::Kind::radical;
  if (shape.polynomial) subject.traits = {{shape.degree, shape.homogeneous, shape.bits(54) + 1}};
  subject.answer = ask(Ties::perturb);
  subject.alternative = ask(Ties::keep);
  subject.audit = [code](Generator generator, const Sites& sites) {
    return audit(code->program(), sites, generator);
  };
  return subject;
}

BlackBox black_box_of(const Symbol& polynomial) {
  const Expression f(polynomial);
  return {f.degree(), [f](std::span<const Exact> x) { return f.value<Exact>(x); }};
}

}  // namespace perturb::detail
