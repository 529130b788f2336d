// Makes a failing input simpler.
#pragma once

#include <functional>

#include "inputs/space.hpp"

namespace perturb::detail {

/// A local minimum, within the domain, among the inputs for which `fails` holds. It holds for `input`.
Input shrink(const Input& input, const Space& space, const std::function<bool(const Input&)>& fails);

}  // namespace perturb::detail
