// A polynomial's filter as code.
#pragma once

#include "filter.hpp"
#include "syntax.hpp"

namespace perturb::cli {

struct FilterCode {
  /// Empty if the filter is off.
  FilterCode(const Filter& filter, const Syntax& syntax);

  std::string statements;  ///< they return the sign if they are sure of it
  std::vector<bool> sees;  ///< by coordinate: whether they are unsure if it is not finite
  /// If not empty: a condition under which nothing was rounded, the function that it calls, and the sign
  /// then.
  std::string is_exact, helper, sign;
};

}  // namespace perturb::cli
