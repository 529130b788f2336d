#pragma once

#include <string>

#include <perturb/detail/problem.hpp>

namespace perturb::detail {

/// SVG, with y up: the input outlined and its vertices numbered, the answer in grey, and the fault in red.
/// Any answer is drawn, as far as it is finite and names points that exist.
std::string picture_of(Task task, const Problem& problem, const Solution& answer, const Fault& fault);

}  // namespace perturb::detail
