// The degeneracies of an input, which a report counts and which a contract may exclude.
#pragma once

#include <perturb/detail/contract.hpp>

namespace perturb::detail {

inline constexpr std::array<std::string_view, 4> feature_words{"holes", "touching", "collinear", "repeats"};

/// The search for three points on a line takes quadratic time, so `--without collinear` stops here.
inline constexpr int most_points_off_lines = 1000;

/// Collects the features of one input, whose members are added one by one.
struct Features {
  void add(const Ring& points);
  /// Tests the projection onto x and y, which finds all collinear points in space, and some false ones.
  void add(const std::vector<Point3>& points);
  void add(const Ends& segment);
  void add(const Polygon& polygon) { add(std::vector{polygon}); }
  void add(const std::vector<Polygon>& polygons) { add(curved(polygons)); }
  void add(const std::vector<ArcPolygon>& polygons);
  /// Finds the contacts between rings. Call it after the last `add`.
  void conclude();

  bool has(Feature feature) const;
  /// For `Verdict::cover`.
  std::vector<std::string> labels() const;

  /// Whether large sets, and points in space, are searched for three on a line.
  bool is_thorough = false;
  std::size_t holes = 0;
  bool collinear = false, repeats = false, vertex_on_vertex = false, vertex_on_edge = false,
       shared_edges = false, tangent = false, crossing = false;
  std::vector<ArcRing> rings = {};  ///< until `conclude`
};

/// Drops repeats and, in order of x and y, each point that is on a line through two points that were kept.
Ring off_lines(const Ring& points);

/// Whether the vertex is on the line through its neighbours, between straight edges.
bool is_straight_at(const ArcRing& ring, std::size_t i);

}  // namespace perturb::detail
