// A predicate's input, written for people and for programs.
#pragma once

#include <optional>
#include <string>

#include "generators/space.hpp"

namespace perturb::detail {

/// The sites as C++ declarations.
std::string sites_source(const Input& input, const Space& space);
/// Like {"sites": [[0, 0], [1, 1]]}, with the answer if there is one.
std::string question_of(const Input& input, const Space& space, std::optional<double> answer = {});
/// Parses a question, and numbers the sites' ids from 0. Throws `InvalidInput`.
Input input_in(std::string_view question, const Space& space);

}  // namespace perturb::detail
