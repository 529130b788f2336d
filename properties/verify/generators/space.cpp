#include "generators/space.hpp"

#include <bit>
#include <cfloat>
#include <limits>

#include <perturb/error.hpp>

namespace perturb::detail {

Space::Space(std::vector<int> site_sizes, Domain bounds, const std::vector<int>& positive_axes,
             bool parameters, std::function<void(std::span<double>)> narrowing)
    : sizes(std::move(site_sizes)), domain(bounds), has_parameters(parameters), map(std::move(narrowing)) {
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
  if (domain.floats) {
    precision = 24;
    // The bounds are rounded inward to floats.
    const double least = std::min<double>(domain.least, FLT_MAX),
                 greatest = std::min<double>(domain.greatest, FLT_MAX);
    const auto low = static_cast<float>(least), high = static_cast<float>(greatest);
    domain.least = low < domain.least ? std::nextafter(low, INFINITY) : low;
    domain.greatest = high > greatest ? std::nextafter(high, 0.0F) : high;
  }
  if (domain.integers) domain = {std::ceil(domain.least), std::floor(domain.greatest), true, domain.floats};
  if (!(bounds.least >= 0 && domain.least <= domain.greatest)) {
    throw InvalidInput(
        "the magnitudes must run from low to high, and take in some number of the domain other than zero");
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
  if (domain.floats) size = static_cast<float>(size);
  if (domain.integers) size = std::round(size);
  if (size < domain.least) size = 2 * size < domain.least ? 0 : domain.least;
  return std::signbit(value) ? -size : size;
}

bool Space::contains(std::span<const double> x) const {
  return std::ranges::all_of(x, [&](double c) { return snap(c) == c; });
}

void Space::fit(Coordinates& x) const {
  if (contains(x)) return;
  int up = 0, room = std::numeric_limits<int>::max();
  for (const double c : x) {
    if (c == 0 || !std::isfinite(c)) continue;
    const int exponent = std::ilogb(c);
    up = std::max(up, lowest - exponent + (std::abs(std::ldexp(c, lowest - exponent)) < domain.least));
    const auto digits = static_cast<std::uint64_t>(std::ldexp(std::abs(c), 52 - exponent));
    if (domain.integers) up = std::max(up, 52 - exponent - std::countr_zero(digits));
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

Coordinates Space::mapped(Coordinates x) const {
  if (!map) return x;
  map(x);
  for (double& c : x) c = domain.floats && std::abs(c) <= FLT_MAX ? static_cast<float>(c) : c;
  return x;
}

double Space::spacing(double value) const {
  if (value == 0) return domain.least;
  return std::max(std::ldexp(1.0, std::ilogb(value) + 1 - precision), domain.integers ? 1
                                                                      : domain.floats ? FLT_TRUE_MIN
                                                                                      : Domain{}.least);
}

double Space::neighbour(double value, int steps) const {
  for (const double way = steps < 0 ? -1 : 1; steps != 0; steps -= static_cast<int>(way)) {
    const bool coarse = value == 0 || (domain.integers && std::abs(value) < std::ldexp(1.0, precision));
    const double next = domain.floats
                            ? std::nextafter(static_cast<float>(value), static_cast<float>(way) * FLT_MAX)
                            : std::nextafter(value, way * Domain{}.greatest);
    value = snap(coarse ? value + way * spacing(value) : next);
  }
  return value;
}

Input Input::swapped(const Space& space, int a, int b) const {
  Input other = *this;
  std::swap(other.ids[a], other.ids[b]);
  double* const first = &other.x[space.starts[a]];
  std::swap_ranges(first, first + space.sizes[a], &other.x[space.starts[b]]);
  return other;
}

bool Input::repeats_a_position(const Space& space) const {
  const auto position = [&](int s) { return std::span(x).subspan(space.starts[s], space.sizes[s]); };
  for (int b = 0; b < space.sites(); ++b) {
    for (int a = 0; a < b; ++a) {
      if (std::ranges::equal(position(a), position(b))) return true;
    }
  }
  return false;
}

}  // namespace perturb::detail
