// An intersection needs only what lies within the other operand's box, and so does the subtrahend of a
// difference.
//
// A vertex that lies beyond one side of a box, with both its neighbours, can be dropped: no winding number in
// the box changes. The shortcuts may cross each other outside it, though, where the edges did not.
#pragma once

#include <deque>
#include <optional>
#include <span>

#include <perturb/boolean.hpp>

#include "common/rings.hpp"

namespace perturb::detail {

struct Cropped {
  RingList rings;
  std::deque<Ring> shortened;  ///< which `rings` may point to
  std::size_t vertices = 0;    ///< before cropping
};

/// Rings with the same clean result, one for each that is given, or nothing if that would not pay. The first
/// `of_a` are those of the first operand. When checking, even the least saving will do.
std::optional<Cropped> crop(Op op, std::span<const Ring* const> rings, std::size_t of_a, const Probe* probe);

}  // namespace perturb::detail
