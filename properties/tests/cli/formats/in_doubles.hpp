// A formula as plain doubles compute it.
#pragma once

#include <cmath>
#include <span>

#include <formats/straight_line.hpp>

namespace perturb::cli {

inline double in_doubles(const StraightLine& program, std::span<const double> x) {
  using enum Instruction::Kind;
  std::vector<double> v;
  for (const auto& [kind, a, b, value] : program) {
    v.push_back(kind == constant     ? static_cast<double>(value)
                : kind == coordinate ? x[value]
                : kind == add        ? v[a] + v[b]
                : kind == subtract   ? v[a] - v[b]
                : kind == multiply   ? v[a] * v[b]
                : kind == divide     ? v[a] / v[b]
                : kind == negate     ? -v[a]
                                     : std::sqrt(v[a]));
  }
  return v.back();
}

}  // namespace perturb::cli
