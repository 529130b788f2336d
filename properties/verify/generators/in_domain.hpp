// Hard shapes within the domain that a candidate accepts.
#pragma once

#include <perturb/verify/generators.hpp>

#include "generators/parts.hpp"

namespace perturb::detail {

/// The power of two that scales the parts' largest coordinate into the domain; 0 if it is there already.
int exponent_into(const Space& space, const Parts& parts, bool arcs = false);

/// Draws from the family, at any scale within the domain; a wide domain sometimes gets arbitrary doubles.
/// Some vertices then move to neighbouring members of the domain, which the generators do not know.
gen::Drawing draw_in_domain(const gen::Of<gen::Drawing>& family, const Space& space, Choices& choices,
                            bool arcs = false);

/// Scales the shapes into the domain, unless they lie in it. If that makes them invalid, as it may in a
/// narrow domain, they are instead scaled and shifted to lie between its least and its greatest number.
template <class Shapes, std::invocable<Shapes&> PartsOf, std::predicate<const Shapes&> IsValid>
Shapes fitted(const Space& space, Shapes shapes, const PartsOf& parts_of, const IsValid& is_valid) {
  const Parts parts = parts_of(shapes);
  if (parts.lie_in(space)) return shapes;
  Shapes scaled = shapes;
  const bool arcs = std::ranges::any_of(parts.bulges, [](const double* bulge) { return *bulge != 0; });
  parts_of(scaled).fit(space, exponent_into(space, parts, arcs));
  const double room = (space.domain.greatest - space.domain.least) / parts.magnitude();
  if (is_valid(scaled) || !std::isnormal(room)) return scaled;
  parts.fit(space, std::ilogb(room), space.domain.least);
  return shapes;
}

/// Leaves the drawing as it is, or turns, scales, moves and rounds it as happens to real data.
gen::Of<gen::Drawing> placed(const gen::Of<gen::Drawing>& drawing);

}  // namespace perturb::detail
