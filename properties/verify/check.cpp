#include <chrono>
#include <mutex>

#include <perturb/verify/check.hpp>

#include "inputs/inputs.hpp"
#include "judge.hpp"
#include "laws.hpp"
#include "shrink.hpp"

namespace perturb {
namespace detail {
namespace {

using Kind = Subject::Kind;
using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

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

std::string source_of(const Input& input, const Space& space) {
  std::string text;
  for (std::size_t s = 0; s < input.ids.size(); ++s) {
    std::string exact, readable;
    for (int c = 0; c < space.sizes[s]; ++c) {
      exact.append(c == 0 ? "" : ", ") += hex_float(input.x[space.starts[s] + c]);
      readable.append(c == 0 ? "" : ", ") += decimal(input.x[space.starts[s] + c]);
    }
    text.append("const perturb::Site<").append(std::to_string(space.sizes[s])).append("> s");
    text.append(std::to_string(s)).append("{").append(std::to_string(input.ids[s])).append("U, {");
    text.append(exact).append("}};  // ").append(readable).append("\n");
  }
  if (input.weakened != 0)
    text.append("perturb::Probe probe{.generator = ").append(generators[input.weakened].name) += "};\n";
  return text;
}

double nanoseconds_per_call(const Workload& workload) {
  double best = 0;
  for (int repeat = 0; repeat < 10 && workload.calls != 0; ++repeat) {
    const Clock::time_point start = Clock::now();
    workload.run();
    const double each = seconds_since(start) * 1e9 / static_cast<double>(workload.calls);
    best = repeat == 0 ? each : std::min(best, each);
  }
  return best;
}

/// States what a run without a failure did not reach. Only a `full` run can be blamed for a missed branch.
void state_gaps(const Subject& subject, bool full, Report& report) {
  if (report.cases == 0)
    report.failures.push_back({"no input was both admitted and decided, so nothing was checked"});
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

}  // namespace

struct Prepared {
  explicit Prepared(Subject declared) : subject(std::move(declared)) {
    for (const Law& law : subject.laws) validate(law, space);
  }

  /// The search for roots takes a while, so it waits until it is needed.
  const Inputs& inputs() const {
    std::call_once(searched_, [&] {
      const bool branching = subject.kind == Kind::compound || subject.kind == Kind::radical;
      Inputs::Classifier classifier;
      if (subject.kind == Kind::compound) classifier = [this](const Coordinates& x) { return classify(x); };
      inputs_.emplace(space, guides_of(subject), classifier, !branching);
    });
    return *inputs_;
  }

  /// The answer, or an error if the input is not admitted.
  Outcome admitted_answer(const Input& input, Probe* probe) const {
    const Question guarded = [&](Probe* given, const Sites& sites) {
      return judge.admits(sites) ? subject.answer(given, sites) : std::nan("");
    };
    const Outcome outcome = outcome_of(guarded, probe, input.sites(space));
    return std::isnan(outcome.value) ? Outcome{Outcome::Kind::invalid_input} : outcome;
  }

  /// Shrinks the input, keeping the same kind of failure, and describes it.
  Failure explain(const Input& input, const Failure& first) const {
    Report unused;
    Failure failure = first;
    const Input smallest = shrink(input, space, [&](const Input& other) {
      const std::optional<Failure> again = judge.check(other, unused);
      if (again && again->what == first.what) failure = *again;
      return again && again->what == first.what;
    });
    for (std::size_t s = 0; s < smallest.ids.size(); ++s) {
      failure.sites.add(smallest.ids[s], std::span(smallest.x).subspan(space.starts[s], space.sizes[s]));
    }
    failure.source = source_of(smallest, space);
    return failure;
  }

  const Subject subject;
  const Space space{subject.sizes, subject.domain, subject.positive_axes};
  const Judge judge{subject, space};

 private:
  /// Tells apart the answers, and the branches that lead to them.
  double classify(const Coordinates& x) const {
    Input input{{}, x};
    space.make_positive(input.x);
    for (std::size_t s = 0; s < space.sizes.size(); ++s) input.ids.push_back(s);
    std::vector<std::string_view> branches;
    Probe probe{.branches = &branches};
    const Outcome outcome = admitted_answer(input, &probe);
    std::uint32_t path = 0;
    for (const std::string_view branch : branches) {
      for (const char letter : branch) path = path * 31 + static_cast<unsigned char>(letter);
    }
    return outcome.has_value() ? outcome.value + path * 0x1p-32 : std::nan("");
  }

  mutable std::once_flag searched_;
  mutable std::optional<Inputs> inputs_;
};

}  // namespace detail

Check::Check(detail::Subject subject)
    : prepared_(std::make_shared<const detail::Prepared>(std::move(subject))) {}

const std::string& Check::name() const { return prepared_->subject.name; }

std::string_view Check::kind() const {
  constexpr const char* kinds[] = {"predicate", "radical", "construction", "construction", "compound"};
  return kinds[static_cast<int>(prepared_->subject.kind)];
}

Report Check::run(const RunOptions& options) const {
  using namespace detail;
  if (!(options.seconds >= 0)) throw InvalidInput("a run's seconds must not be negative");
  if (!standard_arithmetic()) throw InvalidInput("the Verifier needs rounding to nearest, and subnormals");
  const Clock::time_point start = Clock::now();
  const Subject& subject = prepared_->subject;
  Report report{.name = subject.name, .kind = std::string(kind()), .seed = options.seed};
  if (!subject.traits.empty()) report.traits = std::ranges::max(subject.traits, {}, &Traits::bits);
  for (const Law& law : subject.laws) report.laws[name_of(law)] = 0;
  for (const std::string& branch : subject.branches) report.branches[branch] = 0;
  if (prepared_->judge.is_identically_zero()) {
    report.failures.push_back({subject.kind == Kind::polynomial ? "the polynomial is identically zero"
                                                                : "the denominator is identically zero"});
    return report;
  }

  // The ladder's faults are common to all formulas. A candidate's are its own, and take longer to find.
  const bool judging = subject.kind == Kind::polynomial && !subject.candidates.empty();
  const std::uint64_t usual = subject.cases != 0 ? subject.cases : judging ? 20000 : 5000;
  const std::uint64_t wanted = options.cases != 0 ? options.cases : options.seconds > 0 ? UINT64_MAX : usual;
  // A precondition may turn most inputs away, but the run must end even if it admits none.
  for (std::uint64_t index = 0; report.cases < wanted && report.skipped / 50 < wanted; ++index) {
    Choices choices(options.seed, index);
    const Input input = prepared_->inputs().draw(choices);
    if (const std::optional<Failure> failure = prepared_->judge.check(input, report)) {
      report.failures.push_back(prepared_->explain(input, *failure));
      break;
    }
    if (options.seconds > 0 && index >= 100 && seconds_since(start) > options.seconds) break;
  }
  if (report.passed()) state_gaps(subject, report.cases >= usual, report);
  report.general_nanoseconds = nanoseconds_per_call(workload(false));
  report.degenerate_nanoseconds = nanoseconds_per_call(workload(true));
  report.seconds = seconds_since(start);
  return report;
}

std::optional<Failure> Check::try_bytes(std::span<const std::uint8_t> bytes) const {
  detail::Choices choices(bytes);
  const detail::Input input = prepared_->inputs().draw(choices);
  Report unused;
  const std::optional<Failure> failure = prepared_->judge.check(input, unused);
  return failure ? std::optional(prepared_->explain(input, *failure)) : std::nullopt;
}

std::string Check::decode(std::span<const std::uint8_t> bytes) const {
  detail::Choices choices(bytes);
  return detail::source_of(prepared_->inputs().draw(choices), prepared_->space);
}

Workload Check::workload(bool degenerate) const {
  using namespace detail;
  const Subject& subject = prepared_->subject;
  std::optional<Expression> denominator;
  if (subject.kind == Kind::ratio || subject.kind == Kind::sqrt_ratio) denominator.emplace(subject.parts[1]);
  std::vector<Input> inputs;
  Choices choices(0, 0);
  for (int attempt = 0; attempt < 3000 && inputs.size() < 128; ++attempt) {
    Input input = prepared_->inputs().ordinary(choices, degenerate);
    Probe probe;
    if (!prepared_->admitted_answer(input, &probe).has_value()) continue;
    const bool perturbed = denominator ? denominator->is_root(input.x) : probe.by_level[0] != probe.signs();
    if (perturbed == degenerate) inputs.push_back(std::move(input));
  }
  return {inputs.size(), [prepared = prepared_, inputs] {
            for (const Input& input : inputs) prepared->subject.answer(nullptr, input.sites(prepared->space));
          }};
}

}  // namespace perturb
