// The formulas of corpus/formulas, as a user writes them in C++. They also run on plain doubles.
#pragma once

#include <cmath>

#include <perturb/vectors.hpp>

namespace perturb::examples {

using namespace vectors;
using std::sqrt;

inline constexpr auto crossing_side = [](auto a, auto b, auto c, auto d, auto p, auto q) {
  const auto x = a + (b - a) * cross(c - a, d - c) / cross(b - a, d - c);
  return cross(q - p, x - p);
};

/// How far the left crossing of two circles is above the first one's centre.
inline constexpr auto crossing_height = [](auto a, auto b) {
  const std::array u{b[0] - a[0], b[1] - a[1]};
  const auto s = dot(u, u) + a[2] * a[2] - b[2] * b[2];
  return (s * u[1] + sqrt(4 * (a[2] * a[2]) * dot(u, u) - s * s) * u[0]) / (2 * dot(u, u));
};

inline constexpr auto three_circles = [](auto a, auto b, auto c) {
  return crossing_height(a, c) - crossing_height(a, b);
};

inline constexpr auto four_circles = [](auto a, auto b, auto c, auto d) {
  return (c[1] + crossing_height(c, d)) - (a[1] + crossing_height(a, b));
};

inline constexpr auto nested_root = [](auto z, auto p) { return p[0] - sqrt((sqrt(dot(z, z)) + z[0]) / 2); };

inline constexpr auto shorter_path = [](auto a, auto b, auto p, auto q) {
  const auto length = [](auto v) { return sqrt(dot(v, v)); };
  return length(q - a) + length(b - q) - length(p - a) - length(b - p);
};

inline constexpr auto volume = [](auto a, auto b, auto c, auto d) { return det(b - a, c - a, d - a); };

}  // namespace perturb::examples
