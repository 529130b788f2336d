// Drawings of size 1 whose parts meet at every scale down to the tolerance of cleaning and below.
#pragma once

#include "figures.hpp"

namespace perturb::tests {

/// Hairs along the unit segment, and small and large shapes at its ends and middle.
struct MixedScales {
  MixedScales(unsigned seed, int rings) : random_(seed) {
    const double turn = random_() < 0.5 ? 0 : 7 * random_(), c = std::cos(turn), s = std::sin(turn);
    for (int i = 0; i < rings; ++i) {
      ArcRing ring = shape();
      for (auto& [p, bulge] : ring) p = {p[0] * c - p[1] * s, p[0] * s + p[1] * c};
      (random_() < 0.7 ? a : b).push_back(ring);
    }
    op = all_ops[below(4)];
    options.fill = std::array{Fill::evenodd, Fill::nonzero, Fill::positive}[below(3)];
  }

  ArcRings a, b;
  Op op;
  BooleanOptions options;

 private:
  std::size_t below(int count) { return static_cast<std::size_t>(count * random_()); }
  double size(int low, int high) { return std::pow(10.0, low + (high - low) * random_()); }
  double either_way(int low, int high) {
    const double magnitude = size(low, high);
    return random_() < 0.5 ? magnitude : -magnitude;
  }
  double nudge(int high) { return random_() < 0.5 ? 0 : either_way(-15, high); }

  ArcRing shape() {
    const double place = 0.5 * static_cast<double>(below(3));
    const double x = place + nudge(-4), y = nudge(-11), r = either_way(-12, -4), w = either_way(-15, -11);
    const double side = either_way(-1, 0);
    switch (below(7)) {
      case 0: return {{{0, 0}, either_way(-13, -6)}, {{1, 0}, nudge(-6)}};
      case 1: return {{{0, y + w}}, {{1, y + w}}, {{1, y}}, {{0, y}}};
      case 2: return {{{0, y}}, {{1, nudge(-11)}}, {{x, w}}};
      case 3: return {{{x, y}, 1}, {{x - 2 * r, y + r}, 1}};
      case 4: return {{{x, y}}, {{x + r, y - r}}, {{x + r, y + r}}};
      case 5: return {{{x, y}}, {{x + side, y - side}}, {{x + side, y + side}}};
      default: return disc(x, y + side, std::abs(side));
    }
  }

  Random random_;
};

}  // namespace perturb::tests
