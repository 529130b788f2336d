#include "engine/run.hpp"

#include <set>
#include <thread>

#include <perturb/detail/default_mode.hpp>

#include "engine/shrink.hpp"

namespace perturb::detail {
namespace {

void add_counts(const Report& part, Report& total) {
  ++(part.skipped != 0 ? total.skipped : total.cases);
  for (const auto count :
       {&Report::degenerate, &Report::filter_unsure, &Report::interval_unsure, &Report::general_roots})
    total.*count += part.*count;
  std::ranges::transform(part.by_rung, total.by_rung, total.by_rung.begin(), std::plus());
  std::ranges::transform(part.by_level, total.by_level, total.by_level.begin(), std::plus());
  for (const auto counts : {&Report::branches, &Report::laws, &Report::covered}) {
    for (const auto& [name, count] : part.*counts) (total.*counts)[name] += count;
  }
}

bool is_crash_or_hang(const Failure& f) { return f.defect == Defect::crash || f.defect == Defect::hang; }

bool has_hung(const Verdict& verdict) {
  return std::ranges::count(verdict.tally.failures, Defect::hang, &Failure::defect) != 0;
}

void judge(const Plan& plan, const AnyInput& input, Verdict& verdict, bool with_follow_up = true) {
  verdict.start_clock();
  plan.judge(input.get(), verdict);
  verdict.stop_clock();
  if (with_follow_up && plan.follow_up && !verdict.note.empty())
    plan.follow_up(std::exchange(verdict.note, ""), verdict);
}

/// The words of a failure, without its numbers. Only a crash or a class is told apart by its details.
std::string look_of(const Failure& failure) {
  std::string look, word;
  for (const char c : failure.what + ' ' + (failure.defect ? failure.details : "") + ' ') {
    const bool is_letter = (c | 32) >= 'a' && (c | 32) <= 'z', is_digit = c >= '0' && c <= '9';
    if (is_letter || is_digit) word += c;
    if (is_letter || is_digit) continue;
    if (!word.empty() && word.find_first_of("0123456789") == word.npos) look += word + ' ';
    word.clear();
  }
  return look;
}

}  // namespace

Run::Run(const Plan& plan, const RunOptions& options)
    : plan_(plan),
      options_(options),
      isolation_{options.in_process || plan.audit ? Isolation::unguarded : Isolation::worker, plan.timeout} {}

void Run::follow_up(Worker& rehearsal, Verdict& verdict) {
  const auto work = [&](Verdict& second) { plan_.follow_up(verdict.note, second); };
  std::vector<Failure> failures = rehearsal.call(work).tally.failures;
  if (isolation_.place == Isolation::worker && !rehearsal.is_child() &&
      std::ranges::none_of(failures, is_crash_or_hang)) {
    Isolation here{Isolation::guarded, plan_.timeout};
    failures = Worker(here).call(work).tally.failures;
  }
  for (Failure& failure : failures) verdict.fail(std::move(failure));
}

const Failure* Run::first_not_waived(const Verdict& verdict) const {
  for (const Failure& failure : verdict.tally.failures) {
    if (!is_waived(failure, plan_.waived)) return &failure;
  }
  return nullptr;
}

const Failure* Run::find_alike(const Verdict& verdict, const Failure& first) const {
  for (const Failure& failure : verdict.tally.failures) {
    if (failure.defect == first.defect && (!plan_.alike || plan_.alike(failure, first)) &&
        (!options_.all || look_of(failure) == look_of(first)))
      return &failure;
  }
  return nullptr;
}

/// A baseline that comes near the timeout is as slow as a candidate that passes it, but for noise.
bool Run::fails_baseline_too(Worker& worker, const std::function<AnyInput()>& input, const Verdict& failed) {
  if (!plan_.baseline) return false;
  const Verdict verdict = worker.call([&](Verdict& result) { judge(*plan_.baseline, input(), result); });
  isolation_.hurried |= has_hung(verdict) && !plan_.exhaustive;
  return first_not_waived(verdict) != nullptr || (has_hung(failed) && verdict.seconds > plan_.timeout / 4);
}

/// Adds a case to the report. Returns whether the search may go on.
bool Run::take_in(std::uint64_t index, Verdict& verdict, Report& report) {
  constexpr std::size_t most_groups = 50;
  const auto input = [&] {
    Choices choices(options_.seed, index);
    return plan_.generate(choices);
  };
  add_counts(verdict.tally, report);
  if (Worker worker(isolation_);
      first_not_waived(verdict) != nullptr && fails_baseline_too(worker, input, verdict)) {
    isolation_.hurried |= has_hung(verdict) && !plan_.exhaustive;
    return ++report.waived[known_failures], true;
  }
  const bool has_group_of_hangs = std::ranges::count(report.failures, Defect::hang, &Failure::defect) != 0;
  if (has_hung(verdict) && (isolation_.hurried || plan_.jobs > 1) && !has_group_of_hangs &&
      std::ranges::count(plan_.waived, Defect::hang) == 0) {
    const bool was_hurried = std::exchange(isolation_.hurried, false);
    verdict = apart([&](Verdict& result) { judge(plan_, input(), result); });
    isolation_.hurried = was_hurried;
  }
  std::set<std::string> waived;
  for (const Failure& failure : verdict.tally.failures) {
    if (is_waived(failure, plan_.waived)) {
      waived.emplace(name_of(*failure.defect));
      continue;
    }
    const std::string look = look_of(failure);
    auto group = plan_.exhaustive ? groups_.end() : std::ranges::find(groups_, look, &Group::look);
    if (group == groups_.end() && (groups_.size() < most_groups || plan_.exhaustive)) {
      group = groups_.insert(group, {look, report.failures.size(), index});
      report.failures.push_back(failure);
    }
    if (group != groups_.end()) ++group->cases;
    if (plan_.exhaustive) break;
    if (!options_.all) return false;
  }
  for (const std::string& name : waived) ++report.waived[name];
  isolation_.hurried |= has_hung(verdict) && !plan_.exhaustive;
  return true;
}

void Run::explain_findings(Report& report) {
  isolation_.hurried = false;
  for (const Group& group : std::exchange(groups_, {})) {
    Failure& failure = report.failures[group.place];
    failure = explain(Choices(options_.seed, group.first_case), failure);
    if (group.cases > 1) failure.details += '\n' + std::to_string(group.cases) + " cases look like this one";
  }
}

bool Run::search(Report& report) {
  const bool timed = options_.seconds > 0 && !plan_.exhaustive;
  const std::uint64_t wanted = options_.cases != 0 && !plan_.exhaustive
                                   ? std::min<std::uint64_t>(options_.cases, 1ULL << 56)
                               : timed ? 1ULL << 56
                                       : plan_.cases;
  const double end = timed ? now() + options_.seconds : INFINITY;
  const auto goes_on = [&] {
    const bool late = now() > end + (report.cases > 0 ? 0 : 1);
    return report.cases < wanted && report.skipped <= 9 * wanted + 100 && !late;
  };
  const std::uint64_t cores = options_.threads > 0 ? options_.threads : std::thread::hardware_concurrency();
  const std::uint64_t lanes =
      plan_.jobs > 0 ? plan_.jobs : std::clamp<std::uint64_t>(plan_.parallel ? cores : 1, 1, 256);
  // Another program needs no worker, but for each to have a copy of it.
  const bool copies = plan_.audit && lanes > 1 && !options_.in_process;
  Isolation of_copies{.place = Isolation::worker, .timeout = plan_.timeout, .grace = 60 + 2 * plan_.timeout};
  of_copies.trusts_workers = true;
  if (copies) plan_.audit();
  std::vector<Worker> workers(lanes, Worker(copies ? of_copies : isolation_));
  // Each worker takes every few cases, up to the horizon, which is as far as they are sure to be needed.
  std::uint64_t horizon = 0;
  const auto verdict_on = [&](std::uint64_t index) {
    const auto work = [&](Verdict& verdict) {
      Choices choices(options_.seed, index);
      judge(plan_, plan_.generate(choices), verdict, plan_.jobs > 1);
    };
    Worker& worker = workers[index % lanes];
    Verdict verdict = worker.call(work);
    if (!worker.is_child()) return verdict;
    for (; (index += lanes) < horizon; verdict = worker.call(work))
      of_copies.hurried |= has_hung(verdict) && !plan_.exhaustive;
    worker.dismiss();
    return verdict;
  };
  double shown = now();
  for (std::uint64_t index = 0; goes_on();) {
    if (plan_.progress && now() > shown + 0.2) plan_.progress(report), shown = now();
    if (index == horizon) std::ranges::for_each(workers, &Worker::dismiss), horizon += wanted - report.cases;
    // A rehearsal costs a fork, so it takes many cases.
    const std::uint64_t most =
        plan_.follow_up && !plan_.audit ? std::clamp<std::uint64_t>(index, 1, 1024) : 1;
    std::vector<Verdict> batch;
    do {
      batch.push_back(verdict_on(index + batch.size()));
    } while (batch.size() < std::min(most, horizon - index) && batch.back().tally.failures.empty() &&
             now() < end);
    Worker rehearsal(isolation_);
    for (Verdict& verdict : batch) {
      if (plan_.follow_up && !verdict.note.empty()) follow_up(rehearsal, verdict);
      if (rehearsal.is_child()) continue;
      if (!take_in(index, verdict, report)) return true;
      if (++index; !goes_on()) break;
    }
  }
  return !groups_.empty();
}

std::optional<Failure> Run::try_one(const Choices& choices, bool in_view) {
  const WithoutTraps untrapped;
  const bool must_survive =
      plan_.baseline || std::ranges::any_of(plan_.waived, [](Defect d) { return d <= Defect::hang; });
  Isolation here{Isolation::unguarded, plan_.timeout};
  const auto input = [&] {
    Choices copy = choices;
    return plan_.generate(copy);
  };
  const Verdict verdict = Worker(in_view && !must_survive ? here : isolation_).call([&](Verdict& result) {
    judge(plan_, input(), result);
  });
  const Failure* failure = first_not_waived(verdict);
  if (Worker worker(isolation_); failure == nullptr || fails_baseline_too(worker, input, verdict))
    return std::nullopt;
  return explain(choices, *failure);
}

void Run::shrink(const Choices::Record& record, std::vector<Found>& found) {
  struct Enough {};
  const Failure first = found[0].failure;
  const double end = now() + shrinking_seconds;
  Worker worker(isolation_);
  const auto call = [&](const std::function<void(Verdict&)>& work) {
    if (!worker.is_child() && now() > end) throw Enough{};
    Verdict verdict = worker.call(work);
    isolation_.hurried |= has_hung(verdict);
    return verdict;
  };
  AnyInput drawn;  // Only the worker has one that it drew.
  const auto fails = [&](std::function<AnyInput()> input) {
    const Verdict verdict = call([&](Verdict& result) { judge(plan_, drawn, result); });
    const Failure* failure = find_alike(verdict, first);
    if (failure == nullptr || fails_baseline_too(worker, input, verdict)) return false;
    return found.push_back({std::move(input), *failure}), true;
  };
  const auto draw = [&](const Choices::Record& given) -> std::optional<Choices::Record> {
    Choices::Record made;
    const Verdict verdict = call([&](Verdict& result) {
      Choices choices = Choices::replaying(given);
      choices.record_in(made);
      drawn = plan_.generate(choices);
      result.note = Wire::write(made);
    });
    if (verdict.note.empty()) return std::nullopt;
    return Wire::read(verdict.note, made), made;
  };
  try {
    if (plan_.shrink) {
      const AnyInput start = found[0].input();
      return plan_.shrink(start.get(),
                          [&](AnyInput other) { return fails([input = drawn = other] { return input; }); });
    }
    shrink_choices(record, draw, [&](const Choices::Record& made) {
      return fails([this, made] {
        Choices choices = Choices::replaying(made);
        return plan_.generate(choices);
      });
    });
  } catch (const Enough&) {  // NOLINT(bugprone-empty-catch): what was found stands.
  } catch (const UsageError&) {
    throw;
  } catch (const std::exception& error) {
    shrinker_error_ = std::string("\nthe shrinker threw: ") + error.what();
  }
}

/// The simplest that fails again by itself. Haste may have taken a slow answer for a hang.
Run::Found Run::confirm(std::vector<Found> found) {
  isolation_.hurried = false;
  const Failure& first = found[0].failure;
  for (std::size_t i = found.size(), step = 1; i > 0; i = i > 1 ? i - std::min(step++, i - 1) : 0) {
    const Verdict again = apart([&](Verdict& result) { judge(plan_, found[i - 1].input(), result); });
    if (const Failure* failure = find_alike(again, first)) return {found[i - 1].input, *failure};
  }
  found[0].failure.details += "\nthe failure did not repeat, so it may depend on earlier inputs";
  return found[0];
}

Failure Run::explain(const Choices& choices, const Failure& first) {
  const auto input = [this, choices](Choices::Record* record = nullptr) {
    Choices copy = choices;
    if (record != nullptr) copy.record_in(*record);
    return plan_.generate(copy);
  };
  const Isolation before = isolation_;
  std::vector<Found> found{{input, first}};
  isolation_.trusts_workers = true;
  isolation_.leeway = shrinking_seconds;
  // After a jump out of a signal handler, this process is in no state for more of them.
  const bool may_repeat = interruption() == 0 && !plan_.exhaustive &&
                          !(isolation_.place == Isolation::guarded && is_crash_or_hang(first));
  try {
    if (plan_.audit && !plan_.exhaustive) plan_.audit();
    if (!apart([&](Verdict&) { input(); }).tally.failures.empty()) return isolation_ = before, first;
    if (may_repeat) {
      Choices::Record record;
      input(&record);
      isolation_.hurried = first.defect == Defect::hang;
      shrink(record, found);
      found = {confirm(found)};
    }
    if (plan_.audit) plan_.audit();
  } catch (const Interrupted&) {
    if (first.defect == Defect::hang) found.resize(1);
  }
  Failure failure = found.back().failure;
  failure.details += std::exchange(shrinker_error_, "");
  const auto describe = [&](Failure copy) {
    plan_.describe(found.back().input().get(), copy);
    return copy;
  };
  try {
    const Verdict rehearsed = apart([&](Verdict&) { describe(failure); });
    if (rehearsed.tally.failures.empty()) failure = describe(failure);
    for (const Failure& f : rehearsed.tally.failures)
      failure.details += "\nthe input cannot be printed: " + f.details;
  } catch (const Interrupted&) {
    failure = describe(failure);
  }
  isolation_ = before;
  return failure;
}

}  // namespace perturb::detail
