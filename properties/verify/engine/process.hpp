// A child process, with pipes. Workers and other people's programs both run in one.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <string>

#if __has_include(<sys/wait.h>)
#define PERTURB_HAS_FORK
#endif

namespace perturb::detail {

/// Seconds on a clock that all processes share.
inline double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// Until when a case may run. A worker sets it, and its parent watches it.
struct Clock {
  double timeout = 0, leeway = 0;  ///< for the code under test, and for all else
  double unhurried = 0;            ///< the timeout that was asked for
  std::atomic<double> deadline = 1e300;
  std::atomic<double> started = 0;  ///< 0 outside the code under test
  std::array<char, 2048> doing{};   ///< what `announce` was last told
};

/// Thrown once, by whatever is waiting, after a signal that `catch_interrupts` has caught.
struct Interrupted {};
/// From now on, SIGINT, SIGTERM and SIGHUP ask the runs to stop. Another, a second later, ends the program.
void catch_interrupts();
/// The first signal that was caught, or 0.
int interruption();
void throw_if_interrupted();

/// Like "was killed by signal 11 (Segmentation fault)", for what waitpid reports.
std::string describe_exit(int status);

/// The child has a keeper, which is a process that does nothing else. When the child ends, or this object or
/// its process does, the keeper kills all that the child has started, and nothing else. Only under Linux does
/// it find those that have left the child's process group.
class Process {
 public:
  /// Returns twice, as fork does. The child must never return to the library's caller.
  Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  bool is_child() const { return keeper_ == 0; }
  /// False in a later fork of the process that made this object, which must leave it alone.
  bool is_ours() const;
  Clock& clock() const { return shared_->clock; }

  /// For the child: `execute` replaces it by a shell command on the pipes, and `say` writes to the parent.
  [[noreturn]] void execute(const std::string& command);
  void say(std::string_view bytes) const;

  /// Sends and receives what it can, waiting up to 10 ms. Returns false once the child's output has ended.
  bool listen();
  void close_input() { shut(input); }
  /// Whether the child waits for something, as far as can be told.
  bool is_asleep() const;
  /// Kills the child, and returns its wait status. A child that was already exiting keeps its own status.
  int end();

  std::string unsent;         ///< bytes for the child's input; cleared once all are sent
  std::string heard, errors;  ///< `errors` is the end of a command's standard error

 private:
  enum Stream { input, output, error };
  struct Shared {
    Clock clock;
    std::atomic<int> child = 0, status = -1;
  };

  void shut(Stream stream);
  bool drain(Stream stream, std::string& text);
  void keep(int parent);

  Shared* shared_ = nullptr;
  std::size_t sent_ = 0;
  int keeper_ = -1, maker_ = -1;
  std::array<int, 3> pipes_{-1, -1, -1};
};

}  // namespace perturb::detail
