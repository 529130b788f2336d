#include "space.hpp"

#include <limits>

namespace perturb::detail {

Space::Space(std::vector<int> site_sizes, Domain bounds, const std::vector<int>& positive_axes)
    : sizes(std::move(site_sizes)), domain(bounds) {
  for (std::size_t s = 0; s < sizes.size(); ++s) {
    starts.push_back(count());
    axes = std::max(axes, sizes[s]);
    for (int c = 0; c < sizes[s]; ++c) {
      if (std::ranges::count(positive_axes, c) != 0) positive.push_back(count());
      site.push_back(static_cast<int>(s));
      axis.push_back(c);
    }
  }
  for (const int c : positive_axes) {
    if (c < 0 || c >= axes) throw InvalidInput("positive(" + std::to_string(c) + ") fits no site");
  }
  domain.least = std::max(domain.least, Domain{}.least);
  domain.greatest = std::min(domain.greatest, Domain{}.greatest);
  if (domain.integers) domain = {std::ceil(domain.least), std::floor(domain.greatest), true};
  if (!(bounds.least >= 0 && domain.least <= domain.greatest)) {
    throw InvalidInput(
        "the Verifier's magnitudes must satisfy 0 <= least <= greatest and admit more than zero");
  }
  lowest = std::ilogb(domain.least);
  highest = std::ilogb(domain.greatest);
}

int Space::sibling(int i, Choices& choices) const {
  const int other = choices.below(sizes.size());
  return axis[i] < sizes[other] ? starts[other] + axis[i] : i;
}

double Space::snap(Wide value) const {
  if (std::isnan(value)) return 0;
  double size = static_cast<double>(std::min<Wide>(std::abs(value), domain.greatest));
  if (domain.integers) size = std::round(size);
  if (size < domain.least) size = 2 * size < domain.least ? 0 : domain.least;
  return std::signbit(value) ? -size : size;
}

bool Space::contains(const Coordinates& x) const {
  return std::ranges::all_of(x, [&](double c) { return snap(c) == c; });
}

void Space::fit(Coordinates& x) const {
  if (contains(x)) return;
  int up = 0, room = std::numeric_limits<int>::max();
  for (const double c : x) {
    if (c == 0 || !std::isfinite(c)) continue;
    const int exponent = std::ilogb(c);
    up = std::max(up, lowest - exponent + (std::abs(std::ldexp(c, lowest - exponent)) < domain.least));
    if (domain.integers) up = std::max(up, static_cast<int>(-Dyadic(c).exponent));
    room =
        std::min(room, highest - exponent - (std::abs(std::ldexp(c, highest - exponent)) > domain.greatest));
  }
  for (double& c : x) c = snap(std::ldexp(Wide{c}, std::min(up, room)));
}

void Space::make_positive(Coordinates& x) const {
  for (const int i : positive) {
    for (std::size_t j = 0; j < x.size() && x[i] == 0; ++j) x[i] = x[j];
    x[i] = x[i] != 0 ? std::abs(x[i]) : std::max(snap(1), domain.least);
  }
}

double Space::spacing(double value) const {
  if (value == 0) return domain.least;
  return std::max(std::ldexp(1.0, std::ilogb(value) - 52), domain.integers ? 1 : Domain{}.least);
}

double Space::neighbour(double value, int steps) const {
  for (const double way = steps < 0 ? -1 : 1; steps != 0; steps -= static_cast<int>(way)) {
    const bool coarse = value == 0 || (domain.integers && std::abs(value) < 0x1p53);
    value = snap(coarse ? value + way * spacing(value) : std::nextafter(value, way * Domain{}.greatest));
  }
  return value;
}

}  // namespace perturb::detail
