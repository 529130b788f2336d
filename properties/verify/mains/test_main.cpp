// Runs the declared checks, or replays a fuzzer's files.
#include <charconv>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <sstream>

#include <perturb/verify/check.hpp>

namespace {

constexpr const char* usage =
    "arguments: [--seed N] [--cases N] [--seconds S] [--threads N] [--json FILE] [--junit FILE] [--save "
    "FOLDER] [--list] [NAME...] [PATH...]\n"
    "Runs the named checks, or all. A PATH is a fuzzer's file, or a folder of them, to replay instead.\n";

[[noreturn]] void reject(std::string_view text) {
  throw perturb::InvalidInput("not a valid number: " + std::string(text));
}

std::uint64_t parse_whole(std::string_view text) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) reject(text);
  return number;
}

/// Not every standard library has from_chars for doubles.
double parse_seconds(const char* text) {
  std::istringstream in(text);
  in.imbue(std::locale::classic());
  double number = 0;
  if (!(in >> number) || !in.eof()) reject(text);
  return number;
}

void save(const std::filesystem::path& path, const std::string& text) {
  std::ofstream file(path);
  if (!(file << text).flush()) throw perturb::InvalidInput("cannot write " + path.string());
}

void save(const std::filesystem::path& folder, const std::string& name, const perturb::Failure& failure) {
  if (folder.empty()) return;
  std::filesystem::create_directories(folder / name);
  for (const auto& [file, text] : perturb::files_of(failure)) save(folder / name / file, text);
}

bool replay(const std::filesystem::path& path, const std::string& folder) {
  if (std::filesystem::is_directory(path)) {
    bool passed = true;
    for (const auto& entry : std::filesystem::directory_iterator(path))
      passed &= replay(entry.path(), folder);
    return passed;
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw perturb::InvalidInput("cannot read " + path.string());
  const std::vector<std::uint8_t> bytes{std::istreambuf_iterator<char>(file), {}};
  const std::optional<perturb::Failure> failure = perturb::try_bytes(perturb::declared_checks(), bytes);
  std::cout << path.string() << (failure ? ": FAILED " : ": passed\n");
  if (failure) std::cout << *failure;
  if (failure) save(folder, path.filename().string(), *failure);
  return !failure;
}

void save(const std::string& path, decltype(perturb::write_json)* write,
          std::span<const perturb::Report> reports) {
  if (path.empty()) return;
  std::ostringstream text;
  write(text, reports);
  save(path, text.str());
}

bool run(std::span<char*> arguments) {
  const std::vector<perturb::Check>& all = perturb::declared_checks();
  if (all.empty()) throw perturb::InvalidInput("the program has no PERTURB_VERIFY");
  perturb::RunOptions options;
  std::string json, junit, folder;
  std::vector<perturb::Check> checks;
  std::vector<std::string> paths;
  for (auto next = arguments.begin(); next != arguments.end();) {
    const std::string word = *next++;
    const auto value = [&] {
      if (next == arguments.end()) throw perturb::InvalidInput(word + " needs a value");
      return *next++;
    };
    if (word == "--help") {
      std::cout << usage;
      return true;
    }
    if (word == "--list") {
      for (const perturb::Check& check : all) std::cout << check.name() << '\n';
      return true;
    }
    if (word == "--seed") {
      options.seed = parse_whole(value());
    } else if (word == "--cases") {
      options.cases = parse_whole(value());
    } else if (word == "--seconds") {
      options.seconds = parse_seconds(value());
    } else if (word == "--threads") {
      options.threads = static_cast<int>(std::min<std::uint64_t>(parse_whole(value()), 1024));
    } else if (word == "--json" || word == "--junit" || word == "--save") {
      (word == "--json" ? json : word == "--junit" ? junit : folder) = value();
    } else if (std::ranges::count(all, word, &perturb::Check::name) == 0 && std::filesystem::exists(word)) {
      paths.push_back(word);
    } else {
      checks.push_back(perturb::declared_check(word));
    }
  }
  bool passed = true;
  for (const std::string& path : paths) passed &= replay(path, folder);
  std::vector<perturb::Report> reports;
  for (const perturb::Check& check : checks.empty() && paths.empty() ? all : checks) {
    std::cout << reports.emplace_back(check.run(options)) << std::flush;
    passed &= reports.back().passed();
    if (!reports.back().passed()) save(folder, check.name(), reports.back().failures[0]);
  }
  save(json, perturb::write_json, reports);
  save(junit, perturb::write_junit, reports);
  return passed;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run({argv + 1, argv + argc}) ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n' << usage;
    return 2;
  }
}
