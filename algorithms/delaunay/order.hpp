// The order of insertion. It affects only speed, so nothing here needs to be exact except equality.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <perturb/shapes.hpp>

#include "common/small_vector.hpp"
#include "common/threads.hpp"

namespace perturb::detail {

/// A biased randomised insertion order (Amenta, Choi and Rote): pseudorandom rounds that grow eightfold, each
/// along a Hilbert curve.
struct InsertionOrder {
  /// Unless `keep_duplicates`, lists only first occurrences and points the `vertex_of` of the others at them.
  InsertionOrder(std::span<const Point> points, bool keep_duplicates, std::vector<std::uint32_t>& vertex_of,
                 const Threads& threads, std::size_t zone_count);

  static constexpr int rounds = 11;

  SmallVector<std::uint32_t, 128> ids;
  /// The curve is cut into *zones* of equally many points. This is by place in `ids`, or empty for one zone.
  SmallVector<std::uint8_t, 1> zones;
  std::array<std::uint32_t, rounds> round_ends = {};
};

}  // namespace perturb::detail
