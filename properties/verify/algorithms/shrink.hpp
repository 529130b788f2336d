// Makes a failing problem simpler.
#pragma once

#include <functional>

#include <perturb/detail/problem.hpp>

namespace perturb::detail {

/// Drops polygons, holes and vertices, and shortens numbers, for as long as `fails` still holds.
Problem shrink(Problem problem, const std::function<bool(const Problem&)>& fails);

}  // namespace perturb::detail
