// Searches for inputs at which no divisor is zero and no radicand is negative.
#pragma once

#include <optional>
#include <vector>

#include "predicates/oracles/expression.hpp"

namespace perturb::detail {

/// Hill-climbs by up to `moves` changes of the `free` coordinates. Returns whether f then seems defined.
bool enter_domain(const Expression& f, const Space& space, Coordinates& x, const std::vector<int>& free,
                  Choices& choices, int moves);

/// A random walk from an input at which f is defined, among those at which it seems to be.
void wander(const Expression& f, const Space& space, Coordinates& x, Choices& choices);

/// An input of the space at which f is surely defined; in general position, and not a root, if one is found.
/// Throws `InvalidInput` if half a second's search finds none.
Coordinates defined_input(const Expression& f, const Space& space);

}  // namespace perturb::detail
