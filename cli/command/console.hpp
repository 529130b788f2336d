// Everything that goes to standard error.
#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <string_view>

#include <formats/diagnostics.hpp>
#include <formats/read.hpp>

namespace perturb::cli {

/// One line that starts with "perturb: ". Allocates nothing, so it works when memory has run out.
void tell(std::string_view message);
void warn(const Warnings& warnings);
/// Like `tell`, but only on a terminal.
void summarize(std::string_view message);

/// While it lives, a terminal shows what is being done, once the command has run long enough to be waited
/// for. Nothing else may write to the terminal in that time.
class Stage {
 public:
  explicit Stage(std::string label);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;
  ~Stage();

  /// Callbacks for the algorithms and for the readers. They must not outlive the stage.
  std::function<void(double)> on_share();
  Progress on_bytes();
  /// Shows progress. A log, which cannot be redrawn, gets a line after 10 s; the gaps then double up to 60 s.
  void report(const std::string& detail);

 private:
  void show(const std::string& detail);

  std::string label_;
  std::chrono::steady_clock::time_point next_show_;
  std::chrono::steady_clock::time_point next_line_;
  bool shown_ = false;
};

}  // namespace perturb::cli
