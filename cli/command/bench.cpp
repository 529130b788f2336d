// The verdict on what was timed, as a table and as JSON.
#include "bench.hpp"

#include <iomanip>
#include <sstream>

#include <formats/output.hpp>

#include "console.hpp"
#include "engine/json.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::Json;

constexpr double most_growth = 1.7;

Json json_of_times(const std::vector<Series>& all, const BenchRequest& request, bool passed) {
  Json rows = Json::array();
  for (const Series& series : all) {
    Json samples = Json::array(), ratio;
    for (const auto& [size, seconds] : series.samples)
      samples.push_back({{"size", size},
                         {"seconds", seconds[0]},
                         {"baseline_seconds", seconds[1] > 0 ? Json(seconds[1]) : Json()}});
    if (!series.ratios.empty()) {
      const auto [median, low, high] = ratio_of(series.ratios);
      ratio = {{"median", median}, {"low", low}, {"high", high}, {"rounds", series.ratios.size()}};
    }
    rows.push_back({{"name", series.name},
                    {"passed", series.faults.empty()},
                    {"samples", samples},
                    {"growth", series.growth ? Json(*series.growth) : Json()},
                    {"ratio", ratio},
                    {"faults", series.faults},
                    {"notes", series.notes}});
  }
  return {{"passed", passed}, {"subject", request.subject.contract.subject}, {"series", rows}};
}

std::string table_of_times(const std::vector<Series>& all, bool has_sizes, bool has_baseline) {
  std::size_t width = 9;
  for (const Series& series : all) width = std::max(width, series.name.size());
  std::ostringstream out, remarks;
  const auto cell = [&](const auto& value, int decimals = 0) {
    out << std::setw(10) << std::setprecision(decimals) << value;
  };
  const auto name = [&](const std::string& text) { out << text << std::string(width - text.size(), ' '); };
  out << std::fixed, name(has_sizes ? "family" : "benchmark");
  if (has_sizes) cell("size");
  cell("ms");
  if (has_sizes) cell("growth");
  if (has_baseline) cell("base ms"), cell("ratio"), cell("at least"), cell("at most");
  out << '\n';
  for (const Series& series : all) {
    for (const std::string& note : series.notes) remarks << "note: " << series.name << ": " << note << '\n';
    for (const std::string& fault : series.faults)
      remarks << "FAILED " << series.name << ": " << fault << '\n';
    if (series.samples.empty()) continue;
    const auto& [size, seconds] = series.samples.back();
    const int decimals = seconds[0] < 1e-5 ? 6 : 3;
    name(series.name);
    if (has_sizes) cell(size);
    cell(1000 * seconds[0], decimals);
    if (has_sizes) series.growth ? cell(*series.growth, 2) : cell('-');
    if (!series.ratios.empty()) {
      const auto [median, low, high] = ratio_of(series.ratios);
      cell(1000 * seconds[1], decimals), cell(median, 3), cell(low, 3), cell(high, 3);
    }
    out << (series.faults.empty() ? "  ok\n" : "  FAILED\n");
  }
  return out.str() + remarks.str();
}

}  // namespace

Ratio ratio_of(std::vector<double> ratios) {
  std::ranges::sort(ratios);
  const std::size_t count = ratios.size();
  const auto n = static_cast<double>(count);
  std::size_t within = 0;
  for (double tail = 0;; ++within) {
    const auto k = static_cast<double>(within);
    tail += std::exp(std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1) - n * std::log(2.0));
    if (tail > 0.002) break;
  }
  const double median = (ratios[(count - 1) / 2] + ratios[count / 2]) / 2;
  return within > 0 ? Ratio{median, ratios[within - 1], ratios[count - within]} : Ratio{median, 0, INFINITY};
}

Exit run_bench(const BenchRequest& request) {
  const perturb::detail::Contract& contract = request.subject.contract;
  const bool has_sizes = !contract.subject.empty(), has_baseline = contract.baseline_command.has_value();
  if (!has_sizes && !has_baseline)
    throw InvalidInput("name a SUBJECT, or else give --baseline to compare two programs");
  const auto write = [](const std::string& path, const std::string& text) {
    if (!path.empty()) write_file(path, [&](Output& out) { out << text; });
  };
  // A file that cannot be written is refused at once, and none outlives a run that dies.
  if (request.json != "-")
    write(request.json, perturb::detail::line_of(json_of_times({}, request, false)) + '\n');
  if (request.picture != "-") write(request.picture, picture_of_times(contract.subject, {}));

  std::vector<Series> all = has_sizes ? time_families(request) : time_benchmarks(request);
  for (Series& series : all) {
    if (!series.ratios.empty() && ratio_of(series.ratios).low > 1 + request.margin)
      series.faults.emplace_back("it is slower than the baseline");
    if (!has_baseline && series.growth > most_growth)
      series.faults.emplace_back("its time grows faster than size^1.7");
  }
  if (std::ranges::all_of(all, [](const Series& series) { return series.samples.empty(); }))
    all.push_back({.name = "all", .faults = {"nothing was timed"}});
  const auto failed = std::ranges::count_if(all, [](const Series& series) { return !series.faults.empty(); });
  if (request.json != "-" && request.picture != "-") write("-", table_of_times(all, has_sizes, has_baseline));
  write(request.json, perturb::detail::line_of(json_of_times(all, request, failed == 0)) + '\n');
  if (has_sizes) write(request.picture, picture_of_times(contract.subject, all));
  if (failed == 0) return Exit::success;
  tell(std::to_string(failed) + " of " + std::to_string(all.size()) + " FAILED");
  return Exit::check_failed;
}

}  // namespace perturb::cli
