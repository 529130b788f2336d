// Rung 3's fastest path: proofs that a formula which came out as 0 in doubles is exactly 0. They hold in
// every floating-point mode. That value also shows that every atom is finite.
#pragma once

#include <perturb/detail/filters.hpp>

PERTURB_BEGIN_STRICT_MATH

namespace perturb::detail {

/// Whether a value is known to be zero.
struct Vanishing {
  bool holds = false;

  Vanishing() = default;
  explicit Vanishing(bool is_zero) : holds(is_zero) {}
  explicit Vanishing(std::int64_t constant) : holds(constant == 0) {}
  friend Vanishing operator-(Vanishing a) { return a; }
  friend Vanishing operator+(Vanishing a, Vanishing b) { return Vanishing(a.holds && b.holds); }
  friend Vanishing operator-(Vanishing a, Vanishing b) { return a + b; }
  friend Vanishing operator*(Vanishing a, Vanishing b) { return Vanishing(a.holds || b.holds); }
};

/// Whether every term has an atom that is zero, as happens when points share a coordinate or coincide.
template <class Code>
PERTURB_INLINE bool every_term_vanishes(const double* x) {
  return Code{}
      .template evaluate<Vanishing>([&](const Node& atom)
                                        PERTURB_INLINE_LAMBDA { return Vanishing(is_zero_atom(atom, x)); })
      .holds;
}

/// Whether the coordinates are multiples of a power of two, the unit, and the atoms so small that each node
/// is at most 2^53 times a power of the unit, so that nothing was rounded. Only a homogeneous formula allows
/// a unit other than 1. The largest atom is at least the shape's floor, so no such power is below 2^-953.
template <class Code>
PERTURB_INLINE bool on_small_lattice(const double* x, double largest_atom) {
  constexpr int bits = (53 - Code::shape.weight_bits) / std::max(Code::shape.degree, 1);
  if constexpr (bits < 1) {
    return false;
  } else {
    const auto bits_of = [](double value) { return std::bit_cast<std::uint64_t>(std::abs(value)); };
    constexpr double units = power_of_two(bits), scale = power_of_two(53 - bits);
    if (!(largest_atom < (Code::shape.homogeneous ? Code::shape.ceiling : units))) return false;
    // Adding 2^52 units rounds to a multiple of one.
    const double shift =
        Code::shape.homogeneous ? std::bit_cast<double>(bits_of(largest_atom) >> 52 << 52) * scale : 0x1p52;
    std::uint64_t lost = 0;
    for (int c = 0; c < Code::coordinates; ++c)
      lost |= bits_of(std::abs(x[c]) + shift - shift) ^ bits_of(x[c]);
    return lost == 0;
  }
}

template <class Code>
PERTURB_INLINE bool proves_zero(const Rough& rough, const double* x) {
  return rough.value == 0 && (on_small_lattice<Code>(x, rough.largest_atom) || every_term_vanishes<Code>(x));
}

}  // namespace perturb::detail

PERTURB_END_STRICT_MATH
