// What the inputs are made of.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <numbers>
#include <random>

#include "inputs.hpp"

namespace perturb::bench {

inline constexpr double full_turn = 2 * std::numbers::pi;

/// The standard fixes the engine's output but not that of its distributions.
class Random {
 public:
  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }
  Point uniform_point(double low, double high) { return {uniform(low, high), uniform(low, high)}; }
  Point normal_point() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform(0, 1))), angle = uniform(0, full_turn);
    return {radius * std::cos(angle), radius * std::sin(angle)};
  }

 private:
  std::mt19937_64 engine_;
};

/// `make` takes the generator and the index.
template <std::invocable<Random&, int> Make>
auto generate(int count, const Make& make) {
  Random random;
  std::vector<decltype(make(random, 0))> items;
  items.reserve(count);
  for (int i = 0; i < count; ++i) items.push_back(make(random, i));
  return items;
}

inline Point polar(const Point& centre, double radius, double angle) {
  return {centre[0] + radius * std::cos(angle), centre[1] + radius * std::sin(angle)};
}

/// Place `index` of `count` in a square grid.
inline Point cell(int index, int count) {
  const auto [row, column] = std::div(index, static_cast<int>(std::ceil(std::sqrt(count))));
  return {static_cast<double>(column), static_cast<double>(row)};
}

inline Ring box(const Point& p, const Point& q) { return {p, {q[0], p[1]}, q, {p[0], q[1]}}; }

}  // namespace perturb::bench
