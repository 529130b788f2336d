#include "reduce_procedure.hpp"

#include <optional>

#include <formats/strings.hpp>

namespace perturb::cli {
namespace {

/// Evaluates a procedure on one input. Each step is taken only if it is needed.
class Walk {
 public:
  Walk(const Procedure& procedure, std::span<const double> x)
      : procedure_(procedure), signs_(procedure.steps.size()) {
    for (const auto [plus, minus] : procedure.variables)
      powers_.push_back({1, Exact(x[plus]) - (minus >= 0 ? Exact(x[minus]) : Exact())});
  }

  int sign_of(const Procedure::Product& product) {
    int sign = product.sign;
    for (const auto& [step, squared] : product.squared) {
      if (sign == 0) break;
      if (!signs_[step]) signs_[step] = sign_of(procedure_.steps[step]);
      sign *= squared ? std::abs(*signs_[step]) : *signs_[step];
    }
    return sign;
  }

 private:
  int sign_of(const Procedure::Step& step) {
    if (step.parts.empty()) return value_of(step.polynomial).sign();
    const int a = sign_of(step.parts[0]), b = sign_of(step.parts[1]);
    if (a == b) return a;
    const int norm = sign_of(step.parts[2]);
    return norm > 0 ? a : norm < 0 ? b : 0;
  }

  Exact value_of(const Procedure::Polynomial& polynomial) {
    Exact sum;
    for (const auto& [negative, digits, powers] : polynomial) {
      Exact term;
      for (const char digit : digits) term = term * 10 + (digit - '0');
      for (const auto& [variable, exponent] : powers) {
        std::vector<Exact>& known = powers_[variable];
        while (std::ssize(known) <= exponent) known.push_back(known.back() * known[1]);
        term *= known[exponent];
      }
      sum = negative ? sum - term : sum + term;
    }
    return sum;
  }

  const Procedure& procedure_;
  std::vector<std::optional<int>> signs_;
  std::vector<std::vector<Exact>> powers_;  ///< of each variable
};

/// Prints the steps that the result needs, and names them in the order of first use.
class Listing {
 public:
  Listing(const Procedure& procedure, const FormulaFile& file)
      : procedure_(procedure),
        variable_names_(procedure.variables.size()),
        step_names_(procedure.steps.size()) {
    for (std::size_t s = 0; s < file.sizes.size(); ++s) {
      for (int axis = 0; axis < file.sizes[s]; ++axis)
        coordinates_.push_back(written(file.names[s], '[', axis, ']'));
    }
    // No site may be mistaken for a variable.
    const auto is_taken = [&](const std::string& name) { return name.starts_with(letters_); };
    while (std::ranges::any_of(file.names, is_taken)) letters_ += '_';
  }

  void write(Output& out) {
    const std::string result = text_of(procedure_.result);
    if (!variables_.empty()) out << "The variables:\n";
    for (const std::string& line : variables_) out << "  " << line << '\n';
    if (!polynomials_.empty()) out << (variables_.empty() ? "" : "\n") << "The irreducible polynomials:\n";
    for (const std::string& line : polynomials_) out << "  " << line << '\n';
    out << "\nWhere the formula is defined, its sign follows from theirs, for which their names stand "
           "here:\n";
    for (const std::string& line : cases_) out << "  " << line << '\n';
    out << "  sign = " << result << '\n';
    if (!cases_.empty())
      out << "\nroot(A, B, N) is the sign of a + b sqrt(r), given those of a, b and a^2 - b^2 r. It is A if "
             "A = B, and\n"
             "N is then not needed. Otherwise it is A if N > 0, B if N < 0, and 0 if N = 0.\n";
    out << "\ndegree " << degree_ << '\n';
  }

 private:
  std::string text_of(const Procedure::Product& product) {
    std::string text;
    for (const auto& [step, squared] : product.squared)
      text += (text.empty() ? "" : " * ") + name_of_step(step) + (squared ? "^2" : "");
    return text.empty() ? std::to_string(product.sign) : product.sign < 0 ? '-' + text : text;
  }

  std::string name_of_step(int index) {
    const auto& [polynomial, parts] = procedure_.steps[index];
    std::string& name = step_names_[index];
    if (!name.empty()) return name;
    if (parts.empty()) {
      degree_ = std::max(degree_, degree_of(polynomial));
      name = written('P', polynomials_.size() + 1);
      polynomials_.push_back(written("# degree ", degree_of(polynomial), ", ",
                                     detail::counted(polynomial.size(), "term"), "\n  ", name, " = ",
                                     text_of(polynomial)));
    } else {
      std::string arguments;
      for (const Procedure::Product& part : parts) detail::add_to_list(arguments, text_of(part));
      name = written('S', cases_.size() + 1);
      cases_.push_back(name + " = root(" + arguments + ')');
    }
    return name;
  }

  std::string name_of_variable(int index) {
    const auto [plus, minus] = procedure_.variables[index];
    std::string& name = variable_names_[index];
    if (minus >= 0 && name.empty()) {
      name = written(letters_, variables_.size() + 1);
      variables_.push_back(name + " = " + coordinates_[plus] + " - " + coordinates_[minus]);
    }
    return minus >= 0 ? name : coordinates_[plus];
  }

  /// Long lines are broken after an operator, where a formula file may continue.
  std::string text_of(const Procedure::Polynomial& polynomial) {
    std::string text;
    std::size_t line_start = 0;
    for (const auto& [negative, digits, powers] : polynomial) {
      std::string term = digits == "1" && !powers.empty() ? "" : digits;
      for (const auto& [variable, exponent] : powers) {
        term += (term.empty() ? "" : "*") + name_of_variable(variable);
        if (exponent > 1) term += '^' + std::to_string(exponent);
      }
      if (!text.empty()) {
        text += negative ? " -" : " +";
        if (text.size() - line_start + term.size() > 90) line_start = (text += "\n      ").size();
      }
      text += (!text.empty() ? " " : negative ? "-" : "") + term;
    }
    return text;
  }

  const Procedure& procedure_;
  std::vector<std::string> coordinates_, variable_names_, step_names_;
  std::vector<std::string> variables_, polynomials_, cases_;  ///< the lines of each section
  std::string letters_ = "x";
  int degree_ = 0;
};

}  // namespace

int degree_of(const Procedure::Polynomial& polynomial) {
  int degree = 0;
  for (const Procedure::Monomial& term : polynomial) {
    int sum = 0;
    for (const auto& [variable, exponent] : term.powers) sum += exponent;
    degree = std::max(degree, sum);
  }
  return degree;
}

int sign_by(const Procedure& procedure, std::span<const double> x) {
  return Walk(procedure, x).sign_of(procedure.result);
}

void write_procedure(Output& out, const Procedure& procedure, const FormulaFile& file) {
  Listing(procedure, file).write(out);
}

}  // namespace perturb::cli
