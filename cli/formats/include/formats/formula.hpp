// Reading a formula. docs/formulas.md has the syntax.
#pragma once

#include <string>
#include <vector>

#include <formats/read.hpp>
#include <formats/straight_line.hpp>
#include <perturb/detail/subject.hpp>

namespace perturb::cli {

inline constexpr std::size_t max_formula_bytes = 1 << 16;
inline constexpr int max_formula_sites = 40, max_formula_coordinates = 128, max_formula_nesting = 100;
inline constexpr int max_formula_operations = 2000;
/// These hold for the numerator and the denominator of every part, over a common denominator. A root has half
/// the degree of its radicand. The bits are those of the sum of the coefficients' magnitudes.
inline constexpr int max_formula_degree = 40, max_formula_coefficient_bits = 1000;

struct FormulaFile {
  std::vector<std::string> names;  ///< of the sites
  std::vector<int> sizes;
  StraightLine program;
  std::vector<perturb::detail::Law> laws;
  std::string text;  ///< all of it, as UTF-8
};

/// For any bytes, returns or throws FileError. Its cause starts with the column, if it has a line.
FormulaFile read_formula(Source source);

/// What the harness needs to verify the file's formula and laws.
perturb::detail::Subject subject_of(const FormulaFile& file);

}  // namespace perturb::cli
