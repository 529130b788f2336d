// Pictures of what a fuzzer found.
#pragma once

#include <string>

#include "checks/algorithms/trials.hpp"

namespace perturb::trials {

/// Writes an SVG file of the input, with the offending element in red. Throws `cli::FileError`.
void draw(const Finding& finding, const std::string& path);

}  // namespace perturb::trials
