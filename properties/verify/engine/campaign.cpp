#include "engine/campaign.hpp"

#include <charconv>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>

#include "engine/process.hpp"
#include "engine/text.hpp"

namespace perturb::detail {
namespace {

template <std::integral Whole>
Campaign::Option whole_option(std::vector<std::string> names, std::string help, Whole& value, Whole least) {
  return {names, "N", help, [&value, least, names](const std::string& text) {
            const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
            if (error == std::errc() && end == text.data() + text.size() && value >= least) return;
            throw InvalidInput(names[0] + " must be a whole number from " + std::to_string(least) + " to " +
                               std::to_string(std::numeric_limits<Whole>::max()) + ", not \"" +
                               excerpt(text) + '"');
          }};
}

/// Not every standard library has from_chars for doubles.
double parse_seconds(const std::string& text) {
  std::istringstream in(text);
  in.imbue(std::locale::classic());
  if (double seconds = 0; in >> seconds && in.eof() && seconds > 0) return seconds;
  throw InvalidInput("--seconds must be positive, not \"" + excerpt(text) + '"');
}

}  // namespace

std::vector<Campaign::Option> Campaign::options() {
  const auto into = [](std::string& path) { return [&path](const std::string& text) { path = text; }; };
  const auto raise = [](bool& flag) { return [&flag](const std::string&) { flag = true; }; };
  return {
      whole_option<std::uint64_t>({"--seed"}, "Selects the generated inputs (0)", limits.seed, 0),
      whole_option<std::uint64_t>({"--count", "--cases"}, "Cases for each check", limits.cases, 1),
      {{"--seconds"},
       "N",
       "Run for about this long",
       [this](auto& text) { limits.seconds = parse_seconds(text); }},
      whole_option({"--threads"}, "Workers for each check (one for each core)", limits.threads, 1),
      {{"--in-process"}, "", "No workers: for a debugger, or to measure coverage", raise(limits.in_process)},
      {{"--all"}, "", "Go on after a finding, and show one of each kind", raise(limits.all)},
      {{"--list"}, "", "Name the checks, and run none", raise(list)},
      {{"--json"}, "FILE", "Write the reports as JSON; - is standard output", into(json)},
      {{"--junit"}, "FILE", "Likewise as JUnit XML", into(junit)},
      {{"--save"}, "FOLDER", "Write a failure's input, answers and picture here", into(save)}};
}

void Campaign::write_plainly(const std::string& path, const std::string& text) {
  if (!(path == "-" ? std::cout << text << std::flush : std::ofstream(path) << text << std::flush))
    throw InvalidInput("cannot write " + path);
}

void Campaign::write_reports(std::span<const Report> reports, bool is_final) const {
  for (const auto& [path, form] : {std::pair(json, &write_json), std::pair(junit, &write_junit)}) {
    std::error_code error;
    if (path.empty() || !(is_final || (std::filesystem::is_regular_file(path, error) &&
                                       !path.starts_with("/dev/") && !path.starts_with("/proc/"))))
      continue;
    std::ostringstream text;
    form(text, reports);
    write(path, text.str());
  }
}

std::vector<Report> Campaign::run(const std::function<std::vector<Check>()>& choose,
                                  const std::function<Report(std::span<const Check>)>& run_first) const {
  if (json == "-" && junit == "-") throw InvalidInput("only one report can go to standard output");
  if (std::error_code error; !save.empty() && (std::filesystem::create_directories(save, error), error))
    throw InvalidInput(save + ": cannot make the folder: " + error.message());
  const auto unfinished = [&](std::string name) {
    return Report{.name = std::move(name), .kind = "not run", .seed = limits.seed, .interrupted = true};
  };
  std::vector<Report> reports{unfinished("all")};
  write_reports(reports, false);
  catch_interrupts();
  try {
    const std::vector<Check> checks = choose();
    reports.clear();
    for (std::span rest = checks; !rest.empty(); rest = rest.subspan(1))
      reports.push_back(interruption() == 0 ? run_first(rest) : unfinished(rest[0].name()));
  } catch (const Interrupted&) {  // NOLINT(bugprone-empty-catch): it came before any check was run.
  }
  write_reports(reports, true);
  return reports;
}

void Campaign::save_finding(const std::string& folder, const Failure& failure) const {
  std::filesystem::create_directories(folder);
  for (const auto& [name, text] : files_of(failure)) write(folder + '/' + name, text);
}

std::vector<std::string> Campaign::save_findings(const std::string& folder, const Report& report) const {
  std::vector<std::string> folders;
  for (const Failure& failure : report.failures) {
    std::string name(failure.defect ? name_of(*failure.defect) : "finding");
    for (char& c : name) c = c == ' ' ? '-' : static_cast<char>(c | 32);
    const std::string input = failure.question + failure.source;
    const std::size_t digest = std::hash<std::string>()(input);
    const bool apart = limits.all || report.failures.size() > 1;
    folders.push_back(apart ? folder + '/' + name + '-' + std::to_string(digest % 100'000'000) : folder);
    save_finding(folders.back(), failure);
  }
  return folders;
}

void Campaign::end_if_interrupted() {
  if (interruption() == 0) return;
  std::cout.flush();
  std::signal(interruption(), SIG_DFL);
  std::raise(interruption());
}

}  // namespace perturb::detail
