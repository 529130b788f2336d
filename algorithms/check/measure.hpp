// The size of a drawing of arcs, and the accuracy that follows from it.
#pragma once

#include <vector>

#include "check/frame.hpp"

namespace perturb::detail::check {

/// The box around all edges. Throws `InvalidInput` unless they are finite.
Bounds bounds_of(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b);

/// 10^-12 of a size, or 64 units in the last place of the largest coordinate if that is more.
Exact accuracy_for(const Exact& size, const Bounds& bounds);
/// That accuracy, where the size is the longer side of the box.
Exact arc_accuracy_in(const Bounds& bounds);

}  // namespace perturb::detail::check
