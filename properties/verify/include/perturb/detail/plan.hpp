// What a Property hands to the engine.
#pragma once

#include <any>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <perturb/detail/choices.hpp>
#include <perturb/verify/check.hpp>

namespace perturb {
class Verdict;
}

namespace perturb::detail {

class Run;
using AnyInput = std::shared_ptr<const void>;

/// The members without a comment are `Property`'s settings. Only `generate` and `judge` must be set.
struct Plan {
  std::string name = "unnamed", kind = "property";
  std::uint64_t cases = 1000;
  double timeout = 3;
  bool parallel = false;
  std::vector<Defect> waived = {};
  std::function<AnyInput(Choices&)> generate = {};
  std::function<void(const void*, Verdict&)> judge = {};
  std::function<void(const void*, Failure&)> describe = {};
  std::function<void(const void*, const std::function<bool(AnyInput)>&)> shrink = {};

  /// If set, a run tries exactly `cases` inputs, whatever its options, and reports every failure unshrunk.
  bool exhaustive = false;
  /// Whether two failures of one class show the same fault, so that shrinking may swap one for the other.
  std::function<bool(const Failure&, const Failure&)> alike = {};
  /// The rest of the judgement, given the note that `judge` left. It is called on the caller's thread, case
  /// by case in order, after a worker has survived the same call.
  std::function<void(const std::string&, Verdict&)> follow_up = {};
  /// Set if the code under test is another program, which needs no worker. It is called before a failure is
  /// reported, and throws `InvalidInput` if the program's answers may be out of step with the questions.
  std::function<void()> audit = {};
  /// If positive, this many workers run the cases, each with its own copy of any other program.
  int jobs = 0;
  /// The same plan for another candidate. An input that fails it too is no finding.
  std::shared_ptr<const Plan> baseline = {};
  /// Parses a saved question into an input, if the plan saves any. Throws `InvalidInput`.
  std::function<AnyInput(std::string_view)> read = {};
  /// Called a few times a second, with the report so far.
  std::function<void(const Report&)> progress = {};
  /// Called before the first case and after the last. A run has no cases if `prepare` adds a failure.
  std::function<void(Report&)> prepare = {};
  std::function<void(Run&, Report&)> conclude = {};

  /// For `Check::workload`.
  std::function<Workload(bool degenerate, bool of_candidate)> workload = {};
  /// Gives a line for `Check::for_each_case`, which is empty if the input is not admitted.
  std::function<std::string(Choices&)> example = {};
  /// For fuzzers: a guess at the time that an input takes, where an easy one takes 1.
  std::function<double(Bytes)> cost = {};
  /// For fuzzers: a prefix that has a meaning in an input, but is too long for them to find by mutation.
  std::string_view mark = {};
  /// For fuzzers: the check is always fuzzed alone, so its inputs need not start with its name.
  bool nameless = false;
  /// What the plan was made from, which the engine ignores and `subject_of` reads.
  std::any subject = {};
};

}  // namespace perturb::detail
