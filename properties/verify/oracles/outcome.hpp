// An answer or an error, in a form that can be compared and printed.
#pragma once

#include <string>

#include <perturb/detail/subject.hpp>

namespace perturb::detail {

struct Outcome {
  enum class Kind { value, identically_zero, infinite_limit, invalid_input, other_error } kind = Kind::value;
  double value = 0;
  int level = 0;  ///< how many infinitesimals were needed, where that is known
  std::string message = {};

  bool has_value() const { return kind == Kind::value; }
  /// The level and the message do not count.
  bool matches(const Outcome& other) const { return kind == other.kind && value == other.value; }
};

/// Catches everything.
Outcome outcome_of(const Question& question, Probe* probe, const Sites& sites);

std::string to_string(const Outcome& outcome);

/// The shortest decimal that reads back as `value`, and a C++ literal that is exact to the eye.
std::string decimal(double value);
std::string hex_float(double value);

}  // namespace perturb::detail
