// Chooses the checks, runs them and writes their reports.
#include <algorithm>
#include <filesystem>
#include <sstream>

#include <formats/output.hpp>
#include <formats/strings.hpp>
#include <perturb/verify/check.hpp>
#include "checks/algorithms/trials.hpp"

#include "console.hpp"
#include "corpus.hpp"
#include "subjects.hpp"
#include "verbs.hpp"
#include "verify/harness.hpp"

namespace perturb::cli {
namespace {

constexpr std::uint64_t default_trials = 200;

using perturb::detail::Stopwatch;

/// One row of the table.
struct NamedCheck {
  std::string name;
  std::function<Report(const RunOptions&)> run;
  bool fills_time = true;
};

Report run_trial(const trials::Trial& trial, const RunOptions& options) {
  Report report = {.kind = "algorithm"};
  const Stopwatch watch;
  const std::uint64_t wanted = options.cases != 0    ? options.cases
                               : options.seconds > 0 ? UINT64_MAX
                                                     : default_trials;
  Probe probe;
  do {
    try {
      trial.run_and_shrink(trials::random_bytes(options.seed, report.cases++), probe);
    } catch (const trials::Finding& finding) {
      report.failures.push_back(
          {.what = finding.fault.message, .source = finding.scene.source, .picture = finding.picture()});
    }
  } while (report.passed() && (options.seconds == 0 || watch.seconds() < options.seconds) &&
           report.cases < wanted);
  add_counts(probe, report);
  return report;
}

/// The corpus must outlive the tasks.
std::vector<NamedCheck> all_tasks(const Corpus& corpus) {
  std::vector<NamedCheck> tasks;
  for (const Check& check : declared_checks()) {
    tasks.push_back({check.name(), [&](const RunOptions& options) { return check.run(options); }});
  }
  for (const auto& [name, check] : {std::pair("signs_corpus", &check_signs),
                                    {"delaunay_corpus", &check_points},
                                    {"polygons_corpus", &check_polygons},
                                    {"arcs_corpus", &check_arcs},
                                    {"offsets_corpus", &check_offsets},
                                    {"constraints_corpus", &check_constraints},
                                    {"triangulate_corpus", &check_insides},
                                    {"voronoi_corpus", &check_cells}}) {
    const auto run = [&corpus, feed = check](const RunOptions& /*options*/) {
      Report report = {.kind = "corpus"};
      feed(corpus, report);
      if (report.cases == 0) report.notes.emplace_back("the corpus has no such files");
      return report;
    };
    tasks.push_back({name, run, false});
  }
  for (const trials::Trial* trial : trials::all) {
    tasks.push_back({std::string(trial->name) + "_random",
                     [trial](const RunOptions& options) { return run_trial(*trial, options); }});
  }
  return tasks;
}

/// A name also stands for those that continue it after an underscore.
std::vector<NamedCheck> chosen(std::vector<NamedCheck> tasks, const std::vector<std::string>& names) {
  const auto matches = [](const NamedCheck& task, const std::string& name) {
    return (task.name + '_').starts_with(name + '_');
  };
  for (const std::string& name : names) {
    if (std::ranges::any_of(tasks, [&](const NamedCheck& task) { return matches(task, name); })) continue;
    throw InvalidInput("no check is named " + detail::in_quotes(name) +
                       "; perturb verify --list names them, and --against judges another program");
  }
  std::erase_if(tasks, [&](const NamedCheck& task) {
    return !names.empty() &&
           std::ranges::none_of(names, [&](const auto& name) { return matches(task, name); });
  });
  return tasks;
}

std::vector<Report> run_tasks(const std::vector<NamedCheck>& tasks, const VerifyRequest& request) {
  std::vector<Report> reports;
  const Stopwatch total;
  for (auto task = tasks.begin(); task != tasks.end(); ++task) {
    const Stage stage("verifying " + task->name + " (" + std::to_string(reports.size() + 1) + " of " +
                      std::to_string(tasks.size()) + ')');
    RunOptions options = {.seed = request.seed, .cases = request.count, .threads = request.threads};
    if (request.seconds > 0 && task->fills_time) {
      const auto sharing =
          static_cast<double>(std::ranges::count(task, tasks.end(), true, &NamedCheck::fills_time));
      // Even if earlier checks overran, each gets half of an equal share.
      options.seconds = std::max((request.seconds - total.seconds()) / sharing,
                                 request.seconds / static_cast<double>(2 * tasks.size()));
    }
    const Stopwatch watch;
    Report& report = reports.emplace_back(task->run(options));
    report.name = task->name;
    report.seed = request.seed;
    report.seconds = watch.seconds();
  }
  return reports;
}

void write_details(std::ostream& out, std::span<const Report> reports) {
  for (const Report& report : reports) out << report;
}

NamedCheck task_of_subject(const VerifyRequest& request) {
  if (request.names.size() > 1)
    throw InvalidInput("--against and --formula judge one subject at a time; does the command need quotes?");
  if (!request.corpus.empty())
    throw InvalidInput("--corpus is for our own checks, not for --against or --formula");
  SubjectRequest subject = request.subject;
  if (!request.names.empty()) subject.name = request.names[0];
  if (request.list) subject.against.reset();
  const Check check = check_of(subject);
  return {check.name(), [check](const RunOptions& options) { return check.run(options); }};
}

void make_folder(const std::string& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw FileError(folder, 0, "cannot make the folder: " + error.message());
}

void save_first_failure(const std::string& folder, const std::vector<Report>& reports) {
  const auto failed = std::ranges::find(reports, false, &Report::passed);
  if (failed == reports.end())
    return summarize("there is no finding to save, so " + folder + " is as it was");
  std::string names;
  for (const auto& file : files_of(failed->failures[0])) {
    write_file(folder + '/' + file.first, [&](Output& out) { out << file.second; });
    detail::add_to_list(names, file.first);
  }
  if (!names.empty()) tell("saved in " + folder + ": " + names);
}

}  // namespace

Exit run_verify(const VerifyRequest& request) {
  if (request.json == "-" && request.junit == "-")
    throw InvalidInput("only one report can go to standard output");
  const Corpus corpus = request.corpus.empty() ? embedded_corpus() : load_corpus(request.corpus);
  const bool alone = request.subject.against || request.subject.formula;
  if (!request.save.empty()) make_folder(request.save);  // Before a long run, not after it.
  const std::vector<NamedCheck> tasks =
      alone ? std::vector{task_of_subject(request)} : chosen(all_tasks(corpus), request.names);
  if (request.list) {
    write_file("-", [&](Output& out) {
      for (const NamedCheck& task : tasks) out << task.name << '\n';
    });
    return Exit::success;
  }

  const std::vector<Report> reports = run_tasks(tasks, request);
  const auto save = [&](const std::string& path, decltype(write_table)* write) {
    std::ostringstream text;
    write(text, reports);
    write_file(path, [&](Output& out) { out << text.str(); });
  };
  if (request.json != "-" && request.junit != "-")
    save("-", request.details || alone ? write_details : write_table);
  if (!request.json.empty()) save(request.json, write_json);
  if (!request.junit.empty()) save(request.junit, write_junit);
  if (!request.save.empty()) save_first_failure(request.save, reports);

  const auto failed = std::ranges::count(reports, false, &Report::passed);
  if (failed == 0) {
    summarize(detail::counted(reports.size(), "check") + " passed");
    return Exit::success;
  }
  tell(std::to_string(failed) + " of " + detail::counted(reports.size(), "check") + " FAILED");
  return Exit::check_failed;
}

}  // namespace perturb::cli
