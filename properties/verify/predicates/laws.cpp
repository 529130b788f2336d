#include "laws.hpp"

#include <bit>

#include "judge.hpp"

namespace perturb::detail {
namespace {

using Kind = Subject::Kind;
using enum Law::Kind;

/// The input that the law compares with, if it is representable. It depends on nothing but `input`.
std::optional<Input> changed(const Law& law, const Space& space, Input input) {
  Coordinates& x = input.x;
  Choices choices(input.ids[0], std::bit_cast<std::uint64_t>(x[0]));
  bool exact = true;
  const auto assign = [&](double& c, double rounded, const Dyadic& truth) {
    exact = exact && std::isfinite(rounded) && (Dyadic(rounded) - truth).sign() == 0;
    if (exact) c = rounded;
  };
  if (law.kind == symmetric || law.kind == antisymmetric) {
    input = input.swapped(space, law.arguments[0], law.arguments[1]);
  } else if (law.kind == quarter_turn) {
    for (int i = 0; i < space.count(); ++i) {
      if (space.axis[i] == 1 && !space.is_parameter(i)) x[i - 1] = -std::exchange(x[i], x[i - 1]);
    }
  } else if (law.kind == translation) {
    const int axis = choices.below(law.arguments[0]);
    const double offset = choices.one_in(2) ? -x[axis] : choices.between(1, 9);
    for (int i = 0; i < space.count(); ++i) {
      if (space.axis[i] == axis && !space.is_parameter(i))
        assign(x[i], x[i] + offset, Dyadic(x[i]) + Dyadic(offset));
    }
    exact = exact && offset != 0;
  } else {
    const double factor = choices.among({2.0, 0.5, 3.0, 0x1p20, 0x1p-20});
    for (int i = 0; i < space.count(); ++i) {
      const int power = space.axis[i] < std::ssize(law.arguments) ? law.arguments[space.axis[i]] : 1;
      for (int k = 0; k < power; ++k) assign(x[i], x[i] * factor, Dyadic(x[i]) * Dyadic(factor));
    }
  }
  return exact && space.contains(x) && space.mapped(x) == x ? std::optional(std::move(input)) : std::nullopt;
}

/// The answer that a law compares. Turns and scalings change the perturbation, so they use unperturbed ones.
std::optional<Outcome> answer(const Subject& subject, const Law& law, const Sites& sites) {
  if (law.kind != quarter_turn && law.kind != scaling) return outcome_of(subject.answer, nullptr, sites);
  if (subject.has_sign()) {
    return outcome_of(subject.alternative, nullptr, sites);
  }
  if (subject.kind != Kind::compound &&
      Expression(subject.parts[1]).is_root({sites.coordinates.begin(), sites.coordinates.end()})) {
    return std::nullopt;
  }
  Probe probe;
  const Outcome outcome = outcome_of(subject.answer, &probe, sites);
  return probe.by_level[0] == probe.signs() ? std::optional(outcome) : std::nullopt;
}

}  // namespace

std::string name_of(const Law& law) {
  std::string text = std::string(law_names[static_cast<int>(law.kind)]) + '(';
  for (const int argument : law.arguments)
    text.append(text.back() == '(' ? "" : ", ") += std::to_string(argument);
  return text + ')';
}

void validate(const Law& law, const Space& space) {
  const std::vector<int>& given = law.arguments;
  bool fits = std::ranges::all_of(given, [](int argument) { return argument >= 0; });
  if (law.kind == symmetric || law.kind == antisymmetric) {
    fits = fits && given[0] != given[1] && std::max(given[0], given[1]) < space.sites() &&
           space.sizes[given[0]] == space.sizes[given[1]];
  }
  if (law.kind == translation) fits = given[0] >= 1 && given[0] <= space.axes;
  if (law.kind == quarter_turn) fits = space.axes >= 2;
  if (!fits)
    throw InvalidInput("the law " + name_of(law) + " does not fit the number and sizes of the sites");
}

void check_laws(const Subject& subject, const Space& space, const Judge& judge, const Input& input,
                Report& tally) {
  for (const Law& law : subject.laws) {
    const std::optional<Input> other = changed(law, space, input);
    if (!other || !judge.admits(other->sites(space))) continue;
    const std::optional<Outcome> before = answer(subject, law, input.sites(space));
    const std::optional<Outcome> after = answer(subject, law, other->sites(space));
    if (!before || !after) continue;
    ++tally.laws[name_of(law)];
    Outcome expected = *before;
    if (law.kind == antisymmetric && expected.has_value()) expected.value = subject.boolean - expected.value;
    if (!after->matches(expected)) {
      throw Failure{"the law " + name_of(law) + " does not hold", "here: " + to_string(*before) + "\nat " +
                                                                      to_string(other->sites(space)) + ": " +
                                                                      to_string(*after)};
    }
  }
}

}  // namespace perturb::detail
