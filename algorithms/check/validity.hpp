#pragma once

#include "check/verdict.hpp"

namespace perturb::detail::check {

/// Law 1 of polygons.hpp, and on request law 4.
Verdict validity(const std::vector<Polygon>& polygons, bool forbid_needless_vertices);

/// Law 1 for arcs, exactly, which is more than arcs.hpp promises. Bulges must be finite.
Verdict arc_validity(const std::vector<ArcPolygon>& polygons);

/// Whether a fault of those two is only in how rings are joined where they touch.
bool is_fault_of_touching(const Fault& fault);

}  // namespace perturb::detail::check
