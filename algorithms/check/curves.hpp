// Arcs and straight edges, as a kernel for the sweep.
#pragma once

#include <algorithm>
#include <array>
#include <unordered_map>
#include <vector>

#include <perturb/arcs.hpp>

#include "check/frame.hpp"
#include "check/sweep.hpp"

namespace perturb::detail::check {

/// Curves are numbered as they are added. "Right" is an odd direction, so that rows and columns do not tie.
/// Each question goes to intervals, then to exact numbers, and for the perturbed input to the ladder.
///
/// The three ways to add curves cannot be mixed. Each appends segments that have `weight` on their left.
class Curves {
 public:
  explicit Curves(const Frame& frame, bool perturbed = false, Probe* probe = nullptr)
      : frame_(frame), perturbed_(perturbed), probe_(probe) {}

  /// Each edge is a curve, and its start is the site with that id.
  void add(const ArcRing& ring, Windings weight, std::vector<Segment>& segments);
  /// Each circle is a counterclockwise curve. Throws `InvalidInput` as `boolean_on_circles` does.
  void add(const CircleRing& ring, Windings weight, std::vector<Segment>& segments);
  void add(const Arc& arc, Windings weight, std::vector<Segment>& segments);

  const Estimate& estimate(Index point) const { return points_[point].estimate; }
  const Equation<Interval>& estimate_of_curve(Index curve) const { return curves_[curve].estimate; }
  /// A box around the segment.
  Estimate box(const Segment& s) const;
  bool is_straight(Index curve) const { return curves_[curve].bend == 0; }
  const Site<3>& site_of(Index curve) const { return sites_[curves_[curve].site]; }
  /// The whole curve, if it is an edge of a ring.
  std::optional<Arc> edge(Index curve) const;
  bool is_vertex(Index point) const { return points_[point].kind == Kind::vertex; }
  /// Whether some vertex has these coordinates. It takes linear time.
  bool has_vertex_at(const Point& p) const {
    return std::ranges::any_of(sites_,
                               [&](const Site<3>& site) { return site[0] == p[0] && site[1] == p[1]; });
  }
  /// Whether the point is the curve's start or end, as it was given.
  bool is_end(Index curve, Index point) const;
  /// The limit of a point, each coordinate to 120 bits.
  Position precise(Index point) const;
  /// The segment as an arc, directed to have the greater sum of the two winding numbers on its left.
  Arc precise(const Segment& s) const;
  static bool continues(const Segment& a, const Segment& b) {
    return a.curve == b.curve && a.sense == b.sense;
  }

  Index points() const { return static_cast<Index>(points_.size()); }
  Interval abscissa(Index point) const { return points_[point].abscissa; }
  int compare(Index a, Index b) const;
  int side(const Segment& s, Index point) const;
  int order(const Segment& a, const Segment& b, Index point) const;
  Index meeting(const Segment& lower, const Segment& upper, Index now, Index end);
  void forget(Index point) { spare_.push_back(point); }

 private:
  struct Curve {
    Index site;        ///< its start and bulge, or its centre and radius
    Index start, end;  ///< points, or `none` for a circle
    int bend;          ///< the sign of k
    Equation<Interval> estimate;
  };

  enum class Kind { vertex, extreme, meeting };
  /// A site; the rightmost (sign +1) or leftmost point of curve a; or where curve b meets curve a, turning
  /// from it to the side that the sign gives, or 0 if tangent. Curve a is the more curved.
  struct Construction {
    Kind kind;
    Index a, b = none;
    int sign = 0;
    Estimate estimate = {};
    Interval abscissa = {};

    bool repeats(const Construction& other) const {
      return kind == other.kind && a == other.a && b == other.b && sign == other.sign;
    }
  };

  template <class T>
  class Algebra;
  template <class Question>
  int ask(const Question& question) const;

  Index add_vertex(const Site<3>& site, const Estimate& estimate);
  Index add_point(const Construction& point);
  /// Adds a point and estimates it. If two points are given, returns `none` when it is plainly not between
  /// them.
  Index construct(const Construction& point, Index after = none, Index before = none);
  Construction meeting_of(Index a, Index b, int turn) const;
  void split(Index curve, Index from, Index to, Windings weight, std::vector<Segment>& segments);
  /// Whether the curves are edges between doubles, as they were given.
  bool is_plain() const { return !perturbed_ && long_sites_.empty() && circle_with_id_.empty(); }
  int likeness(Index a, Index b) const;
  int cross(Index edge, Index from, Index to) const;
  bool same_site(Index a, Index b) const;
  bool are_copies(Index a, Index b) const;
  bool lies_on(Index curve, Index point) const;
  int heading(Index curve, Index point) const;
  int turn(Index a, Index b, Index point) const;
  int discriminant(const Construction& point) const;

  Frame frame_;
  bool perturbed_;
  Probe* probe_;
  std::vector<Site<3>> sites_;
  std::vector<std::array<Exact, 3>> long_sites_;  ///< the coordinates of the sites, if `Arc`s were added
  std::vector<Curve> curves_;
  std::vector<Construction> points_;
  std::vector<Index> spare_;
  std::unordered_map<std::uint64_t, Index> circle_with_id_;
};

}  // namespace perturb::detail::check
