// Fair judgement of another's answer. The checkers of `algorithms/` hold our own to stricter laws.
#pragma once

#include <perturb/detail/contract.hpp>
#include <perturb/fault.hpp>

#include "check/frame.hpp"
#include "subjects/subjects.hpp"

namespace perturb::detail {

inline Triangles widened(const std::vector<std::array<std::uint32_t, 3>>& ours) {
  Triangles triangles;
  for (const auto& [a, b, c] : ours) triangles.push_back({a, b, c});
  return triangles;
}

/// The edges must be in the triangles, which need be Delaunay only across all others.
Faults judge_delaunay(const Ring& points, const IndexPairs& edges, const Triangles& answer);
Faults judge_triangulation(const Polygon& polygon, const Triangles& answer);
Faults judge_clipping(const Contract& contract, const BooleanInput<ArcPolygon>& input,
                      const std::vector<ArcPolygon>& given, bool arcs);

inline bool is_whole(const Point& p) { return p == Point{std::round(p[0]), std::round(p[1])}; }
/// The contract's tolerance, or else the default for an input within the bounds.
double tolerance_for(const Contract& contract, const check::Bounds& bounds, bool is_whole, bool arcs = false);
/// Adds the fault, if there is one, with the tolerance in its message.
void add_fault(Faults& faults, Defect defect, const std::optional<Fault>& fault, double tolerance);

/// An answer's polygons, normalised.
struct Region {
  std::vector<ArcPolygon> polygons;
  bool is_whole;
};
/// Normalises an answer, and notes its malformed rings. Gives nothing if a number is not finite.
std::optional<Region> region_of(std::vector<ArcPolygon> answer, Faults& faults);
/// Rings must not cross, nor holes leave their shells, by more than the tolerance; or at all, if the contract
/// wants them valid as written.
void judge_nesting(const Contract& contract, const Region& region, Faults& faults);

}  // namespace perturb::detail
