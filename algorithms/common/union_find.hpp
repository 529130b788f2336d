#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "common/small_vector.hpp"

namespace perturb::detail {

/// Disjoint sets, each named by its lowest member.
class UnionFind {
 public:
  explicit UnionFind(std::size_t size = 0) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), 0U);
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(parents_.size()); }
  void clear() { parents_.clear(); }
  std::uint32_t add() {
    parents_.push_back(size());
    return parents_.back();
  }

  std::uint32_t find(std::uint32_t i) {
    for (; parents_[i] != i; i = parents_[i]) parents_[i] = parents_[parents_[i]];
    return i;
  }

  /// Whether the sets were distinct.
  bool unite(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  SmallVector<std::uint32_t, 16> parents_;
};

}  // namespace perturb::detail
