#include "emit.hpp"

#include <map>

#include <formats/output.hpp>

#include "engine/text.hpp"
#include "filter_code.hpp"

namespace perturb::cli {
namespace {

constexpr const char* exact_contract = "Returns -1, 0 or 1: the exact sign of this formula.\n";
constexpr const char* perturbed_contract =
    R"(Returns -1 or 1: the exact sign of this formula or, where that is 0, its sign after an infinitesimal
pseudorandom move of each site. `ids` has the sites' ids, in their order. Give each point an id of its own,
and keep it. All signs are then consistent, and equal to those of perturb::sign. A tie is undefined if one
id has two positions, or if repeated ids make the formula zero everywhere.
)";
constexpr const char* c_contract =
    R"( It is right in every rounding mode, with subnormals flushed, and with multiply-adds fused.
Floating-point traps must be off. Its last stage may call malloc, and aborts if that fails.)";

class Emitter : public Syntax {
 public:
  Emitter(const FormulaFile& file, const EmitOptions& options)
      : Syntax(file, options.language, options.name), file_(file), options_(options) {
    if (is_polynomial(file)) filter_.emplace(filter_of(file), *this);
  }

  std::string text() const {
    Texts stems{"doubles", "pairs", "integers", "exact"};
    if (!filter_) stems.insert(stems.begin() + 1, "balls");
    if (options_.perturbed) stems.emplace_back("ties");
    const std::string head = comment_of(contract()), runtime = runtime_of(options_.language, stems);
    const std::string helpers = (filter_ ? filter_->helper : "") + quick_stage();
    if (!is_c) return written(head, entry(), '\n', helpers, '\n', exact_stage(), runtime);
    // The guard depends on the code, so that two predicates of one name are an error and not a silent choice.
    const std::string code = written(exact_stage(), '\n', helpers, '\n', entry());
    std::uint32_t digest = 0;
    for (const char letter : code) digest = (digest ^ static_cast<unsigned char>(letter)) * 16777619;
    const std::string guard = written("PERTURB_EMITTED_", name, '_', digest);
    return written(head, "#ifndef ", guard, "\n#define ", guard, '\n', runtime, "\nPERTURB_BEGIN_PRECISE\n\n",
                   code, "\nPERTURB_END_PRECISE\n\n#endif\n");
  }

 private:
  std::string contract() const {
    const std::string signature = open_entry("");
    return written(signature.substr(0, signature.rfind(" {")), "\n\n", indented(indented(file_.text)), '\n',
                   options_.perturbed ? perturbed_contract : exact_contract,
                   filter_ ? "" : "It is undefined where a divisor is zero or a radicand is negative.\n",
                   "Each site is an array of its coordinates, which may be any finite doubles.\nReturns ",
                   undefined_, filter_ && !options_.perturbed ? "" : " where it is undefined, or",
                   " if a coordinate is not finite.\n\nIt is reentrant.", either(c_contract, ""),
                   "\nWritten by `perturb emit` " PERTURB_VERSION ".");
  }

  std::string open_entry(const std::string& qualifiers) const {
    return open(qualifiers, name, options_.perturbed ? either("const uint64_t* ids, ", "ids, ") : "");
  }
  std::string sign_is_not(int value) const { return written(either("sign != ", "sign !== "), value); }

  /// Code that passes the formula and the sites to a function of the run-time, and returns its result.
  std::string hand_over(const std::string& function, const std::string& between) const {
    return either(statement("const double* const sites[] = {" + with_commas(sites) + "};"), "") +
           statement(written("return ", runtime_name(function), either("(&", "("), own_name("formula"), ", ",
                             between, either("sites", '[' + with_commas(sites) + ']'), ");"));
  }

  /// The formula as written, on a type of the run-time and the coordinates x. It ends by defining `value`.
  std::string evaluation(const std::string& type, const Texts& x) const {
    using enum Instruction::Kind;
    const std::map<Instruction::Kind, std::string> operations{{add, "add"},           {subtract, "subtract"},
                                                              {multiply, "multiply"}, {divide, "divide"},
                                                              {negate, "negate"},     {root, "sqrt"}};
    const bool exact = type == "exact";
    const StraightLine& program = file_.program;
    std::string lines;
    Texts values;
    int parts = 0, roots = 0;
    // JavaScript's store has 3 slots for the run-time, 3 for a temporary, and 3 for each instruction.
    static_assert(2 + 2 * max_formula_operations + 1 <= 4096);
    const auto place = [&] { return 6 + 3 * values.size(); };
    const auto apply = [&](const std::string& operation, Texts arguments, bool aside = false) {
      if (is_c && exact) arguments.insert(arguments.begin(), "arena");
      if (!is_c && !exact) arguments.insert(arguments.begin(), written(aside ? 3 : place()));
      return runtime_name(type + ' ' + operation) + '(' + with_commas(arguments) + ')';
    };
    const auto is_coordinate = [&](int i) { return program[i].kind == coordinate; };
    for (const auto& [kind, a, b, value] : program) {
      std::string text;
      if (kind == constant) {
        const std::int64_t low = value >> 53 == 0 ? 0 : value % 1024;  // The bits beyond a double's 53.
        text = apply("of", {written(value - low, either(".0", ""))});
        if (low != 0) text = apply("add", {text, apply("of", {written(low)}, true)});
      } else if (kind == coordinate) {
        text = exact ? written("x[", value, ']') : apply("of", {x[value]});
      } else if (!exact && kind == subtract && is_coordinate(a) && is_coordinate(b)) {
        const std::string &left = x[program[a].value], &right = x[program[b].value];
        text = apply("difference", {left, right});
        if (!is_c && type == "pair") {
          text = written(place());
          lines += statement(written("store[", place(), "] = ", left, " - ", right, ", store[", place() + 1,
                                     "] = sumError(", left, ", -", right, ", ", left, " - ", right,
                                     "), store[", place() + 2, "] = 0;"));
        }
      } else {
        Texts arguments{values[a]};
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

  /// Code that evaluates the formula in balls or in pairs of doubles, and returns the sign if it is sure.
  std::string attempt(const std::string& type) const {
    Texts x = coordinates, reads;
    for (const Instruction& instruction : file_.program) {
      const auto i = instruction.value;
      if (!is_c && instruction.kind == Instruction::Kind::coordinate)
        reads.push_back((x[i] = written('x', i)) + " = " + coordinates[i]);
    }
    const std::string lines = (reads.empty() ? "" : define("", with_commas(reads))) + evaluation(type, x) +
                              define("int", "sign = " + runtime_name(type + " sign") + "(value)") +
                              return_if(sign_is_not(2), "sign");
    return either("  if (perturb_default_mode()) {\n" + indented(lines) + "  }\n", lines);
  }

  std::string exact_stage() const {
    const std::string sizes = perturb::detail::joined(file_.sizes, [](int size) { return written(size); });
    const std::string stage = own_name("exact stage"),
                      body = evaluation("exact", {}) + "  return value;\n}\n\n";
    if (!is_c)
      return written("function ", stage, "(x) {\n", body, "const formula = { value: ", stage, ", sizes: [",
                     sizes, "] };\n");
    return written("static perturb_exact ", stage,
                   "(perturb_arena* arena, const perturb_exact* x) {\n  (void)arena, (void)x;\n", body,
                   "static const int ", own_name("sizes"), "[] = {", sizes,
                   "};\nstatic const perturb_formula ", own_name("formula"), " = {\n    ", stage, ", ",
                   sites.size(), ", ", coordinates.size(), ", ", own_name("sizes"), "};\n");
  }

  std::string quick_stage() const {
    return written("// For what the filter leaves. What is still not known goes on to the exact stage.\n",
                   open(either("PERTURB_COLD_PATH ", ""), own_name("quick stage")), attempt("pair"),
                   hand_over("exact sign of", ""), "}\n");
  }

  /// Refuses the coordinates that are not finite, as far as the stages would not notice them.
  std::string finiteness() const {
    std::string test;
    for (std::size_t i = 0; i < coordinates.size(); ++i) {
      if (!filter_ || !filter_->sees[i])
        test += written(test.empty() ? "" : " || ", either("!isfinite(", "!Number.isFinite("), coordinates[i],
                        ')');
    }
    return test.empty() ? "" : return_if(test, undefined_);
  }

  std::string entry() const {
    const std::string start = written(open_entry(either("static inline ", "export ")), finiteness(),
                                      filter_ ? filter_->statements : attempt("ball"));
    std::string rest = own_name("quick stage") + '(' + with_commas(sites) + ')';
    if (filter_ && !filter_->is_exact.empty())
      rest = filter_->is_exact + "\n      ? " + filter_->sign + "\n      : " + rest;
    if (!options_.perturbed) return start + "  return " + rest + ";\n}\n";
    return written(start, either("  const int sign = ", "  const sign = "), rest, ";\n",
                   return_if(sign_is_not(0), "sign"), hand_over("break tie", "ids, "), "}\n");
  }

  const FormulaFile& file_;
  const EmitOptions& options_;
  const std::string undefined_ = either("2", "NaN");
  std::optional<FilterCode> filter_;  ///< of a polynomial
};

}  // namespace

std::string emit(const FormulaFile& file, const EmitOptions& options) {
  require_function_name(options.language, options.name);
  if (options.perturbed && !is_polynomial(file))
    throw InvalidInput("--perturbed is for a polynomial, without / or sqrt");
  return Emitter(file, options).text();
}

}  // namespace perturb::cli
