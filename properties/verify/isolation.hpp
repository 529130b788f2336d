// Surviving a candidate that crashes or hangs, or at least saying on what. Both need POSIX.
#pragma once

#include <functional>
#include <string>

namespace perturb::detail {

/// What `work` returns in a child process. Throws `Mishap` if that dies or takes longer than `seconds`.
/// Without POSIX, `work` is only called.
std::string isolated(const std::function<std::string()>& work, double seconds);

/// Like "was killed by signal 11 (Segmentation fault)", for what waitpid reports.
std::string describe_exit(int status);

/// While it lives, an abort or a fault in this thread first prints the input on standard error.
class LastWords {
 public:
  explicit LastWords(const std::string& input);
  LastWords(const LastWords&) = delete;
  LastWords& operator=(const LastWords&) = delete;
  ~LastWords();

 private:
  std::string text_;
  const std::string* outer_;
};

}  // namespace perturb::detail
