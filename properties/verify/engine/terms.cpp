// The settings that apply to any kind of input: the number of jobs, and the replay of saved questions.
#include <filesystem>
#include <fstream>
#include <set>

#include <perturb/verify/settings.hpp>

#include "engine/isolation.hpp"

namespace perturb::detail {
namespace {

std::set<std::string> saved_questions(const std::string& folder) {
  if (folder == "-" || std::filesystem::is_regular_file(folder)) return {folder};
  if (!std::filesystem::is_directory(folder))
    throw InvalidInput(folder + ": there is no such folder to replay");
  std::set<std::string> paths;
  constexpr auto follow_links = std::filesystem::directory_options::follow_directory_symlink;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder, follow_links)) {
    if (entry.path().filename() == "question.json") paths.insert(entry.path().string());
  }
  if (paths.empty()) throw InvalidInput(folder + ": there is no question.json under it to replay");
  return paths;
}

std::string load_plainly(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InvalidInput(path + ": it cannot be read");
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace

Check on_terms(const Check& check, const Terms& terms,
               const std::function<std::string(const std::string& path)>& load) {
  if (terms.jobs < 0 || terms.jobs > 256) throw InvalidInput("there may be from 1 to 256 jobs");
  Plan plan = check.plan();
  plan.jobs = terms.jobs;
  if (!terms.replay) return Check(plan);
  if (!plan.read) throw InvalidInput("only signs and algorithms have questions to replay");
  std::vector<AnyInput> inputs;
  std::map<const void*, std::string> path_of;
  for (const std::string& path : saved_questions(*terms.replay)) {
    const std::string text = load ? load(path) : load_plainly(path);
    try {
      path_of[inputs.emplace_back(plan.read(text)).get()] = path;
    } catch (const InvalidInput& error) {
      throw InvalidInput(path + ": " + error.what());
    }
  }
  plan.exhaustive = true, plan.cases = inputs.size(), plan.conclude = {};
  plan.generate = [inputs](Choices& choices) {
    return inputs[choices.origin() ? choices.origin()->index : choices.below(inputs.size())];
  };
  plan.describe = [describe = plan.describe, path_of](const void* input, Failure& failure) {
    describe(input, failure);
    failure.details += "\nthe question is that of " + path_of.at(input);
  };
  return Check(plan);
}

}  // namespace perturb::detail
