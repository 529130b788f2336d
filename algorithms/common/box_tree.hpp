#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <vector>

#include "common/box.hpp"

namespace perturb::detail {

/// A balanced hierarchy of bounding boxes.
class BoxTree {
 public:
  /// Over the boxes `box_of(0)` to `box_of(count - 1)`.
  template <class BoxOf>
  BoxTree(std::size_t count, const BoxOf& box_of) : items_(count), nodes_(count + 2) {
    for (std::uint32_t i = 0; i < count; ++i) items_[i] = {box_of(i), i};
    if (count > 0) build(1, items_);
  }

  /// Calls `visit` with the index of every box that `wanted` accepts. If `wanted` accepts a box, it must
  /// accept every box around it.
  template <class Wanted, class Visit>
  void search(const Wanted& wanted, const Visit& visit) const {
    if (!items_.empty()) search(1, items_, wanted, visit);
  }

  template <std::predicate<std::uint32_t> Keep>
  void keep_only(const Keep& keep) {
    if (std::erase_if(items_, [&](const Item& item) { return !keep(item.index); }) > 0 && !items_.empty())
      build(1, items_);
  }

 private:
  static constexpr std::size_t leaf_size = 4;

  struct Item {
    Box box;
    std::uint32_t index;
  };

  void build(std::size_t node, std::span<Item> items) {
    Box bounds, corners;
    for (const Item& item : items) {
      bounds.add(item.box.low);
      bounds.add(item.box.high);
      corners.add(item.box.low);
    }
    nodes_[node] = bounds;
    if (items.size() <= leaf_size) return;
    const int axis = corners.high[0] - corners.low[0] < corners.high[1] - corners.low[1] ? 1 : 0;
    const std::size_t half = items.size() / 2;
    std::nth_element(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(half), items.end(),
                     [axis](const Item& a, const Item& b) { return a.box.low[axis] < b.box.low[axis]; });
    build(2 * node, items.first(half));
    build(2 * node + 1, items.subspan(half));
  }

  template <class Wanted, class Visit>
  void search(std::size_t node, std::span<const Item> items, const Wanted& wanted, const Visit& visit) const {
    if (!wanted(nodes_[node])) return;
    if (items.size() > leaf_size) {
      search(2 * node, items.first(items.size() / 2), wanted, visit);
      search(2 * node + 1, items.subspan(items.size() / 2), wanted, visit);
      return;
    }
    for (const Item& item : items) {
      if (wanted(item.box)) visit(item.index);
    }
  }

  std::vector<Item> items_;
  std::vector<Box> nodes_;  ///< node i has the children 2i and 2i + 1
};

}  // namespace perturb::detail
