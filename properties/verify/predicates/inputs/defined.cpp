#include "defined.hpp"

#include <ctime>

#include "patterns.hpp"

namespace perturb::detail {
namespace {

/// How near f is to being defined: the index of its first undefined item, and that one's relative radicand.
std::pair<std::size_t, Wide> progress(const Expression& f, const Coordinates& x) {
  const std::vector<Wide> v = f.values<Wide>(x);
  const auto first = static_cast<std::size_t>(
      std::ranges::find_if(v, [](Wide value) { return !std::isfinite(value); }) - v.begin());
  if (first == v.size() || f.items()[first].operation != Operation::root) return {first, 0};
  const int radicand = f.items()[first].left;
  return {first, v[radicand] / f.magnitudes(x)[radicand]};
}

/// Changes one coordinate at some scale, unless that makes for less progress than `best`.
void try_move(const Expression& f, const Space& space, Coordinates& x, int i,
              std::pair<std::size_t, Wide>& best, Choices& choices) {
  const double before = x[i],
               other = x[choices.one_in(2) ? space.sibling(i, choices) : choices.below(x.size())];
  const Wide size = before != 0 ? before : other != 0 ? other : 1, random = choices.mantissa();
  const Wide options[] = {before + std::ldexp(size * random, -choices.below(choices.among({4, 24, 50}))),
                          before + std::ldexp(size * random, -choices.below(24)),
                          std::ldexp(size * random, choices.between(-8, 8)),
                          other + (before - other) * random / 2,
                          other * random,
                          -before};
  x[i] = space.snap(choices.among(options));
  const auto now = progress(f, x);
  now >= best ? void(best = now) : void(x[i] = before);
}

}  // namespace

bool enter_domain(const Expression& f, const Space& space, Coordinates& x, const std::vector<int>& free,
                  Choices& choices, int moves) {
  auto best = progress(f, x);
  if (best.first == f.items().size() || free.empty()) return best.first == f.items().size();
  Choices own(choices.word(), 0);  // A fuzzer's bytes would not last for a long climb.
  for (int move = 0; move < moves && best.first < f.items().size(); ++move)
    try_move(f, space, x, own.among(free), best, own);
  return best.first == f.items().size();
}

void wander(const Expression& f, const Space& space, Coordinates& x, Choices& choices) {
  auto best = progress(f, x);
  Choices own(choices.word(), 0);
  for (std::size_t move = 0; move < 30 * x.size(); ++move)
    try_move(f, space, x, own.below(x.size()), best, own);
}

Coordinates defined_input(const Expression& f, const Space& space) {
  const std::clock_t end = std::clock() + CLOCKS_PER_SEC / 2;
  const int moves = std::clamp(400000 / static_cast<int>(f.items().size()), 100, 4000);
  Choices choices(0, 0);
  std::optional<Coordinates> found;
  for (int attempt = 0; attempt < (found ? 24 : 3000) && std::clock() < end; ++attempt) {
    // Short numbers keep a proof of zero cheap. A lattice also meets a domain that has no interior.
    const bool general = attempt < 8 || attempt % 16 == 0;
    Coordinates x = !general ? lattice(space, choices) : Coordinates(space.count());
    const int exponent = attempt < 8 ? 0 : random_exponent(space, choices);
    for (double& c : x) c = general ? std::ldexp(choices.integer(1023), exponent - 6) : c;
    space.fit(x);
    enter_domain(f, space, x, f.used(), choices, general ? moves : 0);
    space.make_positive(x);
    x = space.mapped(std::move(x));
    const std::optional<Dyadic> value = space.contains(x) ? f.precise(x) : std::nullopt;
    if (value && value->sign() != 0) return x;
    if (value && !found) found = x;
  }
  if (!found)
    throw InvalidInput(
        "the formula seems to be undefined everywhere: at every input tried, a divisor is zero or a radicand "
        "is "
        "negative");
  return *found;
}

}  // namespace perturb::detail
