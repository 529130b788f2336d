// From a formula with quotients and roots to irreducible polynomials of low degree.
#pragma once

#include "reduce_procedure.hpp"

namespace perturb::cli {

/// Clears denominators, squares the roots away one by one, and has Singular factor each result. Throws
/// `InvalidInput` after so many seconds, and for a formula that is undefined or zero everywhere.
Procedure reduce(const FormulaFile& file, double seconds);

/// Compares the procedure with the oracle on the harness's hard inputs, and returns their number. Throws
/// `Disagreement` at the first on which they differ.
std::uint64_t check_procedure(const Procedure& procedure, const FormulaFile& file);

}  // namespace perturb::cli
