// Booleans on contours of circular arcs and straight edges, with any bulges, nesting and self-crossings.
//
// An edge is the arc that its two points and its bulge define exactly. No centre or radius is ever rounded,
// so the arrangement, its winding numbers and its boundary are exact. Only then are new vertices and bulges
// rounded. Arcs stay arcs, and straight edges keep bulge 0. Vertex i of a, then b, is the site with id i and
// the coordinates (x, y, bulge); a bulge of 0 is not perturbed.
//
// Both answers differ from the true result only within `arc_accuracy` of the input's edges, whatever the
// radii. An input vertex that is kept comes back bit for bit (with -0 as 0), however small beside the rest.
//
// The perturbed answer is the boundary for the perturbed input, slivers and all. In the clean answer:
//  1. Parts of the boundary that lie along each other, within an eighth of the accuracy, have cancelled. No
//     sliver, gap or edge is as small as a sixteenth.
//  2. Consecutive edges are joined while one edge can replace them that closely, unless another ring touches
//     there. So no vertex that is clear of all else is left where one edge, with a bulge under 500, would be
//     within 2^-10 of the accuracy. An input edge that survives whole comes back bit for bit, unless it is
//     joined, bent to touch something, runs beside a sliver, or ends at a cusp or a contact.
//  3. It is valid as written, like an OGC multipolygon: rings are simple, touch only at points, and leave
//     each interior connected. Shells run counterclockwise, and each is followed by its clockwise holes.
//  4. Its rings, fed back under any fill but `negative`, come back unchanged.
//
// Laws 2 and 4 do NOT hold where further joins would take an edge beyond the accuracy, which takes a curve
// that bulges the same way by nearly an eighth of it at each of seven scales.
//
// Errors: `InvalidInput` for NaN, infinity, an arc that leaves the range of doubles, a grid, or contradictory
// options; `LimitExceeded`.
#pragma once

#include <optional>
#include <vector>

#include <perturb/boolean.hpp>
#include <perturb/side.hpp>
#include <perturb/site.hpp>

// The predicates on circles have inline error bounds, which such a caller cannot compile.
#ifndef PERTURB_FAST_MATH
#include <perturb/circles.hpp>
#endif

namespace perturb {

/// Each operand is a set of loose directed contours, filled by `options.fill`.
std::vector<ArcPolygon> boolean(Op op, const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                                const BooleanOptions& options = {});

/// For ranges of rings of a program's own vertices, as in ranges.hpp. `b` may be {}.
template <class Projection = std::identity, ArcRingRange<Projection> A,
          ArcRingRange<Projection> B = detail::NoRings<A>>
  requires(!detail::PlainOperands<ArcRing, A, B, Projection>)
std::vector<ArcPolygon> boolean(Op op, A&& a, B&& b, const BooleanOptions& options = {},
                                Projection projection = {}) {
  return boolean(op, to_arc_rings(a, std::ref(projection)), to_arc_rings(b, std::ref(projection)), options);
}

/// 10^-12 of the longer side of the box around all edges, or 64 units in the last place of the largest
/// coordinate of that box if that is more.
double arc_accuracy(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b = {});

/// The area that the ring encloses, which is positive if it runs counterclockwise.
double signed_area(const ArcRing& ring);

/// Proves the accuracy and laws 1 to 3 of `result`, or returns the first thing that fails; the points covered
/// are judged first. A perturbed result must have the rings of the perturbed input, corner for corner, with
/// each arc in at most three parts. Any result gets a verdict; bad input or options throw `InvalidInput`.
std::optional<Fault> check_boolean(Op op, const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                                   const std::vector<ArcPolygon>& result, const BooleanOptions& options = {});

/// An arc given by its circle, as in the paper. It starts where the arc before it ends, and ends at a
/// crossing of its circle with that of the next arc. A ring of one arc is a whole circle.
struct CircleArc {
  Site<3> circle;                ///< the centre's x and y, and the radius
  bool counterclockwise = true;  ///< about the centre
  Side end = Side::left;         ///< of the line from this circle's centre to the next one's
};

/// A closed contour.
using CircleRing = std::vector<CircleArc>;

/// The vertices exist only for the perturbed circles, so the clean answer is the perturbed one, cleaned, and
/// copies of a circle under different ids cross like any other circles. The accuracy is 10^-12 of the largest
/// coordinate that any of the circles reaches. Throws `InvalidInput` if consecutive circles do not cross, a
/// radius is not positive, or one id names two circles.
std::vector<ArcPolygon> boolean_on_circles(Op op, const std::vector<CircleRing>& a,
                                           const std::vector<CircleRing>& b,
                                           const BooleanOptions& options = {});

/// As `check_boolean`, with the perturbed circles' exact result.
std::optional<Fault> check_boolean_on_circles(Op op, const std::vector<CircleRing>& a,
                                              const std::vector<CircleRing>& b,
                                              const std::vector<ArcPolygon>& result,
                                              const BooleanOptions& options = {});

}  // namespace perturb
