// Sorting by quantized coordinates.
#pragma once

#include <cstdint>
#include <span>

#include <perturb/detail/platform.hpp>

#include "common/box.hpp"
#include "common/threads.hpp"

namespace perturb::detail {

/// An index with a sort key above it.
constexpr std::uint64_t keyed(std::uint32_t key, std::uint32_t index) {
  return std::uint64_t{key} << 32 | index;
}
constexpr std::uint32_t key_of(std::uint64_t item) { return static_cast<std::uint32_t>(item >> 32); }
constexpr std::uint32_t index_of(std::uint64_t item) { return static_cast<std::uint32_t>(item); }

/// Sorts by key, and then by index. No two items may be equal.
void sort_keyed(std::span<std::uint64_t> items, const Threads& threads = {});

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
