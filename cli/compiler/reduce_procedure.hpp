// A procedure that finds a formula's sign from the signs of polynomials.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include <formats/formula.hpp>
#include <formats/output.hpp>

namespace perturb::cli {

struct Procedure {
  /// The coordinate `plus`, less the coordinate `minus` unless that is -1.
  struct Variable {
    int plus, minus;
  };
  struct Monomial {
    bool negative = false;
    std::string digits;                       ///< of the coefficient
    std::vector<std::pair<int, int>> powers;  ///< a variable, and its exponent
  };
  using Polynomial = std::vector<Monomial>;

  /// `sign` times the signs of some steps, each of which may be squared.
  struct Product {
    int sign = 1;
    std::map<int, bool> squared = {};  ///< by step
  };
  /// The sign of a polynomial; or, if there is none, that of a + b sqrt(r) from those of a, b and a^2 - b^2
  /// r.
  struct Step {
    Polynomial polynomial = {};
    std::vector<Product> parts = {};  ///< of earlier steps
  };

  std::vector<Variable> variables;
  std::vector<Step> steps;  ///< some of which the result may not need
  Product result;
};

int degree_of(const Procedure::Polynomial& polynomial);

/// Follows the procedure in exact arithmetic. The formula must be defined at x.
int sign_by(const Procedure& procedure, std::span<const double> x);

/// For people, with the polynomials as a formula file would have them. The last line is "degree N".
void write_procedure(Output& out, const Procedure& procedure, const FormulaFile& file);

}  // namespace perturb::cli
