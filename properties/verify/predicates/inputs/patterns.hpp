// Inputs that need no knowledge of a polynomial. All lie within the domain.
#pragma once

#include "predicates/oracles/expression.hpp"

namespace perturb::detail {

/// An exponent of the domain: mostly ordinary, sometimes anywhere.
int random_exponent(const Space& space, Choices& choices);

/// General points near 2^exponent, with exponents mixed by at most `spread`, and sometimes far from the
/// origin.
Coordinates cloud(const Space& space, Choices& choices, int exponent, int spread);
Coordinates cloud(const Space& space, Choices& choices);

/// A few small integers, sometimes scaled, shifted or rounded.
Coordinates lattice(const Space& space, Choices& choices);

/// Zeros of both signs, subnormals, the largest doubles, the edges of the domain and of the integer types.
Coordinates special_values(const Space& space, Choices& choices);

/// Corners of a box of integers of some width. Given f, it may climb to those where |f| is largest.
Coordinates corners(const Space& space, Choices& choices, const Expression* f);

/// Integers beside a root at such corners, where the terms are as large as they get and the sum is tiny.
Coordinates beside_corners(const Space& space, Choices& choices, const Expression& f);

/// Any bits, so that a fuzzer can spell out every input.
Coordinates raw_bits(const Space& space, Choices& choices);

/// Makes some sites or coordinates equal.
void make_coincide(const Space& space, Coordinates& x, Choices& choices);

/// Moves a coordinate or two by a few steps, or a zero by any tiny amount.
void nudge(const Space& space, Coordinates& x, Choices& choices);

}  // namespace perturb::detail
