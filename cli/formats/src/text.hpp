// The one place where bytes become text. Every reader works on a Text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <formats/read.hpp>

namespace perturb::cli::detail {

/// A file as UTF-8 with '\n' line ends, and the means to complain about it.
class Text {
 public:
  /// On request, the cause of a failure starts with its column.
  Text(Source source, Progress progress, bool with_columns = false);

  const std::string& name() const { return name_; }
  std::string_view all() const { return content_; }

  /// Replaces a part of all() by as many other bytes.
  void overwrite(const char* at, std::string_view bytes) {
    content_.replace(at - content_.data(), bytes.size(), bytes);
  }

  /// `at` points into all(), or is null if the cause has no line.
  [[noreturn]] void fail(const char* at, const std::string& cause) const;
  void warn(const std::string& cause) { warnings.push_back(name_ + ": " + cause); }
  std::size_t line_of(const char* at) const;

  /// The finite value of `word`, a part of all(); fails otherwise.
  double number(std::string_view word) const;

  /// Readers call this often, to drive the progress callback.
  void reached(const char* at);

  Warnings warnings;

 private:
  std::string name_, content_;
  Progress progress_;
  bool with_columns_;
  std::size_t reported_ = 0;
};

/// Throws FileError if a file that starts with these bytes is a known kind of binary file.
void refuse_binary(const std::string& name, std::string_view bytes);

/// Keeps valid UTF-8, and reads every other byte as Windows-1252.
std::string to_utf8(std::string bytes);

void append_utf8(std::string& text, char32_t code);

}  // namespace perturb::cli::detail
