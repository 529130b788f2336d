// What the tests of the file layer share.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include <formats/read.hpp>

namespace perturb::cli {

using Points = std::vector<Point>;

inline Source sample(const std::string& name) { return load(PERTURB_CORPUS "/files/" + name); }

inline testing::AssertionResult holds(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << text << "\" lacks \"" << part << '"';
}

inline testing::AssertionResult holds(const Warnings& warnings, const std::string& part) {
  std::string all;
  for (const std::string& warning : warnings) all += warning + '\n';
  return holds(all, part);
}

/// The message of the FileError that `action` throws.
std::string refusal(const auto& action) {
  try {
    action();
  } catch (const FileError& error) {
    return error.what();
  }
  return "accepted";
}

struct BadFile {
  std::string bytes, message;
};

void expect_refusals(const auto& read, const std::string& name, const std::vector<BadFile>& files,
                     const ReadOptions& options = {}) {
  for (const BadFile& file : files) {
    const std::string message = refusal([&] { read({name, file.bytes}, options); });
    EXPECT_TRUE(holds(message, name + ':' + file.message)) << file.bytes.substr(0, 200);
  }
}

/// Every proper prefix of the sample that lacks more than its last line end is refused.
inline void expect_cuts_refused(const std::string& name, std::size_t from = 1) {
  const Source whole = sample(name);
  for (std::size_t size = from; size + 1 < whole.bytes.size(); ++size) {
    EXPECT_THROW(read_shapes({name, whole.bytes.substr(0, size)}), FileError) << size;
  }
}

}  // namespace perturb::cli
