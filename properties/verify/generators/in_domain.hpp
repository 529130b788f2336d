// Hard shapes within the domain that a candidate accepts.
#pragma once

#include <perturb/verify/generators.hpp>

#include "generators/parts.hpp"

namespace perturb::detail {

/// An exponent that takes the parts into the domain: 0 where that does.
int exponent_into(const Space& space, const Parts& parts, bool arcs = false);

/// A value of the family, at any scale that the domain has; or any doubles at all, if it is wide. Some
/// vertices are then moved by the domain's own steps, which the generators do not know.
gen::Drawing draw_in_domain(const gen::Of<gen::Drawing>& family, const Space& space, Choices& choices,
                            bool arcs = false);

/// The shapes as they are if they lie in the domain, or else scaled into it. If that spoils them, as in a
/// narrow domain, they go between its least and its greatest number.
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

/// As it is, or turned, scaled, moved and rounded as real data are.
gen::Of<gen::Drawing> placed(const gen::Of<gen::Drawing>& drawing);

}  // namespace perturb::detail
