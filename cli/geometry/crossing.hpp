// Finds the drawings for which the evenodd rule may not be what their author meant.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <perturb/shapes.hpp>

namespace perturb::cli {

/// Takes out and returns each contour that runs within `gap` of an earlier one all the way round, or of
/// the outer boundary of those inside it.
std::vector<ArcRing> remove_copies(std::vector<ArcRing>& contours, double gap);

/// Describes a contour that crosses itself, or two that cross or coincide. Contours that are nested or apart
/// pass, even if they touch. The work is bounded: if it runs out on contours that touch, the text says that
/// they may cross.
std::optional<std::string> find_crossing(const std::vector<ArcRing>& contours);

}  // namespace perturb::cli
