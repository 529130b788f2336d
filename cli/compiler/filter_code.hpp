// A polynomial's filter as code.
#pragma once

#include "filter.hpp"
#include "syntax.hpp"

namespace perturb::cli {

struct FilterCode {
  /// All members stay empty if the filter is off.
  FilterCode(const Filter& filter, const Syntax& syntax);

  std::string statements;  ///< code that returns the sign if the filter is sure
  std::vector<bool> sees;  ///< by coordinate: whether the filter reads it, and so gives up on NaN
  /// `is_exact` is a condition under which nothing was rounded, `helper` defines the function that it calls,
  /// and `sign` is the answer in that case. All are empty if there is no such test.
  std::string is_exact, helper, sign;
};

}  // namespace perturb::cli
