// Searches for inputs on which underflow or overflow gives doubles the wrong sign.
#pragma once

#include <vector>

#include "predicates/oracles/expression.hpp"

namespace perturb::detail {

/// From near a root at which a part of f is about to leave the range of doubles, scales coordinate i by
/// s^weights[i] until f in doubles has the wrong sign and is too large for a relative error bound to notice.
/// Chance alone seldom finds that, because two terms that nearly cancel usually underflow or overflow alike.
void straddle_range_limit(const Expression& f, const Space& space, const std::vector<int>& weights,
                          bool overflow, Coordinates& x, Choices& choices);

}  // namespace perturb::detail
