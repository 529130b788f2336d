// Quick proofs in plain doubles that two edges keep apart. False says nothing.
//
// Coordinates are in a frame's units, so they are below 4. Each quantity here is a product of two vectors,
// whose components are off by under 8 roundings of the vector's length. With its own roundings, and those of
// the sums that it enters, it errs by under 2^-48 of the product of those lengths, and by under 2^-1000 for
// underflow. One length is a chord and the other is below 24, so a margin of `least_margin` times that chord
// covers the error many times over.
#pragma once

#include <algorithm>

#include "arcs/arc.hpp"

namespace perturb::detail {

inline constexpr double least_margin = 0x1p-40;

/// Up to a half circle, an edge lies in the rectangle that its chord and its sagitta span. Whether that of
/// `b` is farther than the margin beyond one side of that of `a`.
inline bool lies_beyond(const Arc& a, const Arc& b, double margin) {
  const Vector<double> axis = between(a.from(), a.to()), start = between(a.from(), b.from()),
                       step = between(b.from(), b.to());
  const double square = axis.dot(axis), gap = (margin + least_margin) * a.chord() + 0x1p-1000;
  const auto misses = [&](double corner, double side, double other_side, double own) {
    return corner + std::min(side, 0.0) + std::min(other_side, 0.0) > std::max(own, 0.0) + gap ||
           corner + std::max(side, 0.0) + std::max(other_side, 0.0) < std::min(own, 0.0) - gap;
  };
  const double along = step.dot(axis), across = step.cross(axis);
  return misses(start.cross(axis), across, b.bulge() / 2 * along, a.bulge() / 2 * square) ||
         misses(start.dot(axis), along, -b.bulge() / 2 * across, square);
}

/// Whether the edges are farther apart than the margin.
inline bool are_apart(const Arc& a, const Arc& b, double margin) {
  return std::abs(a.bulge()) <= 1 && std::abs(b.bulge()) <= 1 &&
         (lies_beyond(a, b, margin) || lies_beyond(b, a, margin));
}

/// For an edge `a` that ends where `b` starts. Seen from there, each lies in the wedge between its tangent
/// and its chord, which up to a half circle is at most a right angle. Whether these wedges part by an angle
/// of more than a quarter of the margin over the shorter chord.
inline bool part_at_joint(const Arc& a, const Arc& b, double margin) {
  struct Wedge {
    Vector<double> right, left;  ///< from one to two chords long
  };
  const auto wedge = [&](const Point& end, double bulge) {
    const Vector<double> chord = between(b.from(), end),
                         tangent = (1 - bulge * bulge) * chord - (2 * bulge) * chord.turned_left();
    return bulge > 0 ? Wedge{tangent, chord} : Wedge{chord, tangent};
  };
  const double gap = (margin + least_margin) * std::max(a.chord(), b.chord()) + 0x1p-1000;
  const auto is_outside = [&](const Vector<double>& ray, const Wedge& w) {
    return ray.cross(w.right) > gap || w.left.cross(ray) > gap || ray.dot(w.right) < -gap;
  };
  const Wedge back = wedge(a.from(), -a.bulge()), on = wedge(b.to(), b.bulge());
  return std::abs(a.bulge()) <= 1 && std::abs(b.bulge()) <= 1 && is_outside(back.right, on) &&
         is_outside(on.right, back);
}

}  // namespace perturb::detail
