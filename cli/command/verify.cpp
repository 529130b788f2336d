// Chooses the checks, shares the time among them, and prints the reports.
#include <algorithm>
#include <sstream>

#include <formats/output.hpp>
#include <formats/strings.hpp>
#include <perturb/detail/plan.hpp>

#include "console.hpp"
#include "corpus.hpp"
#include "engine/process.hpp"
#include "engine/text.hpp"
#include "subjects.hpp"

namespace perturb::cli {
namespace {

/// A name also stands for those that continue it after an underscore. A row of the corpus that has no files
/// is left out, unless a name chooses nothing else.
std::vector<Check> chosen_checks(const VerifyRequest& request) {
  std::vector<CorpusCheck> all;
  for (const Check& check : declared_checks()) all.push_back({check, true});
  for (const CorpusCheck& row : corpus_checks(request.corpus)) all.push_back(row);
  std::vector<bool> is_chosen(all.size());
  for (const std::string& name : request.names.empty() ? std::vector<std::string>{""} : request.names) {
    const auto matches = [&](const CorpusCheck& row) {
      return request.names.empty() || (row.check.name() + '_').starts_with(name + '_');
    };
    const auto count = std::ranges::count_if(all, matches);
    if (count == 0)
      throw InvalidInput("no check is named " + detail::in_quotes(name) +
                         "; perturb verify --list names them, and --against judges another program");
    for (std::size_t i = 0; i < all.size(); ++i)
      is_chosen[i] = is_chosen[i] || (matches(all[i]) && (all[i].has_files || count == 1));
  }
  std::vector<Check> checks;
  for (std::size_t i = 0; i < all.size(); ++i) checks.insert(checks.end(), is_chosen[i], all[i].check);
  return checks;
}

Check check_of_subject(const VerifyRequest& request) {
  if (request.names.size() > 1)
    throw InvalidInput("--against and --formula judge one subject at a time; does the command need quotes?");
  if (!request.corpus.empty())
    throw InvalidInput("--corpus is for our own checks, not for --against or --formula");
  SubjectRequest subject = request.subject;
  if (!request.names.empty()) subject.contract.subject = request.names[0];
  if (auto& contract = subject.contract; request.campaign.list)
    contract.command.reset(), contract.baseline_command.reset(), contract.replay.reset();
  return check_of(subject);
}

/// The commands that replay the findings, one a line. `folders` says where each was saved, if they were.
std::string replay_commands(const VerifyRequest& request, const Report& report,
                            const std::vector<std::string>& folders) {
  std::string lines;
  for (std::size_t i = 0; i < report.failures.size() && request.subject.contract.command; ++i) {
    const std::string& question = report.failures[i].question;
    if (question.empty() || (folders.empty() && question.size() > 100'000)) continue;
    lines += "replay: " + (folders.empty() ? "echo " + for_the_shell(question) + " | " : "") +
             request.command_line + " --replay " + (folders.empty() ? "-" : for_the_shell(folders[i])) + '\n';
  }
  return lines;
}

}  // namespace

Exit run_verify(const VerifyRequest& request) {
  using perturb::detail::now;
  perturb::detail::Campaign campaign = request.campaign;
  campaign.write = [](const std::string& path, const std::string& text) {
    write_file(path, [&](Output& out) { out << text; });
  };
  const bool alone = request.subject.contract.command || request.subject.formula;
  const auto choose = [&] { return alone ? std::vector{check_of_subject(request)} : chosen_checks(request); };
  std::ostringstream text;
  for (const Check& check : campaign.list ? choose() : std::vector<Check>()) text << check.name() << '\n';
  if (campaign.list) return campaign.write("-", text.str()), Exit::success;

  std::size_t count = 0;
  double end = 0;
  const std::vector<Report> reports = campaign.run(choose, [&](std::span<const Check> rest) {
    RunOptions options = campaign.limits;
    if (count == 0) count = rest.size(), end = now() + options.seconds;
    Stage stage("verifying " + rest[0].name() + " (" + std::to_string(count - rest.size() + 1) + " of " +
                std::to_string(count) + ')');
    perturb::detail::Plan plan = rest[0].plan();
    plan.progress = [&, start = now()](const Report& so_far) {
      stage.report(detail::counted(so_far.cases, "case") + " and " +
                   detail::counted(so_far.failures.size(), "finding") + " in " +
                   std::to_string(std::lround(now() - start)) + " s");
    };
    const auto sharing = std::ssize(rest) - std::ranges::count(rest, "corpus", &Check::kind);
    // Even if earlier checks overran, each gets half of an equal share.
    if (options.seconds > 0 && sharing > 0)
      options.seconds = std::max((end - now()) / static_cast<double>(sharing),
                                 options.seconds / static_cast<double>(2 * count));
    return Check(plan).run(options);
  });

  const auto has_failed = [](const Report& report) { return !report.failures.empty(); };
  const auto failed = std::ranges::find_if(reports, has_failed);
  std::vector<std::string> folders;
  for (auto report = failed; report != reports.end() && !campaign.save.empty(); ++report) {
    if (report == failed || campaign.limits.all) folders = campaign.save_findings(campaign.save, *report);
  }
  if (request.details || alone) {
    for (const Report& report : reports) text << report;
  } else {
    write_table(text, reports);
  }
  const std::string commands = failed != reports.end() ? replay_commands(request, *failed, folders) : "";
  if (campaign.json != "-" && campaign.junit != "-") campaign.write("-", text.str() + commands);
  if (!campaign.save.empty() && failed != reports.end())
    tell("saved in " + campaign.save +
         (folders.size() != 1 || folders[0] != campaign.save
              ? ", each in a folder of its own"
              : ": " + perturb::detail::joined(files_of(failed->failures[0]),
                                               [](const auto& file) { return file.first; })));
  const std::string all = detail::counted(reports.size(), "check");
  if (failed != reports.end())
    tell(std::to_string(std::ranges::count_if(reports, has_failed)) + " of " + all + " FAILED");
  perturb::detail::Campaign::end_if_interrupted();
  if (failed != reports.end()) return Exit::check_failed;
  summarize(all + " passed" + (campaign.save.empty() ? "" : ", so " + campaign.save + " is as it was"));
  return Exit::success;
}

}  // namespace perturb::cli
