#include <formats/output.hpp>

#include <fcntl.h>
#include <sys/stat.h>

#include <charconv>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <utility>

#include "descriptor.hpp"

namespace perturb::cli {
namespace {

namespace fs = std::filesystem;
using detail::Descriptor;
using detail::fail_to;

/// While it lives, the signal's cause is a failed write and not the end of the process.
class IgnoredSignal {
 public:
  explicit IgnoredSignal(int number) : number_(number), before_(std::signal(number, SIG_IGN)) {}
  IgnoredSignal(const IgnoredSignal&) = delete;
  IgnoredSignal& operator=(const IgnoredSignal&) = delete;
  ~IgnoredSignal() { std::signal(number_, before_); }

 private:
  int number_;
  void (*before_)(int);
};

void write_to(const Descriptor& file, const Output::Writer& writer) {
  const IgnoredSignal broken_pipe(SIGPIPE), size_limit(SIGXFSZ);
  Output::pump(writer, [&](std::string_view text) { file.write(text); });
}

void write_directly(int number, const std::string& name, const Output::Writer& writer) {
  Descriptor file(number, name, "write");
  write_to(file, writer);
  file.close();
}

/// Where symbolic links lead, even if nothing is there yet. Nothing for links like /dev/stdout, which stand
/// for an open file and not for a name.
std::optional<fs::path> follow_links(fs::path path) {
  std::error_code error;
  for (int hops = 0; hops < 40 && fs::is_symlink(path, error); ++hops) {
    if (fs::canonical(path.parent_path(), error).string().starts_with("/proc/")) return std::nullopt;
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

void replace(const fs::path& target, const struct stat* old, const std::string& name,
             const Output::Writer& writer) {
  fs::path draft;
  int number = -1;
  for (int attempt = 0; attempt == 0 || (number < 0 && errno == EEXIST); ++attempt) {
    draft = target.parent_path() / (".perturb-" + std::to_string(::getpid()) + "-" + std::to_string(attempt));
    number = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666);
  }
  Descriptor file(number, name, "write");
  try {
    if (old) {
      // Both may be refused: only root can give a file away, and some file systems have no permissions.
      [[maybe_unused]] const int owner_kept = ::fchown(number, old->st_uid, old->st_gid);
      ::fchmod(number, old->st_mode & 0777);
    }
    write_to(file, writer);
    file.check(::fsync(number));
    file.close();
    file.check(std::rename(draft.c_str(), target.c_str()));
  } catch (...) {
    ::unlink(draft.c_str());
    throw;
  }
}

}  // namespace

void Output::pump(const Writer& writer, Sink sink) {
  Output out;
  out.sink_ = std::move(sink);
  writer(out);
  out.sink_(out.buffer_);
}

Output& Output::operator<<(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= 1 << 16) {
    sink_(buffer_);
    buffer_.clear();
  }
  return *this;
}

Output& Output::operator<<(double value) {
  char digits[32];
  const bool is_plain = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e16);
  const auto format = is_plain ? std::chars_format::fixed : std::chars_format::scientific;
  return *this << std::string_view(digits, std::to_chars(digits, std::end(digits), value, format).ptr);
}

void write_file(const std::string& path, const Output::Writer& writer) {
  if (path.empty() || path == "-") {
    const std::string name = "standard output";
    return write_directly(::dup(STDOUT_FILENO), name, writer);
  }
  struct stat status = {};
  const bool exists = ::stat(path.c_str(), &status) == 0;
  if (exists ? ::access(path.c_str(), W_OK) != 0 : errno != ENOENT) fail_to("write", path);
  const auto target = follow_links(path);
  if (target && (!exists || S_ISREG(status.st_mode)))
    return replace(*target, exists ? &status : nullptr, path, writer);
  write_directly(::open(path.c_str(), O_WRONLY | O_CLOEXEC | (target ? 0 : O_APPEND)), path, writer);
}

std::string write_string(const Output::Writer& writer) {
  std::string text;
  Output::pump(writer, [&](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace perturb::cli
