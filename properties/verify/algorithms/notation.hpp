// Problems and solutions, written for people and for programs. Every number reads back as the same double.
#pragma once

#include <string>

#include <perturb/detail/problem.hpp>

namespace perturb::detail {

/// As a question has it.
std::string_view verb_of(Op op);

std::string source_of(Task task, const Problem& problem);
/// As JSON, with further `members` if there are any.
std::string question_of(Task task, const Problem& problem, const std::string& members = "");
std::string answer_of(Task task, const Solution& solution);
/// One operand a line. An arc is given by three points, of which the second is rounded.
std::string wkt_of(Task task, const Problem& problem);

}  // namespace perturb::detail
