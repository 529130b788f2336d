// What the Booleans on polygons and on arcs have in common.
#pragma once

#include <cstdint>
#include <functional>

#include <perturb/error.hpp>
#include <perturb/fault.hpp>
#include <perturb/probe.hpp>
#include <perturb/ranges.hpp>
#include <perturb/shapes.hpp>

namespace perturb {

/// What the result covers: a or b; a and b; a but not b; just one of them.
enum class Op { unite, intersect, subtract, exclusive_or };

/// Which points an operand covers, from the number of times w that its contours wind counterclockwise
/// around them. k is `BooleanOptions::at_least`.
enum class Fill {
  evenodd,   ///< w is odd
  nonzero,   ///< |w| >= k
  positive,  ///< w >= k
  negative,  ///< w <= -k
};

/// For `boolean`, `overlay` and their checkers.
struct BooleanOptions {
  Fill fill = Fill::nonzero;  ///< for each operand
  /// Return the answer for the infinitesimally moved input, with its slivers and repeated vertices.
  bool perturbed = false;
  /// An operand covers only what it covers this many times. Must be 1 with `Fill::evenodd`.
  int at_least = 1;
  /// If positive, round the result to multiples of this. Only for the clean answer on polygons.
  double grid = 0;
  /// `LimitExceeded` is thrown as soon as more crossings than this have been computed, or a sample shows that
  /// they would be. Under the fills that count, most crossings deep inside many contours are skipped.
  std::uint64_t max_crossings = 20'000'000;
  Probe* probe = nullptr;  ///< watches and steers every sign
  /// Called now and then with the share of the main sweep that is done. It may throw to cancel.
  std::function<void(double)> progress = {};
  /// If positive, what lies within this distance in the clean answer becomes one, or cancels. Then:
  ///  1. No vertex is within `snap` of another, or of an edge that does not end there; and two edges with the
  ///     same ends, between which the result or its complement lies, part by more than `snap`.
  ///  2. Consecutive edges are joined where one edge is within `snap` of both.
  ///  3. The result differs from the true one only within 8 `snap` of the input's edges, or within the usual
  ///     accuracy if that is more.
  /// It is as valid as without, and comes back unchanged if fed back with the same `snap`. A grid is applied
  /// afterwards: it adds its own accuracy, and undoes law 1.
  double snap = 0;
  /// The most threads to use, the caller's among them. The result is the same for any number, bit for bit and
  /// in order. Only the caller's thread calls `progress`, and with a probe it does all the work.
  int threads = 1;
};

}  // namespace perturb
