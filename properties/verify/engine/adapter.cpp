#include "engine/adapter.hpp"

#include <sstream>

#include "engine/json.hpp"
#include "engine/text.hpp"

namespace perturb::detail {

std::optional<Failure> read_judgement(std::string_view line) {
  const Json answer = parse_line(line);
  if (!answer.is_boolean() && !answer.is_string()) throw InvalidInput("expected true, or a string");
  if (answer == true) return std::nullopt;
  const std::string text =
      answer.is_string() && answer != "" ? answer.get<std::string>() : "it judged itself wrong";
  const std::string what = excerpt(text.substr(0, text.find('\n')));
  return Failure{.what = what, .details = what == text ? "" : text, .answer = line_of(answer)};
}

#ifdef PERTURB_HAS_FORK

Adapter::Adapter(std::string command, const std::vector<std::string>& easy, Reader read, double timeout)
    : command_(std::move(command)), read_(std::move(read)), timeout_(timeout) {
  std::string trouble;
  for (const std::string& question : easy) {
    try {
      exchange(greeting_ = question, timeout_ + 5, !status_at_end_);
      return;
    } catch (const Failure& failure) {
      if (trouble.empty()) trouble = "to " + question + ", " + failure.details;
      if (failure.defect != Defect::hang) continue;
      trouble += "; does it end each answer with a newline, and flush it?";
      break;
    }
  }
  if (!easy.empty()) throw InvalidInput("the command does not speak the protocol: " + trouble);
}

// It gets a moment to end by itself, and to save what it must.
Adapter::~Adapter() {
  if (process_) process_->close_input();
  try {
    for (const double end = now() + 0.3; process_ && now() < end && process_->listen();)
      process_->heard.clear();
  } catch (const Interrupted&) {  // NOLINT(bugprone-empty-catch): it is killed sooner.
  }
}

std::string Adapter::ask(const std::string& question, Verdict& verdict) {
  if (process_ && !process_->is_ours()) process_.reset();
  if (!process_ && !greeting_.empty()) exchange(greeting_, timeout_ + 5, true);
  std::string answer = exchange(question, verdict.start_clock() + (process_ ? 0 : 5), false);
  slowest_ = std::max(0.98 * slowest_, seconds_);
  verdict.stop_clock();
  return answer;
}

std::optional<std::string> Adapter::next_answer(std::size_t unseen) {
  std::string& heard = process_->heard;
  std::optional<std::string> answer;
  std::size_t start = 0;
  for (std::size_t end = 0; !answer && (end = heard.find('\n', std::max(start, unseen))) != heard.npos;
       start = end + 1) {
    const std::string_view line = std::string_view(heard).substr(start, end - start);
    try {
      if (line.find_first_not_of(" \t\r") != line.npos) read_(line), answer = line;
    } catch (const InvalidInput& error) {
      last_log_ = '"' + excerpt(last_line_ = line) + "\"; " + error.what();
    }
  }
  heard.erase(0, start);
  return answer;
}

// A list that starts with a list is a garbled answer, though it may end in a shorter one.
void Adapter::refuse_log_without_newline() {
  const std::string_view line = last_line_;
  for (std::size_t start = 1; start < std::min<std::size_t>(line.size(), 4096) && !line.starts_with("[[");
       ++start) {
    try {
      read_(line.substr(start));
    } catch (const InvalidInput&) {
      continue;
    }
    process_.reset();
    throw UsageError("the command wrote \"" + excerpt(line) +
                     "\", which only ends like an answer; a log must "
                     "end with a newline, or go to standard error");
  }
}

void Adapter::refuse_further_answers() {
  const std::optional<std::string> extra = next_answer();
  if (!extra) return;
  process_.reset();
  throw UsageError("the command gave more answers than there were questions, the last two being \"" +
                   excerpt(last_answer_) + "\" and \"" + excerpt(*extra) +
                   "\"; a log that looks like an answer must go to standard error");
}

// A line that is no answer is a log if an answer follows in time. If none does, the program's input is
// closed: one that then ends had garbled its answer, and one that does not has hung. A program that is known
// to garble, and not to log, is not given the whole timeout again.
std::string Adapter::exchange(const std::string& question, double seconds, bool is_greeting) {
  if (!process_ && (process_ = std::make_shared<Process>())->is_child()) process_->execute(command_);
  last_log_.clear();
  process_->errors.clear();
  process_->unsent.append(question) += '\n';
  const std::size_t most_mebibytes = 16 + (question.size() >> 15);
  bool closed = false;
  for (double start = now(), spoke = start;;) {
    const bool late = now() > start + seconds, too_late = now() > start + seconds + 0.3 + 4 * slowest_;
    const std::size_t before = process_->heard.size();
    const bool alive = process_->listen(), silent = process_->heard.size() == before;
    if (!silent) spoke = now();
    if (std::optional<std::string> answer = next_answer(before)) {
      seconds_ = spoke - start;
      if (late && closed) give_up(Defect::hang, "it gave no answer within " + decimal(seconds) + " s");
      last_answer_ = answer->substr(0, 1000);
      logs_ |= !is_greeting && !last_log_.empty();
      closed ? audit() : refuse_further_answers();
      return *answer;
    }
    if (process_->heard.size() > most_mebibytes << 20)
      give_up(Defect::invalid_output, "its answer is longer than " + std::to_string(most_mebibytes) + " MiB");
    if (!alive) {
      const int status = process_->end();
      if (greeting_.empty() && (status == 126 << 8 || status == 127 << 8))
        throw UsageError("the shell cannot start the command: " + excerpt(process_->errors));
      if (!closed || (!late && status != status_at_end_))
        give_up(Defect::crash, "it " + describe_exit(status));
      refuse_log_without_newline();
      status_at_end_ = status;
      give_up(Defect::invalid_output, "it answered " + std::exchange(last_log_, ""));
    }
    if (last_log_.empty() ? late : too_late)
      give_up(Defect::hang, "it gave no answer within " + decimal(seconds) + " s");
    const bool is_done = status_at_end_ && !logs_ && !is_greeting && now() > spoke + 0.02 + 4 * slowest_;
    if (!last_log_.empty() && process_->unsent.empty() && (late || is_done))
      process_->close_input(), closed = true;
  }
}

void Adapter::give_up(Defect defect, const std::string& what) {
  process_->end();
  std::vector<std::string> lines;
  std::istringstream errors(std::exchange(process_, nullptr)->errors);
  for (std::string line; std::getline(errors >> std::ws, line);) lines.push_back(excerpt(line));
  std::string text = what + (last_log_.empty() ? "" : "; it last said " + last_log_);
  if (!lines.empty()) text += "; its standard error ends:";
  for (std::size_t i = lines.size() - std::min<std::size_t>(lines.size(), 12); i < lines.size(); ++i)
    text += "\n  " + lines[i];
  throw failure_of(defect, text);
}

void Adapter::audit() {
  if (!process_ || !process_->is_ours()) return;
  process_->close_input();
  bool alive = true;
  for (const double end = now() + timeout_; alive && now() < end; refuse_further_answers())
    alive = process_->listen();
  process_.reset();
}

#else

Adapter::~Adapter() = default;
std::string Adapter::ask(const std::string&, Verdict&) { throw UsageError("another program needs POSIX"); }
void Adapter::audit() {}
Adapter::Adapter(std::string, const std::vector<std::string>&, Reader, double) {
  throw UsageError("another program needs POSIX");
}

#endif

}  // namespace perturb::detail
