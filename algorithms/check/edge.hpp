// Edges as the checkers see them. Nothing here is shared with the algorithms that they judge.
#pragma once

#include <algorithm>
#include <complex>
#include <limits>
#include <vector>

#include <perturb/shapes.hpp>

#include "common/box.hpp"

namespace perturb::detail::check {

/// On x86 this has 11 more bits than a double, and a range in which no product of doubles overflows.
using Real = long double;
using Complex = std::complex<Real>;

inline Complex complex_of(const Point& p) { return {p[0], p[1]}; }
/// Saturates, since rounding may take an arc that reaches the largest double a little beyond it.
inline Point point_of(Complex z) {
  constexpr Real most = std::numeric_limits<double>::max();
  return {static_cast<double>(std::clamp(z.real(), -most, most)),
          static_cast<double>(std::clamp(z.imag(), -most, most))};
}
inline Real cross(Complex a, Complex b) { return a.real() * b.imag() - a.imag() * b.real(); }
inline Real dot(Complex a, Complex b) { return a.real() * b.real() + a.imag() * b.imag(); }

struct Edge {
  Point from, to;
  double bulge;
  std::size_t ring;

  Complex start() const { return complex_of(from); }
  Complex chord() const { return complex_of(to) - start(); }
  /// Unit directions of travel: the chord's, turned by half the sweep.
  Complex direction_at_start() const;
  Complex direction_at_end() const;
  Real curvature() const;
  Complex middle() const { return start() + chord() * Complex(0.5L, -0.5L * bulge); }

  /// curvature |z|^2 / 2 - direction x z, with z measured from the start: about the distance to the right.
  Real power(Complex point) const;
  /// Whether the point of the circle or line nearest to this one is on the edge.
  bool faces(Complex point) const;
  Real distance(Complex point) const;
  /// Holds the edge, and is not tight.
  Box box() const;
  /// The real t with power(origin + t step) = 0, in no order: none, one or two.
  std::vector<Real> meetings(Complex origin, Complex step) const;
};

inline void append_edges(const Ring& ring, std::size_t number, std::vector<Edge>& edges) {
  for (std::size_t i = 0; i < ring.size(); ++i)
    edges.push_back({ring[i], ring[(i + 1) % ring.size()], 0, number});
}

inline void append_edges(const ArcRing& ring, std::size_t number, std::vector<Edge>& edges) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point& to = ring[(i + 1) % ring.size()].point;
    edges.push_back({ring[i].point, to, ring[i].point == to ? 0 : ring[i].bulge, number});
  }
}

/// +1 if a straight edge crosses the ray to the right of the point upward, -1 if downward. `left` says
/// whether the point is to its left. The point counts as moved a little up.
inline int ray_crossing(const Edge& edge, double y, bool left) {
  const bool starts_above = edge.from[1] > y, ends_above = edge.to[1] > y;
  return starts_above == ends_above || left != ends_above ? 0 : left ? 1 : -1;
}

}  // namespace perturb::detail::check
