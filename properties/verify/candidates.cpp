#include "candidates.hpp"

#include "isolation.hpp"
#include "text.hpp"

namespace perturb::detail {
namespace {

using Kind = Subject::Kind;

bool has_sign(const Subject& subject) {
  return subject.kind == Kind::polynomial || subject.kind == Kind::radical;
}

/// `expected` is the nearest double. Its last place is that of a float, where the candidate returns one.
bool is_within(double ulps, bool single, double said, double expected) {
  const int exponent = std::max(expected != 0 ? std::ilogb(expected) : -1022, single ? -126 : -1022);
  return std::abs(said - expected) <= ulps * std::ldexp(1.0, exponent - (single ? 23 : 52));
}

bool is_right(const Subject& subject, const Candidate& candidate, const Outcome& said,
              const Outcome& expected) {
  if (!said.has_value() || !expected.has_value()) return said.matches(expected);
  if (candidate.breaks_ties && expected.value == 0) return std::abs(said.value) == 1;
  if (candidate.boolean && has_sign(subject)) return (said.value > 0) == (expected.value > 0);
  return said.value == expected.value ||
         (candidate.ulps > 0 && is_within(candidate.ulps, candidate.single, said.value, expected.value));
}

}  // namespace

// Equality at one pseudorandom point of 53-bit numbers is an identity, but for a chance of degree / 2^52.
Candidates::Candidates(const Subject& subject, const Space& space) : subject_(subject), space_(space) {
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
                        Patience& patience) const {
  const Question remote = [&](Probe* /*probe*/, const Sites& /*sites*/) {
    return patience([&](double seconds) { return candidate.remote(question_of(input, space_), seconds); });
  };
  std::optional<LastWords> last_words;
  if (!candidate.remote) last_words.emplace(source_of(input, space_));
  Probe probe{.generator = generator, .check = subject_.kind != Kind::polynomial};
  Outcome said = outcome_of(candidate.remote ? remote : candidate.ask, &probe, input.sites(space_));
  if (has_sign(subject_) && !std::isnan(said.value)) said.value = (said.value > 0) - (said.value < 0);
  if (candidate.breaks_ties && candidate.boolean && said.value == 0) said.value = -1;
  return said;
}

std::optional<Failure> Candidates::check_tie(const Candidate& candidate, const Input& input, double said,
                                             Patience& patience) const {
  const auto differs = [&](const Input& other, double expected) -> std::optional<Failure> {
    const Outcome there = ask(candidate, other, threefry, patience);
    if (there.matches({.value = expected})) return std::nullopt;
    return Failure{"breaks ties inconsistently",
                   "here: " + decimal(said) + "\nat " + to_string(other.sites(space_)) + ": " +
                       to_string(there) + ", which should be " + decimal(expected)};
  };
  std::optional<Failure> failure = differs(input, said);
  for (const auto [a, b, factor] : symmetries_) {
    if (!failure) failure = differs(input.swapped(space_, a, b), factor * said);
  }
  return failure;
}

std::optional<Failure> Candidates::check(const Input& input, const Duties& duties, Patience& patience) const {
  for (const auto& [index, generator, expected] : duties.list) {
    const Candidate& candidate = subject_.candidates[index];
    const bool tie = candidate.breaks_ties && expected.value == 0;
    // Without ids, nothing tells apart two sites at one place.
    if (tie && (duties.identically_zero || (!candidate.sees_ids && input.repeats_a_position(space_))))
      continue;
    const std::string who =
        subject_.candidates.size() > 1 ? "candidate " + std::to_string(index + 1) : "the candidate";
    const Outcome said = ask(candidate, input, generator, patience);
    if (is_right(subject_, candidate, said, expected)) {
      std::optional<Failure> failure = tie ? check_tie(candidate, input, said.value, patience) : std::nullopt;
      if (!failure) continue;
      failure->what = who + ' ' + failure->what;
      return failure;
    }
    Failure failure{who + (said.mishap        ? " fails: " + std::string(name_of(*said.mishap))
                           : said.has_value() ? " is wrong"
                                              : " throws"),
                    describe(who, said, expected, candidate.remote ? std::nullopt : duties.audit),
                    {},
                    {},
                    said.mishap};
    failure.answer = said.has_value() ? decimal(said.value) : json_string(said.message);
    failure.expected = expected.has_value() ? decimal(expected.value) : json_string(to_string(expected));
    return failure;
  }
  return std::nullopt;
}

}  // namespace perturb::detail
