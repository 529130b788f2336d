// What the two Clippers have in common: they work on integers.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <memory>

#include "peers.hpp"

namespace perturb::peers {

/// `clip` takes both operands as `Paths` and the cells to a unit, and returns the result; `area_of` measures
/// one path.
template <class Paths, std::invocable<Paths, Paths, double> Clip,
          std::invocable<typename Paths::value_type> AreaOf>
Task task_on_grid(const std::vector<Ring>& a, const std::vector<Ring>& b, Clip clip, AreaOf area_of) {
  std::vector<Ring> rings = a;
  rings.insert(rings.end(), b.begin(), b.end());
  double magnitude = 0;
  for (const Ring& ring : rings) {
    for (const auto& [x, y] : ring) magnitude = std::max({magnitude, std::abs(x), std::abs(y)});
  }
  // This keeps Clipper 6 on its fast 64-bit path.
  const double scale = std::ldexp(1, 28 - std::ilogb(magnitude));
  const auto operands = std::make_shared<std::array<Paths, 2>>();
  for (std::size_t i = 0; i < rings.size(); ++i) {
    auto& path = (*operands)[i < a.size() ? 0 : 1].emplace_back();
    for (const auto& [x, y] : rings[i]) path.emplace_back(std::llround(x * scale), std::llround(y * scale));
  }
  const auto run = [=] { return clip((*operands)[0], (*operands)[1], scale); };
  return {run, [run, scale, area_of] {
            double area = 0;
            for (const auto& path : run()) area += area_of(path);
            return area / scale / scale;
          }};
}

}  // namespace perturb::peers
