// Implementations of signs, as people write them: one that is right, and many that are not.
#pragma once

#include <string>
#include <vector>

#include <perturb/verify/check.hpp>

namespace perturb::candidates {

/// The polynomials have degrees 2, 3, 4, 6 and 8.
inline constexpr int polynomial_count = 5;

std::vector<std::string> faults();

Report verify_faulty(const std::string& name, int polynomial, const RunOptions& options = {});
Report verify_right(int polynomial, const RunOptions& options);

}  // namespace perturb::candidates
