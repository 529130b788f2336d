#include "inputs.hpp"

#include <bit>
#include <numeric>

#include "absorbed.hpp"
#include "defined.hpp"
#include "near_roots.hpp"
#include "patterns.hpp"
#include "range_limits.hpp"
#include "worst_rounding.hpp"

namespace perturb::detail {
namespace {

/// The budget of the search for exact roots.
constexpr int lines_tried = 6000;

Coordinates scaled(const Space& space, Coordinates x, const std::vector<int>& weights, int exponent) {
  for (int i = 0; i < space.count(); ++i) x[i] = space.snap(std::ldexp(Wide{x[i]}, weights[i] * exponent));
  return x;
}

/// Maps a double's bits to an integer that is ordered as the doubles are. It is its own inverse.
std::int64_t rank(std::int64_t bits) {
  return bits < 0 ? std::numeric_limits<std::int64_t>::min() - bits : bits;
}

}  // namespace

Inputs::Inputs(const Space& space, const std::vector<Symbol>& guides, Classifier classify, bool repeat_sites)
    : space_(space), classify_(std::move(classify)), repeat_sites_(repeat_sites) {
  for (const Symbol& guide : guides)
    guides_.emplace_back(guide, space, lines_tried / static_cast<int>(guides.size()));
}

Inputs::Inputs(const Space& space, const Symbol& formula, std::vector<Symbol> guides, Coordinates defined)
    : space_(space), repeat_sites_(false), defined_(std::move(defined)) {
  const Expression& f = guides_.emplace_back(formula, space, lines_tried).f;
  guides.insert(guides.end(), f.edges().begin(), f.edges().end());
  for (const Symbol& guide : guides)
    guides_.emplace_back(guide, space, lines_tried / 4 / static_cast<int>(guides.size()));
}

const Inputs::Guide& Inputs::any_guide(Choices& choices) const {
  return !defined_.empty() && !choices.one_in(3) ? guides_[0] : choices.among(guides_);
}

Coordinates Inputs::exact_root(const Guide& guide, Choices& choices) const {
  if (guide.roots.empty()) return near_root(guide, choices);
  Coordinates x = guide.roots.pick(choices);
  guide.roots.disguise(x, choices);
  space_.fit(x);
  if (!guide.roots.weights().empty() && choices.one_in(3)) {
    const std::vector<int>& weights = choices.among(guide.roots.weights());
    const int exponent = random_exponent(space_, choices) / std::ranges::max(weights);
    Coordinates moved = scaled(space_, x, weights, exponent);
    if (guide.f.is_root(moved)) x = std::move(moved);
  }
  return x;
}

Coordinates Inputs::near_root(const Guide& guide, Choices& choices) const {
  Coordinates x = cloud(space_, choices);
  if (!guide.roots.empty() && choices.one_in(6)) {
    // Start beside a known root, in case roots are confined to a small region.
    x = guide.roots.pick(choices);
    const int closeness = choices.between(2, 45);
    for (double& c : x) c += std::ldexp(choices.mantissa(), -closeness) * (c != 0 ? c : 1);
    space_.fit(x);
  } else if (choices.one_in(8)) {
    make_coincide(space_, x, choices);
  }
  const int depth = choices.below(4);
  if (depth == 0) {
    approach_root_in_stages(guide.f, space_, x, choices);
  } else if (approach_root(guide.f, space_, x, choices) && depth == 1) {
    cancel_residual(guide.f, space_, x, choices);
  }
  return x;
}

/// Scales some coordinates until the polynomial, or a part of it, is about to underflow or to overflow.
Coordinates Inputs::at_range_limit(const Guide& guide, Choices& choices) const {
  const bool exact = choices.one_in(5);
  Coordinates x =
      exact ? exact_root(guide, choices) : cloud(space_, choices, 0, choices.among({0, 2, 6, 40}));
  if (!exact) approach_root(guide.f, space_, x, choices);
  std::vector<int> weights(x.size(), 1);
  const bool straddle = !exact && choices.one_in(2);
  const int style = straddle && !choices.one_in(4) ? 0 : choices.below(4);
  std::size_t item = guide.f.items().size() - 1;
  if (style <= 1 && !guide.roots.weights().empty()) {
    weights = choices.among(guide.roots.weights());
  } else if (style != 2) {
    // A random subset is scaled. The other coordinates stay, or are scaled inversely to magnify the loss.
    const int grouping = choices.below(3), rest = -choices.below(2);
    const std::uint64_t chosen = choices.word();
    for (int i = 0; i < space_.count(); ++i) {
      const int group = grouping == 0 ? space_.site[i] : grouping == 1 ? space_.axis[i] : i;
      weights[i] = (chosen >> group % 64 & 1) != 0 ? 1 : rest;
    }
  }
  if (choices.one_in(style == 3 ? 1 : 4)) item = choices.below(guide.f.items().size());
  const bool overflow = choices.one_in(straddle ? 2 : 3);
  const int range = space_.domain.floats ? 128 : 1024;
  const int target = overflow ? choices.between(range - 4, range + 5)
                              : 6 - range - choices.below(straddle ? 14 : choices.among({14, 64}));
  int inside = 0, outside = overflow ? 1100 : -1100;
  while (std::abs(outside - inside) > 1) {
    const int middle = (inside + outside) / 2;
    const Wide size = guide.f.magnitudes(scaled(space_, x, weights, middle))[item];
    ((size > std::ldexp(Wide{1}, target)) == overflow ? outside : inside) = middle;
  }
  x = scaled(space_, x, weights, choices.one_in(2) ? inside : outside);
  if (!exact && !choices.one_in(overflow ? 2 : 8)) approach_root(guide.f, space_, x, choices);
  if (straddle) {
    const auto& keeping_roots = guide.roots.weights();
    straddle_range_limit(guide.f, space_, keeping_roots.empty() ? weights : choices.among(keeping_roots),
                         overflow, x, choices);
  }
  return x;
}

/// Bisects one coordinate between two different answers, down to neighbouring doubles.
Coordinates Inputs::at_boundary(const Classifier& classify, Choices& choices) const {
  Coordinates x;
  for (int attempt = 0; attempt < 8; ++attempt) {
    x = choices.one_in(3) ? lattice(space_, choices)
                          : cloud(space_, choices, random_exponent(space_, choices), 1);
    const double here = classify(x);
    if (std::isnan(here)) continue;
    const int i = choices.below(x.size());
    const double start = x[i], reach = std::abs(x[choices.below(x.size())]);
    x[i] = space_.snap(start + Wide{choices.mantissa()} * reach);
    if (classify(x) == here) continue;
    const auto at = [&](std::int64_t place) { return space_.snap(std::bit_cast<double>(rank(place))); };
    std::int64_t same = rank(std::bit_cast<std::int64_t>(start)),
                 other = rank(std::bit_cast<std::int64_t>(x[i]));
    for (std::int64_t middle = 0; (middle = std::midpoint(same, other)) != same;) {
      x[i] = at(middle);
      (classify(x) == here ? same : other) = middle;
    }
    x[i] = at(choices.one_in(2) ? same : other);
    break;
  }
  return x;
}

Coordinates Inputs::coordinates(Choices& choices, bool may_classify) const {
  int share = choices.below(256);
  // Floats have so few digits that their filters mostly fail by worst-case rounding, so they get more of it.
  if (space_.domain.floats && share % 32 == 0) share = 255;
  const Guide* guide = guides_.empty() ? nullptr : &any_guide(choices);
  if (share < 28) return lattice(space_, choices);
  if (share < 38) return special_values(space_, choices);
  if (share < 42 && guide != nullptr) return beside_corners(space_, choices, guide->f);
  if (share < 58) return corners(space_, choices, guide != nullptr ? &guide->f : nullptr);
  if (share < 60) return raw_bits(space_, choices);
  Coordinates x;
  if (share < 80) {
    x = cloud(space_, choices);
    if (share < 70) make_coincide(space_, x, choices);
  } else if (classify_ && may_classify && (guide == nullptr ? share < 160 : share % 4 == 0)) {
    x = at_boundary(classify_, choices);
  } else if (guide == nullptr) {
    x = lattice(space_, choices);
    if (choices.one_in(3)) make_coincide(space_, x, choices);
    if (choices.one_in(4)) nudge(space_, x, choices);
  } else if (share < 140) {
    x = exact_root(*guide, choices);
    if (share < 104) nudge(space_, x, choices);
  } else if (share < 180) {
    x = at_range_limit(*guide, choices);
  } else if (share < 254) {
    x = near_root(*guide, choices);
    if (share < 200) nudge(space_, x, choices);
  } else {
    const int exponent =
        space_.domain.integers ? space_.precision - 1 : choices.between(-3, choices.among({3, 12, 40}));
    x = cloud(space_, choices, std::clamp(exponent, space_.lowest, space_.highest), choices.among({0, 3, 8}));
    approach_root(guide->f, space_, x, choices);
    worsen_rounding(guide->f, space_, x, choices);
  }
  return x;
}

void Inputs::assign_ids(Input& input, Choices& choices) const {
  const int count = static_cast<int>(space_.sizes.size()), style = choices.below(32);
  // An odd stride keeps the ids distinct.
  const std::uint64_t first = style < 16 ? choices.below(100) : choices.word();
  const std::uint64_t stride = style < 16 ? 1 : choices.word() | 1;
  for (int s = 0; s < count; ++s) input.ids.push_back(first + s * stride);
  for (int s = 1; s < count; ++s) std::swap(input.ids[s], input.ids[choices.below(s + 1)]);
  if (count < 2 || style > 1) return;
  // Colliding ids matter only at a tie, so the two sites mostly get the same position too.
  const int a = choices.below(count), b = (a + choices.between(1, count - 1)) % count;
  const bool repeat = style == 1 && repeat_sites_ && choices.one_in(4);
  if (repeat || !choices.one_in(4)) {
    std::copy_n(&input.x[space_.starts[a]], std::min(space_.sizes[a], space_.sizes[b]),
                &input.x[space_.starts[b]]);
  }
  const std::array<std::uint64_t, 2>& pair = choices.among(colliding_ids);
  input.ids[a] = pair[0];
  input.ids[b] = pair[repeat ? 0 : 1];
}

Input Inputs::draw(Choices& choices, bool absorbed, bool may_classify) const {
  Input input = draw_anywhere(choices, absorbed, may_classify);
  if (defined_.empty() || choices.one_in(16)) return input;
  const Expression& f = guides_[0].f;
  for (int attempt = 0; attempt < 8; ++attempt) {
    if (space_.contains(input.x) && f.precise(input.x)) return input;
    input = draw_anywhere(choices, false, may_classify);  // Absorbed inputs may all be outside.
  }
  if (space_.map) return input;
  // Random draws kept missing where f is defined, so climb there, or wander from a known input.
  if (choices.one_in(2) || !enter_domain(f, space_, input.x, f.used(), choices, 200))
    wander(f, space_, input.x = defined_, choices);
  if (!choices.one_in(4)) approach_root(any_guide(choices).f, space_, input.x, choices);
  space_.make_positive(input.x);
  return input;
}

Input Inputs::draw_anywhere(Choices& choices, bool absorbed, bool may_classify) const {
  const bool possible = !guides_.empty() && space_.highest - space_.lowest > space_.precision;
  Input input;
  if (space_.map && !guides_.empty() && !choices.one_in(3)) {
    // A map may lose the roots that the other searches find, so this one bisects on the sign after it.
    const Expression& f = any_guide(choices).f;
    const auto sign_at = [&](const Coordinates& x) {
      const std::optional<Dyadic> value = f.precise(x);
      return value ? value->sign() : std::nan("");
    };
    const auto sign_after_map = [&](Coordinates x) -> double {
      space_.make_positive(x);
      x = space_.mapped(std::move(x));
      return space_.contains(x) ? sign_at(x) : std::nan("");
    };
    input.x = at_boundary(sign_after_map, choices);
  } else {
    input.x = absorbed && possible ? absorbed_root(any_guide(choices).f, space_, choices)
                                   : coordinates(choices, may_classify);
  }
  if (choices.one_in(4)) {
    for (double& c : input.x) c = c == 0 ? 0.0 * choices.sign() : c;
  }
  space_.make_positive(input.x);
  assign_ids(input, choices);
  input.x = space_.mapped(std::move(input.x));
  input.weakened = choices.one_in(8) ? choices.between(1, 3) : 0;
  return input;
}

Input Inputs::ordinary(Choices& choices, bool degenerate) const {
  Input input{{}, Coordinates(space_.count())};
  for (std::size_t s = 0; s < space_.sizes.size(); ++s) input.ids.push_back(choices.word());
  for (double& c : input.x) c = degenerate ? choices.integer(2) : 2 * choices.fraction() - 1;
  if (degenerate && !guides_.empty() && !guides_[0].roots.empty()) input.x = guides_[0].roots.pick(choices);
  space_.fit(input.x);
  space_.make_positive(input.x);
  input.x = space_.mapped(std::move(input.x));
  return input;
}

}  // namespace perturb::detail
