// Reading a polynomial. docs/judging.md has the syntax.
#pragma once

#include <string>
#include <vector>

#include <formats/read.hpp>
#include <perturb/detail/subject.hpp>

namespace perturb::cli {

inline constexpr std::size_t max_formula_bytes = 1 << 16;
inline constexpr int max_formula_sites = 16, max_formula_coordinates = 64, max_formula_nesting = 100;
inline constexpr int max_formula_operations = 2000, max_formula_degree = 16;
/// Of the sum of the magnitudes of the coefficients, if it were multiplied out.
inline constexpr int max_formula_coefficient_bits = 1000;

struct FormulaFile {
  std::vector<std::string> names;  ///< of the sites
  std::vector<int> sizes;
  perturb::detail::Symbol polynomial;
};

/// For any bytes, returns or throws FileError. Its cause starts with the column, if it has a line.
FormulaFile read_formula(Source source);

}  // namespace perturb::cli
