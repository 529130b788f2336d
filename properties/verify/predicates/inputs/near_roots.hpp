// Brings an input as close to a root as the domain allows.
#pragma once

#include <vector>

#include "predicates/oracles/expression.hpp"

namespace perturb::detail {

/// The real t at which f(x + t direction) is zero, and those at which it is stationary, which include the
/// roots where it only touches zero. All approximate.
struct LineRoots {
  std::vector<Wide> roots, stationary;
};
LineRoots roots_along(const Expression& f, const Coordinates& x, const Coordinates& direction);

/// Puts one coordinate on the member of the domain nearest to a root, which leaves |f| near 2^-53 of its
/// terms. Where no line meets a root it descends and tries again; false if that never helped.
bool approach_root(const Expression& f, const Space& space, Coordinates& x, Choices& choices);

/// The same, moving only coordinates that are `free`.
bool solve_in(const Expression& f, const Space& space, Coordinates& x, const std::vector<int>& free,
              Choices& choices);

/// One step of Newton's method along coordinate i, with an exact residual.
void polish(const Expression& f, const Space& space, Coordinates& x, int i);

/// Like `approach_root`, but holds a few coordinates at zero. Each of those then cancels the residual in
/// turn, which gains another 53 bits: enough to defeat any fixed precision.
void approach_root_in_stages(const Expression& f, const Space& space, Coordinates& x, Choices& choices);

/// From near a root, moves many coordinates by whole steps that all but cancel. Gains up to 40 bits without
/// mixing exponents, so it also works among integers.
void cancel_residual(const Expression& f, const Space& space, Coordinates& x, Choices& choices);

}  // namespace perturb::detail
