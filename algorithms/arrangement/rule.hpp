#pragma once

#include <algorithm>
#include <cstdlib>

#include <perturb/boolean.hpp>

#include "arrangement/geometry.hpp"

namespace perturb::detail {

/// Which winding numbers lie inside the result.
struct Rule {
  Op op = Op::unite;
  Fill fill = Fill::positive;
  int at_least = 1;

  bool covers(int winding) const {
    if (fill == Fill::evenodd) return (winding & 1) != 0;
    return (fill == Fill::nonzero    ? std::abs(winding)
            : fill == Fill::positive ? winding
                                     : -winding) >= at_least;
  }

  /// Whether an operand winds so deep that a few contours more or less would not matter.
  bool buries(Winding winding) const {
    return fill != Fill::evenodd && std::max(std::abs(winding.a), std::abs(winding.b)) - 4 > at_least;
  }

  bool inside(Winding winding) const {
    const bool a = covers(winding.a), b = covers(winding.b);
    return op == Op::unite ? a | b : op == Op::intersect ? a & b : op == Op::subtract ? a & !b : a ^ b;
  }
};

/// Throws `InvalidInput` for options that contradict each other.
void validate(const BooleanOptions& options);

[[noreturn]] void throw_too_many_crossings(std::uint64_t limit);

/// Throws `LimitExceeded` if indices could overflow.
void require_countable(std::size_t nodes);

}  // namespace perturb::detail
