// A predicate's input, written for people and for programs.
#pragma once

#include <string>
#include <string_view>

#include "inputs/space.hpp"

namespace perturb::detail {

/// As C++.
std::string source_of(const Input& input, const Space& space);
/// Like {"sites": [[0, 0], [1, 1]]}, with further `members` if there are any.
std::string question_of(const Input& input, const Space& space, const std::string& members = "");

}  // namespace perturb::detail
