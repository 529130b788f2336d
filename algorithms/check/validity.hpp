#pragma once

#include "check/verdict.hpp"

namespace perturb::detail::check {

/// Proves OGC validity (law 1 of polygons.hpp), and on request that no vertex is needless (law 4).
Verdict validity(const std::vector<Polygon>& polygons, bool forbid_needless_vertices);

/// Proves the same validity for arcs, exactly. Bulges must be finite.
Verdict arc_validity(const std::vector<ArcPolygon>& polygons);

/// Whether a fault that one of those two found is only in how rings are joined where they touch.
bool is_fault_of_touching(const Fault& fault);

}  // namespace perturb::detail::check
