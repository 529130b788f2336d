// Edges and implicit points in interval arithmetic, in the frame's units.
#pragma once

#include <perturb/interval.hpp>

#include "arcs/arc.hpp"
#include "arcs/edge_table.hpp"
#include "common/small_vector.hpp"

namespace perturb::detail {

/// The counterpart of `ExactEdges`. Its signs are 0 when unsure.
class IntervalEdges {
 public:
  using Place = Vector<Interval>;

  IntervalEdges(const EdgeTable& table, int exponent);

  Place vertex(Index index) const {
    const auto [x, y] = scaled(table_.vertices[index].point, -exponent_);
    return {Interval(x, least_radius), Interval(y, least_radius)};
  }
  /// Holds an implicit point.
  Place point(const ImplicitPoint& implicit) const;

  struct Found {
    int discriminant;  ///< its sign
    Place point = {};  ///< unless that is negative
  };
  /// For a turning point, or a meeting whose first edge is curved.
  Found meeting(const ImplicitPoint& implicit) const;
  Line<Interval> line(const ImplicitPoint& implicit) const;

  Place up() const { return {table_.up[0], table_.up[1]}; }
  Interval bulge(Index edge) const { return Interval(table_.vertices[edge].bulge); }
  const Support<Interval>& support(Index edge) const { return supports_[edge]; }
  /// F, for an edge's support.
  Interval value(Index edge, const Place& point) const {
    const Support<Interval>& support = supports_[edge];
    const Place z = point - support.origin;
    return (table_.bend(edge) == 0 ? support.g : support.k * z + support.g).dot(z);
  }
  /// G.
  PERTURB_INLINE Place gradient(Index edge, const Place& point) const {
    const Support<Interval>& support = supports_[edge];
    return table_.bend(edge) == 0 ? support.g
                                  : (support.k + support.k) * (point - support.origin) + support.g;
  }
  static int sign(const Interval& x) { return x.sign(); }

 private:
  /// Formulas in a centre take a third of the work of those in a support, but are ill conditioned for flat
  /// arcs. Those have no disc, and a `bend` of 0 here.
  struct Disc {
    Place centre;
    Interval square_of_radius;
    int bend = 0;
  };

  /// It covers the underflow of scaling, and keeps products from underflowing, at which many processors are
  /// slow.
  static constexpr double least_radius = 0x1p-300;

  static Found meeting(const Disc& first, const Disc& second, int root);

  const EdgeTable& table_;
  int exponent_;
  SmallVector<Support<Interval>, 64> supports_;
  SmallVector<Disc, 64> discs_;
};

}  // namespace perturb::detail
