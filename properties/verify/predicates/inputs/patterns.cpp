#include "patterns.hpp"

#include <bit>

namespace perturb::detail {

int random_exponent(const Space& space, Choices& choices) {
  const int reach = choices.among({2, 2, 6, 6, 30, 70, 300, 1100});
  const int exponent = choices.between(-reach, reach + 2);
  // Integers need room below them to be general.
  const int lowest = space.domain.integers ? std::min(space.lowest + 3, space.highest) : space.lowest;
  if (lowest <= exponent && exponent <= space.highest) return exponent;
  return choices.one_in(3) ? space.highest : choices.between(lowest, std::min(space.highest, lowest + 70));
}

Coordinates cloud(const Space& space, Choices& choices, int exponent, int spread) {
  // Exponents vary by coordinate, by site or by axis.
  const int grouping = choices.below(4);
  std::vector<int> drops(space.count());
  for (int& drop : drops) drop = choices.between(0, spread);
  const int bits = choices.one_in(5) ? choices.between(3, 52) : 52;
  const int distance = choices.one_in(5) ? choices.between(1, 50) : 0;
  Coordinates offsets(space.axes), x(space.count());
  for (double& offset : offsets) offset = distance != 0 ? choices.mantissa() : 0;
  const int top = std::min(exponent + spread / 2 + (choices.one_in(2) ? distance : 0), space.highest);
  for (int i = 0; i < space.count(); ++i) {
    const int drop = drops[grouping == 0 ? space.site[i] : grouping == 1 ? space.axis[i] : i];
    const double digits = std::ldexp(std::trunc(std::ldexp(choices.mantissa(), bits)), -bits);
    const Wide own = std::ldexp(Wide{digits}, -distance - drop - choices.below(3));
    x[i] = space.snap(std::ldexp(offsets[space.axis[i]] + own, top));
  }
  return x;
}

Coordinates cloud(const Space& space, Choices& choices) {
  const int exponent = random_exponent(space, choices);
  const int spread = choices.among({0, 0, 0, 2, 2, 6, 6, 14, 30, 70, 300, 2000});
  return cloud(space, choices, exponent, std::min(spread, space.highest - space.lowest));
}

Coordinates lattice(const Space& space, Choices& choices) {
  const double reach = choices.among({1, 1, 2, 2, 3, 5, 8, 13});
  double unit = choices.among({1.0, 1.0, 1.0, 1.0, 1.0, 0.5, 0.1, 1 / 3.0, 1e9 + 7});
  if (choices.one_in(4)) unit = std::ldexp(unit, random_exponent(space, choices));
  if (choices.one_in(20)) unit = space.domain.least;
  const double offset = choices.one_in(5) ? choices.among({0x1p53 - reach, -0x1p53, 0x1p31, 1e6, 1e15}) : 0;
  const int shifted_axes = choices.between(1, space.axes);
  const bool positive = choices.one_in(3);
  Coordinates x(space.count());
  for (int i = 0; i < space.count(); ++i) {
    const double step = choices.integer(reach);
    x[i] = ((positive ? std::abs(step) : step) + (space.axis[i] < shifted_axes ? offset : 0)) * unit;
  }
  space.fit(x);
  return x;
}

Coordinates special_values(const Space& space, Choices& choices) {
  const double specials[] = {0,
                             1,
                             space.domain.least,
                             space.domain.greatest,
                             0x1p-1022,
                             0x1p1023,
                             0x1p53,
                             0x1p52,
                             0x1p31,
                             0x1p32,
                             0x1p63,
                             0x1p64,
                             0x1p512,
                             0x1p-537,
                             0.1,
                             0x1p24};
  Coordinates palette(choices.between(1, 4));
  for (double& value : palette) value = space.snap(choices.among(specials));
  Coordinates x = choices.one_in(2) ? lattice(space, choices) : cloud(space, choices);
  const int rarity = choices.among({1, 1, 2, 4});
  for (double& c : x) {
    if (!choices.one_in(rarity)) continue;
    const double value = choices.among(palette);
    c = space.neighbour(value, choices.among({0, 0, 0, -1, 1, -2}));
    c *= choices.sign();
  }
  return x;
}

Coordinates corners(const Space& space, Choices& choices, const Expression* f) {
  // The widths at which a polynomial of this degree outgrows 32, 64 or 128 bits matter most.
  int bits = choices.between(1, 66);
  if (f != nullptr && choices.one_in(2)) {
    bits = choices.among({32, 53, 64, 128, 128}) / std::max(f->degree(), 1);
    bits -= choices.below(4);
  }
  const double power = std::ldexp(1.0, std::max(bits, 1));
  const double edge = space.neighbour(space.snap(power), -choices.below(2)),
               whole = space.snap(std::floor(edge));
  const auto any = [&] { return space.snap(choices.integer(whole)); };
  Coordinates x(space.count());
  const int rarity = choices.among({1, 3, 100});
  for (double& c : x) c = choices.one_in(rarity) ? any() : whole * choices.sign();
  if (f == nullptr || choices.one_in(2)) return x;
  Wide best = 0;
  for (int move = 0; move < 4 * space.count(); ++move) {
    double& c = x[choices.below(x.size())];
    const double before = std::exchange(c, choices.one_in(4) ? any() : whole * choices.sign());
    const Wide size = std::abs(f->value<Wide>(x));
    if (size < best) c = before;
    best = std::max(best, size);
  }
  return x;
}

Coordinates beside_corners(const Space& space, Choices& choices, const Expression& f) {
  const double limit = choices.one_in(3) ? std::ldexp(1.0, choices.between(4, 53)) : 0x1p53;
  const double reach = std::floor(std::min(limit, space.domain.greatest)) - 2;
  Coordinates corner(space.count()), x = corner, best = corner;
  for (int attempt = 0; attempt < 60; ++attempt) {
    for (double& c : corner) c = reach * choices.between(-1, 1);
    if (f.magnitudes(corner).back() != 0 && f.is_root(corner)) break;
  }
  Wide least = std::numeric_limits<Wide>::infinity();
  for (int attempt = 0; attempt < 24; ++attempt) {
    for (int i = 0; i < space.count(); ++i) x[i] = space.snap(corner[i] + choices.between(-2, 2));
    const Wide size = std::abs(f.residual(x));
    if (size == 0 || size >= least || std::isnan(size)) continue;
    least = size;
    best = x;
  }
  return best;
}

Coordinates raw_bits(const Space& space, Choices& choices) {
  Coordinates x(space.count());
  for (double& c : x) c = space.snap(std::bit_cast<double>(choices.word()));
  return x;
}

void make_coincide(const Space& space, Coordinates& x, Choices& choices) {
  for (int copies = choices.between(1, static_cast<int>(space.sizes.size())); copies > 0; --copies) {
    const int to = choices.below(x.size()), from = space.sibling(to, choices);
    x[to] = choices.one_in(8) ? 0 : x[from];
    const int a = space.site[to], b = space.site[from];
    const int shared = choices.between(0, std::min(space.sizes[a], space.sizes[b]));
    for (int c = 0; c < shared; ++c) x[space.starts[a] + c] = x[space.starts[b] + c];
  }
}

void nudge(const Space& space, Coordinates& x, Choices& choices) {
  for (int count = choices.among({1, 1, 1, 2, 4}); count > 0; --count) {
    double& c = x[choices.below(x.size())];
    if (c == 0 && !choices.one_in(4)) {
      const int depth = choices.between(30, choices.among({130, 130, 400, 1074}));
      c = space.snap(std::ldexp(choices.sign(), -depth));
    }
    c = space.neighbour(c, choices.among({-1, 1, -1, 1, -2, 3}));
  }
}

}  // namespace perturb::detail
