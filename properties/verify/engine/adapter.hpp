// Another program, which answers each line with a line. docs/judging.md has the protocol.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "engine/isolation.hpp"

namespace perturb::detail {

/// It is started again after each failure. Each start begins with an easy question, so the time that it takes
/// to load is not held against the next. SIGPIPE must be ignored.
class Adapter {
 public:
  /// Throws `InvalidInput`, saying what it expected, for a line that cannot be an answer. Those are logs.
  using Reader = std::function<void(std::string_view)>;

  /// Throws `InvalidInput` unless the command answers one of the questions. If there are none, the first
  /// question after each start gets the time to load.
  Adapter(std::string command, const std::vector<std::string>& easy, Reader read, double timeout);
  Adapter(const Adapter&) = delete;
  Adapter& operator=(const Adapter&) = delete;
  ~Adapter();

  /// Returns a line that the reader has accepted, or throws a `Failure`. Runs the verdict's clock.
  std::string ask(const std::string& question, Verdict& verdict);
  /// Ends the program, and throws `UsageError` if it gave more answers than there were questions.
  void audit();
  /// From the last question's first byte to its answer's last.
  double seconds() const { return seconds_; }

 private:
  std::string exchange(const std::string& question, double seconds, bool is_greeting);
  std::optional<std::string> next_answer(std::size_t unseen = 0);
  [[noreturn]] void give_up(Defect defect, const std::string& what);
  void refuse_log_without_newline();
  void refuse_further_answers();

  std::string command_, greeting_;
  Reader read_;
  double timeout_, slowest_ = 0, seconds_ = 0;
  std::shared_ptr<Process> process_;
  std::string last_answer_;
  std::string last_line_, last_log_;  ///< the latest line that was no answer, as it was and as it is reported
  bool logs_ = false;                 ///< whether an answer has ever followed a line that was none
  std::optional<int> status_at_end_;  ///< how it exited when its input was closed, after a garbled answer
};

/// The answer of a program that judges itself: `true`, or a string that says what is wrong.
std::optional<Failure> read_judgement(std::string_view line);

}  // namespace perturb::detail
