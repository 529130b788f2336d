// Edges and implicit points in interval arithmetic, in the frame's units.
#pragma once

#include <vector>

#include <perturb/interval.hpp>

#include "arcs/algebra.hpp"
#include "arcs/edge_table.hpp"

namespace perturb::detail {

/// The counterpart of `ExactEdges`. Its signs are 0 when unsure.
class IntervalEdges {
 public:
  using Place = Vector<Interval>;

  IntervalEdges(const EdgeTable& table, int exponent);

  /// Holds an implicit point.
  Place point(const ImplicitPoint& implicit) const;

  struct Found {
    int discriminant;  ///< its sign
    Place point = {};  ///< unless that is negative
  };
  /// For a turning point, or a meeting whose first edge is curved.
  Found meeting(const ImplicitPoint& implicit) const;
  Line<Interval> line(const ImplicitPoint& implicit) const;
  /// Bounds on x along an edge, widened by a margin.
  Bounds breadth(Index edge, double margin) const;

  Place up() const { return {table_.up[0], table_.up[1]}; }
  Interval bulge(Index edge) const { return Interval(table_.vertices[edge].bulge); }
  const Support<Interval>& support(Index edge) const { return supports_[edge]; }
  /// F, for an edge's support.
  Interval value(Index edge, const Place& point) const {
    const Support<Interval>& support = supports_[edge];
    const Place z = point - support.origin;
    return (support.k * z + support.g).dot(z);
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

  Place vertex(Index index) const;
  static Found meeting(const Disc& first, const Disc& second, int root);

  const EdgeTable& table_;
  int exponent_;
  std::vector<Support<Interval>> supports_;
  std::vector<Disc> discs_;
};

}  // namespace perturb::detail
