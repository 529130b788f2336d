// Makes a `Property` of a predicate or a construction.
#include <mutex>
#include <numeric>

#include "candidates.hpp"
#include "diagnosis.hpp"
#include "engine/run.hpp"
#include "generators/shrink.hpp"
#include "laws.hpp"
#include "predicates/inputs/defined.hpp"
#include "predicates/inputs/inputs.hpp"
#include "subjects/picture.hpp"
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
    // `equals` is zero where the result is a / b. The guides put it halfway between integers, or doubles.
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

void validate(const Candidate& candidate, Kind kind) {
  const bool constructs = kind == Kind::ratio || kind == Kind::sqrt_ratio;
  if (candidate.ulps != 0 && !(constructs && candidate.ulps > 0))
    throw InvalidInput("Ulps is for constructions, and must not be negative");
  if (candidate.breaks_ties && (kind != Kind::polynomial || candidate.perturbed))
    throw InvalidInput("against_tie_breaking is for a polynomial, and a candidate that takes no probe");
}

/// A fuzzer's bytes that start with this mark decode to the inputs of absorbed.hpp.
constexpr std::string_view absorbed_mark =
    "\xff\xfe"
    "absorbed"
    "\xfe\xff";

double nanoseconds_per_call(const Workload& workload) {
  double best = 0;
  const double end = now() + 0.05;
  for (int repeat = 0; repeat < 10 && workload.calls != 0 && (repeat == 0 || now() < end); ++repeat) {
    const double start = now();
    workload.run();
    const double each = (now() - start) * 1e9 / static_cast<double>(workload.calls);
    best = repeat == 0 ? each : std::min(best, each);
  }
  return best;
}

class PredicateProperty : public std::enable_shared_from_this<PredicateProperty> {
 public:
  /// `candidates` are those of the same subject in a wider domain, so that its program is not started again.
  explicit PredicateProperty(Subject declared, std::shared_ptr<const Candidates> candidates = nullptr)
      : subject_(std::move(declared)), candidates_(std::move(candidates)) {
    for (const Law& law : subject_.laws) validate(law, space_);
    for (const Candidate& candidate : subject_.candidates) validate(candidate, subject_.kind);
    if (subject_.has_sign()) formula_.emplace(formula_of(subject_));
    if (subject_.kind == Kind::radical && is_one_formula()) defined_ = defined_input(*formula_, space_);
    if (!candidates_) candidates_ = std::make_shared<Candidates>(subject_, space_, easy_questions());
  }

  Plan plan() const {
    constexpr const char* kinds[] = {"predicate", "radical", "construction", "construction", "compound"};
    const auto self = shared_from_this();
    Property property(
        [self](Choices& choices) { return self->draw(choices, !self->subject_.candidates.empty()); },
        [self](const Input& input, Verdict& verdict) {
          const Duties duties = self->judge_.check(input, verdict);
          if (!duties.list.empty()) verdict.note = Wire::write(input, duties);
        });
    property.named(subject_.name).timeout(subject_.timeout).cases(usual()).parallel();
    property.shrunk_by([self](const Input& input, const auto& fails) { self->shrink(input, fails); });
    property.described_by([self](const Input& input, Failure& failure) { self->show(input, failure); });
    Plan& plan = property.plan();
    plan.kind = kinds[is_one_formula() ? 0 : static_cast<int>(subject_.kind)];
    if (!subject_.self_judged)
      plan.alike = [](const Failure& a, const Failure& b) { return a.what == b.what; };
    if (!subject_.candidates.empty())
      plan.follow_up = [self](const std::string& note, Verdict& verdict) {
        Input input;
        Duties duties;
        Wire::read(note, input, duties);
        self->candidates_->check(input, duties, verdict);
      };
    if (subject_.command) plan.audit = [self] { self->candidates_->audit(); };
    plan.prepare = [self](Report& report) { self->prepare(report); };
    plan.conclude = [self](Run& run, Report& report) { self->conclude(run, report); };
    plan.workload = [self](bool degenerate, bool of_candidate) {
      return self->workload(degenerate, of_candidate, 128);
    };
    if (subject_.has_sign())
      plan.example = [self](Choices& choices) { return self->example(self->draw(choices, true)); };
    plan.read = [self](std::string_view line) {
      const Input input = input_in(line, self->space_);
      if (!self->space_.contains(input.x)) throw InvalidInput("it is outside the domain");
      return std::make_shared<Input>(input);
    };
    plan.mark = absorbed_mark;
    plan.subject = &subject_;
    return plan;
  }

 private:
  /// Whether the subject is the sign of a single formula, as opposed to a `OneRoot` or `TwoRoots`.
  bool is_one_formula() const { return subject_.has_sign() && subject_.parts.size() == 1; }

  /// The default number of cases. A candidate gets more, since no other formula's run tests its code.
  std::uint64_t usual() const {
    const bool judging = is_one_formula() && !subject_.candidates.empty();
    return subject_.cases != 0 ? subject_.cases : judging ? 30000 : 5000;
  }

  /// The search for roots takes a while, so it waits until it is needed.
  const Inputs& inputs() const {
    std::call_once(searched_, [&] {
      if (!defined_.empty())
        return void(inputs_.emplace(space_, subject_.parts[0], subject_.guides, defined_));
      const bool branching = subject_.kind == Kind::compound || subject_.kind == Kind::radical;
      Inputs::Classifier classifier;
      if (subject_.kind == Kind::compound) classifier = [this](const Coordinates& x) { return classify(x); };
      inputs_.emplace(space_, guides_of(subject_), classifier, !branching && !space_.map);
    });
    return *inputs_;
  }

  /// Candidates get absorbed inputs more often, since the ladder has no adaptive last stage. The first 200
  /// draws call no compound predicate, so that one that often crashes does so where its input can be shown.
  Input draw(Choices& choices, bool for_candidates) const {
    if (!choices.origin()) {
      const std::vector<std::uint8_t> bytes = choices.rest();
      const bool absorbed = std::string(bytes.begin(), bytes.end()).starts_with(absorbed_mark);
      Choices rest(Bytes(bytes).subspan(absorbed ? absorbed_mark.size() : 0));
      return inputs().draw(rest, absorbed);
    }
    const auto [seed, index] = *choices.origin();
    const std::uint64_t period = for_candidates ? 3 : 16;
    const bool absorbed = index % period == period - 1;
    Choices own(seed, absorbed ? ~index : index - index / period);
    Input input = inputs().draw(own, absorbed, index >= 200);
    // Adding 0.0 turns -0.0 into 0, which another program can read as an integer.
    for (double& x : input.x) x = subject_.command && space_.domain.integers ? x + 0.0 : x;
    return input;
  }

  void shrink(Input input, const Property<Input>::Fails& fails) const {
    std::vector<std::uint64_t> counting(input.ids.size());
    std::iota(counting.begin(), counting.end(), 0);
    if (input.weakened != 0 && fails({input.ids, input.x})) input.weakened = 0;
    FixedPoints sites;
    for (int i = 0; i < space_.count(); ++i)
      sites.points.resize(space_.site[i] + 1), sites.points.back().push_back(input.x[i]);
    const auto fails_at = [&](const FixedPoints& moved, const std::vector<std::uint64_t>& ids) {
      Input other{ids, {}, input.weakened};
      for (std::size_t s = 0; s < ids.size(); ++s) {
        other.x.insert(other.x.end(), moved.points[s].begin(), moved.points[s].end());
        const Coordinates& first = moved.points[std::ranges::find(ids, ids[s]) - ids.begin()];
        // Sites that share an id must stay together.
        if (!std::equal(first.begin(),
                        first.begin() + std::min(std::ssize(first), std::ssize(moved.points[s])),
                        moved.points[s].begin()))
          return false;
      }
      other.x = space_.mapped(std::move(other.x));
      return space_.contains(other.x) && fails(std::move(other));
    };
    if (fails_at(sites, counting)) input.ids = counting;
    shrink_shapes(sites, [&](const FixedPoints& moved) { return fails_at(moved, input.ids); });
  }

  /// The questions that greet a command: a plain one, and then a few of a run's in case it fails on that.
  std::vector<std::string> easy_questions() const {
    if (!subject_.command || subject_.replay) return {};
    Input input;
    for (int i = 0; i < space_.count(); ++i) input.x.push_back(1 + (i * i * i + 3 * i) % 29);
    if (!defined_.empty()) input.x = defined_;
    std::vector<std::string> easy(space_.contains(input.x), question_of(input, space_));
    for (std::uint64_t index = 0; index < 12; ++index) {
      Choices choices(0, index);
      input = draw(choices, true);
      if (formula_->precise(input.x)) easy.push_back(question_of(input, space_));
    }
    return easy;
  }

  void prepare(Report& report) const {
    if (!subject_.traits.empty()) report.traits = std::ranges::max(subject_.traits, {}, &Traits::bits);
    for (const Law& law : subject_.laws) report.laws[name_of(law)] = 0;
    for (const std::string& branch : subject_.branches) report.branches[branch] = 0;
    if (!defined_.empty() && formula_->is_root(defined_))
      return report.failures.push_back({"the formula seems to be zero wherever it is defined"});
    if (!judge_.is_identically_zero()) return void(inputs());  // Searches before the workers fork.
    report.failures.push_back({subject_.kind == Kind::polynomial ? "the polynomial is identically zero"
                                                                 : "the denominator is identically zero"});
  }

  void conclude(Run& run, Report& report) const {
    if (!report.passed()) return suggest_domain(run, report.failures[0]);
    if (subject_.command) return;
    state_gaps(subject_, report.cases >= usual(), report);
    Verdict timed = run.apart([&](Verdict& verdict) {
      std::array<double, 4> times{};
      for (int i = 0; i < 4; ++i) {
        // A slow candidate gets fewer calls.
        const double one = times[i] = nanoseconds_per_call(workload(i % 2 != 0, i >= 2, 1));
        if (one < 1e7) times[i] = nanoseconds_per_call(workload(i % 2 != 0, i >= 2, one < 1e5 ? 128 : 8));
      }
      verdict.note = Wire::write(times);
    });
    for (Failure& failure : timed.tally.failures) report.failures.push_back(std::move(failure));
    if (timed.note.empty()) return;
    Wire::read(timed.note, report.general_nanoseconds, report.degenerate_nanoseconds,
               report.candidate_general_nanoseconds, report.candidate_degenerate_nanoseconds);
  }

  Workload workload(bool degenerate, bool of_candidate, std::size_t most) const {
    if (subject_.command || (of_candidate && subject_.candidates.empty())) return {};
    std::optional<Expression> denominator;
    if (subject_.kind == Kind::ratio || subject_.kind == Kind::sqrt_ratio)
      denominator.emplace(subject_.parts[1]);
    // Only the candidate for a sign is ever asked about a degenerate input.
    if (of_candidate && degenerate && (denominator || subject_.kind == Kind::compound)) return {};
    std::vector<Input> chosen;
    Choices choices(0, 0);
    for (std::size_t attempt = 0; attempt < 3000 && chosen.size() < most; ++attempt) {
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

  std::string example(const Input& input) const {
    if (!judge_.admits(input.sites(space_))) return "";
    const std::optional<Dyadic> right = formula_->precise(input.x);
    return right ? question_of(input, space_, right->sign()) : "";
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
    return is_one_formula() && !failure.expected.empty() && !failure.defect;
  }

  void show(const Input& input, Failure& failure) const {
    failure.source = sites_source(input, space_);
    if (failure.what.empty()) return;
    Ring points;
    for (std::size_t s = 0; s < input.ids.size(); ++s) {
      const auto position = std::span(input.x).subspan(space_.starts[s], space_.sizes[s]);
      failure.sites.add(input.ids[s], position);
      points.push_back({position[0], position.size() > 1 ? position[1] : 0});
    }
    failure.question = question_of(input, space_);
    const std::optional<Dyadic> right =
        formula_ && space_.contains(input.x) ? formula_->precise(input.x) : std::nullopt;
    if (right && is_wrong_sign(failure)) {
      failure.details += "\ncause: " + cause_of_failure(*formula_, space_.domain, input.x);
      if (!subject_.meaning.empty()) failure.details += "\npositive if: " + subject_.meaning;
    }
    if (failure.defect) {
      failure.what =
          (subject_.candidates.empty() ? "the predicate fails: " : "the candidate fails: ") + failure.what;
      failure.answer = json_string(failure.details);
      if (right && !subject_.self_judged) failure.expected = std::to_string(right->sign());
    }
    failure.picture = picture_of_mesh({}, points, {}, {failure.what});
  }

  /// A domain passes if it leaves out the input that failed, and the candidates pass the cases that this run
  /// would have there.
  void suggest_domain(const Run& run, Failure& failure) const {
    RunOptions options = run.options();
    if (!is_wrong_sign(failure) || std::ranges::any_of(subject_.candidates, &Candidate::perturbed)) return;
    const std::span<const double> failed = Sites(failure.sites).coordinates;
    const double end =
        now() + (options.seconds > 0 ? std::min(options.seconds, shrinking_seconds) : 2 * shrinking_seconds);
    if (options.cases == 0) options.cases = usual();
    const auto passes = [&](const Domain& domain) {
      Subject narrowed = subject_;
      narrowed.domain = domain;
      narrowed.checks_library = false;
      std::shared_ptr<PredicateProperty> other;
      try {
        other = std::make_shared<PredicateProperty>(std::move(narrowed), candidates_);
      } catch (const InvalidInput&) {
        return false;  // The formula is undefined there.
      }
      if (other->space_.contains(failed) || (options.seconds = end - now()) <= 0) return false;
      Report report;
      other->prepare(report);
      if (!report.passed()) return false;
      const Plan narrow_plan = other->plan();
      return !Run(narrow_plan, options, run).search(report) && report.cases == options.cases;
    };
    if (const std::optional<Domain> domain = passing_domain(*formula_, space_.domain, passes))
      failure.details += "\nit passes with: " + to_string(*domain, subject_.command.has_value());
  }

  /// Tells apart the answers, and the branches that lead to them.
  double classify(const Coordinates& x) const {
    Input input{{}, x};
    space_.make_positive(input.x);
    input.x = space_.mapped(std::move(input.x));
    for (std::size_t s = 0; s < space_.sizes.size(); ++s) input.ids.push_back(s);
    announce([&] { return "the predicate, at " + to_string(input.sites(space_)); });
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
  const Space space_{subject_.sizes, subject_.domain, subject_.positive_axes, subject_.has_parameters,
                     subject_.map};
  const Judge judge_{subject_, space_};
  std::optional<Expression> formula_;  ///< of a sign
  Coordinates defined_;                ///< an input at which a formula with quotients or roots is defined
  mutable std::once_flag searched_;
  mutable std::optional<Inputs> inputs_;
  std::shared_ptr<const Candidates> candidates_;
};

}  // namespace

Check check_of(Subject subject) {
  if (subject.map)
    subject.map = [map = subject.map](std::span<double> x) {
      announce([&] { return "the map, at " + joined(x, decimal); });
      map(x);
      announce([] { return ""; });
    };
  if (subject.command) subject.candidates.assign(1, {}), subject.laws.clear(), subject.checks_library = false;
  return Check(std::make_shared<PredicateProperty>(std::move(subject))->plan());
}

const Subject* subject_of(const Check& check) {
  const auto* subject = std::any_cast<const Subject*>(&check.plan().subject);
  return subject != nullptr ? *subject : nullptr;
}

}  // namespace perturb::detail
