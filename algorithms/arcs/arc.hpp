// An edge in plain doubles, for rounding and cleaning a boundary that was found exactly, and for drawing it.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>

#include <perturb/shapes.hpp>

#include "arcs/algebra.hpp"
#include "common/box.hpp"
#include "common/trig.hpp"

namespace perturb::detail {

inline Vector<double> between(const Point& from, const Point& to) {
  return {to[0] - from[0], to[1] - from[1]};
}
/// Times 2^exponent, and without a negative zero.
inline Point scaled(const Point& p, int exponent) {
  if (std::abs(exponent) > 1022) return {std::ldexp(p[0], exponent) + 0.0, std::ldexp(p[1], exponent) + 0.0};
  const auto power = std::bit_cast<double>(static_cast<std::uint64_t>(1023 + exponent) << 52);
  return {p[0] * power + 0.0, p[1] * power + 0.0};
}
inline Point moved(const Point& p, const Vector<double>& step) { return {p[0] + step.x, p[1] + step.y}; }
inline double length(const Vector<double>& v) {
  const double square = v.dot(v);
  return square > 0x1p-900 && square < 0x1p900 ? std::sqrt(square) : trig::hypot(v.x, v.y);
}

/// Each edge or circle has two curves. +1 for the one along which its own direction rises.
inline int sense(std::uint32_t curve) { return curve % 2 != 0 ? 1 : -1; }

/// Below this, angles underflow, and the arc is its chord to far beyond the last place.
inline constexpr double flat_bulge = 0x1p-200;

/// Everything is computed from the start, the normal there and the curvature, never from a centre. So for
/// coordinates of size 1, positions and distances err by a few units of 2^-53, whatever the radius.
class Arc {
 public:
  Arc(const Point& from, const Point& to, double bulge)
      : from_(from), to_(to), bulge_(bulge), chord_(detail::length(between(from, to))) {
    if (chord_ < std::numeric_limits<double>::min()) return;
    normal_ = (-1 / chord_) * between(from, to).turned_left();
    if (bulge != 0) curve();
  }

  const Point& from() const { return from_; }
  const Point& to() const { return to_; }
  double bulge() const { return bulge_; }
  double chord() const { return chord_; }
  /// From the middle of the chord to that of the arc.
  double sagitta() const { return chord_ * std::abs(bulge_) / 2; }
  double length() const {
    return std::abs(bulge_) > flat_bulge && curvature_ != 0 ? sweep() / curvature_ : chord_;
  }
  /// Within a factor of 2 of the greatest distance between its points.
  double extent() const { return chord_ * std::max(1.0, std::abs(bulge_)); }
  /// Positive counterclockwise.
  double curvature() const { return curvature_; }
  /// The angle at the centre, likewise.
  double sweep() const { return 4 * trig::atan(bulge_); }
  /// The direction of travel at the start.
  Vector<double> heading() const { return normal_.turned_left(); }

  /// Points to the right. Its length is 1 on the curve, and elsewhere grows with the distance from the
  /// centre.
  Vector<double> normal_at(const Point& point) const { return normal_ + curvature_ * between(from_, point); }

  Arc reversed() const { return {to_, from_, -bulge_}; }
  std::pair<Arc, Arc> halves() const;

  /// The point at the given share of the way.
  Point at(double share) const;
  Point middle() const;
  /// The share of the way at which the point projects. Outside [0, 1] if it misses the arc.
  double share_of(const Point& point) const;
  /// The bulge of any part of the arc that is this share of it.
  double bulge_of_share(double share) const;
  /// The bulge of the shorter way between two points of the curve, if it runs in this arc's direction.
  double bulge_between(const Point& a, const Point& b) const;

  /// From the whole circle or line, positive to the right.
  double offset(const Point& point) const;
  double distance(const Point& point) const;
  /// The nearest point of the whole circle or line.
  Point foot_of(const Point& point) const;
  /// False only if the whole circle or line stays farther than `margin` from the box.
  bool may_pass_near(const Box& box, double margin) const {
    const Vector<double> half = 0.5 * between(box.low, box.high);
    const double radius = half.x + half.y + 2 * margin;
    // As in `offset`, with a bound on the normal's length that needs no root.
    const Vector<double> z = between(from_, box.low) + half, normal = normal_ + curvature_ * z;
    return radius > chord_ ||
           !(std::abs(z.dot(normal_ + normal)) > radius * (1 + std::abs(normal.x) + std::abs(normal.y)));
  }
  Box box() const {
    return std::abs(bulge_) <= flat_bulge || curvature_ == 0 ? Box::around(from_, to_) : box_of_curve();
  }
  /// Between the chord and the arc, positive if it bulges to the right.
  double area_beside_chord() const;

 private:
  /// Turns the normal of the chord into that of the arc.
  void curve();
  Box box_of_curve() const;

  Point from_, to_;
  double bulge_, chord_, curvature_ = 0;
  Vector<double> normal_{0, 0};  ///< of length 1, to the right
};

/// That of an arc of this angle at the centre.
inline double bulge_of_sweep(double sweep) { return trig::tan(sweep / 4); }

/// Where two edges are parallel and within the tolerance of each other, as a point on the less curved.
std::optional<Point> tangency(const Arc& a, const Arc& b, double tolerance);

/// The bulge of the arc from a through b to c.
double bulge_through(const Point& a, const Point& b, const Point& c);

}  // namespace perturb::detail
