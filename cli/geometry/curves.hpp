// Splines and ellipses, and the arcs that stand in for them.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "geometry/placement.hpp"

namespace perturb::cli {

inline constexpr int max_spline_degree = 32;

struct Curve {
  std::function<Point(double)> at;
  /// Rising parameters, from the first to the last. Between two, the curve is smooth.
  std::vector<double> breaks;
};

/// An arc of the image of the unit circle under `axes`. The angles are in degrees.
Curve ellipse(const Transform& axes, double start, double sweep);
Curve curve_of(const ArcVertex& from, const Point& to);

/// A B-spline: uniform and clamped if there are no knots, and polynomial if there are no weights. Throws
/// `InvalidInput`, with a message that starts with a verb.
Curve b_spline(long long degree, std::vector<double> knots, const Ring& controls,
               std::vector<double> weights);

/// The cubic through two or more points, with chord lengths for parameters, as AutoCAD makes it. An end whose
/// direction is zero has no curvature.
Curve spline_through(Ring points, bool closed, const Point& first_direction, const Point& last_direction);

/// An open path along the transformed curve, through its breaks. The default tolerance is 1e-5 of its size.
/// Each arc is taken from `budget`. Throws `LimitExceeded` when that is spent or the tolerance is too fine to
/// measure, and `InvalidInput` on overflow.
ArcRing fit_arcs(const Curve& curve, const Transform& transform, std::optional<double> tolerance,
                 std::size_t& budget);

}  // namespace perturb::cli
