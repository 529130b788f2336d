// The band beside a path: the normals of its edges, and the joins and caps between them.
#pragma once

#include <span>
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

/// It is a sum of strips and wedges that each wind positively.
class Band {
 public:
  /// Corners whose two normals end within `slack` of each other are taken for smooth.
  Band(const OffsetOptions& options, bool has_caps, double slack);

  /// Adds the band of this width to the right of closed legs. If they run along a path and back, a cap comes
  /// before each half.
  void add(std::vector<Leg> legs, double width, bool has_caps = false) {
    paths_.push_back({std::move(legs), width, has_caps});
  }

  /// The raw offset curves. With the legs reversed, they wind positively around the band.
  std::vector<ArcRing> far_sides() const;
  /// Contours that wind positively around the band. Each is short, so that a Boolean can unite them by
  /// halves.
  std::vector<ArcRing> pieces() const;

 private:
  struct Path {
    std::vector<Leg> legs;
    double width;
    bool has_caps;

    const Leg& before(std::size_t i) const { return legs[(i > 0 ? i : legs.size()) - 1]; }
  };

  std::vector<double> trims(const Path& path, std::size_t period) const;
  void add_corner(const Path& path, std::size_t i, bool is_trimmed, ArcRing& ring) const;
  ArcRing far_side(const Path& path, std::span<const double> trims, std::size_t first, std::size_t last,
                   std::vector<ArcRing>& rings) const;

  const OffsetOptions& options_;
  bool is_round_;
  double slack_;
  std::vector<Path> paths_;
};

}  // namespace perturb::detail
