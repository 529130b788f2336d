#include "exact_roots.hpp"

#include <optional>
#include <set>

#include "defined.hpp"
#include "near_roots.hpp"

namespace perturb::detail {
namespace {

struct Rational {
  double numerator, denominator;
};

/// The fraction that t equals, if its continued fraction ends much earlier than chance would have it.
std::optional<Rational> recognise(Wide t) {
  Wide p = 1, q = 0, previous_p = 0, previous_q = 1, rest = t;
  for (int depth = 0; depth < 40; ++depth) {
    const Wide whole = std::round(rest);
    previous_p = std::exchange(p, whole * p + previous_p);
    previous_q = std::exchange(q, whole * q + previous_q);
    if (!(std::abs(p * q) < 0x1p44L && std::abs(q) < 0x1p30L)) break;
    if (std::abs(p - t * q) <= std::abs(p) * 0x1p-54L) {
      return Rational{static_cast<double>(q < 0 ? -p : p), static_cast<double>(std::abs(q))};
    }
    rest = 1 / (rest - whole);
  }
  return std::nullopt;
}

/// An integer power by multiplication, which unlike std::pow gives the same bits everywhere.
double raised(double base, int power) { return power == 0 ? 1 : base * raised(base, power - 1); }

/// The bits from the highest of any coordinate down to the lowest.
struct Spread {
  int top = -2000, bottom = 2000;

  explicit Spread(const Coordinates& x) {
    for (const double c : x) {
      if (c == 0) continue;
      top = std::max(top, std::ilogb(c) + 1);
      bottom = std::min(bottom, static_cast<int>(Dyadic(c).exponent));
    }
    if (top < bottom) top = bottom = 0;
  }
};

double random_integer(Choices& choices, int most_bits) {
  return choices.integer(std::ldexp(1.0, choices.between(1, std::max(most_bits, 1))));
}

}  // namespace

ExactRoots::ExactRoots(const Expression& f, const Space& space, int attempts) : f_(f), space_(space) {
  if (f.used().empty()) return;
  find_weights();
  Choices choices(0, 0);
  // Roots that are rare get a longer search.
  for (int attempt = 0, successes = 0; attempt < 8 * attempts && successes < attempts / 4; ++attempt) {
    Coordinates x(space.count());
    if (!empty() && choices.one_in(2)) {
      x = pick(choices);
      for (int changes = choices.below(3); changes > 0; --changes) {
        double& c = x[choices.below(x.size())];
        c += random_integer(choices, choices.among({2, 4, 12}));
      }
    } else {
      const double reach = choices.among({1, 2, 2, 3, 3, 4, 6, 9, 16, 40, 300, 3000});
      const double unit = choices.among({1.0, 1.0, 1.0, 1.0, 0.5, 0.25, 0x1p-5});
      const int sparseness = choices.among({2, 5, 100, 100});
      for (double& c : x) c = choices.one_in(sparseness) ? 0 : choices.integer(reach) * unit;
    }
    if (slide(x, choices) || f.is_root(x)) {
      keep(x, choices);
      ++successes;
    }
  }
}

void ExactRoots::find_weights() {
  Choices choices(1, 0);
  Coordinates x(space_.count());
  for (double& c : x) c = choices.mantissa();
  if (!f_.is_polynomial()) enter_domain(f_, Space(space_.sizes, {}), x, f_.used(), choices, 2000);
  const Dyadic plain = f_.precise(x).value_or(Dyadic());
  const auto odd_part = [](const mpz_class& n) {
    return n == 0 ? n : mpz_class(n >> mpz_scan1(n.get_mpz_t(), 0));
  };
  const auto is_power_of_two_times_plain = [&](const Coordinates& scaled) {
    if (f_.is_polynomial()) return odd_part(f_.value<Dyadic>(scaled).mantissa) == odd_part(plain.mantissa);
    // Each root may halve the exponent.
    const Wide exponent = std::log2(f_.value<Wide>(scaled) / plain.approximate()) * (1 << max_roots);
    return std::abs(exponent - std::round(exponent)) < 0x1p-20L;
  };
  const auto consider = [&](const auto& weight_of) {
    std::vector<int> weights;
    Coordinates scaled = x;
    for (int i = 0; i < space_.count(); ++i) scaled[i] = std::ldexp(x[i], weights.emplace_back(weight_of(i)));
    if (scaled != x && is_power_of_two_times_plain(scaled)) weights_.push_back(weights);
  };
  // Two bits for each of the first three axes, and for the rest together.
  for (int code = 1; code < 1 << 2 * std::min(space_.axes, 4); ++code) {
    if ((code & 0x55) != 0) consider([&](int i) { return code >> 2 * std::min(space_.axis[i], 3) & 3; });
  }
  for (int s = 0; s < std::ssize(space_.sizes); ++s) {
    consider([&](int i) { return space_.site[i] == s ? 1 : 0; });
    consider([&](int i) { return space_.site[i] == s ? 2 : 1; });
  }
}

void ExactRoots::keep(const Coordinates& x, Choices& choices) {
  const Spread extent(x);
  if (extent.top - extent.bottom > 45 && !empty()) return;
  // A root is general if few coordinates coincide and few subexpressions vanish.
  std::set<double> distinct{0};
  for (const double c : x) distinct.insert(std::abs(c));
  const auto zeros = static_cast<int>(std::ranges::count(f_.values<Wide>(x), 0));
  std::vector<Coordinates>& like = found_[static_cast<int>(distinct.size()) - 2 * std::min(zeros, 6)];
  if (std::ranges::find(like, x) != like.end()) return;
  if (like.size() < 64) {
    like.push_back(x);
  } else if (Coordinates& old = like[choices.below(64)];
             extent.top - extent.bottom < 16 || choices.one_in(8)) {
    old = x;
  }
}

Coordinates ExactRoots::pick(Choices& choices) const {
  const std::size_t among_best = choices.one_in(2) ? found_.size() : std::min<std::size_t>(found_.size(), 3);
  return choices.among(std::next(found_.rbegin(), choices.below(among_best))->second);
}

bool ExactRoots::slide(Coordinates& x, Choices& choices) const {
  Coordinates direction(x.size());
  const int first = choices.among(f_.used()), style = choices.below(6);
  for (int i = 0; i < space_.count(); ++i) {
    const bool moves = style == 0 ? choices.one_in(3) : style <= 2 && space_.site[i] == space_.site[first];
    if (moves) direction[i] = choices.integer(4);
  }
  if (direction[first] == 0) direction[first] = 1;
  auto [roots, stationary] = roots_along(f_, x, direction);
  roots.insert(roots.end(), stationary.begin(), stationary.end());
  if (roots.empty()) roots.push_back(random_integer(choices, 8));  // The whole line may be roots.
  std::rotate(roots.begin(), roots.begin() + choices.below(roots.size()), roots.end());
  return std::ranges::any_of(roots, [&](Wide t) { return std::abs(t) > 0x1p-40L && land(x, direction, t); });
}

bool ExactRoots::land(Coordinates& x, const Coordinates& direction, Wide t) const {
  const std::optional<Rational> step = recognise(t);
  Coordinates moved(x.size());
  if (!step || Dyadic(step->denominator).mantissa == 1) {
    // A step that was not recognised as a fraction still serves if it is a double with bits to spare.
    const double length = step ? step->numerator / step->denominator : static_cast<double>(t);
    if (!std::isfinite(length) || Dyadic(length).width() > 48) return false;
    for (std::size_t i = 0; i < x.size(); ++i) moved[i] = x[i] + length * direction[i];
  } else {
    const auto clears = std::ranges::find_if(weights_, [&](const std::vector<int>& weights) {
      return std::ranges::equal(weights, direction,
                                [](int weight, double d) { return weight > 0 || d == 0; });
    });
    if (clears == weights_.end()) return false;
    const auto [p, q] = *step;
    for (std::size_t i = 0; i < x.size(); ++i) {
      const int weight = (*clears)[i];
      moved[i] = weight == 0 ? x[i] : (x[i] * q + p * direction[i]) * raised(q, weight - 1);
    }
  }
  if (!f_.is_root(moved)) return false;
  x = moved;
  return true;
}

void ExactRoots::transform(Coordinates& x, Choices& choices) const {
  const Spread extent(x);
  const int available =
      space_.domain.integers ? std::min(space_.precision, space_.highest) : space_.precision;
  const int spare = available - (extent.top - extent.bottom);
  const int u = choices.below(space_.axes), v = (u + 1) % space_.axes;
  // Applies a matrix to axes u and v, and a factor to the others.
  const auto map_plane = [&](double a, double b, double c, double d, double others) {
    const Coordinates old = x;
    for (int i = 0; i < space_.count(); ++i) {
      const int start = space_.starts[space_.site[i]], axis = space_.axis[i];
      if (std::max(u, v) >= space_.sizes[space_.site[i]] || (axis != u && axis != v)) {
        x[i] *= others;
      } else {
        x[i] = axis == u ? a * old[i] + b * old[start + v] : c * old[start + u] + d * old[i];
      }
    }
  };
  const double m = random_integer(choices, spare / 2 - 1), n = random_integer(choices, spare / 2 - 1);
  const double norm = m * m + n * n;
  switch (choices.below(6)) {
    case 0: map_plane(m * m - n * n, -2 * m * n, 2 * m * n, m * m - n * n, norm); break;
    case 1: map_plane(m, -n, n, m, choices.among({1.0, norm})); break;
    case 2: map_plane(1, m, n, m * n + 1, 1); break;
    case 3: x[choices.below(x.size())] += m * n + 1; break;
    case 4:
      if (!weights_.empty()) {
        const std::vector<int>& weights = choices.among(weights_);
        const double factor = 2 * random_integer(choices, spare / std::ranges::max(weights) - 1) + 1;
        for (std::size_t i = 0; i < x.size(); ++i) x[i] *= raised(factor, weights[i]);
        break;
      }
      [[fallthrough]];
    default: {
      const int moved_axes = choices.between(1, space_.axes),
                bits = choices.between(1, std::max(available - 1, 1));
      // The sites are translated either far away, or by a fraction that fills their low bits.
      const int unit = choices.one_in(3) && !space_.domain.integers ? extent.top - bits : extent.bottom;
      for (int axis = 0; axis < moved_axes; ++axis) {
        const double offset = std::ldexp(choices.integer(std::ldexp(1.0, bits)), unit);
        for (int i = 0; i < space_.count(); ++i) x[i] += space_.axis[i] == axis ? offset : 0;
      }
    }
  }
}

void ExactRoots::disguise(Coordinates& x, Choices& choices) const {
  for (int slides = choices.below(3); slides > 0; --slides) {
    Coordinates moved = x;
    if (choices.one_in(2)) {
      const double change = random_integer(choices, 24);
      moved[choices.below(x.size())] += change;
    }
    if (slide(moved, choices)) x = moved;
  }
  for (int changes = choices.below(7); changes > 0; --changes) {
    Coordinates moved = x;
    transform(moved, choices);
    const bool collapsed = std::ranges::count(moved, 0) > std::ranges::count(x, 0);
    if (!collapsed && f_.is_root(moved)) x = moved;
  }
}

}  // namespace perturb::detail
