// The equations of edges and of the points where they meet, for any number type.
//
// The edge from p to p + d with bulge b lies on its *support*, the circle or line F(z) = 0, where z is
// measured from p and
//
//     F(z) = 2b z.(z - d) + (b^2 - 1) d x z = k |z|^2 + g.z.
//
// F is positive to the right of the edge, its gradient is G(z) = 2kz + g, and its signed curvature is
// 2k / |g|. A straight edge is the case k = 0, and an almost straight one is as well conditioned.
#pragma once

#include <utility>

#include <perturb/detail/platform.hpp>

namespace perturb::detail {

template <class T>
struct Vector {
  T x, y;

  PERTURB_INLINE friend constexpr Vector operator+(const Vector& a, const Vector& b) {
    return {a.x + b.x, a.y + b.y};
  }
  PERTURB_INLINE friend constexpr Vector operator-(const Vector& a, const Vector& b) {
    return {a.x - b.x, a.y - b.y};
  }
  PERTURB_INLINE friend constexpr Vector operator*(const T& s, const Vector& a) { return {s * a.x, s * a.y}; }
  PERTURB_INLINE constexpr T dot(const Vector& b) const { return x * b.x + y * b.y; }
  PERTURB_INLINE constexpr T cross(const Vector& b) const { return x * b.y - y * b.x; }
  constexpr Vector turned_left() const { return {-y, x}; }
};

template <class T>
struct Support {
  Vector<T> origin, g;
  T k;

  static Support straight(const Vector<T>& p, const Vector<T>& q) { return {p, (p - q).turned_left(), 0}; }
  static constexpr Support curved(const Vector<T>& p, const Vector<T>& q, const T& bulge) {
    const Vector<T> d = q - p;
    const T k = bulge + bulge;
    return {p, (bulge * bulge - 1) * d.turned_left() - k * d, k};
  }
};

/// normal . z + offset = 0, with z measured from the origin of some support.
template <class T>
struct Line {
  Vector<T> normal;
  T offset;
};

/// The line through the points where `base`, whose k has the sign `bend`, meets `other`: |k| F' - k' bend F,
/// in which the squares cancel. At those points the cross product of G with its normal has the sign of G x
/// G'.
template <class T>
Line<T> common_chord(const Support<T>& base, int bend, const Support<T>& other, bool other_is_straight) {
  const Vector<T> shift = base.origin - other.origin;
  if (other_is_straight) return {other.g, other.g.dot(shift)};
  const Vector<T> half = other.k * shift, midway = other.g + half;
  const T size = bend > 0 ? base.k : -base.k, weight = bend > 0 ? other.k : -other.k;
  return {size * (midway + half) - weight * base.g, size * midway.dot(shift)};
}

/// The diameter parallel to `up`. Its meeting with root +1 is the circle's highest point.
template <class T>
Line<T> diameter(const Support<T>& circle, const Vector<T>& up) {
  const Vector<T> right{up.y, -up.x};
  return {(circle.k + circle.k) * right, circle.g.dot(right)};
}

/// A support with k != 0 meets a line n.z + m = 0 at z = (t n' - m n) / |n|^2, where n' is n turned left and
/// k t^2 + b t + c = 0. There 2kt + b = -G x n is plus or minus the root of the discriminant.
template <class T>
struct Meeting {
  T norm, b, c, discriminant;

  Meeting(const Support<T>& support, const Line<T>& line)
      : norm(line.normal.dot(line.normal)),
        b(line.normal.cross(support.g)),
        c(line.offset * (support.k * line.offset - support.g.dot(line.normal))),
        discriminant(b * b - 4 * support.k * c) {}
};

/// a + b sqrt(*c). The operands of one operation share their radicand, or have none.
template <class T>
struct Surd {
  T a, b;
  const T* c = nullptr;

  Surd(T plain) : a(std::move(plain)), b(0) {}
  Surd(int constant) : a(constant), b(0) {}
  Surd(T plain, T coefficient, const T* radicand)
      : a(std::move(plain)), b(std::move(coefficient)), c(radicand) {}

  friend Surd operator-(const Surd& x) { return {-x.a, -x.b, x.c}; }
  friend Surd operator+(const Surd& x, const Surd& y) {
    if (x.c == nullptr && y.c == nullptr) return x.a + y.a;
    return {x.a + y.a, x.b + y.b, x.c != nullptr ? x.c : y.c};
  }
  friend Surd operator-(const Surd& x, const Surd& y) {
    if (x.c == nullptr && y.c == nullptr) return x.a - y.a;
    return {x.a - y.a, x.b - y.b, x.c != nullptr ? x.c : y.c};
  }
  friend Surd operator*(const Surd& x, const Surd& y) {
    if (x.c == nullptr && y.c == nullptr) return x.a * y.a;
    if (x.c == nullptr) return {x.a * y.a, x.a * y.b, y.c};
    if (y.c == nullptr) return {x.a * y.a, x.b * y.a, x.c};
    return {x.a * y.a + x.b * y.b * *x.c, x.a * y.b + x.b * y.a, x.c};
  }
};

/// The point `numerator / weight`, with a positive weight.
template <class T>
struct Homogeneous {
  Vector<T> numerator;
  T weight;
};

}  // namespace perturb::detail
