#pragma once

#include <limits>

namespace perturb::detail {

/// Zero, and the doubles, floats or integers whose magnitude is in [least, greatest].
struct Domain {
  double least = std::numeric_limits<double>::denorm_min();
  double greatest = std::numeric_limits<double>::max();
  bool integers = false;
  bool floats = false;
};

}  // namespace perturb::detail
