// Lines and circles in any arithmetic.
#pragma once

namespace perturb::detail::check {

template <class T>
struct Vec {
  T x = {}, y = {};

  friend Vec operator+(const Vec& a, const Vec& b) { return {a.x + b.x, a.y + b.y}; }
  friend Vec operator-(const Vec& a, const Vec& b) { return {a.x - b.x, a.y - b.y}; }
  friend Vec operator*(const T& factor, const Vec& a) { return {factor * a.x, factor * a.y}; }
  T dot(const Vec& b) const { return x * b.x + y * b.y; }
  T cross(const Vec& b) const { return x * b.y - y * b.x; }
  T norm() const { return dot(*this); }
  /// Turned a quarter to the left.
  Vec left() const { return {-y, x}; }
};

/// The directed curve k |w|^2 + g.w = 0, where w is measured from `origin`. The left side is positive to the
/// right of the curve. The curvature is 2k / |g|, and the gradient has the length |g| all along it.
template <class T>
struct Equation {
  Vec<T> origin, g;
  T k;

  /// From each point z of an edge from p to q with bulge b, the chord subtends one angle, whose tangent is
  /// 2b / (1 - b^2). So 2b (p - z).(q - z) = (1 - b^2) (p - z) x (q - z).
  static Equation of_edge(const Vec<T>& from, const Vec<T>& chord, const T& bulge) {
    const T twice = bulge + bulge;
    return {from, (bulge * bulge - 1) * chord.left() - twice * chord, twice};
  }

  T value(const Vec<T>& point) const {
    const Vec<T> w = point - origin;
    return (k * w + g).dot(w);
  }
  Vec<T> gradient(const Vec<T>& point) const { return (k + k) * (point - origin) + g; }
  Equation reversed() const { return {origin, {-g.x, -g.y}, -k}; }
};

}  // namespace perturb::detail::check
