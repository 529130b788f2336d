#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include <perturb/shapes.hpp>

namespace perturb::detail {

/// A closed axis-aligned box, empty at first.
struct Box {
  static constexpr double infinity = std::numeric_limits<double>::infinity();
  Point low{infinity, infinity}, high{-infinity, -infinity};

  static Box around(const Point& a, const Point& b) {
    return {{std::min(a[0], b[0]), std::min(a[1], b[1])}, {std::max(a[0], b[0]), std::max(a[1], b[1])}};
  }
  void add(const Point& p) {
    for (int c = 0; c < 2; ++c) {
      low[c] = std::min(low[c], p[c]);
      high[c] = std::max(high[c], p[c]);
    }
  }
  Box grown(double margin) const {
    return {{low[0] - margin, low[1] - margin}, {high[0] + margin, high[1] + margin}};
  }
  bool empty() const { return low[0] > high[0]; }
  bool meets(const Box& other) const {
    // One branch is mispredicted less often than four.
    const bool left = low[0] <= other.high[0], right = other.low[0] <= high[0];
    const bool below = low[1] <= other.high[1], above = other.low[1] <= high[1];
    return left & right & below & above;
  }
  /// The longer side, after multiplying all coordinates by `scale`.
  double extent(double scale = 1) const {
    return std::max(high[0] * scale - low[0] * scale, high[1] * scale - low[1] * scale);
  }
  /// The largest absolute coordinate.
  double magnitude() const { return empty() ? 0 : std::max({-low[0], -low[1], high[0], high[1]}); }
};

}  // namespace perturb::detail
