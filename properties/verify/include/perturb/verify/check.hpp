// A verification with its types erased, and the list of those that a program declares.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <perturb/verify/report.hpp>

namespace perturb {

namespace detail {
struct Plan;
}

/// Which inputs a run tries, and how many.
struct RunOptions {
  /// The same seed gives the same inputs.
  std::uint64_t seed = 0;
  /// 0 means a number that takes a second or a few; or, if `seconds` is given, as many as fit.
  std::uint64_t cases = 0;
  /// If positive, the run ends after this long, or else after one case. It tries the same inputs in the same
  /// order however long it is.
  double seconds = 0;
  /// How many workers a `parallel` property has. 0 means one for each core.
  int threads = 0;
  /// Runs the cases in the caller's process, where a debugger or a coverage tool sees them. A crash or a hang
  /// then takes the run with it.
  bool in_process = false;
  /// Goes on after a failure, and reports one from each group of similar failures.
  bool all = false;
};

/// A batch of calls to be timed.
struct Workload {
  std::size_t calls = 0;      ///< per `run`; 0 if no input of the kind was found
  std::function<void()> run;  ///< makes the calls
};

/// What a `Property`, a `Verifier` or an `AlgorithmVerifier` converts to. Copies are cheap.
class Check {
 public:
  /// Wraps the plan of a `Property`. Throws `InvalidInput` for settings that make no sense.
  explicit Check(detail::Plan plan);
  /// For the harness's own use.
  const detail::Plan& plan() const { return *plan_; }

  /// The name that was given to `named` or `PERTURB_VERIFY`.
  const std::string& name() const;
  /// The same word as `Report::kind`.
  std::string_view kind() const;
  /// Stops at the first failure, unless the options say `all`, and shrinks it.
  Report run(const RunOptions& options = {}) const;
  /// Decodes any bytes to one input and checks it, in this process, so that a fuzzer sees its coverage. The
  /// same bytes give the same input under every compiler.
  std::optional<Failure> try_bytes(std::span<const std::uint8_t> bytes) const;
  /// The input that `try_bytes` would check, as C++.
  std::string decode(std::span<const std::uint8_t> bytes) const;
  /// @{
  /// Calls of the library, and of the first candidate on the same inputs.
  Workload workload(bool degenerate) const;
  Workload candidate_workload(bool degenerate) const;
  /// @}
  /// The first cases of a run, each as a line of JSON with a right "answer". For signs and algorithms.
  void for_each_case(std::uint64_t seed, std::uint64_t count,
                     const std::function<void(const std::string&)>& visit) const;

 private:
  std::shared_ptr<const detail::Plan> plan_;
};

/// Every `PERTURB_VERIFY` in the program, sorted by name. Not for use before `main`.
const std::vector<Check>& declared_checks();

/// Throws `InvalidInput`, listing the names, if there is no such check.
const Check& declared_check(std::string_view name);

/// The body of a fuzz target. Bytes that start with a check's name and a colon try that check on the rest;
/// any others try every check. So a saved input keeps its meaning when more checks are declared.
std::optional<Failure> try_bytes(std::span<const Check> checks, std::span<const std::uint8_t> bytes);

namespace detail {

using Bytes = std::span<const std::uint8_t>;
using Mutate = std::size_t (*)(std::uint8_t* data, std::size_t size, std::size_t capacity);

bool declare(Check (*make)()) noexcept;
/// Keeps only the checks whose name or kind is in this comma-separated list. It must be called before the
/// first call of `declared_checks`.
bool declare_only(const char* words) noexcept;

/// The bodies of `main`, LLVMFuzzerTestOneInput and LLVMFuzzerCustomMutator, for the declared checks.
int test_main(std::span<char*> arguments);
void fuzz(Bytes bytes);
std::size_t mutate(std::span<const Check> checks, std::span<std::uint8_t> buffer, std::size_t size,
                   unsigned seed, Mutate step);

}  // namespace detail

}  // namespace perturb

/// At namespace scope: PERTURB_VERIFY(orient2d, perturb::Verifier<2, 2, 2>(perturb::orient2d));
#define PERTURB_VERIFY(name, ...)                              \
  [[maybe_unused]] static const bool perturb_declared_##name = \
      ::perturb::detail::declare([]() -> ::perturb::Check { return (__VA_ARGS__).named(#name); })
