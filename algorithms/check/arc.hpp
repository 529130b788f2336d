// Single edges with coordinates of any length. Decisions are exact. What takes a root or a quotient is
// computed to 128 bits, so it errs by far less than `Frame::margin`.
#pragma once

#include <vector>

#include <perturb/exact.hpp>
#include <perturb/shapes.hpp>

#include "check/equation.hpp"

namespace perturb::detail::check {

using Position = Vec<Exact>;

inline Position position_of(const Point& p) { return {Exact(p[0]), Exact(p[1])}; }
/// The nearest finite doubles.
Point point_of(const Position& p);

Exact two_to(int exponent);
inline Exact over(const Exact& a, const Exact& b) { return quotient(a, b, 128); }
inline Exact length(const Position& v) { return root(v.norm(), 128); }
inline Exact magnitude(const Exact& a) { return a.sign() < 0 ? -a : a; }
inline bool at_most(const Exact& a, const Exact& b) { return (a - b).sign() <= 0; }
inline Exact greater(const Exact& a, const Exact& b) { return at_most(a, b) ? b : a; }

struct Arc {
  Position from, to;
  Exact bulge = 0;

  /// The part of a curve that runs from one point on it to another.
  static Arc along(const Equation<Exact>& curve, const Position& from, const Position& to);

  bool is_point() const { return from.x == to.x && from.y == to.y; }
  bool is_major() const { return !at_most(magnitude(bulge), 1); }
  Equation<Exact> equation() const { return Equation<Exact>::of_edge(from, to - from, bulge); }
  Arc reversed() const { return {to, from, -bulge}; }
  Position middle() const;
  Arc first_half() const;
  /// The greatest dot product of its points with a unit vector along an axis.
  Exact extreme(const Position& direction) const;
  /// Whether a comes before b, for points on or near the edge.
  bool reaches_first(const Position& a, const Position& b) const;
  /// The greatest distance from another edge with the same ends, which is that between their middles.
  Exact gap(const Arc& other) const;
};

/// How distance is measured.
enum class Metric {
  square,  ///< in each coordinate; for straight edges only
  round,
};

bool is_within(const Exact& distance, Metric metric, const Arc& arc, const Position& point);

/// Closed contours that wind positively around the points within the distance, and around no others. The arc
/// is at most a half circle.
std::vector<Arc> sleeve(const Exact& distance, Metric metric, const Arc& arc);

}  // namespace perturb::detail::check
