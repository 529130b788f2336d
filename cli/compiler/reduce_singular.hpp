// A conversation with Singular, which runs as a program of its own.
#pragma once

#include <string>
#include <vector>

#include "engine/process.hpp"
#include "reduce_procedure.hpp"

namespace perturb::cli {

/// Computes with polynomials over the rationals in x0, x1, ... and the roots r0, r1, ... They stay in
/// Singular, and are known here by name. Throws `InvalidInput` if it is missing, fails or runs out of time.
class Singular {
 public:
  struct Factor {
    std::string name;
    std::string
        text;  ///< in a normal form: whole coefficients without a common divisor, and the first positive
    int multiplicity;
  };
  struct Factors {
    int sign;  ///< of the constant factor
    std::vector<Factor> irreducible;
  };

  Singular(int variables, int roots, double seconds);

  /// Returns a name for the value, in which each root's square is replaced by its radicand.
  std::string define(const std::string& expression);
  /// Adds a root and returns its name. The radicand may contain only earlier roots.
  std::string adjoin(const std::string& radicand);
  /// Factors the expression, treating the roots as variables.
  Factors factor(const std::string& expression);

  /// Reads a factor's text. Root k becomes the variable -1 - k.
  static Procedure::Polynomial parse(std::string_view text);

 private:
  std::vector<std::string> hear();

  perturb::detail::Process process_;
  double seconds_, end_ = perturb::detail::now() + seconds_;
  int names_ = 0, roots_ = 0;
};

}  // namespace perturb::cli
