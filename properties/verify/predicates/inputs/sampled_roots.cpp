#include "sampled_roots.hpp"

#include <algorithm>

namespace perturb::detail {
namespace {

struct Sample {
  Wide t, value;

  bool opposes(const Sample& other) const { return (value < 0) != (other.value < 0); }
};

/// The Illinois method, between values of opposite signs. NaN at a pole, or where g is undefined between.
template <class G>
Wide zero_between(const G& g, Sample a, Sample b) {
  const Wide ends = std::max(std::abs(a.value), std::abs(b.value));
  for (int step = 0; step < 40 && b.value != 0; ++step) {
    const Wide t = b.t - b.value * (b.t - a.t) / (b.value - a.value);
    if (t == a.t || t == b.t) return t;
    const Sample next{t, g(t)};
    if (!(std::abs(next.value) <= 16 * ends)) return std::nanl("");
    next.opposes(b) ? void(a = b) : void(a.value /= 2);
    b = next;
  }
  return b.t;
}

/// Steps on either side of 0, from far below the moving coordinates to far beyond all of them. None is a
/// simple fraction, so that a lattice's poles and roots fall between them.
std::vector<Wide> steps_along(const Coordinates& x, const Coordinates& direction) {
  Wide own = 0, all = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    all = std::max<Wide>(all, std::abs(x[i]));
    if (direction[i] != 0) own = std::max<Wide>(own, std::abs(x[i] / direction[i]));
  }
  if (all == 0) all = 1;
  std::vector<Wide> steps{0};
  for (const Wide scale : {all, own < all / 16 ? own : 0}) {
    for (const Wide share : {1e-9L, 3e-3L, 0.047L, 0.17L, 0.37L, 0.61L, 0.93L, 1.41L, 2.3L, 5.3L, 97.0L}) {
      if (scale != 0) steps.insert(steps.end(), {scale * share, -scale * share});
    }
  }
  std::ranges::sort(steps);
  return steps;
}

}  // namespace

LineRoots sampled_roots(const Expression& f, const Coordinates& x, const Coordinates& direction) {
  std::vector<Wide> moved(x.size());
  const auto g = [&](Wide t) {
    for (std::size_t i = 0; i < x.size(); ++i) moved[i] = x[i] + t * direction[i];
    return f.value<Wide>(moved);
  };
  std::vector<Sample> samples;
  for (const Wide t : steps_along(x, direction)) {
    const Sample next{t, g(t)};
    // A root may lie between the last sample and the edge of the domain.
    if (!samples.empty() && std::isnan(samples.back().value) != std::isnan(next.value)) {
      auto [inside, outside] =
          std::isnan(next.value) ? std::pair(samples.back(), next) : std::pair(next, samples.back());
      for (int step = 0, gains = 0; step < 24 && gains < 3; ++step) {
        const Sample middle{(inside.t + outside.t) / 2, g((inside.t + outside.t) / 2)};
        (std::isnan(middle.value) ? outside : inside) = middle;
        gains += !std::isnan(middle.value);
      }
      samples.push_back(inside);
    }
    samples.push_back(next);
  }
  LineRoots found;
  const auto note = [](std::vector<Wide>& list, Wide t) {
    if (!std::isnan(t)) list.push_back(t);
  };
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const Sample &a = samples[i - 1], &b = samples[i];
    if (!std::isfinite(a.value) || !std::isfinite(b.value)) continue;
    if (a.opposes(b)) note(found.roots, zero_between(g, a, b));
    if (i + 1 == samples.size() || a.opposes(b) || b.opposes(samples[i + 1])) continue;
    const Sample& c = samples[i + 1];
    if (!(std::abs(b.value) < std::abs(a.value) && std::abs(b.value) < std::abs(c.value))) continue;
    const auto rise = [&, h = (c.t - a.t) * 0x1p-24L](Wide t) { return g(t + h) - g(t - h); };
    const Sample left{a.t, rise(a.t)}, right{c.t, rise(c.t)};
    if (left.opposes(right)) note(found.stationary, zero_between(rise, left, right));
  }
  return found;
}

}  // namespace perturb::detail
