#include "emit.hpp"

#include <cmath>
#include <map>

#include <formats/output.hpp>
#include <formats/strings.hpp>

#include "engine/text.hpp"
#include "filter.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::joined;
using perturb::detail::Node;
using perturb::detail::Step;
using Words = std::vector<std::string>;

std::string with_commas(const Words& words) { return joined(words, std::identity()); }

/// Indented, and broken at blanks where it is long. JavaScript would end a statement at a break after `return`.
std::string statement(std::string_view text) {
  std::string result = "  ";
  while (text.size() > 104) {
    std::size_t at = text.rfind(' ', 104);
    if (at != text.npos && text.substr(0, at).ends_with("return")) at = text.rfind(' ', at - 1);
    if (at == text.npos) break;
    result.append(text.substr(0, at)) += "\n      ";
    text.remove_prefix(at + 1);
  }
  return result.append(text) + '\n';
}

/// A conditional return, on two lines if one would be long.
std::string return_if(const std::string& condition, const std::string& result) {
  const std::string head = "if (" + condition + ')', tail = "return " + result + ';';
  return head.size() + tail.size() < 104 ? statement(head + ' ' + tail) : statement(head) + "  " + statement(tail);
}

class Emitter {
 public:
  Emitter(const FormulaFile& file, const EmitOptions& options) : file_(file), options_(options) {
    for (const std::string& site : file.names) sites_.push_back(parameter_name(site));
    coordinates_ = coordinate_names(sites_, file.sizes);
    if (!is_polynomial(file)) return;
    filter_ = filter_of(file);
    // As in the library's `on_small_lattice`: atoms of this many bits keep every node within 53.
    if (filter_->is_on() && filter_->shape.degree > 0)
      grid_bits_ = (53 - filter_->shape.weight_bits) / filter_->shape.degree;
  }

  std::string text() const {
    Words stems{"doubles", "pairs", "integers", "exact"};
    if (!filter_) stems.insert(stems.begin() + 1, "balls");
    if (options_.perturbed) stems.emplace_back("ties");
    const std::string head = comment_of(contract()), runtime = runtime_of(options_.language, stems);
    if (!c_) return head + '\n' + entry() + '\n' + quick_stage() + '\n' + exact_stage() + runtime;
    // The guard depends on the code, so that two predicates of one name are an error and not a silent choice.
    const std::string code = exact_stage() + '\n' + quick_stage() + '\n' + entry();
    std::uint32_t digest = 0;
    for (const char letter : code) digest = (digest ^ static_cast<unsigned char>(letter)) * 16777619;
    const std::string guard = written("PERTURB_EMITTED_", options_.name, '_', digest);
    return written(head, "#ifndef ", guard, "\n#define ", guard, '\n', runtime, "\nPERTURB_BEGIN_PRECISE\n\n", code,
                   "\nPERTURB_END_PRECISE\n\n#endif\n");
  }

 private:
  std::string contract() const {
    std::string text = signature(options_.name, options_.perturbed) + "\n\n";
    for (std::string_view rest = file_.text; !rest.empty();) text.append("    ").append(detail::take_line(rest)) += '\n';
    text += options_.perturbed
                ? "\nReturns -1 or 1: the exact sign of this formula, or where that is 0, its sign after an infinitesimal\n"
                  "pseudorandom move of each site. `ids` has the sites' ids, in their order. Give each point an id of its\n"
                  "own and keep it. All signs are then consistent, and equal to those of perturb::sign.\n"
                : "\nReturns -1, 0 or 1: the exact sign of this formula.\n";
    text += "Each site is an array of its coordinates, which may be any finite doubles.\nReturns " + undefined_ +
            " if a coordinate is not finite";
    if (!filter_) text += ", a divisor is zero or a radicand is negative";
    if (options_.perturbed)
      text += "; and on a tie if one id has two positions, or if repeated ids\nmake the formula zero everywhere";
    text += ".\n\nIt is reentrant.";
    if (c_) {
      text +=
          " It is right in every rounding mode, with subnormals flushed, and with multiply-adds fused.\n"
          "Floating-point traps must be off. Its last stage may call malloc, and aborts if that fails.";
    }
    return text + "\nWritten by `perturb emit` " PERTURB_VERSION ".";
  }

  std::string signature(const std::string& name, bool with_ids, const Words& doubles = {}) const {
    Words parameters(with_ids, c_ ? "const uint64_t *ids" : "ids");
    for (const std::string& site : sites_) parameters.push_back((c_ ? "const double *" : "") + site);
    for (const std::string& number : doubles) parameters.push_back((c_ ? "double " : "") + number);
    return (c_ ? "int " : "function ") + name + '(' + with_commas(parameters) + ')';
  }

  std::string define(const std::string& type, const std::string& definition) const {
    return statement("const " + (c_ ? type + ' ' : "") + definition + ';');
  }
  std::string literal(double value) const {
    return c_ ? perturb::detail::hex_float(value) : perturb::detail::decimal(value);
  }
  std::string size_of(const std::string& value) const { return (c_ ? "fabs(" : "abs(") + value + ')'; }
  std::string sign_is_not(int value) const { return written(c_ ? "sign != " : "sign !== ", value); }

  /// What ends a call that takes the formula and its sites, and for C what must come before.
  std::string all_sites() const { return c_ ? "sites)" : '[' + with_commas(sites_) + "])"; }
  std::string gather_sites() const { return c_ ? statement("const double *const sites[] = {" + with_commas(sites_) + "};") : ""; }

  /// Of the run-time: perturb_pair_add, or pairAdd.
  std::string call(const std::string& type, std::string operation, const Words& arguments) const {
    if (!c_) operation[0] = static_cast<char>(operation[0] - 'a' + 'A');
    return (c_ ? "perturb_" + type + '_' : type) + operation + '(' + with_commas(arguments) + ')';
  }

  /// The formula as written, on a type of the run-time. It ends by defining `value`.
  std::string evaluation(const std::string& type, const Words& x) const {
    using enum Instruction::Kind;
    const std::map<Instruction::Kind, std::string> operations{{add, "add"},       {subtract, "subtract"},
                                                              {multiply, "multiply"}, {divide, "divide"},
                                                              {negate, "negate"}, {root, "sqrt"}};
    const bool exact = type == "exact";
    const StraightLine& program = file_.program;
    std::string lines;
    Words values;
    int parts = 0, roots = 0;
    // In JavaScript each instruction has a place in the store, after the run-time's own and one for constants.
    static_assert(2 + 2 * max_formula_operations + 1 <= 4096);
    const auto apply = [&](const std::string& operation, Words arguments, bool aside = false) {
      if (c_ == exact) arguments.insert(arguments.begin(), c_ ? "arena" : written(aside ? 3 : 3 * values.size() + 6));
      return call(type, operation, arguments);
    };
    for (const auto& [kind, a, b, value] : program) {
      std::string text;
      if (kind == constant) {
        // A double holds 53 bits, so a wider constant is a sum.
        const std::int64_t low = value >> 53 == 0 ? 0 : value % 1024;
        text = apply("of", {written(value - low, c_ ? ".0" : "")});
        if (low != 0) text = apply("add", {text, apply("of", {written(low)}, true)});
      } else if (kind == coordinate) {
        text = exact ? written("x[", value, ']') : apply("of", {x[value]});
      } else if (!exact && kind == subtract && program[a].kind == coordinate && program[b].kind == coordinate) {
        text = apply("difference", {x[program[a].value], x[program[b].value]});
      } else {
        Words arguments{values[a]};
        if (kind != negate && kind != root) arguments.push_back(values[b]);
        if (kind == root && exact) arguments.push_back(written(++roots));
        text = apply(operations.at(kind), arguments);
      }
      const bool is_last = values.size() + 1 == program.size();
      const bool is_part = is_last || (kind != constant && kind != coordinate);
      values.push_back(is_last ? "value" : is_part ? written('t', parts++) : text);
      if (is_part) lines += define("perturb_" + type, values.back() + " = " + text);
    }
    return lines;
  }

  /// Returns the sign if a type of doubles knows it. In C, that takes the default floating-point mode.
  std::string attempt(const std::string& type) const {
    Words x = coordinates_, reads;
    for (std::size_t i = 0; !c_ && i < x.size(); ++i) reads.push_back((x[i] = written('x', i)) + " = " + coordinates_[i]);
    const std::string lines = (grid_bits_ > 0 ? grid_test(x) : "") + evaluation(type, x) +
                              define("int", "sign = " + call(type, "sign", {"value"})) + return_if(sign_is_not(2), "sign");
    if (!c_) return define("", with_commas(reads)) + lines;
    std::string block = "  if (perturb_default_mode()) {\n";
    for (std::string_view rest = lines; !rest.empty();) block.append("  ").append(detail::take_line(rest)) += '\n';
    return block + "  }\n";
  }

  /// The unit in the last place of the shift exceeds 2^-bits of the largest atom. That is at least the floor, so no
  /// power of the unit is below 2^-953. Only a homogeneous polynomial allows a unit other than 1.
  std::string grid_test(const Words& x) const {
    const bool scales = filter_->shape.homogeneous;
    std::string test = "largest < " + literal(scales ? filter_->shape.ceiling : std::ldexp(1.0, grid_bits_));
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (is_in_atom(i)) test += written(c_ ? " && perturb_is_on_grid(" : " && isOnGrid(", x[i], ", shift)");
    }
    return written("  // The filter rounds nothing on a grid where each atom is below 2^", grid_bits_, " steps.\n") +
           define("double", "shift = " + (scales ? "largest * " + literal(std::ldexp(1.0, 53 - grid_bits_)) : literal(0x1p52))) +
           return_if(test, "(rough > 0) - (rough < 0)");
  }

  std::string exact_stage() const {
    const std::string sizes = joined(file_.sizes, [](int size) { return std::to_string(size); });
    const std::string lines = evaluation("exact", {}) + "  return value;\n}\n\n", &name = options_.name;
    if (!c_) return "function exactStage(x) {\n" + lines + "const FORMULA = { value: exactStage, sizes: [" + sizes + "] };\n";
    return written("static perturb_exact perturb_exact_stage_", name, "(perturb_arena *arena, const perturb_exact *x) {\n",
                   "  (void)arena, (void)x;\n", lines, "static const int perturb_sizes_of_", name, "[] = {", sizes, "};\n",
                   "static const perturb_formula ", formula_.substr(1), " = {\n    perturb_exact_stage_", name, ", ",
                   sites_.size(), ", ", coordinates_.size(), ", perturb_sizes_of_", name, "};\n");
  }

  std::string quick_stage() const {
    return written("// For what the filter leaves. What is still not known goes on to the exact stage.\n",
                   c_ ? "PERTURB_COLD_PATH " : "", signature(quick_, false, grid_bits_ > 0 ? Words{"rough", "largest"} : Words()),
                   " {\n", attempt("pair"), gather_sites(),
                   statement(written("return ", c_ ? "perturb_exact_sign(" : "exactSignAt(", formula_, ", ", all_sites(), ';')), "}\n");
  }

  /// The library's first filter. The atoms on one axis share a size, which is at least that of each, so most
  /// steps of the magnitude are equal. In JavaScript a sum is cheaper than the largest.
  std::string polynomial_filter(Words& for_quick_stage) const {
    const std::vector<Node>& nodes = filter_->nodes;
    const Infix infix(nodes, coordinates_, c_ ? ".0" : "");
    std::string lines = "  // `perturb prove` checks this filter's error bound.\n", steps;
    for (const std::string& part : infix.parts) lines += define("double", part);
    std::map<std::string, std::string> sizes, known;
    Words magnitudes;
    const auto larger = [&](const std::string& a, const std::string& b) {
      return c_ ? "perturb_max(" + a + ", " + b + ')' : b + " + " + a;
    };
    for (const Node& node : nodes) {
      std::string text = written(std::abs(node.value), c_ ? ".0" : "");
      if (node.is_atom()) {
        text = written("size", node.value % 4);
        std::string& size = sizes.try_emplace(text, literal(filter_->shape.floor)).first->second;
        size = larger(size_of(infix.names[magnitudes.size()]), size);
      } else if (node.step == Step::negate) {
        text = magnitudes[node.a];
      } else if (node.has_operands()) {
        const auto [a, b] = std::minmax(magnitudes[node.a], magnitudes[node.b]);
        const auto [step, fresh] =
            known.try_emplace(a + (node.step == Step::multiply ? " * " : " + ") + b, written('m', known.size()));
        if (text = step->second; fresh) steps += define("double", text + " = " + step->first);
      }
      magnitudes.push_back(text);
    }
    std::string largest;
    for (const auto& [name, size] : sizes) {
      lines += define("double", name + " = " + size);
      largest = largest.empty() ? name : larger(name, largest);
    }
    const std::string value = infix.names.back();
    if (grid_bits_ > 0) for_quick_stage.insert(for_quick_stage.end(), {value, "largest"});
    return lines + define("double", "largest = " + (largest.empty() ? "0" : largest)) + steps +
           return_if(written("largest < ", literal(filter_->shape.ceiling), " && ", size_of(value), " > ",
                             literal(filter_->factor), " * ", magnitudes.back()),
                     "2 * (" + value + " > 0) - 1");
  }

  bool is_in_atom(std::size_t coordinate) const {
    const auto i = static_cast<int>(coordinate);
    return filter_ && filter_->is_on() &&
           std::ranges::any_of(filter_->nodes, [&](const Node& node) { return node.is_atom() && (node.a == i || node.b == i); });
  }

  /// A polynomial's filter notices any atom that is not finite. The other coordinates are checked here.
  std::string finiteness() const {
    std::string test;
    for (std::size_t i = 0; i < coordinates_.size(); ++i) {
      if (!is_in_atom(i))
        test += written(test.empty() ? "" : " || ", c_ ? "!isfinite(" : "!Number.isFinite(", coordinates_[i], ')');
    }
    return test.empty() ? "" : return_if(test, undefined_);
  }

  std::string entry() const {
    Words arguments = sites_;
    std::string text = (c_ ? "static inline " : "export ") + signature(options_.name, options_.perturbed) + " {\n" + finiteness();
    text += !filter_ ? attempt("ball") : filter_->is_on() ? polynomial_filter(arguments) : "";
    const std::string rest = quick_ + '(' + with_commas(arguments) + ')';
    if (!options_.perturbed) return text + statement("return " + rest + ';') + "}\n";
    return written(text, define("int", "sign = " + rest), return_if(sign_is_not(0), "sign"), gather_sites(),
                   statement(written("return ", c_ ? "perturb_break_tie(" : "breakTie(", formula_, ", ids, ", all_sites(), ';')), "}\n");
  }

  const FormulaFile& file_;
  const EmitOptions& options_;
  const bool c_ = options_.language == Language::c;
  const std::string undefined_ = c_ ? "2" : "NaN";
  const std::string quick_ = c_ ? "perturb_quick_stage_" + options_.name : "quickStage";
  const std::string formula_ = c_ ? "&perturb_formula_" + options_.name : "FORMULA";
  Words sites_, coordinates_;
  std::optional<Filter> filter_;  ///< of a polynomial
  int grid_bits_ = 0;
};

}  // namespace

std::string emit(const FormulaFile& file, const EmitOptions& options) {
  require_function_name(options.language, options.name);
  if (options.perturbed && !is_polynomial(file))
    throw InvalidInput("--perturbed is for a polynomial, without / or sqrt");
  return Emitter(file, options).text();
}

}  // namespace perturb::cli
