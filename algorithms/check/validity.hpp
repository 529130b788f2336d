#pragma once

#include "check/verdict.hpp"

namespace perturb::detail::check {

/// Law 1 of polygons.hpp, and on request law 4.
Verdict validity(const std::vector<Polygon>& polygons, bool forbid_needless_vertices);

}  // namespace perturb::detail::check
