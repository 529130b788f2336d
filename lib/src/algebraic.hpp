// Rungs 3 to 5 for a formula with quotients or roots.
#pragma once

#include <perturb/sign.hpp>

namespace perturb::detail {

/// Throws `InvalidInput` where the formula is undefined. A perturbed sign of 0 means identically zero.
Decision algebraic_sign(const Program& program, const Sites& sites, Ties ties, Generator generator);

}  // namespace perturb::detail
