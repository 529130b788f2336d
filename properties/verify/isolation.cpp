#include "isolation.hpp"

#include <perturb/verify/report.hpp>

#include "harness.hpp"
#include "oracles/outcome.hpp"

#if __has_include(<sys/wait.h>)

#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <mutex>

namespace perturb::detail {
namespace {

constexpr std::array fatal_signals{SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};

thread_local const std::string* last_words = nullptr;
std::mutex handlers_mutex;
int listeners = 0;
std::array<struct sigaction, fatal_signals.size()> earlier_handlers;

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
  return true;
}

void restore_handlers() {
  for (std::size_t i = 0; i < fatal_signals.size(); ++i)
    ::sigaction(fatal_signals[i], &earlier_handlers[i], nullptr);
}

/// A true fault happens again on return, and so reaches a sanitizer's handler with its address.
void speak(int signal, siginfo_t* cause, void* /*context*/) {
  if (last_words != nullptr) write_all(STDERR_FILENO, *last_words);
  restore_handlers();
  if (signal == SIGABRT || cause->si_code <= 0 || cause->si_code == SI_USER) std::raise(signal);
}

[[noreturn]] void be_child(const std::function<std::string()>& work, int pipe, double seconds) noexcept {
  // A hang must end even if the parent is killed.
  const auto most = static_cast<rlim_t>(std::min(seconds, 1e6)) + 1;
  const rlimit no_core{0, 0}, time{64 * most, 64 * most};
  ::setrlimit(RLIMIT_CORE, &no_core);
  ::setrlimit(RLIMIT_CPU, &time);
  // A fuzzer's handlers would take this crash for a finding of its own.
  for (const int signal : fatal_signals) std::signal(signal, SIG_DFL);
  // The last byte tells an answer from a candidate that calls exit(0).
  ::_exit(write_all(pipe, work() + '\n') ? 0 : 1);
}

}  // namespace

std::string describe_exit(int status) {
  if (!WIFSIGNALED(status)) return "exited with status " + std::to_string(WEXITSTATUS(status));
  return "was killed by signal " + std::to_string(WTERMSIG(status)) + " (" + ::strsignal(WTERMSIG(status)) +
         ')';
}

std::string isolated(const std::function<std::string()>& work, double seconds) {
  std::fflush(nullptr);  // A child that calls exit() would print it all again.
  int ends[2];
  if (::pipe(ends) != 0) throw Error(std::string("cannot make a pipe: ") + std::strerror(errno));
  const pid_t child = ::fork();
  const int failure = errno;
  if (child == 0) be_child(work, ends[1], seconds);
  ::close(ends[1]);
  std::string bytes;
  bool ended = child < 0;
  for (const Stopwatch watch; !ended && watch.seconds() < seconds;) {
    pollfd waiting{ends[0], POLLIN, 0};
    if (::poll(&waiting, 1, 10) <= 0) continue;
    char buffer[4096];
    const ssize_t size = ::read(ends[0], buffer, sizeof buffer);
    if (size > 0) bytes.append(buffer, size);
    ended = size == 0;
  }
  ::close(ends[0]);
  if (child < 0) throw Error(std::string("cannot start a process: ") + std::strerror(failure));
  ::kill(child, SIGKILL);  // One that has begun to exit keeps its status.
  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (!ended) throw Mishap(Defect::hang, "it gave no answer within " + decimal(seconds) + " s");
  if (bytes.empty() || status != 0) throw Mishap(Defect::crash, "it " + describe_exit(status));
  bytes.pop_back();
  return bytes;
}

LastWords::LastWords(const std::string& input)
    : text_("\nperturb: the candidate crashed on this input:\n" + input),
      outer_(std::exchange(last_words, &text_)) {
  const std::lock_guard lock(handlers_mutex);
  if (listeners++ != 0) return;
  struct sigaction action = {};
  action.sa_sigaction = speak;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  for (std::size_t i = 0; i < fatal_signals.size(); ++i)
    ::sigaction(fatal_signals[i], &action, &earlier_handlers[i]);
}

LastWords::~LastWords() {
  last_words = outer_;
  const std::lock_guard lock(handlers_mutex);
  if (--listeners == 0) restore_handlers();
}

}  // namespace perturb::detail

#else

namespace perturb::detail {

std::string isolated(const std::function<std::string()>& work, double /*seconds*/) { return work(); }
LastWords::LastWords(const std::string& /*input*/) : outer_(nullptr) {}
LastWords::~LastWords() = default;

}  // namespace perturb::detail

#endif
