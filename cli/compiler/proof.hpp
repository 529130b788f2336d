// Error bounds of a polynomial in doubles, and the scripts with which Gappa checks them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "filter.hpp"

namespace perturb::cli {

/// A long proof is split, since Gappa's time is quadratic in a script's length. The first has the conclusion.
using Scripts = std::vector<std::string>;

/// Proves that the filter's value is within its bound of the exact one: in every rounding mode, with or
/// without fused multiply-adds and subnormals. `coordinates` gives their names, for the scripts' comments.
Scripts proof_of_filter(const Filter& filter, const std::vector<std::string>& coordinates);

/// Proves that a value has the right sign if it exceeds `factor` times its permanent, under rounding to
/// nearest and with every atom 0 or within the filter's range.
Scripts proof_of_bound(const Filter& filter, const std::vector<std::string>& coordinates, double factor);
/// The least factor for which that proof holds.
double least_provable_bound(const Filter& filter);

/// Runs Gappa, and returns all that it says unless it proves the script without a warning. Throws
/// `InvalidInput` if it is missing.
std::optional<std::string> objection_to(const std::string& script);

}  // namespace perturb::cli
