// The band beside a path: the normals of its edges, and the joins and caps between them.
#pragma once

#include <vector>

#include <perturb/offset.hpp>

#include "arcs/algebra.hpp"

namespace perturb::detail {

/// An edge of at most a half circle, with the unit normals to its right at both ends.
struct Leg {
  Point from, to;
  double bulge;
  Vector<double> first, last;
  double chord, radius;

  Leg reversed() const { return {to, from, -bulge, -1.0 * last, -1.0 * first, chord, radius}; }
};

/// Leaves out edges without length.
std::vector<Leg> legs_of(const ArcRing& vertices, bool closed);
std::vector<Leg> reversed(const std::vector<Leg>& legs);

class Band {
 public:
  /// Corners whose two normals end within `slack` of each other are taken for smooth.
  Band(const OffsetOptions& options, bool has_caps, double slack);

  /// Adds the band of this width to the right of closed legs. `ends` lists those that start with a cap.
  void add(const std::vector<Leg>& legs, double width, std::initializer_list<std::size_t> ends = {});

  /// They wind positively around the band. Each is short, so that a Boolean can unite them by halves.
  std::vector<ArcRing> contours;

 private:
  /// The way from the far side of one leg to that of the next, both ends included.
  ArcRing corner(const Leg& a, const Leg& b, double width, bool is_cap, bool may_trim) const;

  const OffsetOptions& options_;
  bool is_round_;
  double slack_;
};

}  // namespace perturb::detail
