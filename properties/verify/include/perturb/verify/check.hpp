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

class Check;

namespace detail {
struct Subject;
struct AlgorithmSubject;
class Harness;
/// Null for an algorithm.
const Subject* subject_of(const Check& check);
}  // namespace detail

/// Which inputs a run tries, and how many.
struct RunOptions {
  /// The same seed gives the same inputs.
  std::uint64_t seed = 0;
  /// 0 means a number that takes a second or a few; or, if `seconds` is given, as many as fit.
  std::uint64_t cases = 0;
  /// If positive, the run ends after this long. It tries the same inputs in the same order however long it
  /// is.
  double seconds = 0;
  /// 0 means one for each core. Only formulas, preconditions and references without captures are called on
  /// other threads. Candidates are called on the caller's, in the same order for any number.
  int threads = 0;
};

/// Calls, for timing.
struct Workload {
  std::size_t calls = 0;      ///< per `run`; 0 if no input of the kind was found
  std::function<void()> run;  ///< makes the calls
};

/// What a `Verifier` or an `AlgorithmVerifier` converts to. Copies are cheap.
class Check {
 public:
  /// @{
  /// For the verifiers. Throws `InvalidInput` for settings that make no sense.
  explicit Check(detail::Subject subject);
  explicit Check(detail::AlgorithmSubject subject);
  /// @}

  /// As given to `named` or `PERTURB_VERIFY`.
  const std::string& name() const;
  /// "predicate", "radical", "construction", "compound" or "algorithm".
  std::string_view kind() const;
  /// Stops at the first failure, and shrinks it.
  Report run(const RunOptions& options = {}) const;
  /// Decodes any bytes to one input and checks it. The same bytes give the same input under every compiler.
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
  friend const detail::Subject* detail::subject_of(const Check& check);

  std::shared_ptr<const detail::Harness> harness_;
};

/// Every `PERTURB_VERIFY` in the program, sorted by name. Not for use before `main`.
const std::vector<Check>& declared_checks();

/// Throws `InvalidInput`, listing the names, if there is no such check.
const Check& declared_check(std::string_view name);

/// The body of a fuzz target. Bytes that start with a check's name and a colon try that check on the rest;
/// any others try every check. So a saved input keeps its meaning when more checks are declared.
std::optional<Failure> try_bytes(std::span<const Check> checks, std::span<const std::uint8_t> bytes);

/// The failure and its input, for people.
std::ostream& operator<<(std::ostream& out, const Failure& failure);

namespace detail {

bool declare(Check (*make)()) noexcept;

/// Bytes that start with these choose among the inputs that came after format 1 of saved inputs.
inline constexpr std::string_view absorbed_mark =
    "\xff\xfe"
    "absorbed"
    "\xfe\xff";

/// The body of LLVMFuzzerCustomMutator for `try_bytes`: applies `mutate`, which is LLVMFuzzerMutate, after
/// the name of one of the checks. Returns the new size.
std::size_t mutate_named(std::span<const Check> checks, std::span<std::uint8_t> buffer, std::size_t size,
                         unsigned seed, std::size_t (*mutate)(std::uint8_t*, std::size_t, std::size_t));

}  // namespace detail

}  // namespace perturb

/// At namespace scope: PERTURB_VERIFY(orient2d, perturb::Verifier<2, 2, 2>(perturb::orient2d));
#define PERTURB_VERIFY(name, ...)                              \
  [[maybe_unused]] static const bool perturb_declared_##name = \
      ::perturb::detail::declare([]() -> ::perturb::Check { return (__VA_ARGS__).named(#name); })
