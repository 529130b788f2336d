// Error bounds of a polynomial in doubles, and the scripts with which Gappa checks them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "filter.hpp"

namespace perturb::cli {

/// Gappa's time grows with the square of a script's length, so a long proof has several. The first concludes.
using Scripts = std::vector<std::string>;

/// That the filter's value is within its bound of the exact one: in every rounding mode, with or without
/// fused multiply-adds and subnormals. `coordinates` names those in comments.
Scripts proof_of_filter(const Filter& filter, const std::vector<std::string>& coordinates);

/// That a value has the right sign if it exceeds `factor` times its permanent, under rounding to nearest and
/// with every atom 0 or within the filter's range.
Scripts proof_of_bound(const Filter& filter, const std::vector<std::string>& coordinates, double factor);
/// The least factor for which that proof holds.
double least_provable_bound(const Filter& filter);

/// Runs Gappa, and returns all that it says unless it proves the script without a warning. Throws
/// `InvalidInput` if it is missing.
std::optional<std::string> objection_to(const std::string& script);

}  // namespace perturb::cli
