// Signs of formulas at points in an array, whose ids are their indices.
#pragma once

#include <concepts>
#include <cstdint>

#include <perturb/predicates.hpp>
#include <perturb/shapes.hpp>

namespace perturb::detail {

template <class>
inline constexpr int planar = 2;

template <class F, std::same_as<std::uint32_t>... I>
PERTURB_NOINLINE int decide_at_slowly(Ties ties, Probe* probe, const Point* points, F formula, I... i) {
  return decide(ties, probe, formula, Site<2>{i, points[i]}...);
}

/// Like `decide`, but copies the sites to the stack only if the filter fails.
template <class F, std::same_as<std::uint32_t>... I>
PERTURB_INLINE int decide_at(Ties ties, Probe* probe, const Point* points, F formula, I... i) {
  if (Rough rough{}; !checked_build && probe == nullptr) [[likely]] {
    const int sure =
        Unrolled<F, planar<I>...>::filter(Packed(Site<2>{0, points[i]}...).coordinates.data(), rough);
    if (sure != 0) [[likely]]
      return sure;
  }
  return decide_at_slowly(ties, probe, points, formula, i...);
}

}  // namespace perturb::detail
