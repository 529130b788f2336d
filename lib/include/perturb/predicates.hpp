// Stock formulas, for `sign` and `exact_sign`, and stock constructions. Each comment says when the formula is
// positive. "Counterclockwise" has y up.
#pragma once

#include <array>
#include <tuple>

#include <perturb/construct.hpp>

namespace perturb {
namespace detail {

/// The square of the distance over the first D coordinates.
template <int D>
inline constexpr auto squared_distance = [](auto a, auto b) {
  auto sum = (a[0] - b[0]) * (a[0] - b[0]);
  for (int c = 1; c < D; ++c) sum += (a[c] - b[c]) * (a[c] - b[c]);
  return sum;
};

/// (b - a) x (d - c).
inline constexpr auto cross = [](auto a, auto b, auto c, auto d) {
  return (b[0] - a[0]) * (d[1] - c[1]) - (b[1] - a[1]) * (d[0] - c[0]);
};

Constructed<2> nearest_intersection(const Site<2>& a, const Site<2>& b, const Site<2>& c, const Site<2>& d,
                                    Probe* probe);

}  // namespace detail

/// a's coordinate number `Axis` is less than b's.
template <int Axis>
  requires(Axis >= 0)
inline constexpr auto coordinate_less = [](auto a, auto b) { return b[Axis] - a[Axis]; };
inline constexpr auto x_less = coordinate_less<0>;  ///< a is left of b
inline constexpr auto y_less = coordinate_less<1>;  ///< a is below b

/// a, b, c turn counterclockwise.
inline constexpr auto orient2d = [](auto a, auto b, auto c) { return detail::cross(c, a, c, b); };

/// d is inside the circle through the counterclockwise a, b, c.
inline constexpr auto incircle = [](auto a, auto b, auto c, auto d) {
  constexpr auto lift = detail::squared_distance<2>;
  return lift(a, d) * orient2d(b, c, d) + lift(b, d) * orient2d(c, a, d) + lift(c, d) * orient2d(a, b, d);
};

/// a, b, c turn clockwise as seen from d: det(a - d, b - d, c - d), as in Shewchuk's orient3d. CGAL's
/// orientation has the opposite sign.
inline constexpr auto orient3d = [](auto a, auto b, auto c, auto d) {
  return (a[2] - d[2]) * orient2d(b, c, d) + (b[2] - d[2]) * orient2d(c, a, d) +
         (c[2] - d[2]) * orient2d(a, b, d);
};

/// e is inside the sphere through a, b, c, d, whose orient3d is positive.
inline constexpr auto insphere = [](auto a, auto b, auto c, auto d, auto e) {
  constexpr auto lift = detail::squared_distance<3>;
  return (lift(d, e) * orient3d(a, b, c, e) - lift(c, e) * orient3d(a, b, d, e)) +
         (lift(b, e) * orient3d(a, c, d, e) - lift(a, e) * orient3d(b, c, d, e));
};

/// p is closer to a than to b, in any dimension.
inline constexpr auto closer = [](auto p, auto a, auto b) {
  constexpr auto distance = detail::squared_distance<static_cast<int>(std::tuple_size_v<decltype(p)>)>;
  return distance(b, p) - distance(a, p);
};

/// On weighted points (x, y, weight), where a weight is a squared radius: d has negative power with respect
/// to the circle orthogonal to the counterclockwise a, b, c. With equal weights this is `incircle`.
inline constexpr auto power_test = [](auto a, auto b, auto c, auto d) {
  const auto lift = [&](auto p) { return detail::squared_distance<2>(p, d) - (p[2] - d[2]); };
  return lift(a) * orient2d(b, c, d) + lift(b) * orient2d(c, a, d) + lift(c) * orient2d(a, b, d);
};

/// The denominator of the point where the lines ab and cd meet.
inline constexpr auto intersection_denominator = detail::cross;
/// The numerator of its coordinate `Axis`.
template <int Axis>
  requires(Axis == 0 || Axis == 1)
inline constexpr auto intersection_numerator = [](auto a, auto b, auto c, auto d) {
  return a[Axis] * detail::cross(a, b, c, d) + (b[Axis] - a[Axis]) * detail::cross(a, c, c, d);
};

/// The denominator of the centre of the circle through a, b and c.
inline constexpr auto circumcenter_denominator = [](auto a, auto b, auto c) { return 2 * orient2d(a, b, c); };
/// The numerator of its coordinate `Axis`.
template <int Axis>
  requires(Axis == 0 || Axis == 1)
inline constexpr auto circumcenter_numerator = [](auto a, auto b, auto c) {
  constexpr auto lift = detail::squared_distance<2>;
  const auto offset = lift(a, c) * (b[1 - Axis] - c[1 - Axis]) - lift(b, c) * (a[1 - Axis] - c[1 - Axis]);
  return c[Axis] * circumcenter_denominator(a, b, c) + (Axis == 0 ? offset : -offset);
};

/// Where the lines ab and cd meet. Segments that cross after perturbation give a point on both, even if they
/// are collinear; distinct parallel lines throw `InfiniteLimit`.
template <Round Mode = Round::nearest>
std::array<double, 2> segment_intersection(const Site<2>& a, const Site<2>& b, const Site<2>& c,
                                           const Site<2>& d, Probe* probe = nullptr) {
  if constexpr (Mode == Round::nearest) {
    return detail::nearest_intersection(a, b, c, d, probe).values;
  } else {
    return ratios<Mode>(probe, std::tuple(intersection_numerator<0>, intersection_numerator<1>),
                        intersection_denominator, a, b, c, d);
  }
}

/// The centre of the circle through a, b and c. Distinct collinear points throw `InfiniteLimit`.
template <Round Mode = Round::nearest>
std::array<double, 2> circumcenter(const Site<2>& a, const Site<2>& b, const Site<2>& c,
                                   Probe* probe = nullptr) {
  return ratios<Mode>(probe, std::tuple(circumcenter_numerator<0>, circumcenter_numerator<1>),
                      circumcenter_denominator, a, b, c);
}

}  // namespace perturb
