// What every algorithm does before it starts.
#pragma once

#include <cmath>
#include <span>
#include <string>

#include <perturb/detail/default_mode.hpp>
#include <perturb/error.hpp>
#include <perturb/shapes.hpp>
#include <perturb/site.hpp>

namespace perturb::detail {

[[noreturn]] void throw_not_finite(std::uint64_t id, std::span<const double> coordinates);

inline void require_finite(std::uint64_t id, const Point& point) {
  if (!is_finite(point[0]) || !is_finite(point[1])) throw_not_finite(id, point);
}

/// Like "(1, 2.5)", with numbers that read back as the same doubles.
std::string describe(const Point& point);

}  // namespace perturb::detail
