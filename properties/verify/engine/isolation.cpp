#include "engine/isolation.hpp"

#include "engine/text.hpp"

#ifdef PERTURB_HAS_FORK
#include <pthread.h>
#include <sys/time.h>
#include <unistd.h>

#include <csetjmp>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <mutex>
#endif

#ifdef __ELF__
extern "C" [[gnu::weak]] int omp_pause_resource_all(int kind);
#endif

namespace perturb {

void Verdict::count(const Probe& probe) {
  std::ranges::transform(tally.by_rung, probe.by_rung, tally.by_rung.begin(), std::plus());
  std::ranges::transform(tally.by_level, probe.by_level, tally.by_level.begin(), std::plus());
}

double Verdict::start_clock() {
  if (clock_ == nullptr) return INFINITY;
  clock_->doing[0] = 0;
  clock_->deadline = (clock_->started = detail::now()) + clock_->timeout;
  return clock_->timeout;
}

// A hurried timeout fits usual inputs, so it grows in proportion. The full one has room for 400 times that.
void Verdict::extend_timeout(double factor) {
  if (clock_ != nullptr)
    clock_->timeout =
        std::min(clock_->timeout * std::max(1.0, factor), clock_->unhurried * std::max(1.0, factor / 400));
}

double Verdict::stop_clock() {
  if (clock_ == nullptr || clock_->started == 0) return 0;
  const double time = detail::now(), taken = time - clock_->started.exchange(0);
  clock_->deadline = time + clock_->leeway;
  seconds = std::max(seconds, taken);
  return taken;
}

namespace detail {
namespace {

thread_local Clock* current_clock = nullptr;

using Work = std::function<void(Verdict&)>;

Failure blame(Defect defect, const Clock& clock, const std::string& deed) {
  return failure_of(defect, (clock.started != 0 ? "it " : "the generator or the oracle ") + deed +
                                (clock.doing[0] != 0 ? "\nin " : "") + clock.doing.data());
}

Failure blame_for_hang(const Clock& clock) {
  const double waited = clock.started != 0 ? clock.timeout : clock.leeway;
  return blame(Defect::hang, clock, "gave no answer within " + decimal(waited) + " s");
}

Verdict perform(const Work& work, const Isolation& isolation, Clock& clock) {
  clock.timeout =
      isolation.hurried ? std::min(isolation.timeout, 0.03 + 4 * isolation.slowest) : isolation.timeout;
  clock.unhurried = isolation.timeout, clock.leeway = isolation.leeway;
  clock.deadline = now() + clock.leeway;
  clock.doing[0] = 0;
  Verdict verdict(&clock);
  const std::unique_ptr<Clock, void (*)(Clock*)> scope(current_clock = &clock,
                                                       [](Clock*) { current_clock = nullptr; });
  try {
    work(verdict);
  } catch (const UsageError&) {
    throw;
  } catch (const Interrupted&) {
    throw;
  } catch (const Overrun&) {
    verdict.skip();
  } catch (const Failure& failure) {
    verdict.fail(failure);
    if (failure.defect == Defect::hang) clock.started = 0;  // A hang must not count as the time of an answer.
  } catch (const std::exception& error) {
    verdict.fail(blame(Defect::crash, clock, std::string("threw: ") + error.what()));
  } catch (...) {
    verdict.fail(blame(Defect::crash, clock, "threw something that is no std::exception"));
  }
  verdict.stop_clock();
  clock.deadline = 1e300;
  return verdict;
}

#ifdef PERTURB_HAS_FORK

Verdict verdict_of(Failure failure) {
  Verdict verdict;
  verdict.fail(std::move(failure));
  return verdict;
}

struct Guard {
  pthread_t thread;
  Clock clock;
  sigjmp_buf escape;
}* guard;

itimerval set_alarm(double seconds) {
  const auto micro = static_cast<std::int64_t>(std::clamp(seconds * 1e6, 1.0, 1e14));
  itimerval alarm{{}, {micro / 1'000'000, static_cast<suseconds_t>(micro % 1'000'000)}}, earlier{};
  ::setitimer(ITIMER_REAL, &alarm, &earlier);
  return earlier;
}

void escape_on(int signal) {
  const double left = guard->clock.deadline - now();
  if (signal == SIGALRM && left > 0) return void(set_alarm(std::min(left, guard->clock.timeout)));
  if (::pthread_equal(::pthread_self(), guard->thread) != 0) siglongjmp(guard->escape, signal);
  ::pthread_kill(guard->thread, signal);
  while (signal != SIGALRM) ::pause();
}

/// Runs the work in this process, and longjmps out of a signal. That skips destructors: it is a last resort.
Verdict perform_guarded(const Work& work, const Isolation& isolation) {
  static std::mutex one_at_a_time;
  static Guard only;
  static char stack[1 << 16];
  const std::lock_guard lock(one_at_a_time);
  (guard = &only)->thread = ::pthread_self();
  only.clock.started = 0;
  only.clock.deadline = 1e300;
  stack_t spare{}, old_stack{};
  spare.ss_sp = stack, spare.ss_size = sizeof stack;
  ::sigaltstack(&spare, &old_stack);
  constexpr std::array signals{SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGALRM};
  struct sigaction action = {}, old_actions[signals.size()];
  action.sa_handler = escape_on, action.sa_flags = SA_ONSTACK | SA_RESTART;
  for (std::size_t i = 0; i < signals.size(); ++i) ::sigaction(signals[i], &action, &old_actions[i]);
  const itimerval old_alarm = set_alarm(isolation.timeout);
  const std::shared_ptr<void> restorer(nullptr, [&](void*) {
    ::setitimer(ITIMER_REAL, &old_alarm, nullptr);
    for (std::size_t i = 0; i < signals.size(); ++i) ::sigaction(signals[i], &old_actions[i], nullptr);
    ::sigaltstack(&old_stack, nullptr);
  });
  const int signal = sigsetjmp(only.escape, 1);
  if (signal == 0) return perform(work, isolation, only.clock);
  current_clock = nullptr;
  return verdict_of(signal == SIGALRM ? blame_for_hang(only.clock)
                                      : blame(Defect::crash, only.clock, describe_exit(signal)));
}

bool may_have_other_threads() {
  std::error_code error;
  return std::distance(std::filesystem::directory_iterator("/proc/self/task", error), {}) != 1;
}

#endif

}  // namespace

#ifdef PERTURB_HAS_FORK

Verdict Worker::receive(const Work& work) {
  std::string& heard = process_->heard;
  for (bool alive = true;;) {
    std::size_t size = 0;
    if (heard.size() >= sizeof size) Wire::read(heard, size);
    if (heard.size() >= sizeof size + size) {
      Verdict verdict;
      std::string misuse;
      Wire::read(std::string_view(heard).substr(sizeof size), verdict.tally, verdict.note, verdict.seconds,
                 misuse);
      if (!misuse.empty()) throw UsageError(misuse);
      heard.erase(0, sizeof size + size);
      return verdict;
    }
    if (!alive) break;
    // The worker may be some calls ahead, so it is late with this one only if it has sent nothing more.
    const bool late = now() > process_->clock().deadline + isolation_.grace;
    const std::size_t before = heard.size();
    alive = process_->listen();
    if (!alive || !late || heard.size() != before) continue;
    const bool suspect = !isolation_.trusts_workers && process_->is_asleep() && may_have_other_threads();
    Verdict hang = verdict_of(blame_for_hang(process_->clock()));
    dismiss();
    if (!suspect) return hang;
    Verdict again = perform_guarded(work, isolation_);
    isolation_.trusts_workers = std::ranges::count(again.tally.failures, Defect::hang, &Failure::defect) != 0;
    if (!isolation_.trusts_workers) isolation_.place = Isolation::guarded;
    return again;
  }
  const std::shared_ptr<Process> dead = std::move(process_);
  return verdict_of(blame(Defect::crash, dead->clock(), describe_exit(dead->end())));
}

#endif

void announce(const std::function<std::string()>& doing) {
  if (current_clock != nullptr)
    current_clock->doing[doing().copy(current_clock->doing.data(), current_clock->doing.size() - 1)] = 0;
}

Verdict Worker::call(const Work& work) {
  throw_if_interrupted();
  const auto timed = [&](Verdict verdict) {
    if (verdict.seconds > 0) isolation_.slowest = std::max(0.98 * isolation_.slowest, verdict.seconds);
    return verdict;
  };
#ifdef PERTURB_HAS_FORK
  if (isolation_.place == Isolation::guarded) return timed(perform_guarded(work, isolation_));
  if (isolation_.place == Isolation::worker) {
#ifdef __ELF__
    // OpenMP would wait for its pool, which a fork lacks. Once that is released, it makes another when
    // needed.
    if (!process_ && omp_pause_resource_all != nullptr) omp_pause_resource_all(1);
#endif
    if (!process_) process_ = std::make_shared<Process>();
    if (!is_child()) return timed(receive(work));
    Verdict verdict;
    std::string misuse;
    try {
      verdict = perform(work, isolation_, process_->clock());
    } catch (const UsageError& error) {
      misuse = error.what();
    }
    std::fflush(stdout);  // The parent may end this process as soon as it has the verdict.
    process_->say(Wire::write(Wire::write(verdict.tally, verdict.note, verdict.seconds, misuse)));
    return timed(std::move(verdict));
  }
#endif
  Clock clock;
  return timed(perform(work, isolation_, clock));
}

}  // namespace detail
}  // namespace perturb
