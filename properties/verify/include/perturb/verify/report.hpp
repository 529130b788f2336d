// What a verification reached and found, and the forms in which it is written.
#pragma once

#include <array>
#include <cstdint>
#include <iosfwd>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <perturb/formula.hpp>
#include <perturb/site.hpp>

namespace perturb {

struct Failure {
  std::string what;          ///< one line
  std::string details = {};  ///< what each rung, the oracle and the candidate said
  SiteList sites = {};       ///< the shrunk input, if the failure has one
  std::string source = {};   ///< that input as C++
};

/// Everything but the times is the same for the same seed and number of cases. A row for something other
/// than a `Verifier`, such as an algorithm, needs only a name, a kind, its cases and its failures.
struct Report {
  std::string name = {};
  std::string kind = {};  ///< "predicate", "radical", "construction", "compound", or the caller's own word
  std::uint64_t seed = 0;
  std::optional<Traits> traits = {};  ///< of the polynomial, or of the part with the highest degree

  std::uint64_t cases = 0;       ///< inputs checked
  std::uint64_t degenerate = 0;  ///< those among them that needed the perturbation
  std::uint64_t skipped = 0;     ///< further inputs, outside the precondition or beyond the reference

  /// Decisions, as in `Probe`. A degenerate input may be decided again under a weakened generator.
  std::array<std::uint64_t, 5> by_rung = {};
  std::array<std::uint64_t, 4> by_level = {};
  /// Cases of a predicate on which each filter, run on its own, gave up.
  std::uint64_t filter_unsure = 0, interval_unsure = 0;
  std::map<std::string, std::uint64_t> branches = {};  ///< how often `reach` was called with each name
  std::map<std::string, std::uint64_t> laws = {};      ///< how often each law was tried

  double general_nanoseconds = 0, degenerate_nanoseconds = 0;  ///< per call; 0 if there was no such input
  double seconds = 0;

  std::vector<std::string> notes = {};  ///< whatever was never reached
  std::vector<Failure> failures = {};

  bool passed() const { return failures.empty(); }
};

/// The whole report, for people.
std::ostream& operator<<(std::ostream& out, const Report& report);

/// One row per report, then the notes and the failures.
void write_table(std::ostream& out, std::span<const Report> reports);
/// {"passed": bool, "reports": [...]}, with the names of `Report`'s members as keys.
void write_json(std::ostream& out, std::span<const Report> reports);
/// One test case per report.
void write_junit(std::ostream& out, std::span<const Report> reports);

}  // namespace perturb
