// A Boolean of a few edges in general position. Testing every vertex against every edge then costs less than
// setting up a sweep, and proves on the way that rounding the crossings does no harm.
#pragma once

#include <optional>
#include <vector>

#include "arrangement/rule.hpp"

namespace perturb::detail {

/// It says nothing of an input with more edges than this, or with more crossings.
inline constexpr std::size_t few_edges = 64;

/// @{
/// Just the clean result that the sweep would return, or nothing if the input is large, nearly degenerate or
/// not finite, or if the result's holes are hard to place.
std::optional<std::vector<Polygon>> combine_all_pairs(const std::vector<Ring>& a, const std::vector<Ring>& b,
                                                      const Rule& rule);
std::optional<std::vector<Polygon>> combine_all_pairs(const std::vector<Polygon>& a,
                                                      const std::vector<Polygon>& b, const Rule& rule);
/// @}

}  // namespace perturb::detail
