// The two sides of a line.
#pragma once

namespace perturb {

/// A side of a directed line, with y up.
enum class Side { left = 1, right = -1 };

/// The other side.
constexpr Side opposite(Side side) { return side == Side::left ? Side::right : Side::left; }

}  // namespace perturb
