// Runs saved inputs through a fuzz target, under any compiler and without libFuzzer.
#include <filesystem>
#include <fstream>
#include <iostream>
#include <set>
#include <vector>

#include <perturb/error.hpp>

#include "targets.hpp"

namespace perturb::fuzz {
namespace {

namespace fs = std::filesystem;

Targets all_targets() {
  Targets targets;
  for (const auto group : {core_targets, stock_targets, algorithms_targets, readers_targets})
    targets.merge(group());
  return targets;
}

std::set<fs::path> files_in(std::span<const std::string> paths) {
  std::set<fs::path> files;
  for (const std::string& path : paths) {
    if (fs::is_directory(path)) {
      files.insert(fs::directory_iterator(path), fs::directory_iterator());
    } else {
      files.insert(path);
    }
  }
  if (files.empty()) throw Error("there is no file to replay");
  return files;
}

bool passes(const Target& target, const fs::path& file, const std::string& picture) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw Error("cannot read " + file.string());
  const std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(stream), {});
  try {
    target.run(bytes);
    return true;
  } catch (const std::exception& error) {
    std::cout << file.string() << ": " << error.what() << '\n';
    if (target.draw && !picture.empty()) target.draw(error, picture);
    return false;
  }
}

int replay(std::span<const std::string> arguments) {
  std::string picture;
  if (arguments.size() > 2 && arguments[0] == "--picture") {
    picture = arguments[1];
    arguments = arguments.subspan(2);
  }
  const Targets targets = all_targets();
  if (arguments.size() < 2 || !targets.contains(arguments[0])) {
    std::string usage = "usage: perturb_replay [--picture OUT.svg] TARGET FILE_OR_FOLDER...\ntargets:";
    for (const auto& entry : targets) usage.append(" ").append(entry.first);
    throw Error(usage);
  }
  const std::set<fs::path> files = files_in(arguments.subspan(1));
  std::size_t findings = 0;
  for (const fs::path& file : files) findings += passes(targets.at(arguments[0]), file, picture) ? 0 : 1;
  std::cout << arguments[0] << ": " << files.size() << " inputs, " << findings << " findings\n";
  return findings == 0 ? 0 : 1;
}

}  // namespace
}  // namespace perturb::fuzz

int main(int argc, char** argv) {
  try {
    return perturb::fuzz::replay(std::vector<std::string>(argv + 1, argv + argc));
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
