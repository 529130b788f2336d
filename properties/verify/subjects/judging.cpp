#include "subjects/judging.hpp"

#include "engine/json.hpp"
#include "engine/text.hpp"
#include "generators/shrink.hpp"
#include "subjects/scene.hpp"

namespace perturb::detail {
namespace {

constexpr const char *telling = "needing an answer", *unfit = "too large for the domain",
                     *left_out = "too large for the candidate's pace";

bool is_refusal(std::string_view line) {
  return line.find("\"error\"") != line.npos && parse_line(line).contains("error");
}

}  // namespace

Judging::Judging(Contract contract) : Judging(std::move(contract), nullptr) {}

std::shared_ptr<Judging> Judging::baseline_of(const Judging& other) {
  Contract contract = other.contract_;
  contract.command = contract.baseline_command, contract.function = contract.baseline_function;
  try {
    const std::shared_ptr<Judging> baseline(new Judging(contract, other.shared_from_this()));
    baseline->is_baseline_ = baseline->has_needed_an_answer_ = true;
    return baseline;
  } catch (const InvalidInput& error) {
    throw InvalidInput(std::string("the baseline: ") + error.what());
  }
}

// A replay asks nothing but its saved questions, so the candidate gets no easy one. A baseline still does,
// since one that cannot run would hide every finding.
Judging::Judging(Contract contract, std::shared_ptr<const Judging> candidate)
    : contract_(std::move(contract)), subject_(*subject_named(contract_.subject)) {
  if (const double tolerance = contract_.tolerance.value_or(0); !(tolerance >= 0 && std::isfinite(tolerance)))
    throw InvalidInput("a tolerance must be finite and not negative");
  if (contract_.tolerance && !subject_.rounds)
    throw InvalidInput("a tolerance is for answers with coordinates; others are judged exactly");
  if (contract_.validity != Validity::up_to_rounding && !subject_.of_polygons)
    throw InvalidInput("rules of validity are for clippers and offsets");
  questions_ = candidate ? std::shared_ptr<const Questions>(candidate, &candidate->questions())
                         : std::make_shared<Questions>(subject_, contract_);
  if (contract_.command)
    adapter_.emplace(
        *contract_.command, contract_.replay && !candidate ? std::vector<std::string>() : questions_->easy(),
        [this](std::string_view line) { read(line); }, contract_.timeout);
}

Plan Judging::plan() {
  const auto self = shared_from_this();
  Property property([self](Choices& choices) { return self->questions_->draw(choices); },
                    [self](const Asked& question, Verdict& verdict) { self->judge(question, verdict); });
  property.named(contract_.name).timeout(contract_.timeout);
  property.cases(contract_.cases != 0 ? contract_.cases : subject_.cases + questions_->pieces());
  property.shrunk_by([self](const Asked& first, const auto& fails) { self->shrink(first, fails); });
  property.described_by(
      [self](const Asked& question, Failure& failure) { self->describe(question, failure); });
  Plan& plan = property.plan();
  plan.kind = "algorithm", plan.waived = contract_.waived, plan.mark = supply_mark;
  plan.prepare = [self](Report& report) {
    self->largest_ = 100, self->has_met_the_ramp_ = false;
    self->has_needed_an_answer_ = self->contract_.replay.has_value();
    report.notes = self->questions_->notes();
  };
  plan.conclude = [self](Run&, Report& report) { self->conclude(report); };
  plan.workload = [self](bool degenerate, bool of_candidate) {
    return self->workload(degenerate, of_candidate);
  };
  plan.example = [self](Choices& choices) { return self->example(self->questions_->draw(choices)); };
  plan.read = [self](std::string_view line) {
    Asked question = self->questions_->of(self->subject_.input_in(line));
    if (!question.is_valid && !self->contract_.invalid)
      throw InvalidInput("it is no valid input for " + self->contract_.subject + "; --invalid admits it");
    question.is_admitted = true;
    return std::make_shared<Asked>(std::move(question));
  };
  if (adapter_) plan.audit = [self] { self->adapter_->audit(); };
  return plan;
}

/// Any JSON but an object answers an invalid question, and so does a refusal.
void Judging::read(std::string_view line) {
  heard_.reset();
  if ((right_ != nullptr && std::ranges::count(*right_, line) != 0) ||
      (contract_.invalid && is_refusal(line)))
    return;
  if (!is_valid_ && !parse_line(line).is_object()) return;
  contract_.self_judged ? void(read_judgement(line)) : void(heard_ = subject_.answer_in(line));
}

void Judging::judge(const Asked& question, Verdict& verdict) {
  verdict.stop_clock();
  const auto size = static_cast<double>(question.size);
  if (!question.is_admitted) return question.is_of_ramp ? verdict.cover(unfit) : void(), verdict.skip();
  if (question.is_of_ramp && size > largest_ && !is_baseline_) return verdict.cover(left_out), verdict.skip();
  verdict.cover(size < 10 ? "0-9 vertices:" : size < 100 ? "10-99:" : size < 1000 ? "100-999:" : "1000+:");
  for (const std::string& label : question.features.labels()) verdict.cover(label);
  if (!question.is_valid) verdict.cover("invalid:");
  std::vector<std::string> right;
  judge(question, adapter_ ? subject_.question_of(question.input) : "", right, verdict);
  // Slow code is not wrong. It gets no input that would take half of the timeout, if its time is cubic.
  const double bearable = size * std::max(1.0, std::cbrt(contract_.timeout / 2 / verdict.seconds));
  has_met_the_ramp_ |= question.is_of_ramp;
  if (question.is_of_ramp || !has_met_the_ramp_)
    largest_ = std::max(question.is_of_ramp ? 100 : largest_, bearable);
  // A right answer shows nothing where an empty one would pass too.
  if (!has_needed_an_answer_ && verdict.tally.failures.empty() && question.is_valid &&
      (contract_.self_judged || !subject_.judge(contract_, question.input, {}).empty()))
    has_needed_an_answer_ = true, verdict.cover(telling);
}

void Judging::judge(const Asked& question, const std::string& line, std::vector<std::string>& right,
                    Verdict& verdict) {
  verdict.seconds = 0;
  // One family of inputs may take far longer than another. So from 200 points the timeout grows, up to
  // tenfold, unless a baseline can tell what is slow from what hangs.
  const double usual_inputs = static_cast<double>(question.size) / 50;
  const bool is_compared = contract_.baseline_command || contract_.baseline_function.has_value();
  verdict.extend_timeout(usual_inputs <= 4 || is_compared
                             ? usual_inputs
                             : std::max(usual_inputs, std::min(100 * usual_inputs, 4000.0)));
  is_valid_ = question.is_valid, right_ = &right;
  const std::shared_ptr<void> forget(nullptr, [&](void*) { is_valid_ = true, right_ = nullptr; });
  std::string reply;
  try {
    adapter_ ? void(reply = adapter_->ask(line, verdict))
             : void((verdict.start_clock(), heard_ = subject_.solve(question.input, contract_.function)));
  } catch (const Failure& failure) {
    if (question.is_valid || failure.defect != Defect::invalid_output) throw;
  } catch (const std::exception&) {
    if (question.is_valid || adapter_) throw;
  }
  verdict.stop_clock();
  if (adapter_) verdict.seconds = adapter_->seconds();
  if (!question.is_valid || std::ranges::count(right, reply) != 0) return;
  const std::any answer = std::move(heard_);
  if (contract_.invalid && is_refusal(reply)) {
    verdict.fail(failure_of(Defect::crash, "it refused a valid input: " + excerpt(reply)));
  } else if (contract_.self_judged) {
    if (std::optional<Failure> failure = read_judgement(reply)) verdict.fail(std::move(*failure));
  } else {
    for (const auto& [defect, fault] : subject_.judge(contract_, question.input, answer)) {
      verdict.fail(failure_of(defect, fault.message));
      verdict.tally.failures.back().answer = adapter_ ? reply : subject_.line_for(answer);
    }
  }
  const auto is_excused = [&](const Failure& failure) { return is_waived(failure, contract_.waived); };
  if (std::ranges::all_of(verdict.tally.failures, is_excused)) right.push_back(std::move(reply));
}

/// Large inputs shrink slowly, and any may get stuck. So a few fresh inputs that fail are shrunk too.
void Judging::shrink(const Asked& first, const Property<Asked>::Fails& fails) const {
  const auto still_fails = [&](const std::any& input) {
    Asked question = questions_->of(input);
    return question.is_admitted && fails(std::move(question));
  };
  const auto least_of = [&](std::any input) {
    for (bool is_simpler = true; std::exchange(is_simpler, false);) {
      input = shrink_shapes(std::move(input), still_fails,
                            [&](std::any& other) { return subject_.parts_of(other); });
      for (std::any& other : subject_.simpler_than(input)) {
        if (still_fails(other)) input = std::move(other), is_simpler = true;
      }
    }
    return questions_->of(std::move(input));
  };
  const bool waits = first.size > 300;
  Asked least = waits ? first : least_of(first.input);
  for (std::uint64_t index = 0, work = 0; work < 400 && least.size > (subject_.of_polygons ? 14U : 8U);
       ++index, ++work) {
    Choices choices(~std::uint64_t{0}, index);
    const Asked other = questions_->draw({.is_spoiled = !first.is_valid}, choices, 4);
    if (!contract_.fixtures.empty() || !other.is_admitted || !fails(other)) continue;
    if (Asked next = least_of(other.input); next.size < least.size) least = std::move(next);
    fails(least);
    work += 100;
  }
  if (waits && least.size == first.size) least_of(first.input);
}

void Judging::describe(const Asked& question, Failure& failure) const {
  if (!question.is_admitted && failure.what.empty()) return;
  std::any answer;
  Fault fault{failure.details};
  try {
    if (question.is_valid && !failure.answer.empty()) {
      answer = subject_.answer_in(failure.answer);
      for (const auto& [defect, found] : subject_.judge(contract_, question.input, answer))
        fault = defect == failure.defect && found.message == failure.details ? found : fault;
    }
  } catch (const InvalidInput&) {  // NOLINT(bugprone-empty-catch): a garbled answer is not drawn.
  }
  Scene scene;
  subject_.show(question.input, answer, scene);
  failure.source = scene.source, failure.wkt = scene.wkt;
  if (failure.what.empty()) return;
  failure.question = subject_.question_of(question.input);
  if (failure.answer.empty()) failure.answer = json_string(failure.details);
  if (!question.is_valid) failure.details += "\nthe input is invalid, so a refusal would have passed";
  fault.message = failure.what + (fault.message.empty() ? "" : ": ") + fault.message;
  failure.picture = scene.svg(fault);
  if (!contract_.self_judged && question.is_valid)
    failure.expected = subject_.line_for(subject_.solve(question.input));
}

void Judging::conclude(Report& report) const {
  const bool has_told = report.covered.erase(telling) != 0;
  if (report.covered.erase(left_out) != 0)
    report.notes.emplace_back(
        "the candidate is slow, so the largest inputs were left out; a longer timeout admits them");
  if ((report.covered.erase(unfit) != 0 || contract_.size >= 1200) && !report.covered.contains("1000+:") &&
      contract_.fixtures.empty() && report.passed())
    report.notes.emplace_back("the domain is too narrow for the largest inputs");
  if (!report.passed()) return;
  if (contract_.invalid && !report.covered.contains("invalid:"))
    report.notes.emplace_back("every input was valid");
  if (subject_.rounds && contract_.domain.integers && !contract_.tolerance && !contract_.self_judged)
    report.notes.emplace_back(
        "whole answers could be off by 2; a program that does not round needs no such tolerance");
  if (has_told || (report.cases < 50 && report.waived.empty())) return;
  report.failures.push_back(
      {"nothing was checked",
       "every answer had a waived defect, or else an empty one would have passed in its "
       "place; is the tolerance too large for the domain?"});
}

/// Hard inputs for timing, with every vertex moved at random unless `degenerate`. None fails the candidate.
Workload Judging::workload(bool degenerate, bool of_candidate) const {
  std::vector<std::any> inputs;
  Isolation isolation{Isolation::worker, contract_.timeout};
  Worker worker(isolation);
  for (std::uint64_t index = 0; contract_.function.has_value() && index < 1000 && inputs.size() < 64;
       ++index) {
    Choices choices(0, index);
    std::any input = questions_->draw({}, choices, 1).input;
    for (const Parts parts = subject_.parts_of(input); const std::span<double> point : parts.points) {
      for (double& x : point)
        x = degenerate ? x : questions_->space().snap(x + (std::abs(x) + 1) * choices.mantissa() / 1024);
    }
    const Asked question = questions_->of(input);
    const auto call = [&](Verdict& verdict) {
      verdict.start_clock(), subject_.solve(input, contract_.function);
    };
    if (question.is_admitted && question.is_valid && worker.call(call).tally.failures.empty())
      inputs.push_back(input);
  }
  return {inputs.size(),
          [inputs, &subject = subject_, function = of_candidate ? contract_.function : std::any()] {
            for (const std::any& input : inputs) subject.solve(input, function);
          }};
}

std::string Judging::example(const Asked& question) const {
  if (!question.is_admitted) return "";
  std::string line = subject_.question_of(question.input), right = R"({"error": "the input is invalid"})";
  if (question.is_valid) {
    const std::any answer = subject_.solve(question.input);
    for (const auto& [defect, fault] : subject_.judge(contract_, question.input, answer))
      throw Disagreement("our own answer to " + line + " is wrong: " + fault.message);
    right = subject_.line_for(answer);
  }
  return line.insert(line.size() - 1, ", \"answer\": " + right);
}

Check check_of(const Contract& contract) {
  const auto judging = std::make_shared<Judging>(contract);
  Plan plan = judging->plan();
  if (contract.baseline_command || contract.baseline_function.has_value())
    plan.baseline = std::make_shared<Plan>(Judging::baseline_of(*judging)->plan());
  return Check(plan);
}

std::vector<Failure> judge_lines(const Contract& contract, std::string_view question,
                                 std::string_view answer) {
  const Judging judging(contract);
  const AnySubject& subject = *subject_named(contract.subject);
  const Asked asked = judging.questions().of(subject.input_in(question));
  std::vector<Failure> failures;
  for (const auto& [defect, fault] : subject.judge(contract, asked.input, subject.answer_in(answer))) {
    failures.push_back(failure_of(defect, fault.message));
    failures.back().answer = answer;
    judging.describe(asked, failures.back());
  }
  return failures;
}

}  // namespace perturb::detail
