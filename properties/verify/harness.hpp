// What stands behind a `Check`.
#pragma once

#include <algorithm>
#include <chrono>
#include <utility>

#include <perturb/verify/check.hpp>

namespace perturb::detail {

/// The functions are those of `Check`.
class Harness {
 public:
  virtual ~Harness() = default;
  virtual const std::string& name() const = 0;
  virtual std::string_view kind() const = 0;
  /// Fills in a report that has its name, kind and seed.
  virtual void run(const RunOptions& options, Report& report) const = 0;
  virtual std::optional<Failure> try_bytes(std::span<const std::uint8_t> bytes) const = 0;
  virtual std::string decode(std::span<const std::uint8_t> bytes) const = 0;
  virtual Workload workload(bool degenerate, bool of_candidate) const = 0;
  /// Case number `index` as JSON, with a right answer. Empty if that case is not admitted.
  virtual std::string example(std::uint64_t seed, std::uint64_t index) const = 0;
  virtual const Subject* subject() const { return nullptr; }
};

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// How long to wait for a candidate. Waiting out every hang would make shrinking take hours, so after one it
/// hurries: it allows a multiple of the slowest recent answer. A finding is tried again at leisure.
class Patience {
 public:
  explicit Patience(double timeout) : timeout_(timeout) {}

  /// Returns `ask(seconds)`, which may throw `Mishap`.
  template <std::invocable<double> Ask>
  auto operator()(const Ask& ask) try {
    const Stopwatch watch;
    auto answer = ask(hurried ? std::min(timeout_, 0.03 + 4 * slowest_) : timeout_);
    if (!std::exchange(restarts_, false)) slowest_ = std::max(0.98 * slowest_, watch.seconds());
    return answer;
  } catch (const Mishap& mishap) {
    hurried |= mishap.defect == Defect::hang;
    restarts_ = true;
    throw;
  }

  bool hurried = false;

 private:
  double timeout_, slowest_ = 0;
  bool restarts_ = false;  ///< so the next answer is slow for another reason
};

/// Shrinking stops after this long. Only a slow candidate gets there.
inline constexpr double shrinking_seconds = 9;

}  // namespace perturb::detail
