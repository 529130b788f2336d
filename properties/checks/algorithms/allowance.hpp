#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "judge.hpp"

namespace perturb::trials {

/// Keeps a perturbed input small. A fuzzer sends each of its ties to the black box, and n vertices can have
/// n^2 of them. Level 2 and numbers that are far from 1 each make a tie several times dearer, so each halves
/// the number of vertices.
class Allowance {
 public:
  Allowance(const BooleanChoices& choices, std::size_t vertices)
      : most_(!choices.options.perturbed ? std::numeric_limits<std::size_t>::max()
              : choices.costly()         ? vertices / 2
                                         : vertices) {}

  bool is_spent() const { return used_ >= limit(); }

  /// As much of the ring as is allowed.
  template <class Vertex>
  std::vector<Vertex> take(std::vector<Vertex> ring) {
    extreme_ |= std::ranges::any_of(ring, [](const Vertex& vertex) { return is_extreme(vertex); });
    ring.resize(is_spent() ? 0 : std::min(ring.size(), limit() - used_));
    used_ += ring.size();
    return ring;
  }

 private:
  static bool is_extreme(double x) { return x != 0 && std::abs(std::ilogb(x)) > 200; }
  static bool is_extreme(const Point& point) { return is_extreme(point[0]) || is_extreme(point[1]); }
  static bool is_extreme(const ArcVertex& v) { return is_extreme(v.point) || is_extreme(v.bulge); }

  std::size_t limit() const { return extreme_ ? most_ / 2 : most_; }

  std::size_t most_, used_ = 0;
  bool extreme_ = false;
};

}  // namespace perturb::trials
