// Another program, spoken to a line at a time. Only one may exist at once.
#pragma once

#include <sys/types.h>

#include <array>
#include <string>

namespace perturb::cli {

inline constexpr std::size_t max_answer_bytes = std::size_t{16} << 20;

/// No process that the command starts outlives this object, or a signal that ends this program. Those that
/// leave its process group are found only under Linux.
class Child {
 public:
  /// Runs the command by the shell. Throws `Error` if even that fails.
  explicit Child(const std::string& command);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Writes a line and reads one. Throws `Mishap`, with the end of the child's standard error, if it dies,
  /// takes longer, or says too much. It is then of no further use.
  std::string ask(const std::string& question, double seconds);

 private:
  enum Stream { input, output, errors };

  /// Whether there was anything to read.
  bool drain(Stream stream);
  void shut(Stream stream);
  std::string last_errors() const;

  pid_t shell_ = 0;
  std::array<int, 3> pipes_{-1, -1, -1};
  std::array<std::string, 3> text_;  ///< still to be written, or read and not yet used
};

}  // namespace perturb::cli
