#include "child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <cerrno>
#include <csignal>
#include <cstring>

#include <formats/output.hpp>
#include <formats/strings.hpp>

#include "verify/harness.hpp"
#include "verify/isolation.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::Mishap;

constexpr std::array ending_signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};

/// The group to kill. A signal handler reads it.
volatile std::sig_atomic_t running_group = 0;

/// Kills the children that this process has adopted, and says whether there were any. Safe in a signal
/// handler.
bool kill_orphans() {
  bool any = false;
#ifdef __linux__
  const int list = ::open("/proc/thread-self/children", O_RDONLY | O_CLOEXEC);
  pid_t orphan = 0;
  for (char letter = 0; ::read(list, &letter, 1) == 1;) {
    if (detail::is_digit(letter)) {
      orphan = 10 * orphan + (letter - '0');
    } else if (orphan > 0) {
      any |= ::kill(orphan, SIGKILL) == 0 && ::waitpid(orphan, nullptr, 0) == orphan;
      orphan = 0;
    }
  }
  ::close(list);
#endif
  return any;
}

/// Returns the shell's status. Safe in a signal handler.
int kill_all() {
  int status = 0;
  if (const pid_t group = running_group; group > 0) {
    ::kill(-group, SIGKILL);
    while (::waitpid(group, &status, 0) < 0 && errno == EINTR) continue;
    while (kill_orphans()) continue;
    running_group = 0;
  }
  return status;
}

void end_with_children(int signal) {
  kill_all();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

[[noreturn]] void cannot(const char* what) {
  throw Error(std::string("cannot ") + what + ": " + std::strerror(errno));
}

}  // namespace

Child::Child(const std::string& command) {
#ifdef __linux__
  ::prctl(PR_SET_CHILD_SUBREAPER, 1);
#endif
  std::signal(SIGCHLD, SIG_DFL);
  for (const int signal : ending_signals) {
    if (std::signal(signal, end_with_children) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::array<int, 3> theirs{};
  for (const Stream stream : {input, output, errors}) {
    int ends[2];
    if (::pipe(ends) != 0) cannot("make a pipe");
    // Above the standard streams, even if some of ours are closed.
    pipes_[stream] = ::fcntl(ends[stream == input], F_DUPFD_CLOEXEC, 3);
    theirs[stream] = ::fcntl(ends[stream != input], F_DUPFD_CLOEXEC, 3);
    for (const int end : ends) ::close(end);
    ::fcntl(pipes_[stream], F_SETFL, O_NONBLOCK);
  }
  shell_ = ::fork();
  if (shell_ == 0) {
    ::setpgid(0, 0);
    std::signal(SIGPIPE, SIG_DFL);
    const rlimit no_core{0, 0};
    ::setrlimit(RLIMIT_CORE, &no_core);
    for (int stream = 0; stream < 3; ++stream) ::dup2(theirs[stream], stream);
    ::execl("/bin/sh", "sh", "-c", command.c_str(), nullptr);
    ::_exit(127);
  }
  if (shell_ < 0) cannot("start a process");
  ::setpgid(shell_, shell_);
  running_group = shell_;
  for (const int end : theirs) ::close(end);
}

Child::~Child() {
  // One that is waiting for a question gets a moment to end by itself, and to save what it must.
  shut(input);
  pollfd ended{pipes_[output], POLLIN, 0};
  if (running_group != 0 && ended.fd >= 0) ::poll(&ended, 1, 300);
  kill_all();
  shut(output);
  shut(errors);
}

void Child::shut(Stream stream) {
  if (pipes_[stream] >= 0) ::close(std::exchange(pipes_[stream], -1));
}

bool Child::drain(Stream stream) {
  char buffer[1 << 16];
  const ssize_t size = pipes_[stream] >= 0 ? ::read(pipes_[stream], buffer, sizeof buffer) : -1;
  if (size == 0) shut(stream);
  std::string& text = text_[stream];
  if (size > 0) text.append(buffer, size);
  if (stream == errors && text.size() > 4096) text.erase(0, text.size() - 4096);
  return size > 0;
}

std::string Child::last_errors() const {
  std::vector<std::string> lines;
  for (std::string_view rest = text_[errors]; !rest.empty();) {
    const std::string line = detail::printable(detail::trim(detail::take_line(rest)), 200);
    if (!line.empty()) lines.push_back(line);
  }
  std::string text = lines.empty() ? "" : "; its standard error ends:";
  for (std::size_t i = lines.size() - std::min<std::size_t>(lines.size(), 12); i < lines.size(); ++i)
    text += "\n  " + lines[i];
  std::ranges::replace_if(text, [](char c) { return (c & 0x80) != 0; }, '?');  // It need not be UTF-8.
  return text;
}

std::string Child::ask(const std::string& question, double seconds) {
  const auto give_up = [&](Defect defect, const std::string& what) {
    const int status = kill_all();
    for (int i = 0; i < 64 && drain(errors); ++i) continue;
    return Mishap(defect, (defect == Defect::crash ? "it " + perturb::detail::describe_exit(status) : what) +
                              last_errors());
  };
  text_[errors].clear();
  text_[input] += question + '\n';
  std::string& heard = text_[output];
  for (const perturb::detail::Stopwatch watch; heard.find('\n') == std::string::npos;) {
    if (heard.size() > max_answer_bytes)
      throw give_up(Defect::invalid_output,
                    "its answer is longer than " + std::to_string(max_answer_bytes >> 20) + " MiB");
    std::array<pollfd, 3> streams{{{text_[input].empty() ? -1 : pipes_[input], POLLOUT, 0},
                                   {pipes_[output], POLLIN, 0},
                                   {pipes_[errors], POLLIN, 0}}};
    ::poll(streams.data(), streams.size(), pipes_[output] >= 0 ? 10 : 1);
    if (streams[input].revents != 0) {
      const ssize_t size = ::write(pipes_[input], text_[input].data(), text_[input].size());
      if (size < 0 && errno == EPIPE) shut(input);
      text_[input].erase(0, std::max<ssize_t>(size, 0));
    }
    if (streams[errors].revents != 0) drain(errors);
    // A process that the shell left behind may hold the pipe open, so the shell itself is watched too.
    siginfo_t exit{};
    const bool exited = streams[output].revents == 0 &&
                        ::waitid(P_PID, shell_, &exit, WEXITED | WNOHANG | WNOWAIT) == 0 && exit.si_pid != 0;
    const bool heard_more = drain(output);
    if (exited && !heard_more) throw give_up(Defect::crash, "");
    if (heard.find('\n') == std::string::npos && watch.seconds() > seconds)
      throw give_up(Defect::hang,
                    "it gave no answer within " + write_string([&](Output& out) { out << seconds; }) + " s");
  }
  std::string_view rest = heard;
  std::string line(detail::take_line(rest));
  if (!rest.empty()) {
    const std::string both =
        detail::in_quotes(line) + " and then " + detail::in_quotes(detail::take_line(rest));
    throw give_up(Defect::invalid_output, "it gave two lines for one question: " + both);
  }
  heard.clear();
  if (line.ends_with('\r')) line.pop_back();
  return line;
}

}  // namespace perturb::cli
