#include "console.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <utility>

namespace perturb::cli {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr const char* erase_line = "\r\x1B[K";
const Clock::time_point started = Clock::now();

bool on_terminal() { return ::isatty(STDERR_FILENO) != 0; }

bool can_redraw() {
  const char* const terminal = std::getenv("TERM");
  return on_terminal() && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace

void tell(std::string_view message) {
  std::fprintf(stderr, "perturb: %.*s\n", static_cast<int>(message.size()), message.data());
}

void warn(const Warnings& warnings) {
  for (const std::string& warning : warnings) tell("warning: " + warning);
}

void summarize(std::string_view message) {
  if (on_terminal()) tell(message);
}

Stage::Stage(std::string label)
    : label_(std::move(label)),
      next_show_(can_redraw() ? started + 300ms : Clock::time_point::max()),
      next_line_(Clock::now() + 10s) {
  show("...");
}

Stage::~Stage() {
  if (shown_) std::fputs(erase_line, stderr);
}

std::function<void(double)> Stage::on_share() {
  return [this](double share) { show(' ' + std::to_string(static_cast<int>(100 * share)) + '%'); };
}

Progress Stage::on_bytes() {
  return [this](std::size_t done, std::size_t total) {
    show(' ' + (total ? std::to_string(100 * done / total) + '%' : std::to_string(done >> 20) + " MiB"));
  };
}

void Stage::report(const std::string& detail) {
  if (can_redraw()) return show(": " + detail);
  if (Clock::now() < next_line_) return;
  next_line_ = Clock::now() + std::min<Clock::duration>(Clock::now() - started, 60s);
  tell(label_ + ": " + detail);
}

void Stage::show(const std::string& detail) {
  const Clock::time_point now = Clock::now();
  if (now < next_show_) return;
  next_show_ = now + 100ms;
  shown_ = true;
  std::fprintf(stderr, "%sperturb: %s%s", erase_line, label_.c_str(), detail.c_str());
}

}  // namespace perturb::cli
