// Times a program's right answers on each family of input, at sizes that double.
#include "bench.hpp"

#include <deque>

#include <formats/strings.hpp>

#include "console.hpp"
#include "subjects.hpp"
#include "subjects/judging.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::Family;
using perturb::detail::Judging;
using perturb::detail::now;

/// In seconds. Sizes stop doubling once an answer takes `longest_answer`. The baseline is compared at the
/// last size that takes up to `paired_answer`.
constexpr double longest_answer = 0.4, paired_answer = 0.05;

struct Trial {
  perturb::detail::Asked question;
  std::string line;
  std::size_t sample = 0;
  std::vector<std::string> right = {};
};

class FamilyTimer {
 public:
  explicit FamilyTimer(const BenchRequest& request)
      : request_(request), contract_(contract_of(request.subject)) {
    sides_.push_back(std::make_shared<Judging>(contract_));
    if (contract_.baseline_command) sides_.push_back(Judging::baseline_of(*sides_[0]));
  }

  std::vector<Series> run() {
    const double end = now() + request_.seconds,
                 end_of_growing = end - (sides_.size() > 1 ? 0.7 * request_.seconds : 0);
    std::vector<Family> families;
    for (Family family{}; family <= Family::islands; family = Family(static_cast<int>(family) + 1)) {
      if (suits(family)) families.push_back(family);
    }
    for (std::size_t i = 0; i < families.size(); ++i)
      grow(families[i], now() + (end_of_growing - now()) / static_cast<double>(families.size() - i));
    // Each round starts both anew, so that a lucky layout of memory cannot favour one of them throughout.
    for (int round = 0;
         !paired_.empty() && round < request_.rounds.value_or(round < 15 || now() < end ? 101 : 0); ++round) {
      stage_.report("round " + std::to_string(round + 1));
      for (const auto& side : sides_) side->restart();
      for (auto& [place, trial] : paired_) {
        if (const auto seconds = time(trial, all_[place], round % 2))
          all_[place].ratios.push_back((*seconds)[0] / (*seconds)[1]);
      }
    }
    return all_;
  }

 private:
  bool suits(Family family) const {
    const bool takes_points = subject_.takes_points();
    if (family == Family::repeats) return takes_points && subject_.keys[1] == nullptr;
    if (family == Family::islands) return subject_.of_polygons || subject_.name == "valid";
    return family <= Family::combs || !takes_points || subject_.name == "constrained";
  }

  /// Times each program once, if both answer rightly. If only the candidate is wrong, that is a fault.
  std::optional<std::array<double, 2>> time(Trial& trial, Series& series, std::size_t first = 0) {
    std::array<double, 2> seconds{};
    std::array<std::string, 2> wrong;
    for (std::size_t turn = 0; turn < sides_.size(); ++turn) {
      const std::size_t side = (first + turn) % sides_.size();
      perturb::detail::Isolation here{perturb::detail::Isolation::unguarded, contract_.timeout};
      const Verdict verdict = perturb::detail::Worker(here).call(
          [&](Verdict& result) { sides_[side]->judge(trial.question, trial.line, trial.right, result); });
      seconds[side] = verdict.seconds;
      for (const Failure& failure : verdict.tally.failures) {
        if (wrong[side].empty() &&
            (failure.defect <= Defect::hang || !perturb::detail::is_waived(failure, contract_.waived)))
          wrong[side] = failure.what + ": " + failure.details.substr(0, failure.details.find('\n'));
      }
    }
    if (wrong[0].empty() && wrong[1].empty()) return seconds;
    std::vector<std::string>& remarks = wrong[1].empty() ? series.faults : series.notes;
    if (remarks.empty())
      remarks.push_back("at size " + std::to_string(trial.question.size) + ", " +
                        (wrong[1].empty() ? wrong[0] : "the baseline fails: " + wrong[1]));
    return std::nullopt;
  }

  /// Noise only adds time, so the least of several counts.
  bool measure(Trial& trial, Series& series, int times) {
    for (int i = 0; i < times; ++i) {
      const std::optional<std::array<double, 2>> seconds = time(trial, series);
      if (!seconds) return false;
      if (trial.sample == series.samples.size()) series.samples.push_back({trial.question.size, *seconds});
      std::array<double, 2>& least = series.samples[trial.sample].seconds;
      least = {std::min(least[0], (*seconds)[0]), std::min(least[1], (*seconds)[1])};
    }
    return true;
  }

  void grow(Family family, double end) {
    Series& series =
        all_.emplace_back(Series{std::string(perturb::detail::family_names[static_cast<int>(family)])});
    std::deque<Trial> last;
    const int largest = contract_.size.value_or(std::min(subject_.largest, 1 << 18));
    for (int halvings = std::max(std::ilogb(largest) - 6, 0); halvings >= 0 && series.faults.empty();
         --halvings) {
      const double start = now();
      const int size = largest >> halvings;
      stage_.report(series.name + ", size " + std::to_string(size));
      perturb::detail::Choices choices(request_.seed, static_cast<int>(family));
      Trial trial{sides_[0]->questions().draw({size, family}, choices, 3), "", series.samples.size()};
      if (!trial.question.is_admitted || !trial.question.is_valid) break;
      trial.line = subject_.question_of(trial.question.input);
      if (measure(trial, series, 3)) {
        const double slower = std::ranges::max(series.samples.back().seconds);
        if (sides_.size() > 1 && (last.empty() || slower <= paired_answer))
          paired_.insert_or_assign(all_.size() - 1, trial);
        last.push_back(std::move(trial));
        if (last.size() > 3) last.pop_front();
        if (slower > longest_answer && last.size() == 3) break;
      }
      if (now() + 2 * (now() - start) > end && (last.size() == 3 || last.empty())) break;
    }
    if (series.samples.empty() && series.faults.empty() && series.notes.empty())
      series.notes.emplace_back("the options leave no such input");
    const auto growth = [&] {
      const Series::Sample &a = series.samples[last[0].sample], &b = series.samples.back();
      return std::log(b.seconds[0] / a.seconds[0]) /
             std::log(static_cast<double>(b.size) / static_cast<double>(a.size));
    };
    if (last.size() < 3 || last[2].question.size < 2 * last[0].question.size) return;
    if (growth() > 1.5 && growth() < 1.9) measure(last[0], series, 4), measure(last[2], series, 4);
    series.growth = growth();
  }

  const BenchRequest& request_;
  perturb::detail::Contract contract_;
  const perturb::detail::AnySubject& subject_ = *perturb::detail::subject_named(contract_.subject);
  std::vector<std::shared_ptr<Judging>> sides_;  ///< the candidate, and the baseline if there is one
  std::vector<Series> all_;
  std::map<std::size_t, Trial> paired_;  ///< by series
  Stage stage_{"timing " + contract_.subject};
};

}  // namespace

std::vector<Series> time_families(const BenchRequest& request) {
  const std::string& name = request.subject.contract.subject;
  const perturb::detail::AnySubject* subject = perturb::detail::subject_named(name);
  if (subject == nullptr)
    throw InvalidInput("no algorithm is named " + detail::in_quotes(name) + "; there are " +
                       algorithm_names());
  if (subject->largest == 0)
    throw InvalidInput("all inputs of " + name + " have one size, at which only the protocol would be timed");
  return FamilyTimer(request).run();
}

}  // namespace perturb::cli
