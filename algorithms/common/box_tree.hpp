#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <numeric>
#include <vector>

#include "common/hilbert.hpp"

namespace perturb::detail {

/// A balanced hierarchy of bounding boxes, packed along a Hilbert curve (Kamel and Faloutsos).
class BoxTree {
 public:
  /// Over the boxes `box_of(0)` to `box_of(count - 1)`, which may be empty or unbounded.
  template <std::invocable<std::uint32_t> BoxOf>
  BoxTree(std::size_t count, const BoxOf& box_of) : items_(count) {
    std::iota(items_.begin(), items_.end(), std::uint64_t{0});
    const auto corner_of = [&](std::uint32_t i) {
      const Point low = box_of(i).low;
      return is_finite(low[0]) && is_finite(low[1]) ? low : Point{};
    };
    if (count > fan) hilbert_sort(corner_of, items_, {}, [](auto /*coincident*/) {});
    boxes_.reserve(count + count / (fan - 1) + 32);
    for (const std::uint64_t item : items_) boxes_.push_back(box_of(index_of(item)));
    build();
  }

  /// Calls `visit` with the index of every box that `wanted` accepts. If `wanted` accepts a box, it must
  /// accept every box around it. It is asked about all siblings before any of them is visited.
  template <std::predicate<const Box&> Wanted, std::invocable<std::uint32_t> Visit>
  void search(const Wanted& wanted, const Visit& visit) const {
    search(levels_.size() - 2, 0, wanted, visit);
  }

  template <std::predicate<std::uint32_t> Keep>
  void keep_only(const Keep& keep) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < items_.size(); ++i) {
      if (keep(index_of(items_[i]))) items_[kept] = items_[i], boxes_[kept++] = boxes_[i];
    }
    items_.resize(kept), boxes_.resize(kept);
    build();
  }

 private:
  static constexpr std::size_t fan = 4;

  void build() {
    levels_ = {0, boxes_.size()};
    for (std::size_t first = 0, last = boxes_.size(); last - first > fan;
         first = std::exchange(last, boxes_.size())) {
      for (std::size_t i = first; i < last; ++i) {
        if ((i - first) % fan == 0) boxes_.emplace_back();
        boxes_.back().add(boxes_[i].low), boxes_.back().add(boxes_[i].high);
      }
      levels_.push_back(boxes_.size());
    }
  }

  /// Asks about all siblings before it branches on any answer.
  template <class Wanted, class Visit>
  void search(std::size_t level, std::size_t first, const Wanted& wanted, const Visit& visit) const {
    const std::size_t start = levels_[level] + first, count = std::min(fan, levels_[level + 1] - start);
    unsigned accepted = 0;
    for (std::size_t i = 0; i < count; ++i) accepted |= (wanted(boxes_[start + i]) ? 1U : 0U) << i;
    for (; accepted != 0; accepted &= accepted - 1) {
      const std::size_t child = first + std::countr_zero(accepted);
      level == 0 ? void(visit(index_of(items_[child]))) : search(level - 1, fan * child, wanted, visit);
    }
  }

  std::vector<std::uint64_t> items_;
  std::vector<Box> boxes_;           ///< those of the items, then those of each level above
  std::vector<std::size_t> levels_;  ///< where each level starts in `boxes_`, and where the last ends
};

}  // namespace perturb::detail
