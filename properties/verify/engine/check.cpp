#include <perturb/detail/default_mode.hpp>

#include "engine/run.hpp"

namespace perturb {
namespace {

/// Fails a run in which no case failed, if it checked nothing or skipped nearly all inputs.
std::optional<Failure> starvation(const detail::Plan& plan, const Report& report) {
  const std::string counts = std::to_string(report.skipped) + " inputs were skipped and " +
                             std::to_string(report.cases) + " checked";
  if (report.cases == 0)
    return Failure{"nothing was checked", report.skipped != 0 ? counts : "there is no input"};
  std::uint64_t unanswered = 0;
  for (const auto& [defect, count] : report.waived)
    unanswered += defect == "crash" || defect == "hang" ? count : 0;
  if (unanswered >= report.cases)
    return Failure{"nothing was checked", "every case was a waived crash or hang"};
  if (const auto known = report.waived.find(detail::known_failures);
      known != report.waived.end() && known->second >= report.cases && !plan.exhaustive)
    return Failure{"nothing was checked", "the baseline failed on every case"};
  if (report.skipped <= 9 * report.cases + 100) return std::nullopt;
  return Failure{
      "the run starved: " + counts,
      "the few that are admitted by chance are the easy ones; generate inputs within the domain, or "
      "give the Verifier a map into it with mapped_by"};
}

Workload workload_of(const detail::Plan& plan, bool degenerate, bool of_candidate) {
  return plan.workload ? plan.workload(degenerate, of_candidate) : Workload{};
}

}  // namespace

Check::Check(detail::Plan plan) : plan_(std::make_shared<const detail::Plan>(std::move(plan))) {
  if (!(plan_->timeout > 0)) throw InvalidInput("a timeout must be positive");
}

const std::string& Check::name() const { return plan_->name; }
std::string_view Check::kind() const { return plan_->kind; }

Report Check::run(const RunOptions& options) const {
  if (!(options.seconds >= 0)) throw InvalidInput("a run's seconds must not be negative");
  if (options.threads < 0) throw InvalidInput("a run's threads must not be negative");
  const detail::WithoutTraps untrapped;  // Hard inputs overflow on purpose.
  if (!detail::standard_arithmetic())
    throw InvalidInput("the Verifier needs rounding to nearest, and subnormals");
  const double start = detail::now();
  Report report{.name = name(), .kind = plan_->kind, .seed = options.seed};
  if (plan_->prepare) plan_->prepare(report);
  if (!report.passed()) return report;
  detail::Run run(*plan_, options);
  try {
    run.search(report);
    run.explain_findings(report);
    if (plan_->audit && !report.waived.empty()) plan_->audit();
    if (const auto failure = starvation(*plan_, report); failure && report.passed())
      report.failures.push_back(*failure);
    report.seconds = detail::now() - start;
    if (plan_->conclude && detail::interruption() == 0) plan_->conclude(run, report);
  } catch (const detail::Interrupted&) {
    run.explain_findings(report);
  }
  report.interrupted = detail::interruption() != 0;
  report.seconds = detail::now() - start;
  return report;
}

std::optional<Failure> Check::try_bytes(std::span<const std::uint8_t> bytes) const {
  return detail::Run(*plan_, {}).try_one(detail::Choices::fuzzed(bytes), true);
}

std::string Check::decode(std::span<const std::uint8_t> bytes) const {
  detail::Choices choices = detail::Choices::fuzzed(bytes);
  Failure shown;
  plan_->describe(plan_->generate(choices).get(), shown);
  return shown.source;
}

Workload Check::workload(bool degenerate) const { return workload_of(*plan_, degenerate, false); }
Workload Check::candidate_workload(bool degenerate) const { return workload_of(*plan_, degenerate, true); }

void Check::for_each_case(std::uint64_t seed, std::uint64_t count,
                          const std::function<void(const std::string&)>& visit) const {
  if (!plan_->example) throw InvalidInput("only signs and algorithms have cases to print");
  for (std::uint64_t index = 0, found = 0; found < count; ++index) {
    if (index / 50 > found + 20) throw InvalidInput("hardly any input is both in the domain and admitted");
    detail::Choices choices(seed, index);
    const std::string line = plan_->example(choices);
    if (line.empty()) continue;
    visit(line);
    ++found;
  }
}

}  // namespace perturb
