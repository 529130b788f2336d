// The harness for a predicate or a construction.
#include <atomic>
#include <future>
#include <mutex>
#include <thread>

#include "algorithms/picture.hpp"
#include "candidates.hpp"
#include "diagnosis.hpp"
#include "inputs/inputs.hpp"
#include "laws.hpp"
#include "shrink.hpp"
#include "text.hpp"

namespace perturb::detail {
namespace {

using Kind = Subject::Kind;

/// The polynomials whose roots are hard for the subject. The first one's roots need the perturbation.
std::vector<Symbol> guides_of(const Subject& subject) {
  const std::vector<Symbol>& p = subject.parts;
  std::vector<Symbol> guides;
  if (subject.kind == Kind::polynomial) guides = p;
  if (subject.kind == Kind::radical) {
    // The product of the conjugates vanishes wherever the sum does.
    const Symbol one = p[0] * p[0] - p[1] * p[1] * p[2];
    guides = {one, p[0], p[2]};
    if (p.size() == 5) {
      const Symbol last = p[3] * p[3] * p[4], both = one + last;
      guides.insert(guides.begin(), 2, both * both - 4 * p[0] * p[0] * last);
      guides.push_back(p[4]);
    }
  }
  if (subject.kind == Kind::ratio || subject.kind == Kind::sqrt_ratio) {
    // The result is a / b: halfway between integers, and halfway between doubles.
    const auto equals = [&](const Symbol& a, const Symbol& b) {
      return subject.kind == Kind::ratio ? b * p[0] - a * p[1] : b * b * p[0] - a * a * p[1];
    };
    guides = {p[1], p[0], equals(subject.kind == Kind::ratio ? -3 : 3, 2),
              equals((1LL << 53) + 1, 1LL << 53)};
  }
  guides.insert(guides.end(), subject.guides.begin(), subject.guides.end());
  return guides;
}

/// States what a run without a failure did not reach. Only a `full` run can be blamed for a missed branch.
void state_gaps(const Subject& subject, bool full, Report& report) {
  const bool has_rungs = subject.kind != Kind::ratio && subject.kind != Kind::sqrt_ratio;
  for (std::size_t rung = 0; has_rungs && rung < rung_names.size(); ++rung) {
    if (report.by_rung[rung] == 0)
      report.notes.push_back("never decided by rung: " + std::string(rung_names[rung]));
  }
  for (std::size_t level = 0; level < report.by_level.size(); ++level) {
    if (report.by_level[level] == 0)
      report.notes.push_back("never decided at level " + std::to_string(level));
  }
  for (const auto& [law, count] : report.laws) {
    if (count == 0) report.notes.push_back("never tried the law " + law);
  }
  for (const auto& [branch, count] : report.branches) {
    if (count != 0) continue;
    const std::string text = "never reached the branch \"" + branch + '"';
    full ? report.failures.push_back({text}) : report.notes.push_back(text);
  }
}

void add_counts(const Report& part, Report& total) {
  for (const auto count : {&Report::cases, &Report::degenerate, &Report::skipped, &Report::filter_unsure,
                           &Report::interval_unsure, &Report::general_roots})
    total.*count += part.*count;
  std::ranges::transform(part.by_rung, total.by_rung, total.by_rung.begin(), std::plus());
  std::ranges::transform(part.by_level, total.by_level, total.by_level.begin(), std::plus());
  for (const auto& [name, count] : part.branches) total.branches[name] += count;
  for (const auto& [name, count] : part.laws) total.laws[name] += count;
}

void validate(const Candidate& candidate, Kind kind) {
  const bool constructs = kind == Kind::ratio || kind == Kind::sqrt_ratio;
  if (candidate.ulps != 0 && !(constructs && candidate.ulps > 0))
    throw InvalidInput("Ulps is for constructions, and must not be negative");
  if (candidate.breaks_ties && (kind != Kind::polynomial || candidate.perturbed))
    throw InvalidInput("against_tie_breaking is for a polynomial, and a candidate that takes no probe");
}

/// All of a case that does not involve the candidates.
struct Case {
  Input input;
  Report tally = {};
  Duties duties = {};
  std::optional<Failure> failure = {};
};

/// Calls `visit` on `make(0)`, `make(1)` and so on, until it returns false. Only `make` runs on other
/// threads.
void in_order(int threads, const std::function<Case(std::uint64_t)>& make,
              const std::function<bool(const Case&)>& visit) {
  if (threads == 0) threads = std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
  std::vector<Case> batch;
  for (std::uint64_t first = 0;; first += batch.size()) {
    batch.resize(threads == 1 ? 1 : threads * std::clamp<std::uint64_t>(first / 16, 2, 128));
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
      for (std::size_t i = 0; (i = next++) < batch.size();) batch[i] = make(first + i);
    };
    std::vector<std::future<void>> helpers;
    for (int t = 1; t < threads; ++t) helpers.push_back(std::async(std::launch::async, work));
    work();
    for (std::future<void>& helper : helpers) helper.get();
    if (!std::ranges::all_of(batch, visit)) return;
  }
}

class PredicateHarness : public Harness {
 public:
  explicit PredicateHarness(Subject declared) : subject_(std::move(declared)) {
    for (const Law& law : subject_.laws) validate(law, space_);
    for (const Candidate& candidate : subject_.candidates) validate(candidate, subject_.kind);
  }

  const Subject* subject() const override { return &subject_; }
  const std::string& name() const override { return subject_.name; }
  std::string_view kind() const override {
    constexpr const char* kinds[] = {"predicate", "radical", "construction", "construction", "compound"};
    return kinds[static_cast<int>(subject_.kind)];
  }

  void run(const RunOptions& options, Report& report) const override {
    if (!subject_.traits.empty()) report.traits = std::ranges::max(subject_.traits, {}, &Traits::bits);
    for (const Law& law : subject_.laws) report.laws[name_of(law)] = 0;
    for (const std::string& branch : subject_.branches) report.branches[branch] = 0;
    if (judge_.is_identically_zero()) {
      report.failures.push_back({subject_.kind == Kind::polynomial ? "the polynomial is identically zero"
                                                                   : "the denominator is identically zero"});
      return;
    }
    const std::uint64_t wanted = options.cases != 0    ? options.cases
                                 : options.seconds > 0 ? UINT64_MAX
                                                       : usual();
    const Stopwatch watch;
    Patience patience(subject_.timeout);
    const auto make = [&](std::uint64_t index) {
      return judged(draw(options.seed, index, !subject_.candidates.empty()));
    };
    in_order(subject_.reentrant ? options.threads : 1, make, [&](const Case& next) {
      add_counts(next.tally, report);
      if (const std::optional<Failure> failure = verdict(next, patience))
        report.failures.push_back(explain(next.input, *failure, patience));
      const bool late =
          options.seconds > 0 && report.cases + report.skipped > 100 && watch.seconds() > options.seconds;
      // A precondition may turn most inputs away, but the run must end even if it admits none.
      return report.passed() && report.cases < wanted && report.skipped / 50 < wanted && !late;
    });
    if (!report.passed()) suggest_domain(options, patience, report.failures[0]);
    if (is_remote()) {  // The ladder's figures would be taken for the other program's.
      report.by_rung = {};
      report.by_level = {};
    } else if (report.passed()) {
      state_gaps(subject_, report.cases >= usual(), report);
    }
  }

  std::optional<Failure> try_bytes(std::span<const std::uint8_t> bytes) const override {
    const Case only = judged(draw(bytes));
    Patience patience(subject_.timeout);
    const std::optional<Failure> failure = verdict(only, patience);
    return failure ? std::optional(explain(only.input, *failure, patience)) : std::nullopt;
  }

  std::string decode(std::span<const std::uint8_t> bytes) const override {
    return source_of(draw(bytes), space_);
  }

  Workload workload(bool degenerate, bool of_candidate) const override {
    if (is_remote() || (of_candidate && subject_.candidates.empty())) return {};
    std::optional<Expression> denominator;
    if (subject_.kind == Kind::ratio || subject_.kind == Kind::sqrt_ratio)
      denominator.emplace(subject_.parts[1]);
    // Only the candidate for a sign is ever asked about a degenerate input.
    if (of_candidate && degenerate && (denominator || subject_.kind == Kind::compound)) return {};
    std::vector<Input> chosen;
    Choices choices(0, 0);
    for (int attempt = 0; attempt < 3000 && chosen.size() < 128; ++attempt) {
      Input input = inputs().ordinary(choices, degenerate);
      Probe probe;
      if (!admitted_answer(input, &probe).has_value()) continue;
      const bool perturbed = denominator ? denominator->is_root(input.x) : probe.by_level[0] != probe.signs();
      if (perturbed == degenerate) chosen.push_back(std::move(input));
    }
    return {chosen.size(),
            [ask = of_candidate ? subject_.candidates[0].ask : subject_.answer, space = space_, chosen] {
              for (const Input& input : chosen) outcome_of(ask, nullptr, input.sites(space));
            }};
  }

  std::string example(std::uint64_t seed, std::uint64_t index) const override {
    if (subject_.kind != Kind::polynomial && subject_.kind != Kind::radical)
      throw InvalidInput("only signs and algorithms have cases to print");
    const Input input = draw(seed, index);
    const std::vector<Expression> parts(subject_.parts.begin(), subject_.parts.end());
    const Outcome right = parts.size() > 1 ? oracle::radical_exact_sign(parts, input.sites(space_))
                                           : Outcome{.value = 1.0 * parts[0].value<Dyadic>(input.x).sign()};
    if (!right.has_value() || !judge_.admits(input.sites(space_))) return "";
    return question_of(input, space_, "\"answer\": " + decimal(right.value));
  }

 private:
  bool is_remote() const { return !subject_.candidates.empty() && subject_.candidates[0].remote; }

  /// The ladder's faults are common to all formulas. A candidate's are its own, and take longer to find.
  std::uint64_t usual() const {
    const bool judging = subject_.kind == Kind::polynomial && !subject_.candidates.empty();
    return subject_.cases != 0 ? subject_.cases : judging ? 30000 : 5000;
  }

  /// The search for roots takes a while, so it waits until it is needed.
  const Inputs& inputs() const {
    std::call_once(searched_, [&] {
      const bool branching = subject_.kind == Kind::compound || subject_.kind == Kind::radical;
      Inputs::Classifier classifier;
      if (subject_.kind == Kind::compound) classifier = [this](const Coordinates& x) { return classify(x); };
      inputs_.emplace(space_, guides_of(subject_), classifier, !branching);
    });
    return *inputs_;
  }

  /// Last stages are what candidates get wrong; the ladder has none.
  Input draw(std::uint64_t seed, std::uint64_t index, bool for_candidates = true) const {
    const std::uint64_t period = for_candidates ? 3 : 16;
    const bool absorbed = index % period == period - 1;
    Choices choices(seed, absorbed ? ~index : index - index / period);
    return inputs().draw(choices, absorbed);
  }

  Input draw(std::span<const std::uint8_t> bytes) const {
    const bool absorbed = std::string(bytes.begin(), bytes.end()).starts_with(absorbed_mark);
    Choices choices(bytes.subspan(absorbed ? absorbed_mark.size() : 0));
    return inputs().draw(choices, absorbed);
  }

  Case judged(Input input) const {
    Case result{std::move(input)};
    result.failure = judge_.check(result.input, result.tally, result.duties);
    return result;
  }

  std::optional<Failure> verdict(const Case& judged, Patience& patience) const {
    return judged.failure ? judged.failure : candidates_.check(judged.input, judged.duties, patience);
  }

  /// The answer, or an error if the input is not admitted.
  Outcome admitted_answer(const Input& input, Probe* probe) const {
    const Question guarded = [&](Probe* given, const Sites& sites) {
      return judge_.admits(sites) ? subject_.answer(given, sites) : std::nan("");
    };
    const Outcome outcome = outcome_of(guarded, probe, input.sites(space_));
    return std::isnan(outcome.value) ? Outcome{Outcome::Kind::invalid_input} : outcome;
  }

  bool is_wrong_sign(const Failure& failure) const {
    return subject_.kind == Kind::polynomial && !failure.answer.empty() && !failure.defect;
  }

  /// Shrinks the input, keeping the same kind of failure, and describes it.
  Failure explain(const Input& input, const Failure& first, Patience& patience) const {
    Failure failure = first;
    const auto fails = [&](const Input& other) {
      const std::optional<Failure> again = verdict(judged(other), patience);
      if (again && again->what == first.what) failure = *again;
      return again && again->what == first.what;
    };
    const Stopwatch watch;
    Input smallest = shrink(input, space_, [&](const Input& other) {
      return (!is_remote() || watch.seconds() < shrinking_seconds) && fails(other);
    });
    patience.hurried = false;
    if (!fails(smallest)) {
      smallest = input;
      failure = first;
      if (!fails(input))
        failure.details += "\nthe failure did not repeat, so it may depend on earlier inputs";
    }

    Problem points{.a = {ArcPolygon{}}};
    for (std::size_t s = 0; s < smallest.ids.size(); ++s) {
      const auto position = std::span(smallest.x).subspan(space_.starts[s], space_.sizes[s]);
      failure.sites.add(smallest.ids[s], position);
      points.a[0].shell.push_back({{position[0], position.size() > 1 ? position[1] : 0}});
    }
    failure.source = source_of(smallest, space_);
    failure.question = question_of(smallest, space_);
    if (is_wrong_sign(failure))
      failure.details +=
          "\ncause: " + cause_of_failure(Expression(subject_.parts[0]), space_.domain, smallest.x);
    if (is_wrong_sign(failure) && !subject_.meaning.empty())
      failure.details += "\npositive if: " + subject_.meaning;
    failure.picture = picture_of(Task::delaunay, points, {}, {failure.what});
    return failure;
  }

  /// A domain passes if the candidates do on the cases that this run would have there.
  void suggest_domain(const RunOptions& options, Patience& patience, Failure& failure) const {
    if (!is_wrong_sign(failure) || std::ranges::any_of(subject_.candidates, &Candidate::perturbed)) return;
    const std::uint64_t count = options.cases != 0 ? options.cases : usual();
    const Stopwatch watch;
    const auto passes = [&](const Domain& domain) {
      Subject narrowed = subject_;
      narrowed.domain = domain;
      const PredicateHarness other(std::move(narrowed));
      const auto make = [&](std::uint64_t index) {
        Case next{other.draw(options.seed, index)};
        next.duties = other.judge_.plain_duties(next.input);
        return next;
      };
      std::uint64_t passed = 0, tried = 0;
      in_order(subject_.reentrant ? options.threads : 1, make, [&](const Case& next) {
        const bool late = is_remote() && watch.seconds() > 2 * shrinking_seconds;
        if (late || other.verdict(next, patience)) return false;
        passed += !next.duties.list.empty();
        return passed < count && ++tried / 50 < count;
      });
      return passed == count;
    };
    if (const std::optional<Domain> domain =
            passing_domain(Expression(subject_.parts[0]), space_.domain, passes))
      failure.details += "\nit passes with: " + to_string(*domain, is_remote());
  }

  /// Tells apart the answers, and the branches that lead to them.
  double classify(const Coordinates& x) const {
    Input input{{}, x};
    space_.make_positive(input.x);
    for (std::size_t s = 0; s < space_.sizes.size(); ++s) input.ids.push_back(s);
    std::vector<std::string_view> branches;
    Probe probe{.branches = &branches};
    const Outcome outcome = admitted_answer(input, &probe);
    std::uint32_t path = 0;
    for (const std::string_view branch : branches) {
      for (const char letter : branch) path = path * 31 + static_cast<unsigned char>(letter);
    }
    return outcome.has_value() ? outcome.value + path * 0x1p-32 : std::nan("");
  }

  const Subject subject_;
  const Space space_{subject_.sizes, subject_.domain, subject_.positive_axes, subject_.has_parameters};
  const Judge judge_{subject_, space_};
  const Candidates candidates_{subject_, space_};
  mutable std::once_flag searched_;
  mutable std::optional<Inputs> inputs_;
};

}  // namespace
}  // namespace perturb::detail

perturb::Check::Check(detail::Subject subject)
    : harness_(std::make_shared<const detail::PredicateHarness>(std::move(subject))) {}
