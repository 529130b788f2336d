// Roots along a line, for a formula that is no polynomial there.
#pragma once

#include "near_roots.hpp"

namespace perturb::detail {

/// As `roots_along`. It samples the line at many scales and narrows each change of sign, so it may miss some.
LineRoots sampled_roots(const Expression& f, const Coordinates& x, const Coordinates& direction);

}  // namespace perturb::detail
