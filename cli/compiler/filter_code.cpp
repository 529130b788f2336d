#include "filter_code.hpp"

#include <cmath>
#include <map>
#include <optional>

#include <formats/output.hpp>

namespace perturb::cli {
namespace {

using perturb::detail::Node;
using perturb::detail::Step;

std::string size_name(const Node& atom) { return written("size", atom.value % 4); }

/// As in the library, the atoms on one axis share a size, which is at least that of each. In JavaScript a sum
/// is cheaper than a maximum, and the proof allows any size.
std::string define_sizes(const Filter& filter, const Infix& infix, const Syntax& syntax) {
  const auto at_least_both = [&](const std::string& a, const std::string& b) {
    return syntax.either("perturb_max(" + b + ", " + a + ')', a + " + " + b);
  };
  std::map<std::string, std::string> sizes;
  for (std::size_t i = 0; i < filter.nodes.size(); ++i) {
    if (!filter.nodes[i].is_atom()) continue;
    std::string& size =
        sizes.try_emplace(size_name(filter.nodes[i]), syntax.literal(filter.shape.floor)).first->second;
    size = at_least_both(size, syntax.size_of(infix.names[i]));
  }
  std::string lines, largest;
  for (const auto& [name, size] : sizes) {
    lines += syntax.define("double", name + " = " + size);
    largest = largest.empty() ? name : at_least_both(largest, name);
  }
  return lines + syntax.define("double", "largest = " + largest);
}

/// Adds the steps of the magnitude to `lines`, each once, and returns the error bound. With `collect`, a sum
/// of equal terms only adds their weights, which the factor takes up exactly. To the proof, that is a sum
/// that happens not to round. It fails if unlike terms of unlike weights meet.
std::optional<std::string> bound_of(const Filter& filter, const Syntax& syntax, bool collect,
                                    std::string& lines) {
  struct Multiple {
    std::string of;
    std::int64_t weight = 1;
  };
  std::vector<Multiple> magnitudes;
  std::map<std::string, std::string> known;
  std::string steps;
  const auto step = [&](const std::string& a, const char* operation, const std::string& b) {
    const auto [place, fresh] =
        known.try_emplace(std::min(a, b) + operation + std::max(a, b), written('m', known.size()));
    if (fresh) steps += syntax.define("double", place->second + " = " + place->first);
    return place->second;
  };
  for (const Node& node : filter.nodes) {
    if (!node.has_operands()) {
      magnitudes.push_back(
          {node.is_atom() ? size_name(node) : written(std::abs(node.value), syntax.either(".0", ""))});
      continue;
    }
    const Multiple a = magnitudes[node.a], b = magnitudes[node.b];
    const bool is_sum = node.step == Step::add || node.step == Step::subtract;
    if ((is_sum && a.of != b.of && a.weight != b.weight) || a.weight * b.weight > 1 << 24)
      return std::nullopt;
    magnitudes.push_back(node.step == Step::negate ? a
                         : !is_sum                 ? Multiple{step(a.of, " * ", b.of), a.weight * b.weight}
                         : collect && a.of == b.of ? Multiple{a.of, a.weight + b.weight}
                                                   : Multiple{step(a.of, " + ", b.of), a.weight});
  }
  lines += steps;
  const auto& [of, weight] = magnitudes.back();
  return written(syntax.literal(filter.factor), weight > 1 ? written(" * ", weight) : "", " * ", of);
}

/// A condition under which every term is 0, as for sites that are level along an axis. Empty if there is
/// none, or if it would be long.
std::string vanishing_test(const Filter& filter, const Syntax& syntax) {
  Texts tests;
  for (const auto& [step, a, b, value] : filter.nodes) {
    const auto operand = [&](int i) { return filter.nodes[i].is_atom() ? tests[i] : '(' + tests[i] + ')'; };
    std::string test;
    if (step == Step::coordinate || step == Step::difference) {
      test = syntax.coordinates[a] + syntax.either(" == ", " === ") +
             (step == Step::difference ? syntax.coordinates[b] : "0");
    } else if (step != Step::constant && (tests[a].empty() || tests[b].empty() || tests[a] == tests[b])) {
      test = step == Step::multiply ? std::max(tests[a], tests[b]) : std::min(tests[a], tests[b]);
    } else if (step != Step::constant) {
      test = operand(a) + (step == Step::multiply ? " || " : " && ") + operand(b);
    }
    tests.push_back(std::ranges::count(test, '[') <= 40 ? test : "");
  }
  return tests.back();
}

/// Statements that return true if the sites lie on a grid where each atom is below 2^bits steps. Each node is
/// then below 2^53 times a power of the step. The step is the last place of `shift`, which exceeds 2^-bits of
/// `largest`. That is at least the floor, so no power of the step is below 2^-953. Only a homogeneous
/// polynomial allows a step other than 1.
std::string grid_test(const Filter& filter, const Syntax& syntax, const std::vector<bool>& used) {
  const int bits = (53 - filter.shape.weight_bits) / filter.shape.degree;
  if (bits < 1) return "";
  const bool scales = filter.shape.homogeneous;
  std::string test = scales ? "" : "largest < " + syntax.literal(std::ldexp(1.0, bits));
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i])
      test += written(test.empty() ? "" : " && ", syntax.runtime_name("is on grid("), syntax.coordinates[i],
                      ", shift)");
  }
  const std::string shift =
      scales ? "largest * " + syntax.literal(std::ldexp(1.0, 53 - bits)) : syntax.literal(0x1p52);
  return written("  // The sites may lie on a grid where each atom is below 2^", bits, " steps.\n",
                 syntax.define("double", "shift = " + shift), return_if(test, syntax.either("1", "true")));
}

}  // namespace

FilterCode::FilterCode(const Filter& filter, const Syntax& syntax) : sees(syntax.coordinates.size()) {
  const perturb::detail::Shape& shape = filter.shape;
  if (!filter.is_on() || shape.degree == 0) return;
  for (const Node& node : filter.nodes) {
    if (node.is_atom()) sees[node.a] = sees[node.b] = true;
  }
  const Infix infix(filter.nodes, syntax.coordinates, syntax.either(".0", ""));
  const std::string value = infix.names.back();
  // A local `abs` shortens the bytecode, so that V8 still inlines a formula as long as orient3d.
  statements = "  // `perturb prove` checks this filter's error bound.\n" +
               syntax.either("", "  const { abs } = Math;\n");
  for (const std::string& part : infix.parts) statements += syntax.define("double", part);
  statements += define_sizes(filter, infix, syntax);
  std::optional<std::string> bound = bound_of(filter, syntax, true, statements);
  if (!bound) bound = bound_of(filter, syntax, false, statements);
  statements += return_if(
      written("largest < ", syntax.literal(shape.ceiling), " && ", syntax.size_of(value), " > ", *bound),
      "2 * (" + value + " > 0) - 1");

  const std::string function = syntax.own_name("rounds nothing"), vanishing = vanishing_test(filter, syntax);
  const std::string grid = grid_test(filter, syntax, sees), no = syntax.either("0", "false");
  if (vanishing.empty() && grid.empty()) return;
  const std::string in_range = "largest < " + syntax.literal(shape.ceiling);
  helper = written("// Whether the filter's value is exact.\n",
                   syntax.open(syntax.either("PERTURB_COLD_PATH ", ""), function, "",
                               syntax.either(", double largest", ", largest")),
                   syntax.mention_sites(),
                   return_if("!(" + syntax.either("perturb_default_mode() && ", "") + in_range + ')', no),
                   grid, vanishing.empty() ? "" : "  // Every term may have a factor that is 0.\n",
                   statement("return " + (vanishing.empty() ? no : vanishing) + ';'), "}\n\n");
  // A NaN may escape a maximum, but not a sum.
  is_exact = syntax.either("!isnan(" + value + ") && ", "") + function + '(' + with_commas(syntax.sites) +
             ", largest)";
  sign = '(' + value + " > 0) - (" + value + " < 0)";
}

}  // namespace perturb::cli
