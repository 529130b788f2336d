#include "arcs/arc.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <perturb/detail/platform.hpp>

namespace perturb::detail {

void Arc::curve() {
  // The sine and cosine of half the sweep, through the reciprocal if squaring could overflow.
  const bool major = std::abs(bulge_) > 1;
  const double t = major ? 1 / bulge_ : bulge_, sine = 2 * t / (1 + t * t);
  const double cosine = (major ? t * t - 1 : 1 - t * t) / (1 + t * t);
  normal_ = cosine * normal_ - sine * heading();
  curvature_ = 2 * sine / chord_;
}

Point Arc::middle() const {
  const Vector<double> half = 0.5 * between(from_, to_), step = half - bulge_ * half.turned_left();
  return moved(from_, step);
}

std::pair<Arc, Arc> Arc::halves() const {
  const Point joint = middle();
  const double half = bulge_ / (1 + detail::length({1, bulge_}));
  return {{from_, joint, half}, {joint, to_, half}};
}

Point Arc::at(double share) const {
  Vector<double> step = share * between(from_, to_);
  if (std::abs(bulge_) > flat_bulge && curvature_ != 0) {
    const double half = sweep() / 2 * share, part = 2 * trig::sin(half) / curvature_;
    step = (part * trig::cos(half)) * heading() - (part * trig::sin(half)) * normal_;
  }
  return moved(from_, step);
}

double Arc::share_of(const Point& point) const {
  const Vector<double> z = between(from_, point);
  if (std::abs(bulge_) <= flat_bulge) return z.dot(heading()) / chord_;
  const double angle = trig::atan2(std::abs(curvature_) * z.dot(heading()), 1 + curvature_ * z.dot(normal_));
  return (angle < 0 ? angle + 2 * std::numbers::pi : angle) / std::abs(sweep());
}

double Arc::bulge_of_share(double share) const { return bulge_of_sweep(sweep() * share); }

// The chord gives the sine of half the sweep and the normals its cosine, so neither a tiny arc nor a half
// circle is ill conditioned, and the result never exceeds 1.
double Arc::bulge_between(const Point& a, const Point& b) const {
  const double sine = curvature_ * detail::length(between(a, b)) / 2,
               cosine = detail::length(normal_at(a) + normal_at(b)) / 2;
  const double result = sine / (detail::length({sine, cosine}) + cosine);
  return is_finite(result) ? result : 0;
}

// For a point at distance d from the centre, F = (d^2 - r^2) / 2r, and the normal has the length d / r.
double Arc::offset(const Point& point) const {
  const Vector<double> z = between(from_, point), normal = normal_at(point);
  return z.dot(normal_ + normal) / (1 + detail::length(normal));
}

double Arc::distance(const Point& point) const {
  const bool after_start = between(from_, point).dot(heading()) > 0;
  const bool before_end = between(to_, point).dot(normal_at(to_).turned_left()) < 0;
  if (std::abs(bulge_) > 1 ? after_start || before_end : after_start && before_end)
    return std::abs(offset(point));
  return std::min(detail::length(between(from_, point)), detail::length(between(to_, point)));
}

Point Arc::foot_of(const Point& point) const {
  const Vector<double> normal = normal_at(point);
  const double size = detail::length(normal);
  return size > 0x1p-500 ? moved(point, (-offset(point) / size) * normal) : from_;
}

// The arc reaches its circle's extreme in a direction if its outward normal passes through that direction.
Box Arc::box_of_curve() const {
  Box result = Box::around(from_, to_);
  const double turn = bulge_ > 0 ? 1 : -1;
  const Vector<double> first = turn * normal_, last = turn * normal_at(to_);
  for (const Vector<double> direction : {Vector<double>{1, 0}, {0, 1}, {-1, 0}, {0, -1}}) {
    const bool after_start = turn * first.cross(direction) > 0, before_end = turn * direction.cross(last) > 0;
    if (std::abs(bulge_) > 1 ? !after_start && !before_end : !after_start || !before_end) continue;
    // 1 - cos, without cancellation.
    const double sine = first.cross(direction), cosine = first.dot(direction);
    const double beyond = (cosine > 0 ? sine * sine / (1 + cosine) : 1 - cosine) / std::abs(curvature_);
    result.add({from_[0] + beyond * direction.x, from_[1] + beyond * direction.y});
  }
  return result;
}

double Arc::area_beside_chord() const {
  if (curvature_ == 0) return 0;
  // The series is chord^2 (b/3 + b^3/15 - b^5/105 + b^7/315 - ...); the closed form cancels for small b.
  const double b = bulge_, b2 = b * b;
  if (std::abs(b) < 0.02)
    return chord_ * chord_ * b * (1.0 / 3 + b2 * (1.0 / 15 - b2 * (1.0 / 105 - b2 / 315)));
  const double angle = sweep();
  return (angle - trig::sin(angle)) / 2 / curvature_ / curvature_;
}

// The normals are parallel where the tight one's is along the line of centres, which is the direction of
// `axis`. From the sine of the angle to there, the point is found as accurately as any on the arc.
std::optional<Point> tangency(const Arc& a, const Arc& b, double tolerance) {
  const bool first = std::abs(a.curvature()) > std::abs(b.curvature());
  const Arc &tight = first ? a : b, &loose = first ? b : a;
  if (std::abs(tight.bulge()) <= flat_bulge) return std::nullopt;
  const Vector<double> normal = tight.normal_at(tight.from());
  const Vector<double> axis = tight.curvature() * loose.normal_at(tight.from()) - loose.curvature() * normal;
  // The axis is the step between the centres times both curvatures, so for tangent circles its length is
  // their sum or difference. The last term far exceeds its rounding, which is a few units of 2^-53 of the
  // same.
  const double size = length(axis), greater = std::abs(tight.curvature()), less = std::abs(loose.curvature());
  if (std::abs(std::abs(size - greater) - less) > 4 * tolerance * greater * less + 0x1p-40 * (size + greater))
    return std::nullopt;
  for (const double scale : {1 / size, -1 / size}) {
    const double sine = scale * normal.cross(axis), cosine = scale * normal.dot(axis);
    const double drop = cosine > 0 ? sine * sine / (1 + cosine) : 1 - cosine;
    const Point point =
        moved(tight.from(), (1 / tight.curvature()) * (sine * tight.heading() - drop * normal));
    if (loose.distance(point) <= tolerance && tight.distance(point) <= tolerance) return loose.foot_of(point);
  }
  return std::nullopt;
}

// The path turns at b by half the sweep.
double bulge_through(const Point& a, const Point& b, const Point& c) {
  const Vector<double> u = between(a, b), v = between(b, c);
  const double sine = u.cross(between(a, c)), cosine = u.dot(v), size = length(u) * length(v);
  return cosine >= 0 ? sine / (size + cosine) : (size - cosine) / sine;
}

}  // namespace perturb::detail
