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

  /// A run tries just `cases` inputs, whatever its options, and reports each that fails as it is.
  bool exhaustive = false;
  /// Whether a simpler input's failure is still the first one. They are known to have one class.
  std::function<bool(const Failure&, const Failure&)> alike = {};
  /// The rest of the judgement, given the note that `judge` left. It is called on the caller's thread, case
  /// by case in order, after a worker has survived the same call.
  std::function<void(const std::string&, Verdict&)> follow_up = {};
  /// Set if the code under test is another program, and so needs no worker. Throws `InvalidInput` if that
  /// program may have been misheard. It is called before the program is blamed.
  std::function<void()> audit = {};
  /// If positive, so many workers run the cases, each with its own copy of any other program.
  int jobs = 0;
  /// The same plan for another candidate. An input that fails it too is no finding.
  std::shared_ptr<const Plan> baseline = {};
  /// The input of a saved question, if the plan saves any. Throws `InvalidInput`.
  std::function<AnyInput(std::string_view)> read = {};
  /// Called a few times a second, with the report so far.
  std::function<void(const Report&)> progress = {};
  /// Called before the first case and after the last. A run has no cases if `prepare` adds a failure.
  std::function<void(Report&)> prepare = {};
  std::function<void(Run&, Report&)> conclude = {};

  /// For `Check::workload`.
  std::function<Workload(bool degenerate, bool of_candidate)> workload = {};
  /// For `Check::for_each_case`. Empty if the input is not admitted.
  std::function<std::string(Choices&)> example = {};
  /// For fuzzers: a guess at the time that an input takes, where an easy one takes 1.
  std::function<double(Bytes)> cost = {};
  /// For fuzzers: a start that has a meaning, but is too long for them to find.
  std::string_view mark = {};
  /// For fuzzers: it is always fuzzed alone, so its inputs need not start with its name.
  bool nameless = false;
  /// Whatever the maker of the plan wants back.
  std::any subject = {};
};

}  // namespace perturb::detail
