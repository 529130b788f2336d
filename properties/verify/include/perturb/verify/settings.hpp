// The settings that `Verifier` and `AlgorithmVerifier` share.
#pragma once

#include <concepts>
#include <limits>
#include <optional>
#include <string>
#include <utility>

#include <perturb/verify/check.hpp>

namespace perturb {
namespace detail {

/// Zero, and the doubles, floats or integers whose magnitude is in [least, greatest].
struct Domain {
  double least = std::numeric_limits<double>::denorm_min();
  double greatest = std::numeric_limits<double>::max();
  bool integers = false;
  bool floats = false;
};

/// What any candidate is held to.
struct Terms {
  std::string name = "unnamed";
  Domain domain = {};
  std::uint64_t cases = 0;  ///< of a full run; 0 leaves it to the harness
  double timeout = 3;
  std::optional<std::string> command = {};  ///< another program, as the only candidate
  bool self_judged = false;
  std::optional<std::string> replay = {};  ///< a folder of saved questions, or one of them
  int jobs = 0;
};

/// Applies the terms' `jobs` and `replay` to the check. `load`, if given, reads each replayed file.
Check on_terms(const Check& check, const Terms& terms,
               const std::function<std::string(const std::string& path)>& load = {});

}  // namespace detail

/// Settings that make no sense throw `InvalidInput` from `run`, or from the conversion to `Check`.
template <class Self, std::derived_from<detail::Terms> Subject>
class VerifierSettings {
 public:
  /// Coordinates are zero, or have a magnitude in [least, greatest]. By default they are any finite doubles
  /// for a predicate, and in [2^-20, 2^24] for an algorithm.
  Self& magnitudes(double least, double greatest) {
    return subject_.domain.least = least, subject_.domain.greatest = greatest, self();
  }
  /// Coordinates are whole numbers.
  Self& integers() { return subject_.domain.integers = true, self(); }
  /// Coordinates are values that a float holds.
  Self& floats() { return subject_.domain.floats = true, self(); }
  /// A candidate, compound predicate or precondition hangs if a call takes longer than this; 3 by default.
  Self& timeout(double seconds) { return subject_.timeout = seconds, self(); }
  /// The number of cases in a full run.
  Self& cases(std::uint64_t count) { return subject_.cases = count, self(); }
  /// Sets the name that reports show.
  Self& named(std::string name) { return subject_.name = std::move(name), self(); }
  /// Asks every question.json under the folder, and nothing else.
  Self& replay(std::string folder) { return subject_.replay = std::move(folder), self(); }
  /// This many workers call the candidate, whose answers must not depend on which worker gets a case.
  Self& jobs(int count) { return subject_.jobs = count, self(); }

  /// Erases the types.
  operator Check() const { return on_terms(check_of(subject_), subject_); }
  /// As `Check::run`.
  Report run(const RunOptions& options = {}) const { return operator Check().run(options); }

 private:
  friend Self;
  Self& self() { return static_cast<Self&>(*this); }

  Subject subject_;
};

}  // namespace perturb
