// Booleans on polygons. Any rings with finite coordinates are accepted and taken exactly: self-crossing,
// overlapping, repeated, spiked, flat or empty. A vertex's id is its position among those of a, then b.
//
// The clean answer, as written:
//  1. It is a valid OGC multipolygon. Rings are simple, touch only at points, and leave each interior
//     connected; each hole is under its own shell.
//  2. Its vertices are input vertices, bit for bit (with -0 as 0), and the doubles nearest to crossings.
//     Where that rounding makes edges cross, a repair adds or moves vertices nearby. On a grid they are
//     the doubles nearest to its multiples instead, unless it is finer than four units in the last place.
//  3. It differs from the true result only within `polygon_accuracy` of the true boundary, in each
//     coordinate.
//  4. No vertex lies on the straight line between its neighbours, unless another ring touches there.
//  5. The same input gives the same output. Unless there is a repair, so do all inputs with the same true
//     result.
//  6. A grid leaves alone a result whose vertices are already on it.
// With `snap`, its own laws replace 2 and 3, and the usual accuracy is that of arcs.hpp.
//
// The perturbed answer is the boundary for the perturbed input, each vertex rounded to the nearest double.
// Laws 1 and 4 do NOT hold for it: it may have rings without area, and rounding may make edges cross.
//
// Errors: `InvalidInput` for NaN, infinity or contradictory options; `LimitExceeded`.
#pragma once

#include <optional>
#include <vector>

#include <perturb/boolean.hpp>

namespace perturb {

/// Each operand is a set of loose directed contours, filled by `options.fill`.
std::vector<Polygon> boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b,
                             const BooleanOptions& options = {});

/// For ranges of rings of a program's own points, as in ranges.hpp. `b` may be {}.
template <class Projection = std::identity, RingRange<Projection> A,
          RingRange<Projection> B = detail::NoRings<A>>
  requires(!detail::PlainOperands<Ring, A, B, Projection>)
std::vector<Polygon> boolean(Op op, A&& a, B&& b, const BooleanOptions& options = {},
                             Projection projection = {}) {
  return boolean(op, to_rings(a, std::ref(projection)), to_rings(b, std::ref(projection)), options);
}

/// The reading of WKT and GeoJSON, which ignores direction and `options.fill`: each ring is filled nonzero, a
/// polygon is its shell less its holes, and an operand covers what `options.at_least` of its polygons cover.
/// Nothing is rounded before the final result. `to_polygons` makes an operand of a program's own points.
std::vector<Polygon> overlay(Op op, const std::vector<Polygon>& a, const std::vector<Polygon>& b,
                             const BooleanOptions& options = {});

/// The bound of law 3 for input whose largest absolute coordinate is `magnitude`: two units in its last
/// place. A grid adds half its size and six more such units.
double polygon_accuracy(double magnitude, double grid = 0);

/// Decides law 1 exactly, with shells counterclockwise and holes clockwise.
std::optional<Fault> check_valid(const std::vector<Polygon>& polygons);

/// @{
/// Proves laws 1 to 4 of `result`, or returns the first that fails. A perturbed result must equal the
/// perturbed answer, but for the order of its rings and where they start. Any result gets a verdict; bad
/// input or options throw `InvalidInput`.
std::optional<Fault> check_boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b,
                                   const std::vector<Polygon>& result, const BooleanOptions& options = {});
std::optional<Fault> check_overlay(Op op, const std::vector<Polygon>& a, const std::vector<Polygon>& b,
                                   const std::vector<Polygon>& result, const BooleanOptions& options = {});
/// @}

}  // namespace perturb
