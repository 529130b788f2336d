// Predicates on circles (Irving and Green, Appendix B), and on circles with lines. A circle is a Site<3>:
// the centre's x and y, and a positive radius. All answers are for the perturbed sites and obey the laws of
// sign.hpp, so circles and lines are never tangent and no three meet in a point.
//
// Two circles a and b that cross do so on both sides of the line from a's centre to b's. `Side` says which
// crossing is meant. Asking about a crossing that does not exist is a broken precondition.
#pragma once

#include <array>

#include <perturb/detail/circle_formulas.hpp>
#include <perturb/interval.hpp>
#include <perturb/radical.hpp>
#include <perturb/side.hpp>

namespace perturb {

/// A point where two circles cross.
struct CircleCrossing {
  Site<3> a;               ///< the circle from whose centre `side` is seen
  Site<3> b;               ///< the other circle
  Side side = Side::left;  ///< of the line from a's centre to b's

  /// The same point, named from the other circle.
  constexpr CircleCrossing flipped() const { return {b, a, opposite(side)}; }
};

/// Whether two circles meet in two points: neither is inside the other, or apart from it.
bool circles_cross(const Site<3>& a, const Site<3>& b, Probe* probe = nullptr);

/// The quadrant of the crossing about the centre of its circle a: 0 is the upper right, then
/// counterclockwise.
int quadrant(const CircleCrossing& crossing, Probe* probe = nullptr);

/// Whether the first of two distinct crossings is the lower. If they share a circle this takes polynomials of
/// degree at most 8; otherwise it takes the general sign of radicals.
bool is_below(const CircleCrossing& first, const CircleCrossing& second, Probe* probe = nullptr);

/// Whether the crossing is below the horizontal line through a point.
bool is_below(const CircleCrossing& crossing, const Site<2>& point, Probe* probe = nullptr);

/// Whether the crossing is inside a third circle.
bool is_inside(const CircleCrossing& crossing, const Site<3>& circle, Probe* probe = nullptr);

/// Intervals that hold the limit of the crossing's x and y, for use as filters. Their radii are at most
/// 2^-44 (m + r) + 2^-997, where m is the largest coordinate of the centre of the smaller circle, and r its
/// radius. Throws `InfiniteLimit` if that circle leaves the range of doubles. Needs the default
/// floating-point mode, and throws `Error` in any other.
std::array<Interval, 2> enclose(const CircleCrossing& crossing, Probe* probe = nullptr);

/// A formula: the horizontal line through the point crosses the circle.
inline constexpr auto crosses_horizontal = [](auto circle, auto point) {
  return circle[2] * circle[2] - (point[1] - circle[1]) * (point[1] - circle[1]);
};

/// A formula: the line through p and q crosses the circle.
inline constexpr auto line_crosses_circle = [](auto p, auto q, auto circle) {
  const auto offset = orient2d(p, q, circle);
  return circle[2] * circle[2] * detail::squared_distance<2>(p, q) - offset * offset;
};

/// Going from p towards q, a line enters a circle that it crosses and then leaves it.
enum class Passage { entry = -1, exit = 1 };

/// A radical in (p, q, circle): the passage comes after p. For "before q", swap p and q and the passage.
template <Passage Where>
inline constexpr OneRoot passage_after_start{
    [](auto p, auto q, auto circle) { return detail::dot(p, q, p, circle); },
    [](auto, auto, auto) { return static_cast<int>(Where); }, line_crosses_circle};

/// A radical in (p, q, a, b): the passage through circle a comes before that through circle b.
template <Passage OfA, Passage OfB>
inline constexpr TwoRoots passage_before{
    [](auto p, auto q, auto a, auto b) { return detail::dot(p, q, a, b); },
    [](auto, auto, auto, auto) { return -static_cast<int>(OfA); },
    [](auto p, auto q, auto a, auto) { return line_crosses_circle(p, q, a); },
    [](auto, auto, auto, auto) { return static_cast<int>(OfB); },
    [](auto p, auto q, auto, auto b) { return line_crosses_circle(p, q, b); }};

namespace detail {

/// An answer, and the branch of the case analysis that gave it.
struct Case {
  int sign;
  const char* branch;
};

/// The sign of the crossing's offset from the centre of a, along axis 0 or 1.
Case offset_sign(const CircleCrossing& crossing, int axis, Probe* probe);

/// The sign of the height of the crossing above the point.
Case height_sign(const CircleCrossing& crossing, const Site<2>& point, Probe* probe);

/// The sign of the height of `second` above `first`. They have the same circle a and different circles b.
Case factored_rise(const CircleCrossing& first, const CircleCrossing& second, Probe* probe);

/// The same for any two crossings of different pairs of circles, without factoring.
int general_rise(const CircleCrossing& first, const CircleCrossing& second, Probe* probe);

/// The sign of the height of the crossing above the top (+1) or bottom (-1) of a third circle.
int height_sign(const CircleCrossing& crossing, const Site<3>& circle, int end, Probe* probe);

/// `is_inside` as a sign, for a crossing whose enclosure is at hand.
int inside_sign(const CircleCrossing& crossing, const std::array<Interval, 2>& point, const Site<3>& circle,
                Probe* probe);

}  // namespace detail
}  // namespace perturb
