#pragma once

#include <cmath>
#include <concepts>
#include <vector>

#include "common/radix_sort.hpp"

namespace perturb::detail {

/// Rules out, in constant time, most boxes that meet none of some others: a summed-area table of the cells
/// that those meet.
class Occupancy {
 public:
  /// Over the boxes `box_of(0)` to `box_of(count - 1)`, with about so many cells.
  template <std::invocable<std::size_t> BoxOf>
  Occupancy(std::size_t count, const BoxOf& box_of, std::size_t cells)
      : range_(range_of(count, box_of)),
        side_(
            static_cast<std::size_t>(std::sqrt(static_cast<double>(std::min<std::size_t>(cells, 1 << 20)))) +
            3),
        column_(range_, 0, static_cast<double>(side_ - 3)),
        row_(range_, 1, static_cast<double>(side_ - 3)),
        sums_(side_ * side_) {
    for (std::size_t i = 0; i < count; ++i)
      for_each_corner(box_of(i), [&](std::size_t cell, int sign) { sums_[cell + side_ + 1] += sign; });
    accumulate();
    for (int& boxes : sums_) boxes = boxes > 0 ? 1 : 0;
    accumulate();
  }

  bool may_meet(const Box& box) const {
    int occupied = 0;
    if (box.meets(range_))
      for_each_corner(box, [&](std::size_t cell, int sign) { occupied += sign * sums_[cell]; });
    return occupied > 0;
  }

 private:
  /// The box around all the boxes, enlarged if it would be empty or a single point.
  template <class BoxOf>
  static Box range_of(std::size_t count, const BoxOf& box_of) {
    Box range;
    for (std::size_t i = 0; i < count; ++i) range.add(box_of(i).low), range.add(box_of(i).high);
    if (range.empty() || range.low == range.high) range.add({0, 0}), range.add({1, 1});
    return range;
  }

  /// The four entries whose signed sum is that over the box's cells.
  template <class Visit>
  void for_each_corner(const Box& box, const Visit& visit) const {
    const std::size_t left = column_(std::max(box.low[0], range_.low[0])),
                      right = column_(std::min(box.high[0], range_.high[0])) + 1,
                      bottom = side_ * row_(std::max(box.low[1], range_.low[1])),
                      top = side_ * (row_(std::min(box.high[1], range_.high[1])) + 1);
    visit(bottom + left, 1), visit(bottom + right, -1), visit(top + left, -1), visit(top + right, 1);
  }

  void accumulate() {
    for (std::size_t y = 1; y < side_; ++y) {
      int in_row = 0;
      for (std::size_t i = y * side_; i < (y + 1) * side_; ++i)
        sums_[i] = (in_row += sums_[i]) + sums_[i - side_];
    }
  }

  Box range_;
  std::size_t side_;
  Quantizer column_, row_;
  std::vector<int> sums_;
};

}  // namespace perturb::detail
