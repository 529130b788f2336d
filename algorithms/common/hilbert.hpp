// Sorting along a Hilbert curve, which keeps neighbours together.
#pragma once

#include <array>
#include <concepts>
#include <span>
#include <utility>

#include "common/radix_sort.hpp"

namespace perturb::detail {

/// Four levels of the Hilbert curve. The index is (state, 4 bits of x, 4 bits of y), and the entry is (next
/// state, 8 bits of position). A state says whether the axes are swapped (bit 0) and reversed (bit 1).
inline constexpr auto hilbert_steps = [] {
  std::array<std::uint16_t, 1024> table{};
  for (unsigned entry = 0; entry < 1024; ++entry) {
    unsigned state = entry >> 8, position = 0;
    for (int bit = 3; bit >= 0; --bit) {
      unsigned x = (entry >> (4 + bit) ^ state >> 1) & 1, y = (entry >> bit ^ state >> 1) & 1;
      if ((state & 1) != 0) std::swap(x, y);
      position = position << 2 | (3 * x ^ y);
      if (y == 0) state ^= 1 | x << 1;
    }
    table[entry] = static_cast<std::uint16_t>(state << 8 | position);
  }
  return table;
}();

inline std::uint32_t hilbert_key(std::uint32_t x, std::uint32_t y) {
  std::uint32_t key = 0, step = 0;
  for (int shift = 12; shift >= 0; shift -= 4) {
    step = hilbert_steps[(step & 0x300) | (x >> shift & 15) << 4 | (y >> shift & 15)];
    key = key << 8 | (step & 255);
  }
  return key;
}

/// Sorts finite points along a Hilbert curve over the items' own box, then does the same within each crowded
/// cell, so that clusters of any scale are ordered. Each level shrinks the box 65,535-fold, which bounds the
/// depth by 132.
template <std::invocable<std::uint32_t> PointOf, std::invocable<std::span<std::uint64_t>> Coincident>
void hilbert_sort(const PointOf& point_of, std::span<std::uint64_t> items, const Threads& threads,
                  const Coincident& coincident) {
  Box box;
  for (const std::uint64_t item : items) box.add(point_of(index_of(item)));
  if (box.low == box.high) return coincident(items);
  const Quantizer column(box, 0, 65535), row(box, 1, 65535);
  threads.for_ranges(items.size(), 1 << 15, [&](std::size_t first, std::size_t last) {
    for (std::uint64_t& item : items.subspan(first, last - first)) {
      const Point p = point_of(index_of(item));
      item = keyed(hilbert_key(column(p[0]), row(p[1])), index_of(item));
    }
  });
  sort_keyed(items, threads);
  for_each_tie(items,
               [&](std::span<std::uint64_t> cell) { hilbert_sort(point_of, cell, threads, coincident); });
}

}  // namespace perturb::detail
