// What a `Real` holds.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include <perturb/verify/real.hpp>

#include "dyadic.hpp"

namespace perturb::detail {

/// The reals within 2^error of the centre.
struct Ball {
  /// The error of an exact ball, and the size of zero: so low that sums of a few neither overflow nor matter.
  static constexpr long none = std::numeric_limits<long>::min() / 8;

  Dyadic centre;
  long error = none;

  /// |centre| < 2^size.
  long size() const { return centre.sign() != 0 ? centre.top() : none; }
  /// If true, the error is at most half of |centre|, so every member exceeds 2^(size - 2) in magnitude.
  bool excludes_zero() const { return centre.sign() != 0 && error <= size() - 2; }
};

/// Thrown by a comparison that the precision cannot decide.
struct TooClose {};

/// Sets the precision of this thread's `Real`s, and cuts the numbers to it.
std::vector<Real> work_at(long bits, std::span<const Dyadic> numbers);

}  // namespace perturb::detail
