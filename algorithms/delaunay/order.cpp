#include "delaunay/order.hpp"

#include <array>
#include <bit>

#include <perturb/generator.hpp>

#include "common/radix_sort.hpp"

namespace perturb::detail {
namespace {

/// Four levels of the Hilbert curve. The index is (state, 4 bits of x, 4 bits of y), and the entry is (next
/// state, 8 bits of position). A state says whether the axes are swapped (bit 0) and reversed (bit 1).
constexpr auto hilbert_steps = [] {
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

std::uint32_t hilbert_key(std::uint32_t x, std::uint32_t y) {
  std::uint32_t key = 0, step = 0;
  for (int shift = 12; shift >= 0; shift -= 4) {
    step = hilbert_steps[(step & 0x300) | (x >> shift & 15) << 4 | (y >> shift & 15)];
    key = key << 8 | (step & 255);
  }
  return key;
}

/// Sorts along a Hilbert curve over the items' own box, then does the same within each crowded cell, so that
/// clusters of any scale are ordered. Each level shrinks the box 65,535-fold, which bounds the depth by 132.
template <class Coincident>
void hilbert_sort(std::span<const Point> points, std::span<std::uint64_t> items, const Threads& threads,
                  const Coincident& coincident) {
  Box box;
  for (const std::uint64_t item : items) box.add(points[index_of(item)]);
  if (box.low == box.high) return coincident(items);
  const Quantizer column(box, 0, 65535), row(box, 1, 65535);
  threads.for_ranges(items.size(), 1 << 15, [&](std::size_t first, std::size_t last) {
    for (std::uint64_t& item : items.subspan(first, last - first)) {
      const Point& p = points[index_of(item)];
      item = keyed(hilbert_key(column(p[0]), row(p[1])), index_of(item));
    }
  });
  sort_keyed(items, threads);
  for_each_tie(items,
               [&](std::span<std::uint64_t> cell) { hilbert_sort(points, cell, threads, coincident); });
}

/// Coincident points are spread out by the first level of the perturbation.
void sort_by_perturbation(std::span<std::uint64_t> items) {
  for (std::uint64_t& item : items) {
    const Words y = threefry(index_of(item), 0, 1);
    const auto cell = [](std::int32_t word) { return static_cast<std::uint32_t>((word >> 16) + 32768); };
    item = keyed(hilbert_key(cell(y[0]), cell(y[1])), index_of(item));
  }
  sort_keyed(items);
}

/// The last round gets 7/8 of the points, the one before it 7/8 of the rest, and so on.
int round_of(std::uint32_t index) {
  std::uint64_t hash = (index + std::uint64_t{1}) * 0x9e3779b97f4a7c15;
  hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93;
  return InsertionOrder::rounds - 1 - std::countl_zero(hash | std::uint64_t{1} << 32) / 3;
}

}  // namespace

InsertionOrder::InsertionOrder(std::span<const Point> points, bool keep_duplicates,
                               std::vector<std::uint32_t>& vertex_of, const Threads& threads,
                               std::size_t zone_count) {
  SmallVector<std::uint64_t, 128> items(points.size());
  for (std::uint32_t i = 0; i < items.size(); ++i) items[i] = i;
  constexpr std::uint32_t dropped = 0xffffffff;
  if (items.size() > 1) {
    hilbert_sort(points, items, threads, [&](std::span<std::uint64_t> same) {
      if (keep_duplicates) return sort_by_perturbation(same);
      for (std::uint64_t& item : same.subspan(1)) {
        vertex_of[index_of(item)] = index_of(same[0]);
        item = dropped;
      }
    });
  }
  items.resize_for_overwrite(std::remove(items.begin(), items.end(), dropped) - items.begin());

  for (std::uint64_t& item : items) {
    item = keyed(round_of(index_of(item)), index_of(item));
    ++round_ends[key_of(item)];
  }
  for (std::uint32_t total = 0; std::uint32_t& start : round_ends) total += std::exchange(start, total);
  ids.resize_for_overwrite(items.size());
  zones.resize_for_overwrite(zone_count > 1 ? items.size() : 0);
  for (std::size_t zone = 0, i = 0; zone < zone_count; ++zone) {
    for (const std::size_t end = items.size() * (zone + 1) / zone_count; i < end; ++i) {
      const std::uint32_t place = round_ends[key_of(items[i])]++;
      ids[place] = index_of(items[i]);
      if (zone_count > 1) zones[place] = static_cast<std::uint8_t>(zone);
    }
  }
}

}  // namespace perturb::detail
