// The source of the perturbation. Coordinate c of site `id` moves by e1*y(1) + e2*y(2) + ..., where y(level)
// is word c % 4 of generator(id, c / 4, level).
#pragma once

#include <array>
#include <cstdint>

namespace perturb {

/// The moves of four coordinates at one level.
using Words = std::array<std::int32_t, 4>;

/// A pure function. It must look random from some level on, or a sign is never found.
using Generator = Words (*)(std::uint64_t id, int block, int level);

/// The perturbation that defines every sign, in every release: Threefry2x64-20 with counter (id, block) and
/// key (level, 0). The words are the low and high halves of output 0, then of output 1.
Words threefry(std::uint64_t id, int block, int level);

/// For tests. Levels 1 and 2 take only the values -1, 0 and 1, so they often fail to decide.
Words crippled(std::uint64_t id, int block, int level);

/// For tests. The first `Levels` levels are zero, so level `Levels + 1` decides what level 1 would.
template <int Levels>
  requires(Levels >= 0)
Words silent(std::uint64_t id, int block, int level) {
  return level <= Levels ? Words{} : threefry(id, block, level);
}

}  // namespace perturb
