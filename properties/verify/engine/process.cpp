#include "engine/process.hpp"

#include <csignal>

#include <perturb/error.hpp>

#ifdef PERTURB_HAS_FORK
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <iostream>
#include <mutex>
#include <set>
#include <utility>
#endif

namespace perturb::detail {
namespace {

std::atomic<int> first_signal = 0;
std::atomic<bool> signal_is_pending = false;

std::atomic<double> signal_time = 0;

void note_signal(int signal) {
  if (first_signal != 0 && now() > signal_time + 1) std::signal(signal, SIG_DFL), std::raise(signal);
  if (first_signal == 0) signal_time = now();
  if (int none = 0; first_signal.compare_exchange_strong(none, signal)) signal_is_pending = true;
}

}  // namespace

void catch_interrupts() {
#ifdef SIGHUP
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
#else
  for (const int signal : {SIGINT, SIGTERM}) {
#endif
    if (std::signal(signal, note_signal) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

int interruption() { return first_signal; }

void throw_if_interrupted() {
  if (signal_is_pending.exchange(false)) throw Interrupted{};
}

#ifdef PERTURB_HAS_FORK

std::string describe_exit(int status) {
  if (!WIFSIGNALED(status)) return "exited with status " + std::to_string(WEXITSTATUS(status));
  const int signal = WTERMSIG(status);
  return "was killed by signal " + std::to_string(signal) + " (" + ::strsignal(signal) + ')';
}

namespace {

/// Our ends of all children's pipes. A new child closes its copies, or its siblings would never see EOF.
std::mutex ends_lock;
std::set<int>& open_ends() {
  static std::set<int> ends;
  return ends;
}

}  // namespace

Process::Process() {
  const std::lock_guard lock(ends_lock);
  const auto require = [](bool done) {
    if (!done) throw Error(std::string("cannot start a process: ") + std::strerror(errno));
  };
  void* const page = ::mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
  require(page != MAP_FAILED);
  shared_ = new (page) Shared;
  std::array<int, 3> theirs{};
  for (const Stream stream : {input, output, error}) {
    int ends[2];
    require(::pipe(ends) == 0);
    // The descriptors are moved to 3 or above, in case one of our standard streams is closed.
    pipes_[stream] = ::fcntl(ends[stream == input], F_DUPFD_CLOEXEC, 3);
    theirs[stream] = ::fcntl(ends[stream != input], F_DUPFD_CLOEXEC, 3);
    for (const int end : ends) ::close(end);
    ::fcntl(pipes_[stream], F_SETFL, O_NONBLOCK);
    open_ends().insert(pipes_[stream]);
  }
  std::cout.flush();  // The child would print it all again.
  std::fflush(nullptr);
  // The keeper waits for its signals, and must miss none that come before it is ready.
  sigset_t all, before;
  sigfillset(&all);
  ::pthread_sigmask(SIG_SETMASK, &all, &before);
  maker_ = ::getpid();
  if ((keeper_ = ::fork()) == 0) {
    for (const int end : std::exchange(open_ends(), {})) ::close(end);
    pipes_ = theirs;
    keep(maker_);
  }
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (!is_child()) std::ranges::for_each(theirs, ::close);
  require(keeper_ >= 0);
}

/// Forks the child, and returns in it. The keeper stays here to reap it and its descendants, and then exits.
void Process::keep(int parent) {
  ::setpgid(0, 0);
  std::signal(SIGCHLD, [](int) {});
#ifdef __linux__
  ::prctl(PR_SET_CHILD_SUBREAPER, 1);
#endif
  const pid_t child = ::fork();
  if (child < 0) ::_exit(shared_->status = 126 << 8);
  ::setpgid(child, child);
  if (child == 0) {
    const rlimit no_core{0, 0};
    ::setrlimit(RLIMIT_CORE, &no_core);
    // A fuzzer's handlers would take a crash for a finding of its own.
    for (const int signal :
         {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGPIPE, SIGCHLD, SIGINT, SIGTERM, SIGHUP})
      std::signal(signal, SIG_DFL);
    std::signal(SIGTTOU, SIG_IGN);
    signal_is_pending = false;
    return;
  }
  shared_->child = child;
  std::ranges::for_each(pipes_, ::close);
  sigset_t wanted;
  sigemptyset(&wanted);
  for (const int signal : {SIGCHLD, SIGUSR1, SIGALRM}) sigaddset(&wanted, signal);
  const itimerval tick{{0, 50'000}, {0, 50'000}};
  ::setitimer(ITIMER_REAL, &tick, nullptr);
  siginfo_t ended{};
  for (int signal = 0; signal != SIGUSR1 && ended.si_pid == 0 && ::getppid() == parent;) {
    ::sigwait(&wanted, &signal);
    ::waitid(P_PID, child, &ended, WEXITED | WNOHANG | WNOWAIT);
  }
  for (const pid_t target : {-child, child}) ::kill(target, SIGKILL);
  int status = 0;
  ::waitpid(child, &status, 0);
  shared_->status = status;
  // Each orphan that is killed may leave more.
  for (bool any = true; std::exchange(any, false);) {
    std::ifstream orphans("/proc/thread-self/children");
    for (pid_t orphan = 0; orphans >> orphan;)
      any |= ::kill(orphan, SIGKILL) == 0 && ::waitpid(orphan, nullptr, 0) > 0;
  }
  ::_exit(0);
}

Process::~Process() {
  if (is_child()) {
    std::cout.flush();
    std::fflush(nullptr);
    ::_exit(0);
  }
  if (!is_ours()) return;
  end();
  for (const Stream stream : {input, output, error}) shut(stream);
  ::munmap(shared_, sizeof(Shared));
}

bool Process::is_ours() const { return maker_ == ::getpid(); }

void Process::execute(const std::string& command) {
  for (int stream = 0; stream < 3; ++stream) ::dup2(pipes_[stream], stream);
  ::execl("/bin/sh", "sh", "-c", command.c_str(), nullptr);
  ::_exit(127);
}

void Process::say(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(pipes_[output], bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) ::_exit(1);
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
}

void Process::shut(Stream stream) {
  const std::lock_guard lock(ends_lock);
  if (open_ends().erase(pipes_[stream]) != 0) ::close(std::exchange(pipes_[stream], -1));
}

bool Process::drain(Stream stream, std::string& text) {
  char buffer[1 << 16];
  const ssize_t size = ::read(pipes_[stream], buffer, sizeof buffer);
  if (size == 0) shut(stream);
  if (size > 0) text.append(buffer, size);
  if (errors.size() > 4096) errors.erase(0, errors.size() - 4096);
  return size > 0;
}

bool Process::listen() {
  throw_if_interrupted();
  if (!unsent.empty() && pipes_[input] >= 0) {
    const ssize_t size = ::write(pipes_[input], unsent.data() + sent_, unsent.size() - sent_);
    if (size < 0 && errno == EPIPE) shut(input);
    if ((sent_ += std::max<ssize_t>(size, 0)) == unsent.size()) unsent.clear(), sent_ = 0;
  }
  const bool has_ended = shared_->status != -1;  // Some other process may hold the pipe open.
  std::array<pollfd, 3> streams{{{unsent.empty() ? -1 : pipes_[input], POLLOUT, 0},
                                 {pipes_[output], POLLIN, 0},
                                 {pipes_[error], POLLIN, 0}}};
  ::poll(streams.data(), streams.size(), 10);
  if (streams[error].revents != 0) drain(error, errors);
  if (streams[output].revents != 0) drain(output, heard);
  return pipes_[output] >= 0 && (!has_ended || streams[output].revents != 0);
}

bool Process::is_asleep() const {
  std::string line;
  std::getline(std::ifstream("/proc/" + std::to_string(shared_->child) + "/stat"), line);
  return line.empty() || line.substr(line.rfind(')')).starts_with(") S");
}

int Process::end() {
  if (const pid_t keeper = std::exchange(keeper_, -1); keeper > 0) {
    if (shared_->status == -1) ::kill(keeper, SIGUSR1);
    while (::waitpid(keeper, nullptr, 0) < 0 && errno == EINTR) continue;
    for (int i = 0; i < 64 && drain(error, errors); ++i) continue;
  }
  return shared_->status;
}

#endif

}  // namespace perturb::detail
