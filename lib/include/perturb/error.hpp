// Everything that perturb throws.
#pragma once

#include <stdexcept>

namespace perturb {

/// The base of all errors. A message about a predicate or a construction names its sites.
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The formula is zero all around the sites, so no perturbation gives it a sign. Passing one site twice, as
/// in orient2d(a, a, b), is the usual cause.
struct IdenticallyZero : Error {
  using Error::Error;
};

/// The numerator of a construction dominates its denominator, or the result is too large for a double.
struct InfiniteLimit : Error {
  using Error::Error;
};

/// NaN, infinity, an integer that no double holds, one id at two positions, a negative radicand, a zero
/// divisor, an index beyond the size of a site, or an option out of range.
struct InvalidInput : Error {
  using Error::Error;
};

/// A Boolean met more crossings than its options allow, an `Exact` outgrew its range, or Voronoi cells were
/// too crowded to be written within their accuracy.
struct LimitExceeded : Error {
  using Error::Error;
};

/// A cross-check failed: two rungs disagree, or a black box has a higher degree than it states.
struct Disagreement : Error {
  using Error::Error;
};

}  // namespace perturb
