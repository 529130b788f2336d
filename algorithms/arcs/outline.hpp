// A boundary of arcs after rounding.
#pragma once

#include <vector>

#include "arcs/arc.hpp"
#include "arcs/frame.hpp"
#include "arrangement/boundary.hpp"
#include "common/threads.hpp"

namespace perturb::detail {

/// Directed edges between points, as many leaving each point as arriving.
struct Outline {
  struct Edge {
    Index start, end;
    double bulge;
    Index ring;
    Index track = no_index;  ///< none while the edge has not been moved
  };

  /// Where an edge ran before it was bent, and how far that was from the input.
  struct Track {
    Arc arc;
    double error;
  };

  /// Adds the point, in the frame's units, as it will be written.
  Index add(const Point& point);
  Arc arc(const Edge& edge) const { return {points[edge.start], points[edge.end], edge.bulge}; }
  /// Call this before moving an edge.
  void keep_track(Edge& edge);
  /// How far the ends of an edge may be from its track. The rest is then within sqrt(2) times that.
  double leeway(const Edge& edge) const;
  /// Gives the edge the bulge of an arc of `given` that has its ends and is within the tolerance, if any.
  bool restore_bulge(Edge& edge) const;
  /// The rings, while the edges are as they were traced.
  std::vector<ArcPolygon> polygons() const;

  Frame frame;
  Threads threads = {};
  /// In the frame's units, where they may underflow, and in the input's. Those that no edge uses are places
  /// where two edges may touch.
  std::vector<Point> points = {}, written = {};
  Index input_points = 0;  ///< the first so many are given, and the rest constructed
  std::vector<Edge> edges = {};
  std::vector<Index> polygon_of = {};  ///< by ring
  std::vector<Track> tracks = {};
  /// Where arcs overlap, the sweep names one of them for all, so an input edge that survives whole may be
  /// traced as parts of others. Then these are the input's arcs, in both directions and sorted by their ends.
  std::vector<Arc> given = {};
  /// Whether the edges are just those that were swept, which proves them valid.
  bool is_proved = false;
  /// Whether the latest snapping found any point near another, or near an edge that does not end there.
  bool has_contacts = true;
  /// Whether edges still cross, after several rounds of cleaning.
  bool has_crossings = false;
};

class Edges;
class CircleArcs;

/// Tangent edges that rounding has pushed into each other cross twice, about the square root of that overlap
/// away from where they should touch. Closing such a *neck* rounds both crossings to the point of tangency.
enum class Necks { kept, closed };

/// An input edge that survives whole is copied. If `earlier` is given, the input was its edges, and its
/// tracks and given arcs are passed on.
Outline outline_of(const Edges& input, Boundary& boundary, Necks necks, Outline* earlier = nullptr);
Outline outline_of(const CircleArcs& input, Boundary& boundary, const Frame& frame);

}  // namespace perturb::detail
