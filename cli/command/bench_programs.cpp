// Runs two programs of Google Benchmark in turns. Each run is a new process, so that a lucky layout of memory
// cannot favour one of them throughout.
#include "bench.hpp"

#include <regex>
#include <set>
#include <sstream>

#include "console.hpp"
#include "engine/json.hpp"
#include "engine/process.hpp"
#include "engine/text.hpp"
#include "subjects.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::Json;

std::string output_of_program(const std::string& program, const std::string& arguments) {
  perturb::detail::Process process;
  if (process.is_child()) process.execute(program + ' ' + arguments);
  process.close_input();
  while (process.listen()) continue;
  // A program that has closed its output may not yet have exited.
  if (const int status = process.end(); status != 0 && process.heard.empty())
    throw InvalidInput(program + ' ' + perturb::detail::describe_exit(status) + ": " +
                       perturb::detail::excerpt(process.errors));
  return process.heard;
}

std::vector<std::string> benchmarks_in(const std::string& program, const std::string& filter) {
  std::istringstream lines(
      output_of_program(program, "--benchmark_list_tests " + for_the_shell("--benchmark_filter=" + filter)));
  std::vector<std::string> names;
  for (std::string line; std::getline(lines, line);) names.push_back(line);
  return names;
}

/// Google Benchmark writes NaN and Infinity, which JSON lacks: the spread of a counter that is always 0 is
/// NaN. They are read as a huge number, so that a count which turns into one has risen.
Json parse_report(const std::string& text) {
  return Json::parse(std::regex_replace(text, std::regex("\": -?(NaN|Infinity)"), "\": 1e300"), nullptr,
                     false);
}

/// Runs a benchmark three times. Returns the fastest row, since noise only adds time, with "seconds" added;
/// or else a row with an "error_message".
Json run_benchmark(const std::string& program, const std::string& name, const std::string& arguments) {
  std::string pattern;
  for (const char c : name)
    pattern += std::string_view(R"(\^$.|?*+()[{)").find(c) != std::string_view::npos ? std::string{'\\', c}
                                                                                     : std::string{c};
  const Json report = parse_report(output_of_program(
      program, for_the_shell("--benchmark_filter=^" + pattern + '$') +
                   " --benchmark_min_time=0.004 --benchmark_repetitions=3 --benchmark_out_format=json "
                   "--benchmark_out=/dev/fd/3 " +
                   arguments + " 3>&1 >/dev/null"));
  Json fastest{{"error_message", "it gave no result"}};
  for (Json row : report.is_object() ? report.value("benchmarks", Json::array()) : Json::array()) {
    if (row.contains("error_message")) return row;
    const bool by_clock = name.find("/real_time") != name.npos || name.find("/manual_time") != name.npos;
    if (!row.contains("cpu_time") || row.value("aggregate_name", "median") != "median") continue;
    const std::map<std::string, double> units{{"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
    row["seconds"] = std::max(
        row.value(by_clock ? "real_time" : "cpu_time", 0.0) * units.at(row.value("time_unit", "ns")), 1e-12);
    if (!fastest.contains("seconds") || row["seconds"] < fastest["seconds"]) fastest = row;
  }
  return fastest;
}

/// A count is a fault if it has risen by more than the margin plus 10.
void compare_counts(const BenchRequest& request, const std::array<Json, 2>& rows, Series& series,
                    std::set<std::string>& unseen) {
  for (const std::string& sum : request.counts) {
    std::array<double, 2> totals{};
    std::istringstream names(sum);
    for (std::string name; std::getline(names, name, '+');) {
      if (rows[0].contains(name)) unseen.erase(sum);
      for (const int side : {0, 1}) totals[side] += rows[side].value(name, 0.0);
    }
    if (totals[0] > (1 + request.margin) * totals[1] + 10)
      series.faults.push_back(sum + " rose from " + perturb::detail::number_text(totals[1]) + " to " +
                              perturb::detail::number_text(totals[0]));
  }
}

}  // namespace

std::vector<Series> time_benchmarks(const BenchRequest& request) {
  const std::array programs{*request.subject.contract.command, *request.subject.contract.baseline_command};
  const std::array names{benchmarks_in(programs[0], request.filter),
                         benchmarks_in(programs[1], request.filter)};
  std::vector<Series> all;
  for (const int side : {0, 1}) {
    for (const std::string& name : names[side]) {
      const bool is_shared = std::ranges::count(names[1 - side], name) != 0;
      if (side == 0 || !is_shared) all.push_back({name});
      if (!is_shared)
        all.back().notes.emplace_back(side == 0 ? "the baseline lacks it" : "only the baseline has it");
    }
  }
  if (std::ranges::none_of(all, [](const Series& series) { return series.notes.empty(); }))
    throw InvalidInput("the two have no benchmark in common; are they programs of Google Benchmark?");
  std::set<std::string> unseen(request.counts.begin(), request.counts.end());
  Stage stage("timing");
  for (int round = 0; round < request.rounds.value_or(301); ++round) {
    stage.report("round " + std::to_string(round + 1));
    for (Series& series : all) {
      if (!series.notes.empty() || std::ssize(series.ratios) < round) continue;
      // After 31 rounds, a benchmark goes on only while noise leaves its verdict open.
      if (round >= 31 && !request.rounds) {
        const Ratio ratio = ratio_of(series.ratios);
        if (ratio.low > 1 + request.margin || ratio.high < 1 + 2 * request.margin) continue;
      }
      std::array<Json, 2> rows;
      for (const int side : {round % 2, 1 - round % 2})
        rows[side] = run_benchmark(programs[side], series.name, round == 0 ? "" : request.rerun_with);
      if (rows[1].contains("error_message"))
        series.notes.push_back("the baseline fails: " + rows[1].value("error_message", ""));
      if (series.notes.empty() && rows[0].contains("error_message"))
        series.faults.push_back(rows[0]["error_message"]);
      if (!rows[0].contains("seconds") || !rows[1].contains("seconds")) continue;
      const std::array<double, 2> seconds{rows[0]["seconds"], rows[1]["seconds"]};
      if (round == 0) series.samples = {{0, seconds}}, compare_counts(request, rows, series, unseen);
      for (const int side : {0, 1})
        series.samples[0].seconds[side] = std::min(series.samples[0].seconds[side], seconds[side]);
      series.ratios.push_back(seconds[0] / seconds[1]);
    }
    // A run that fails has no counters. If the comparison fails for that anyway, it is the cause to report.
    const bool fails_anyway =
        std::ranges::any_of(all, [](const Series& one) { return !one.faults.empty(); }) ||
        std::ranges::all_of(all, [](const Series& one) { return one.samples.empty(); });
    if (!unseen.empty() && !fails_anyway)
      throw InvalidInput("no benchmark has the counter " + *unseen.begin());
  }
  return all;
}

}  // namespace perturb::cli
