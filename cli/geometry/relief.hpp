// The heights that the files give, by position, and those that follow from them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <perturb/constraints.hpp>

namespace perturb::cli {

/// NaN stands for no height. Of several heights at one position, the first counts.
class Relief {
 public:
  void add(const Point& point, double height);
  void add(std::span<const Point> points, const std::vector<double>& heights);
  void add(const std::vector<ArcRing>& rings, const std::vector<double>& heights);
  /// `flat` is `ring` with points at equal steps along its arcs. They rise evenly from one end to the other.
  void add_chords(const ArcRing& ring, const Ring& flat);

  double at(const Point& point);
  /// A position that has two heights, whether given or found by `of`.
  std::optional<Point> step();
  /// The heights of a mesh's points. A vertex on a path gets one by interpolation if it has none. If the
  /// paths `are_straight` in space, any other height there is a step; otherwise only that of another path is.
  std::vector<double> of(std::span<const Point> points, const ConstrainedTriangulation& mesh,
                         bool are_straight);

 private:
  using Known = std::pair<Point, double>;
  std::vector<Known> known_, on_arcs_;
  std::optional<Point> step_;
  bool is_sorted_ = true;
};

}  // namespace perturb::cli
