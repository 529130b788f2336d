// An answer or an error, in a form that can be compared and printed.
#pragma once

#include <string>

#include <perturb/detail/subject.hpp>
#include <perturb/verify/report.hpp>

namespace perturb::detail {

struct Outcome {
  enum class Kind { value, identically_zero, infinite_limit, invalid_input, other_error } kind = Kind::value;
  double value = 0;
  int level = 0;  ///< how many infinitesimals were needed, where that is known
  std::string message = {};
  std::optional<Defect> mishap = {};  ///< of another program

  bool has_value() const { return kind == Kind::value; }
  /// The level and the message do not count.
  bool matches(const Outcome& other) const { return kind == other.kind && value == other.value; }
};

/// Catches everything.
Outcome outcome_of(const Question& question, Probe* probe, const Sites& sites);

std::string to_string(const Outcome& outcome);
/// The details of a wrong answer.
std::string describe(const std::string& who, const Outcome& said, const Outcome& expected,
                     const std::optional<Audit>& audit);

/// The shortest decimal that reads back as `value`, and a C++ literal that is exact to the eye.
std::string decimal(double value);
std::string hex_float(double value);
/// For JSON, WKT and C++ alike. A whole number has all its digits if it fits 64 bits, and no point.
std::string number_text(double value);
std::string json_string(std::string_view text);
std::string xml_text(std::string_view text);

}  // namespace perturb::detail
