// One run of a plan: the search for an input that fails, and the shrinking of it.
#pragma once

#include <perturb/detail/plan.hpp>

#include "engine/isolation.hpp"

namespace perturb::detail {

/// Shrinking stops after this long. Only a slow case gets there.
inline constexpr double shrinking_seconds = 9;

class Run {
 public:
  /// The plan must outlive this object.
  Run(const Plan& plan, const RunOptions& options);
  /// Runs a plan with the same candidates as `earlier`, and keeps the isolation that they proved to need.
  Run(const Plan& plan, const RunOptions& options, const Run& earlier)
      : plan_(plan), options_(options), isolation_(earlier.isolation_) {
    options_.all = false;
  }

  const RunOptions& options() const { return options_; }

  /// Runs and counts the cases, up to the first failure unless `all` is set. Returns whether any failed.
  bool search(Report& report);
  /// Shrinks and describes the failures that `search` has put in the report.
  void explain_findings(Report& report);
  /// Checks the one input that the choices give, first in this process if `in_view` of a fuzzer.
  std::optional<Failure> try_one(const Choices& choices, bool in_view);
  /// Shrinks and describes the input that the choices give. After a signal, it reports the simplest so far.
  Failure explain(const Choices& choices, const Failure& first);
  /// Does the work in a worker of its own.
  Verdict apart(const std::function<void(Verdict&)>& work) { return Worker(isolation_).call(work); }

 private:
  /// An input that failed. Drawing it again is known to be safe.
  struct Found {
    std::function<AnyInput()> input;
    Failure failure;
  };

  /// Failures that look alike. The first of them is in the report, at this place.
  struct Group {
    std::string look;
    std::size_t place;
    std::uint64_t first_case, cases = 0;
  };

  bool take_in(std::uint64_t index, Verdict& verdict, Report& report);
  bool fails_baseline_too(Worker& worker, const std::function<AnyInput()>& input, const Verdict& failed);
  void follow_up(Worker& rehearsal, Verdict& verdict);
  const Failure* first_not_waived(const Verdict& verdict) const;
  const Failure* find_alike(const Verdict& verdict, const Failure& first) const;
  void shrink(const Choices::Record& record, std::vector<Found>& found);
  Found confirm(std::vector<Found> found);

  const Plan& plan_;
  RunOptions options_;
  Isolation isolation_;
  std::vector<Group> groups_;
  std::string shrinker_error_;
};

/// The key in `Report::waived` that counts the inputs on which the baseline fails too.
inline constexpr const char* known_failures = "baseline fails too";

}  // namespace perturb::detail
