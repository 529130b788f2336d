// Running several checks for a command line: the options, the reports, and the signals that cut it short.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <perturb/verify/check.hpp>

namespace perturb::detail {

struct Campaign {
  struct Option {
    std::vector<std::string> names;
    std::string value, help;                      ///< a flag has no value
    std::function<void(const std::string&)> set;  ///< throws `InvalidInput`
  };
  using Writer = std::function<void(const std::string& path, const std::string& text)>;

  /// The options that set the members below. They refer to this object.
  std::vector<Option> options();

  /// Gets the checks from `choose`, and passes those that are left to `run_first`, which runs one, until a
  /// signal comes. Writes the reports at the end. Old report files are overwritten at the start, so that a
  /// run that dies leaves no stale verdict.
  std::vector<Report> run(const std::function<std::vector<Check>()>& choose,
                          const std::function<Report(std::span<const Check>)>& run_first) const;
  void save_finding(const std::string& folder, const Failure& failure) const;
  /// Saves a single finding in the folder itself. Under `--all`, or if there are several, each gets a
  /// subfolder named after its class and its input, so that runs can be merged. Returns the folder of each.
  std::vector<std::string> save_findings(const std::string& folder, const Report& report) const;
  /// If a signal has come, ends the program by it, as the shell expects.
  static void end_if_interrupted();

  static void write_plainly(const std::string& path, const std::string& text);

  RunOptions limits = {};
  std::string json = {}, junit = {}, save = {};
  bool list = false;
  Writer write = write_plainly;

 private:
  void write_reports(std::span<const Report> reports, bool is_final) const;
};

/// Like `try_bytes`, but runs in a worker unless `in_view` says that a fuzzer must see the coverage.
std::optional<Failure> replay(std::span<const Check> checks, Bytes bytes, const RunOptions& options,
                              bool in_view);

}  // namespace perturb::detail
