#pragma once

#include <perturb/detail/problem.hpp>

namespace perturb::detail {

/// A right answer, to show beside a wrong one. No verdict rests on it.
Solution reference_solution(Task task, const Problem& problem);

}  // namespace perturb::detail
