#include <ostream>

#include <perturb/detail/default_mode.hpp>
#include <perturb/verify/check.hpp>

#include "harness.hpp"

namespace perturb {
namespace {

double nanoseconds_per_call(const Workload& workload) {
  double best = 0;
  for (int repeat = 0; repeat < 10 && workload.calls != 0; ++repeat) {
    const detail::Stopwatch watch;
    workload.run();
    const double each = watch.seconds() * 1e9 / static_cast<double>(workload.calls);
    best = repeat == 0 ? each : std::min(best, each);
  }
  return best;
}

}  // namespace

const std::string& Check::name() const { return harness_->name(); }
std::string_view Check::kind() const { return harness_->kind(); }

Report Check::run(const RunOptions& options) const {
  if (!(options.seconds >= 0)) throw InvalidInput("a run's seconds must not be negative");
  if (options.threads < 0) throw InvalidInput("a run's threads must not be negative");
  if (!detail::standard_arithmetic())
    throw InvalidInput("the Verifier needs rounding to nearest, and subnormals");
  const detail::Stopwatch watch;
  Report report{.name = name(), .kind = std::string(kind()), .seed = options.seed};
  harness_->run(options, report);
  if (report.cases == 0 && report.passed())
    report.failures.push_back({"no input was both admitted and decided, so nothing was checked"});
  if (harness_->subject() != nullptr && report.cases != 0) {
    report.general_nanoseconds = nanoseconds_per_call(workload(false));
    report.degenerate_nanoseconds = nanoseconds_per_call(workload(true));
    if (report.passed()) {
      report.candidate_general_nanoseconds = nanoseconds_per_call(candidate_workload(false));
      report.candidate_degenerate_nanoseconds = nanoseconds_per_call(candidate_workload(true));
    }
  }
  report.seconds = watch.seconds();
  return report;
}

std::optional<Failure> Check::try_bytes(std::span<const std::uint8_t> bytes) const {
  return harness_->try_bytes(bytes);
}

std::string Check::decode(std::span<const std::uint8_t> bytes) const { return harness_->decode(bytes); }
Workload Check::workload(bool degenerate) const { return harness_->workload(degenerate, false); }
Workload Check::candidate_workload(bool degenerate) const { return harness_->workload(degenerate, true); }

void Check::for_each_case(std::uint64_t seed, std::uint64_t count,
                          const std::function<void(const std::string&)>& visit) const {
  for (std::uint64_t index = 0, found = 0; found < count; ++index) {
    if (index / 50 > found + 20) throw InvalidInput("hardly any input is both in the domain and admitted");
    const std::string line = harness_->example(seed, index);
    if (line.empty()) continue;
    visit(line);
    ++found;
  }
}

const detail::Subject* detail::subject_of(const Check& check) { return check.harness_->subject(); }

}  // namespace perturb
