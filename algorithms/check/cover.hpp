// Decides whether a region lies within some distance of given edges, the *guides*.
//
// The region is given by the winding numbers of closed contours. It is swept together with sleeves around the
// guides, and must show nowhere outside them. Sleeves are added only where the last sweep showed a need.
#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "check/frame.hpp"

namespace perturb::detail::check {

class Cover {
 public:
  /// The guides are computed on demand. Each is at most a half circle.
  struct Guides {
    Index count;
    std::function<Estimate(Index)> box;
    std::function<Arc(Index)> arc;
  };

  struct Edge {
    Arc arc;
    int weight = 1;
    Index guide = none;  ///< a guide that is likely to be near the edge
  };

  /// A point on the border of what is not covered, and the winding number beside it.
  struct Witness {
    Point point;
    std::int64_t winding;
  };

  Cover(const Frame& frame, Metric metric, const Exact& distance, Guides guides)
      : frame_(frame), metric_(metric), distance_(distance), guides_(std::move(guides)) {}

  /// Returns no witness only if every point whose winding number is outside [0, most] is within the distance
  /// of a guide. A witness is farther than that, less two of the frame's margins, from all of them.
  std::optional<Witness> find_stray(const std::vector<Edge>& contours, int most);

  /// Runs `find_stray` on a result's contours less the true ones, which should not wind at all.
  Verdict check_difference(const std::vector<Edge>& contours);

  /// A guide within the distance of the point, or `none`. The likely one is tried first.
  Index guide_near(const Position& point, Index likely);
  const Arc& guide(Index index);

 private:
  Frame frame_;
  Metric metric_;
  Exact distance_;
  Guides guides_;
  std::optional<KdTree> tree_;
  std::unordered_map<Index, Arc> known_;
};

}  // namespace perturb::detail::check
