// The words for the Booleans, the fill rules, and joins and caps.
#pragma once

#include <array>
#include <string>

#include <perturb/boolean.hpp>

namespace perturb::cli {

inline constexpr std::array all_ops = {Op::unite, Op::intersect, Op::subtract, Op::exclusive_or};
inline constexpr std::array all_fills = {Fill::evenodd, Fill::nonzero, Fill::positive, Fill::negative};

inline constexpr std::array join_names = {"round", "miter", "bevel"}, cap_names = {"round", "butt", "square"};

inline std::string name_of(Op op) {
  return std::array{"union", "intersection", "difference", "xor"}[static_cast<int>(op)];
}

inline std::string name_of(Fill fill) {
  return std::array{"evenodd", "nonzero", "positive", "negative"}[static_cast<int>(fill)];
}

}  // namespace perturb::cli
