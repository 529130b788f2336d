#include "ship.hpp"

#include <filesystem>

#include <formats/output.hpp>
#include <formats/strings.hpp>

#include "compiler/emit.hpp"
#include "compiler/proof.hpp"
#include "compiler/refute.hpp"
#include "console.hpp"
#include "engine/text.hpp"
#include "predicates/text.hpp"
#include "subjects.hpp"

namespace perturb::cli {
namespace {

std::string predicate_name_in(const ShipRequest& request) {
  if (!request.formula) return request.predicate;
  return *request.formula == "-" ? "formula" : std::filesystem::path(*request.formula).stem().string();
}

/// A stock predicate is written as a file, with the library's operations in their order.
FormulaFile formula_of(const ShipRequest& request) {
  if (request.predicate.empty() == !request.formula)
    throw InvalidInput("name one PREDICATE, or else give --formula");
  if (request.formula) return read_formula(load(*request.formula));
  const auto [subject, sites] = named_predicate(request.predicate);
  std::string text = "# Positive if " + subject.meaning + ".\nsites";
  for (std::size_t s = 0; s < sites.size(); ++s) text += written(' ', sites[s], ':', subject.sizes[s]);
  const Infix infix(Filter(subject.parts[0], subject.sizes).nodes, coordinate_names(sites, subject.sizes));
  for (const std::string& part : infix.parts)
    text += '\n' + part.substr(&part == &infix.parts.back() ? part.find('=') + 2 : 0);
  return read_formula({request.predicate, text + '\n'});
}

class Prover {
 public:
  explicit Prover(const ShipRequest& request) : request_(request) {}

  Exit run() {
    if (!request_.bound) {
      check(proof_of_filter(filter_, coordinates_));
      return report(Exit::success, "proved: the filter's value is within ", filter_.factor, " (",
                    filter_.factor * 0x1p52,
                    " * 2^-52) times its magnitude of the exact one\n"
                    "  in every rounding mode, with or without fused multiply-adds and subnormals\n"
                    "  for atoms of any size below ",
                    power(filter_.shape.ceiling), "; with a larger one, it does not answer\n");
    }
    const double claimed = *request_.bound, least = least_provable_bound(filter_);
    // Even a refutation takes Gappa, so that no verdict depends on whether it is installed.
    const Scripts scripts = proof_of_bound(filter_, coordinates_, std::max(claimed, least));
    const std::string claim = written("a value above ", claimed, " times its permanent has the right sign\n");
    check(scripts, claimed >= least);
    if (claimed >= least) return report(Exit::success, "proved: ", claim, range());
    const std::optional<WrongSign> worst = (Stage("searching"), worst_wrong_sign(file_, claimed));
    const std::string provable = written("  the least constant that can be proved is ", least, '\n', range());
    if (worst && worst->refutes(claimed)) {
      const std::string question =
          question_of({{}, worst->coordinates}, perturb::detail::Space(file_.sizes, {}));
      save("question.json", question + '\n');
      return report(Exit::check_failed, "refuted: ", claim, "  at ", question, "\n  the value is ",
                    worst->value, ", which is ", std::abs(worst->value) / worst->permanent,
                    " times its permanent, but the exact sign is ", worst->exact_sign, '\n', provable);
    }
    save(scripts);
    return report(Exit::bad_input, "neither proved nor refuted: ", claim,
                  worst ? written("  the worst input found refutes constants below ",
                                  std::abs(worst->value) / worst->permanent, '\n')
                        : "",
                  provable);
  }

 private:
  static Filter provable_filter(const FormulaFile& file) {
    if (!is_polynomial(file)) throw InvalidInput("prove is for a polynomial, without / or sqrt");
    Filter filter = filter_of(file);
    if (filter.shape.degree == 0)
      throw InvalidInput("the polynomial is a constant, so there is no bound to prove");
    if (!filter.is_on())
      throw InvalidInput(
          "the polynomial has no filter, since its sums or coefficients are so many or so large");
    return filter;
  }

  static std::string power(double of_two) { return written("2^", std::ilogb(of_two)); }

  /// Says where the proof holds. Distinct coordinates of at least 2^52 * floor differ by at least floor.
  std::string range() const {
    const double floor = filter_.shape.floor, ceiling = filter_.shape.ceiling;
    std::string text =
        "  when rounding to nearest, with or without fused multiply-adds\n"
        "  for atoms that are 0 or have magnitudes from " +
        power(floor) + " to " + power(ceiling) + '\n';
    if (floor * 0x1p52 < ceiling / 2)
      text += "  and so for coordinates that are 0 or have magnitudes from " + power(floor * 0x1p52) +
              " to " + power(ceiling / 2) + '\n';
    return text;
  }

  void save(const std::string& name, const std::string& text) {
    if (!request_.save) return;
    std::error_code error;
    std::filesystem::create_directories(*request_.save, error);
    if (error) throw FileError(*request_.save, 0, error.message());
    write_file((std::filesystem::path(*request_.save) / name).string(), [&](Output& out) { out << text; });
  }

  void save(const Scripts& scripts) {
    for (std::size_t i = 0; i < scripts.size(); ++i)
      save(predicate_name_in(request_) + (i == 0 ? "" : written('.', i + 1)) + ".gappa", scripts[i]);
  }

  void check(const Scripts& scripts, bool keep = true) {
    if (keep) save(scripts);
    Stage stage("proving");
    for (std::size_t i = 0; i < scripts.size(); ++i) {
      if (const std::optional<std::string> objection = objection_to(scripts[i]))
        throw InvalidInput("Gappa does not accept the proof: " + perturb::detail::excerpt(*objection));
      stage.on_share()(static_cast<double>(i + 1) / static_cast<double>(scripts.size()));
    }
  }

  Exit report(Exit status, const auto&... parts) const {
    write_file("-", [&](Output& out) {
      ((out << detail::printable(predicate_name_in(request_)) << ": ") << ... << parts);
    });
    return status;
  }

  const ShipRequest& request_;
  const FormulaFile file_ = formula_of(request_);
  const Filter filter_ = provable_filter(file_);
  const std::vector<std::string> coordinates_ = coordinate_names(file_.names, file_.sizes);
};

}  // namespace

Exit run_prove(const ShipRequest& request) {
  if (request.save == "") throw InvalidInput("--save needs the name of a folder");
  return Prover(request).run();
}

Exit run_emit(const ShipRequest& request) {
  const std::string name = request.name.value_or(function_name_from(predicate_name_in(request)));
  std::error_code unused;
  if (request.formula && std::filesystem::equivalent(*request.formula, request.output, unused))
    throw InvalidInput("the output would replace the formula");
  const FormulaFile file = formula_of(request);
  check_of(subject_of(file));  // It refuses a formula that is undefined everywhere.
  const std::string text = emit(file, {request.language, name, request.perturbed});
  write_file(request.output, [&](Output& out) { out << text; });
  return Exit::success;
}

}  // namespace perturb::cli
