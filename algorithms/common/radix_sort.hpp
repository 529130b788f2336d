// Sorting by quantized coordinates.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <perturb/detail/platform.hpp>

#include "common/box.hpp"

namespace perturb::detail {

/// An index with a sort key above it.
constexpr std::uint64_t keyed(std::uint32_t key, std::uint32_t index) {
  return std::uint64_t{key} << 32 | index;
}
constexpr std::uint32_t key_of(std::uint64_t item) { return static_cast<std::uint32_t>(item >> 32); }
constexpr std::uint32_t index_of(std::uint64_t item) { return static_cast<std::uint32_t>(item); }

/// Sorts by key. Indices that arrive in increasing order stay so within each key.
inline void sort_keyed(std::span<std::uint64_t> items) {
  if (items.size() < 256) return std::sort(items.begin(), items.end());
  constexpr int bits = 11, mask = (1 << bits) - 1;
  std::array<std::array<std::uint32_t, mask + 1>, 3> starts{};
  for (const std::uint64_t item : items) {
    for (int pass = 0; pass < 3; ++pass) ++starts[pass][key_of(item) >> bits * pass & mask];
  }
  std::vector<std::uint64_t> spare(items.size());
  std::span<std::uint64_t> from = items, to = spare;
  for (int pass = 0; pass < 3; ++pass) {
    std::uint32_t total = 0;
    for (std::uint32_t& start : starts[pass]) total += std::exchange(start, total);
    for (const std::uint64_t item : from) to[starts[pass][key_of(item) >> bits * pass & mask]++] = item;
    std::swap(from, to);
  }
  std::ranges::copy(from, to.begin());
}

/// Calls `visit` with each run of two or more equal keys.
template <class Visit>
void for_each_tie(std::span<std::uint64_t> items, const Visit& visit) {
  for (std::size_t first = 0, last = 0; first < items.size(); first = last) {
    while (last < items.size() && key_of(items[last]) == key_of(items[first])) ++last;
    if (last - first > 1) visit(items.subspan(first, last - first));
  }
}

/// Maps one axis of a box, which is more than a point, monotonically onto [0, top]. Both axes get the same
/// scale, and the longer one reaches both ends of the range. Nothing overflows.
class Quantizer {
 public:
  Quantizer(const Box& box, int axis, double top)
      : shrink_(is_finite(box.extent()) ? 1 : 0.5),
        low_(box.low[axis] * shrink_),
        extent_(box.extent(shrink_)),
        top_(top) {}
  std::uint32_t operator()(double x) const {
    return static_cast<std::uint32_t>((x * shrink_ - low_) / extent_ * top_);
  }

 private:
  double shrink_, low_, extent_, top_;
};

}  // namespace perturb::detail
