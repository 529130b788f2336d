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

/// The classes of failure.
enum class Defect {
  crash,           ///< it died, exited or threw
  hang,            ///< it gave no answer in time
  wrong_region,    ///< the answer covers points that it should not, or lacks some
  invalid_output,  ///< the answer is garbled or malformed; to waive this is to waive the last three too
  missing_point,   ///< a point is in no triangle, or is outside the hull
  not_delaunay,    ///< a point is strictly inside a circumcircle
  missing_edge,    ///< a given edge is in no triangle
  wrong_answer,    ///< a place, a contact or a validity is misjudged
  flat_triangle,   ///< a triangle has no area
  mixed_winding,   ///< a triangle runs the other way from the rest
  overlap,         ///< triangles or polygons cover each other
};

/// In the order of `Defect`.
inline constexpr std::array all_defects{Defect::crash,          Defect::hang,          Defect::wrong_region,
                                        Defect::invalid_output, Defect::missing_point, Defect::not_delaunay,
                                        Defect::missing_edge,   Defect::wrong_answer,  Defect::flat_triangle,
                                        Defect::mixed_winding,  Defect::overlap};

/// Like "wrong region".
std::string_view name_of(Defect defect);

/// A case that failed. Members that do not apply are empty.
struct Failure {
  std::string what;                   ///< one line
  std::string details = {};           ///< what each rung, the oracle and the candidate said
  SiteList sites = {};                ///< the shrunk input, if the failure has one
  std::string source = {};            ///< that input as C++
  std::optional<Defect> defect = {};  ///< its class, if it has one

  std::string question = {};  ///< the input as JSON, as docs/judging.md defines it
  std::string wkt = {};       ///< the input as WKT
  std::string answer = {};    ///< the candidate's, as JSON
  std::string expected = {};  ///< a right answer, as JSON
  std::string picture = {};   ///< SVG, with the fault marked
};

/// Everything but the times is the same for the same seed and number of cases, on any number of cores.
struct Report {
  std::string name = {};   ///< of the check
  std::string kind = {};   ///< "predicate", "radical", "construction", "compound", "property" or any word
  std::uint64_t seed = 0;  ///< as in `RunOptions`
  std::optional<Traits> traits = {};  ///< of the polynomial, or of the part with the highest degree

  std::uint64_t cases = 0;       ///< inputs checked
  std::uint64_t degenerate = 0;  ///< those among them that needed the perturbation
  std::uint64_t skipped = 0;     ///< further inputs, outside the precondition or beyond the reference

  /// @{
  /// Decisions, as in `Probe`. A degenerate input may be decided again under a weakened generator.
  std::array<std::uint64_t, 5> by_rung = {};
  std::array<std::uint64_t, 4> by_level = {};
  /// @}
  /// @{
  /// Cases of a predicate on which each filter, run on its own, gave up.
  std::uint64_t filter_unsure = 0, interval_unsure = 0;
  /// @}
  std::map<std::string, std::uint64_t> branches = {};  ///< how often `reach` was called with each name
  std::map<std::string, std::uint64_t> laws = {};      ///< how often each law was tried

  double general_nanoseconds = 0;     ///< per call in general position; 0 if there was no such input
  double degenerate_nanoseconds = 0;  ///< likewise on degenerate input
  double seconds = 0;                 ///< of the whole run

  std::vector<std::string> notes = {};  ///< what the run never reached
  std::vector<Failure> failures = {};   ///< empty if it passed

  /// Degenerate cases of a predicate in which no product vanishes: no sites coincide or line up with an axis.
  std::uint64_t general_roots = 0;
  double candidate_general_nanoseconds = 0;           ///< as `general_nanoseconds`, of the first candidate
  double candidate_degenerate_nanoseconds = 0;        ///< likewise on degenerate input
  std::map<std::string, std::uint64_t> waived = {};   ///< cases with each defect that was waived
  std::map<std::string, std::uint64_t> covered = {};  ///< cases with each label given to `Verdict::cover`
  bool interrupted = false;                           ///< a signal ended the run

  /// Whether it ran to its end without a failure.
  bool passed() const { return failures.empty() && !interrupted; }
};

/// The failure and its input, for people.
std::ostream& operator<<(std::ostream& out, const Failure& failure);
/// The whole report, for people.
std::ostream& operator<<(std::ostream& out, const Report& report);

/// One row per report, then the notes and the failures.
void write_table(std::ostream& out, std::span<const Report> reports);
/// {"passed": bool, "reports": [...]}, with the names of `Report`'s members as keys.
void write_json(std::ostream& out, std::span<const Report> reports);
/// One test case per report. One that was interrupted before a failure is an error.
void write_junit(std::ostream& out, std::span<const Report> reports);

/// The name and the content of each file that shows a failure: question.json, answer.json, expected.json,
/// input.wkt, input.cpp and picture.svg, as far as it has them.
std::map<std::string, std::string> files_of(const Failure& failure);

}  // namespace perturb
