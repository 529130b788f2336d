// Searches for an input on which a polynomial in doubles has the wrong sign, and is large beside its
// permanent.
#pragma once

#include <optional>
#include <vector>

#include "filter.hpp"

namespace perturb::cli {

struct WrongSign {
  std::vector<double> coordinates;  ///< every atom is 0 or within the filter's range
  double value = 0, permanent = 0;  ///< in doubles
  int exact_sign = 0;

  bool refutes(double factor) const;
};

/// The first input found that refutes the factor, or else the one that comes nearest. The search is seeded,
/// and its length depends on the polynomial alone.
std::optional<WrongSign> worst_wrong_sign(const FormulaFile& polynomial, double factor);

}  // namespace perturb::cli
