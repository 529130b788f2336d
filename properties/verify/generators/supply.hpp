// The points and regions that subjects make their inputs of. They lie in the domain, and mostly keep to the
// rest of the contract; whoever draws checks that, and draws again.
#pragma once

#include <perturb/detail/contract.hpp>

#include "generators/families.hpp"
#include "generators/space.hpp"

namespace perturb::detail {

using Regions = std::vector<std::vector<ArcPolygon>>;

/// Saved fuzz inputs depend on how these two draw. `outlines_in` deals its rings to `count` regions, 1 or 2.
Ring point_set_in(const Space& space, Choices& choices);
Regions outlines_in(const Space& space, Choices& choices, int count, bool arcs);

/// The polygon with the most vertices, or an empty one if there is none.
Polygon largest_of(std::vector<Polygon> polygons);

/// What one case is to be made of. The default is any small input.
struct Order {
  int size = 0;  ///< the vertices of a large input; 0 for a small one
  std::optional<Family> family = {};
  const Fixture *fixture = nullptr, *other_fixture = nullptr;
  bool is_mutated = false;  ///< whether the fixtures are changed
  bool is_spoiled = false;  ///< whether it should be invalid
};

class Supply {
 public:
  Ring points();
  Ring distinct_points();
  /// The fixture's points, with their heights.
  std::vector<Point3> own_points();
  /// One or two valid regions, which share a lattice. Their rings start anywhere and come in any order.
  Regions regions(int count, bool arcs = false);
  Polygon polygon();
  /// Regions in which each ring is a polygon of its own. The rings may cross, and run either way.
  Regions loose_rings(int count);
  /// A region that is valid, or is one small change away from a valid one.
  std::vector<ArcPolygon> doubtful_region();
  /// A point at a vertex of the ring, level with one or along an edge; or a few ulps from there.
  Point point_near(const Ring& ring);

  /// Whether a subject that can use either points or polygons should draw polygons.
  bool prefers_polygons();
  bool excludes(Feature feature) const { return std::ranges::count(contract.without, feature) != 0; }
  /// The most points that an input may have.
  int most() const { return contract.size.value_or(1 << 30); }

  const Contract& contract;
  const Space& space;
  Choices& choices;
  Order order;

 private:
  Family any_family();
  int small_size();
  std::vector<ArcRing> place(const std::vector<ArcRing>& rings, bool arcs);
  Regions generated(int count, bool arcs);
  Regions own_regions(int count);
  void mutate(const std::vector<Point*>& points);
  void spoil(std::vector<ArcPolygon>& region);
};

}  // namespace perturb::detail
