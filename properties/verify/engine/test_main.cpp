// Runs the declared checks, or replays a fuzzer's files.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <set>

#include "engine/campaign.hpp"
#include "engine/text.hpp"

namespace perturb::detail {
namespace {

std::string usage_of(Campaign campaign) {
  std::string text =
      "arguments: [OPTION...] [NAME...] [PATH...]\n"
      "Runs the named checks, or all. A PATH is a fuzzer's file, or a folder of them, to replay instead.\n";
  for (const Campaign::Option& option : campaign.options())
    text +=
        "  " + joined(option.names, std::identity()) + ' ' + option.value + "\n      " + option.help + '\n';
  return text;
}

bool replay_path(const std::filesystem::path& path, const Campaign& campaign) {
  bool passed = true;
  if (std::filesystem::is_directory(path)) {
    const std::set<std::filesystem::path> entries(std::filesystem::directory_iterator(path), {});
    for (const auto& entry : entries) passed &= replay_path(entry, campaign);
    return passed;
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InvalidInput("cannot read " + path.string());
  const std::vector<std::uint8_t> bytes{std::istreambuf_iterator<char>(file), {}};
  const std::optional<Failure> failure = replay(declared_checks(), bytes, campaign.limits, false);
  std::cout << path.string() << (failure ? ": FAILED " : ": passed\n");
  if (failure) std::cout << *failure;
  if (failure && !campaign.save.empty())
    campaign.save_finding(campaign.save + '/' + path.filename().string(), *failure);
  return !failure;
}

bool run_arguments(std::span<char*> arguments) {
  const std::vector<Check>& all = declared_checks();
  if (all.empty()) throw InvalidInput("the program has no PERTURB_VERIFY");
  Campaign campaign;
  const std::vector<Campaign::Option> options = campaign.options();
  std::vector<Check> named;
  std::vector<std::string> paths;
  for (auto next = arguments.begin(); next != arguments.end();) {
    const std::string word = *next++;
    if (word == "--help") return std::cout << usage_of({}), true;
    const auto option =
        std::ranges::find_if(options, [&](const auto& o) { return std::ranges::count(o.names, word) != 0; });
    if (option != options.end()) {
      if (!option->value.empty() && next == arguments.end()) throw InvalidInput(word + " needs a value");
      option->set(option->value.empty() ? "" : *next++);
    } else if (std::ranges::count(all, word, &Check::name) == 0 && std::filesystem::exists(word)) {
      paths.push_back(word);
    } else {
      named.push_back(declared_check(word));
    }
  }
  if (campaign.list) {
    for (const Check& check : all) std::cout << check.name() << '\n';
    return true;
  }
  bool passed = true;
  const auto choose = [&] {
    for (const std::string& path : paths) passed &= replay_path(path, campaign);
    return named.empty() && paths.empty() ? all : named;
  };
  campaign.run(choose, [&](std::span<const Check> rest) {
    const Check& check = rest[0];
    Report report = check.run(campaign.limits);
    (campaign.json == "-" || campaign.junit == "-" ? std::cerr : std::cout) << report << std::flush;
    passed &= report.passed();
    if (!campaign.save.empty()) campaign.save_findings(campaign.save + '/' + check.name(), report);
    return report;
  });
  Campaign::end_if_interrupted();
  return passed;
}

}  // namespace

int test_main(std::span<char*> arguments) try {
  return run_arguments(arguments) ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n' << usage_of({});
  return 2;
}

}  // namespace perturb::detail
