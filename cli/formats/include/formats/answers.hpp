// Reading another program's answer, which is one line of JSON. For any bytes, these return or throw
// `InvalidInput` with what is wrong.
#pragma once

#include <string_view>

#include <perturb/detail/problem.hpp>

namespace perturb::cli {

/// The sign of a number of any length. NaN for null, which is how JavaScript writes what is not finite.
double read_sign(std::string_view line);

perturb::detail::Solution read_solution(perturb::detail::Task task, std::string_view line);

}  // namespace perturb::cli
