// What makes an input hard: for the account of a run, and for leaving out what a contract excludes.
#pragma once

#include <perturb/detail/contract.hpp>

namespace perturb::detail {

inline constexpr std::array<std::string_view, 4> feature_words{"holes", "touching", "collinear", "repeats"};

/// The search for three points on a line takes quadratic time, so `--without collinear` stops here.
inline constexpr int most_points_off_lines = 1000;

/// Gathers the members of one input.
struct Features {
  void add(const Ring& points);
  /// Seen from above, which finds all that are collinear in space, and some more.
  void add(const std::vector<Point3>& points);
  void add(const Ends& segment);
  void add(const Polygon& polygon) { add(std::vector{polygon}); }
  void add(const std::vector<Polygon>& polygons) { add(curved(polygons)); }
  void add(const std::vector<ArcPolygon>& polygons);
  /// After the last.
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

/// Takes out, in order of x and y, each point that is on a line through two others that stay. It has no
/// repeats.
Ring off_lines(const Ring& points);

/// Whether the vertex is on the line through its neighbours, between straight edges.
bool is_straight_at(const ArcRing& ring, std::size_t i);

}  // namespace perturb::detail
