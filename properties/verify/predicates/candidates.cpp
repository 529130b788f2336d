#include "candidates.hpp"

#include "text.hpp"

namespace perturb::detail {
namespace {

using Kind = Subject::Kind;

/// Whether `said` is within `ulps` of `expected`, counted in a float's ulps if `single`.
bool is_within(double ulps, bool single, double said, double expected) {
  const int exponent = std::max(expected != 0 ? std::ilogb(expected) : -1022, single ? -126 : -1022);
  return std::abs(said - expected) <= ulps * std::ldexp(1.0, exponent - (single ? 23 : 52));
}

bool is_right(const Subject& subject, const Candidate& candidate, const Outcome& said,
              const Outcome& expected) {
  if (!said.has_value() || !expected.has_value()) return said.matches(expected);
  if (candidate.breaks_ties && expected.value == 0) return std::abs(said.value) == 1;
  if (candidate.boolean && subject.has_sign()) return (said.value > 0) == (expected.value > 0);
  return said.value == expected.value ||
         (candidate.ulps > 0 && is_within(candidate.ulps, candidate.single, said.value, expected.value));
}

}  // namespace

// A double would take 1e-999 for zero, so only the digits are looked at.
double read_sign(std::string_view line) {
  line = line.substr(0, line.find_last_not_of(" \t\r") + 1);
  const auto take = [&](std::string_view letters, std::size_t most) {
    const std::string_view run = line.substr(0, std::min(line.find_first_not_of(letters), most));
    return line.remove_prefix(run.size()), run;
  };
  const auto has_nonzero_digit = [&] {
    const std::string_view run = take("0123456789", line.npos);
    return !run.empty() ? run.find_first_not_of('0') != run.npos : throw InvalidInput("expected a number");
  };
  take(" \t", line.npos);
  if (line == "null" || line == "NaN") return std::nan("");
  const double way = take("-", 1).empty() ? 1 : -1;
  if (line == "Infinity") return way;
  bool nonzero = has_nonzero_digit();
  if (!take(".", 1).empty()) nonzero |= has_nonzero_digit();
  if (!take("eE", 1).empty()) take("+-", 1), has_nonzero_digit();
  return line.empty() ? (nonzero ? way : 0) : throw InvalidInput("expected a number");
}

// Symmetries are found by evaluating at one pseudorandom point, which errs with probability degree / 2^52.
Candidates::Candidates(const Subject& subject, const Space& space, const std::vector<std::string>& easy)
    : subject_(subject), space_(space) {
  if (subject.command) {
    const auto read = subject.self_judged ? Adapter::Reader(read_judgement) : Adapter::Reader(read_sign);
    adapter_ = std::make_unique<Adapter>(*subject.command, easy, read, subject.timeout);
  }
  if (subject.kind != Kind::polynomial || std::ranges::none_of(subject.candidates, &Candidate::breaks_ties))
    return;
  const Expression f(subject.parts[0]);
  Choices choices(0, 0);
  Input input{std::vector<std::uint64_t>(space.sizes.size()), Coordinates(space.count())};
  for (double& c : input.x) c = choices.mantissa();
  const Dyadic value = f.value<Dyadic>(input.x);
  for (int b = 0; b < space.sites(); ++b) {
    for (int a = 0; a < b; ++a) {
      if (space.sizes[a] != space.sizes[b]) continue;
      const Dyadic other = f.value<Dyadic>(input.swapped(space, a, b).x);
      if ((other - value).sign() == 0) symmetries_.push_back({a, b, 1});
      if ((other + value).sign() == 0) symmetries_.push_back({a, b, -1});
    }
  }
}

Outcome Candidates::ask(const Candidate& candidate, const Input& input, Generator generator,
                        Verdict& verdict) const {
  if (adapter_) return {.value = read_sign(adapter_->ask(question_of(input, space_), verdict))};
  Probe probe{.generator = generator, .check = subject_.kind != Kind::polynomial};
  verdict.start_clock();
  Outcome said = outcome_of(candidate.ask, &probe, input.sites(space_));
  verdict.stop_clock();
  if (subject_.has_sign() && !std::isnan(said.value)) said.value = (said.value > 0) - (said.value < 0);
  if (candidate.breaks_ties && candidate.boolean && said.value == 0) said.value = -1;
  return said;
}

void Candidates::check_tie(const std::string& who, const Candidate& candidate, const Input& input,
                           double said, Verdict& verdict) const {
  const auto expect = [&](const Input& other, double expected) {
    const Outcome there = ask(candidate, other, threefry, verdict);
    if (there.matches({.value = expected})) return;
    throw Failure{who + " breaks ties inconsistently",
                  "here: " + decimal(said) + "\nat " + to_string(other.sites(space_)) + ": " +
                      to_string(there) + ", which should be " + decimal(expected)};
  };
  expect(input, said);
  for (const auto [a, b, factor] : symmetries_) expect(input.swapped(space_, a, b), factor * said);
}

void Candidates::check(const Input& input, const Duties& duties, Verdict& verdict) const {
  if (subject_.self_judged) {
    if (const auto failure = read_judgement(adapter_->ask(question_of(input, space_), verdict)))
      throw *failure;
    return;
  }
  for (const auto& [index, generator, expected] : duties.list) {
    const Candidate& candidate = subject_.candidates[index];
    const bool tie = candidate.breaks_ties && expected.value == 0;
    // Without ids, nothing tells apart two sites at one place.
    if (tie && (duties.identically_zero || (!candidate.sees_ids && input.repeats_a_position(space_))))
      continue;
    const std::string who =
        subject_.candidates.size() > 1 ? "candidate " + std::to_string(index + 1) : "the candidate";
    const Outcome said = ask(candidate, input, generator, verdict);
    if (is_right(subject_, candidate, said, expected)) {
      if (tie) check_tie(who, candidate, input, said.value, verdict);
      continue;
    }
    const auto json = [](const Outcome& o) {
      return o.has_value() && std::isfinite(o.value) ? decimal(o.value) : json_string(to_string(o));
    };
    throw Failure{.what = who + (said.has_value() ? " is wrong" : " throws"),
                  .details = describe(who, said, expected, duties.audit),
                  .answer = json(said),
                  .expected = json(expected)};
  }
}

}  // namespace perturb::detail
