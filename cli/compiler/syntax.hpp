// The statements of an emitted function, in C or in JavaScript.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <formats/formula.hpp>

#include "language.hpp"

namespace perturb::cli {

using Texts = std::vector<std::string>;

std::string with_commas(const Texts& texts);
std::string indented(std::string_view lines);
/// The text as a statement: indented, and broken at blanks where it is long.
std::string statement(std::string_view text);
std::string return_if(const std::string& condition, const std::string& result);

struct Syntax {
  Syntax(const FormulaFile& file, Language language, std::string function_name);

  std::string either(const std::string& in_c, const std::string& in_js) const { return is_c ? in_c : in_js; }
  /// The name of a run-time function, from words like "pair add": perturb_pair_add, or pairAdd.
  std::string runtime_name(std::string_view words) const;
  /// Likewise for a function of this predicate alone, which in C ends with the predicate's name.
  std::string own_name(std::string_view words) const { return runtime_name(words) + either('_' + name, ""); }

  /// The first line of a function of the sites that returns an int. It may have parameters before and after
  /// them.
  std::string open(const std::string& qualifiers, const std::string& function, const std::string& before = "",
                   const std::string& after = "") const;
  std::string define(const std::string& type, const std::string& definition) const;
  /// Keeps a C compiler from warning of sites that a function does not read.
  std::string mention_sites() const;
  std::string literal(double value) const;
  std::string size_of(const std::string& value) const { return either("fabs(", "abs(") + value + ')'; }

  const bool is_c;
  const std::string name;
  Texts sites, coordinates;
};

}  // namespace perturb::cli
