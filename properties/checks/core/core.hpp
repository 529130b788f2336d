// The properties of lib/, as functions of bytes, for RapidCheck and for the fuzzers. Any bytes decode to a
// meaningful input. A finding throws `Disagreement`, whose message has the fault and that input. Saved inputs
// keep their meaning: a test pins the decoders, so add a trial instead of changing one.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace perturb::trials {

struct Tried {
  std::string input;  ///< for people
  int level = 0;      ///< how many infinitesimals its sign needed
};

/// Two random polynomials at mostly degenerate sites, often built to vanish at the first one, two or three
/// levels, under the real generator or a weakened one. Every rung's sign, and the ratio and its root under
/// both roundings, as formulas and as black boxes, must equal the oracle's.
Tried polynomials(std::span<const std::uint8_t> bytes);

/// Intervals, error bounds, fixed-width integers or `Exact`, against GMP.
Tried arithmetic(std::span<const std::uint8_t> bytes);

}  // namespace perturb::trials
