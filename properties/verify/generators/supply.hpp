// The points and regions that subjects make their inputs of. They lie in the domain, and mostly keep to the
// rest of the contract; whoever draws checks that, and draws again.
#pragma once

#include <perturb/detail/contract.hpp>

#include "generators/families.hpp"
#include "generators/space.hpp"

namespace perturb::detail {

using Regions = std::vector<std::vector<ArcPolygon>>;

/// Saved fuzz inputs pin these two. The rings are dealt to one region or two.
Ring point_set_in(const Space& space, Choices& choices);
Regions outlines_in(const Space& space, Choices& choices, int count, bool arcs);

/// By its vertices. Empty if there is none.
Polygon largest_of(std::vector<Polygon> polygons);

/// What one case is to be made of. At first, anything small.
struct Order {
  int size = 0;  ///< of a large input
  std::optional<Family> family = {};
  const Fixture *fixture = nullptr, *other_fixture = nullptr;
  bool is_mutated = false;  ///< whether the fixtures are changed
  bool is_spoiled = false;  ///< whether it should be invalid
};

class Supply {
 public:
  Ring points();
  Ring distinct_points();
  /// The fixture's, with their heights.
  std::vector<Point3> own_points();
  /// One or two valid regions, which share a lattice. Their rings start anywhere and come in any order.
  Regions regions(int count, bool arcs = false);
  Polygon polygon();
  /// Each ring is a polygon of its own. They cross, and run either way.
  Regions loose_rings(int count);
  /// One that is valid, or a small step from that.
  std::vector<ArcPolygon> doubtful_region();
  /// At a vertex, level with one, or along an edge; or a few steps of the domain from there.
  Point point_near(const Ring& ring);

  /// For a subject that can use either.
  bool prefers_polygons();
  bool excludes(Feature feature) const { return std::ranges::count(contract.without, feature) != 0; }
  /// The points that an input may have.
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
