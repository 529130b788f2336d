// An answer or an error, in a form that can be compared and printed.
#pragma once

#include <string>

#include <perturb/detail/subject.hpp>

#include "engine/text.hpp"

namespace perturb::detail {

struct Outcome {
  enum class Kind { value, identically_zero, infinite_limit, invalid_input, other_error } kind = Kind::value;
  double value = 0;
  int level = 0;  ///< how many infinitesimals were needed, where that is known
  std::string message = {};

  auto members() { return std::tie(kind, value, level, message); }
  bool has_value() const { return kind == Kind::value; }
  /// The level and the message do not count.
  bool matches(const Outcome& other) const { return kind == other.kind && value == other.value; }
};

/// Asks the question, and turns any exception into an outcome.
Outcome outcome_of(const Question& question, Probe* probe, const Sites& sites);

std::string to_string(const Outcome& outcome);
/// The details of a wrong answer.
std::string describe(const std::string& who, const Outcome& said, const Outcome& expected,
                     const std::optional<Audit>& audit);

}  // namespace perturb::detail
