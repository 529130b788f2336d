#include "generators/in_domain.hpp"

namespace perturb::detail {
namespace {

double snap_bulge(const Space& space, double bulge) {
  return (space.domain.floats ? static_cast<float>(bulge) : bulge) + 0.0;
}

/// The exponent of the largest coordinate, and the least and the greatest that it may have.
std::array<int, 3> exponents_of(const Space& space, const Parts& parts, bool arcs) {
  const int highest = std::min(space.highest - 1, arcs ? 990 : 1023);
  return {parts.magnitude() > 0 ? std::ilogb(parts.magnitude()) : 0, std::min(space.lowest + 3, highest),
          highest};
}

}  // namespace

double Parts::magnitude() const {
  double largest = 0;
  for (const std::span<double> point : points) {
    for (const double x : point) largest = std::max(largest, std::abs(x));
  }
  return largest;
}

bool Parts::lie_in(const Space& space) const {
  return std::ranges::all_of(points, [&](std::span<double> point) { return space.contains(point); }) &&
         std::ranges::all_of(bulges, [&](double* bulge) { return snap_bulge(space, *bulge) == *bulge; });
}

void Parts::fit(const Space& space, int exponent, double offset) const {
  for (const std::span<double> point : points) {
    for (double& x : point) x = space.snap(std::ldexp(Wide{x}, exponent) + offset) + 0.0;
  }
  for (double* bulge : bulges) *bulge = snap_bulge(space, *bulge);
}

int exponent_into(const Space& space, const Parts& parts, bool arcs) {
  const auto [top, lowest, highest] = exponents_of(space, parts, arcs);
  return std::clamp(top, lowest, highest) - top;
}

gen::Drawing draw_in_domain(const gen::Of<gen::Drawing>& family, const Space& space, Choices& choices,
                            bool arcs) {
  static const gen::Of<gen::Drawing> extremes =
      gen::list(2, 6, gen::scribbles(gen::points(gen::doubles()), gen::among<double>({0})));
  const bool wide = space.highest - space.lowest > 64;
  const bool anywhere = choices.one_in(wide || space.domain.integers ? 2 : 8),
             mixed = wide && choices.one_in(8);
  gen::Drawing drawing = (mixed ? extremes : family)(choices);
  const Parts parts(drawing);
  const auto [top, lowest, highest] = exponents_of(space, parts, arcs);
  parts.fit(space, mixed               ? 0
                   : !anywhere         ? exponent_into(space, parts, arcs)
                   : choices.one_in(4) ? choices.among({lowest, highest}) - top
                                       : choices.between(lowest, highest) - top);
  const int rarity = choices.among({0, 0, 0, 0, 0, 2, 8, 16});
  for (std::size_t i = 0; rarity != 0 && i < 2 * parts.points.size(); ++i) {
    double& x = parts.points[i / 2][i % 2];
    if (choices.one_in(rarity)) x = space.neighbour(x, choices.around_zero(2)) + 0.0;
  }
  return drawing;
}

}  // namespace perturb::detail
