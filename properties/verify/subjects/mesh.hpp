// What the judges of triangles and of hulls ask of indexed points.
#pragma once

#include <numeric>

#include "generators/shapes.hpp"
#include "subjects/judges.hpp"

namespace perturb::detail::check {

using Face = std::array<Index, 3>;

/// Maps each point to the first point at the same position.
struct Places {
  template <class P>
  explicit Places(const std::vector<P>& points) : first_copy(points.size()) {
    std::vector<std::pair<P, Index>> all;
    all.reserve(points.size());
    for (const P& p : points) all.emplace_back(p, static_cast<Index>(all.size()));
    std::sort(all.begin(), all.end());
    for (const auto& [p, i] : all) {
      if (sorted.empty() || points[sorted.back()] != p) sorted.push_back(i);
      first_copy[i] = sorted.back();
    }
  }

  bool has(std::int64_t i) const { return i >= 0 && i < std::ssize(first_copy); }

  std::vector<Index> first_copy;  ///< by point
  std::vector<Index> sorted;      ///< the first copies, by their coordinates
};

/// Andrew's monotone chain, counterclockwise. It keeps the points inside an edge if `least_turn` is 0.
std::vector<Index> convex_hull(const Ring& points, std::vector<Index> sorted, int least_turn);

/// Keeps the first fault of each class.
void note_once(Faults& faults, Defect defect, const std::function<Fault()>& fault);
/// Like "the triangle 0 3 2".
std::string triangle_named(const std::array<std::int64_t, 3>& corners);

/// A triangle's edge, and its third corner.
struct Side {
  Index from, to, apex;

  std::pair<Index, Index> edge() const { return std::minmax(from, to); }
};

/// Calls `paired` for each two sides that run against each other, and returns the rest, sorted by `edge`.
std::vector<Side> pair_sides(const std::vector<Face>& faces,
                             const std::function<void(const Side&, const Side&)>& paired);

}  // namespace perturb::detail::check
