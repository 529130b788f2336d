// What `verify --against`, `verify --formula`, `cases` and `explain` are about.
#pragma once

#include <string>
#include <vector>

#include <perturb/detail/subject.hpp>
#include <perturb/verify/check.hpp>

#include "verbs.hpp"

namespace perturb::cli {

/// A polynomial's sign.
struct Predicate {
  perturb::detail::Subject subject;
  std::vector<std::string> site_names;
};

/// The names, joined by commas for messages.
std::string predicate_names();
std::string algorithm_names();
/// Throws `InvalidInput`, listing the names, if there is no such check of a polynomial.
Predicate named_predicate(const std::string& name);
Predicate predicate_in_file(const std::string& path);

/// The contract of an algorithm, with its domain and the geometry of the --from files.
perturb::detail::Contract contract_of(const SubjectRequest& request);
/// The word, in quotes if the shell needs them.
std::string for_the_shell(const std::string& word);

/// With a command to judge, this starts it, and throws `InvalidInput` unless it answers an easy question.
Check check_of(const SubjectRequest& request);

}  // namespace perturb::cli
