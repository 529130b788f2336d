// Writes a formula's exact sign as one file of C or JavaScript that needs nothing else.
#pragma once

#include <string>

#include <formats/formula.hpp>

#include "language.hpp"

namespace perturb::cli {

struct EmitOptions {
  Language language = Language::c;
  std::string name = {};
  bool perturbed = false;
};

/// Throws `InvalidInput` for a name that the language does not allow, and for perturbing what is no
/// polynomial.
std::string emit(const FormulaFile& file, const EmitOptions& options);

}  // namespace perturb::cli
