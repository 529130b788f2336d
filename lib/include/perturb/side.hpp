// The two sides of a line.
#pragma once

namespace perturb {

/// Of a directed line, with y up.
enum class Side { left = 1, right = -1 };

/// The other one.
constexpr Side opposite(Side side) { return side == Side::left ? Side::right : Side::left; }

}  // namespace perturb
