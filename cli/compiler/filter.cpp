#include "filter.hpp"

#include <perturb/detail/filters.hpp>

#include "predicates/parsed_formula.hpp"

namespace perturb::cli {

using perturb::detail::Node;
using perturb::detail::Step;

Filter::Filter(const perturb::detail::Symbol& polynomial, const std::vector<int>& sizes)
    : nodes(nodes_of(sizes, polynomial)),
      shape(shapes_of(nodes).back()),
      factor(perturb::detail::error_bound(shape.roundings, 1)) {}

bool is_polynomial(const FormulaFile& file) {
  return std::ranges::none_of(file.program, &Instruction::is_partial);
}

Filter filter_of(const FormulaFile& file) { return {subject_of(file).parts[0], file.sizes}; }

std::vector<std::string> coordinate_names(const std::vector<std::string>& sites,
                                          const std::vector<int>& sizes) {
  std::vector<std::string> names;
  for (std::size_t s = 0; s < sites.size(); ++s) {
    for (int axis = 0; axis < sizes[s]; ++axis) names.push_back(sites[s] + '[' + std::to_string(axis) + ']');
  }
  return names;
}

Infix::Infix(const std::vector<Node>& nodes, const std::vector<std::string>& coordinates,
             const std::string& after_constants)
    : names(nodes.size()) {
  enum Rank { negation, sum, product, word };
  std::vector<int> uses(nodes.size());
  for (const Node& node : nodes) {
    if (node.has_operands()) ++uses[node.a], uses[node.b] += node.step != Step::negate;
  }
  std::vector<std::pair<std::string, Rank>> texts;
  const auto operand = [&](int i, Rank least) {
    return texts[i].second >= least ? texts[i].first : '(' + texts[i].first + ')';
  };
  for (const Node& node : nodes) {
    const auto [step, a, b, value] = node;
    std::pair<std::string, Rank> text{"", sum};
    if (step == Step::coordinate) text.first = coordinates[a];
    if (step == Step::difference) text.first = coordinates[a] + " - " + coordinates[b];
    if (step == Step::constant) text = {std::to_string(value) + after_constants, value < 0 ? negation : word};
    if (step == Step::negate) text = {'-' + operand(a, word), negation};
    if (step == Step::multiply) text = {operand(a, product) + " * " + operand(b, word), product};
    if (step == Step::add || step == Step::subtract)
      text.first = operand(a, sum) + (step == Step::add ? " + " : " - ") + operand(b, product);
    const std::size_t i = texts.size();
    if (node.is_atom() || (node.has_operands() && uses[i] > 1) || uses[i] == 0 || text.first.size() > 40) {
      names[i] = 't' + std::to_string(parts.size());
      parts.push_back(names[i] + " = " + std::exchange(text, {names[i], word}).first);
    }
    texts.push_back(std::move(text));
  }
}

}  // namespace perturb::cli
