// What the generators and the judges ask of shapes.
#pragma once

#include <optional>

#include <perturb/detail/contract.hpp>
#include <perturb/fault.hpp>
#include <perturb/predicates.hpp>

#include "rings.hpp"

namespace perturb::detail {

std::vector<Polygon> straight(const std::vector<ArcPolygon>& polygons);
inline const std::vector<ArcPolygon>& curved(const std::vector<ArcPolygon>& polygons) { return polygons; }

/// The ring or its reverse, by the sign of its area. That is exact for straight edges.
ArcRing oriented(const ArcRing& ring, bool counterclockwise);

/// Drops repeated vertices, and makes shells counterclockwise and holes clockwise. No ring may be empty.
std::vector<ArcPolygon> normalised(std::vector<ArcPolygon> polygons);

/// Valid polygons, in which each arc has become chords within this distance of it.
std::vector<Polygon> with_chords(const std::vector<ArcPolygon>& polygons, double distance);

/// The exact sign of a formula on bare points.
template <class F, class... P>
int sign_at(const F& formula, const P&... points) {
  return exact_sign(formula, Site<std::tuple_size_v<P>>{0, points}...);
}

/// How often the ring winds counterclockwise around the point, exactly. Nothing if the point is on it.
std::optional<int> winding_number(const Ring& ring, const Point& point);

/// OGC's validity, decided exactly, with shells counterclockwise and holes clockwise.
std::optional<Fault> validity(const std::vector<ArcPolygon>& polygons);

}  // namespace perturb::detail
