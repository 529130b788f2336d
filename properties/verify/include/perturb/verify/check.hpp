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
struct Subject;
struct Prepared;
}  // namespace detail

struct RunOptions {
  std::uint64_t seed = 0;
  /// 0 means a number that takes a second or a few; or, if `seconds` is given, as many as fit.
  std::uint64_t cases = 0;
  /// If positive, the run ends after this long. It tries the same inputs in the same order however long it
  /// is.
  double seconds = 0;
};

/// Calls of the library, for timing.
struct Workload {
  std::size_t calls = 0;  ///< per `run`; 0 if no input of the kind was found
  std::function<void()> run;
};

/// What a `Verifier` converts to. Copies are cheap.
class Check {
 public:
  explicit Check(detail::Subject subject);

  const std::string& name() const;
  /// "predicate", "radical", "construction" or "compound".
  std::string_view kind() const;
  /// Stops at the first failure, and shrinks it.
  Report run(const RunOptions& options = {}) const;
  /// Decodes any bytes to one input and checks it. The same bytes give the same input under every compiler.
  std::optional<Failure> try_bytes(std::span<const std::uint8_t> bytes) const;
  /// The input that `try_bytes` would check, as C++.
  std::string decode(std::span<const std::uint8_t> bytes) const;
  Workload workload(bool degenerate) const;

 private:
  std::shared_ptr<const detail::Prepared> prepared_;
};

/// Every `PERTURB_VERIFY` in the program, sorted by name. Not for use before `main`.
const std::vector<Check>& declared_checks();

/// Throws `InvalidInput`, listing the names, if there is no such check.
const Check& declared_check(std::string_view name);

/// The body of a fuzz target. Bytes that start with a check's name and a colon try that check on the rest;
/// any others try every check. So a saved input keeps its meaning when more checks are declared.
std::optional<Failure> try_bytes(std::span<const Check> checks, std::span<const std::uint8_t> bytes);

std::ostream& operator<<(std::ostream& out, const Failure& failure);

namespace detail {

bool declare(Check (*make)()) noexcept;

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
