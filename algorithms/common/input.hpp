// What every algorithm does before it starts.
#pragma once

#include <cfenv>
#include <cmath>
#include <span>
#include <string>

#include <perturb/detail/platform.hpp>
#include <perturb/error.hpp>
#include <perturb/shapes.hpp>
#include <perturb/site.hpp>

namespace perturb::detail {

/// The algorithms sort and compare doubles, which goes wrong if the caller has subnormals flushed to zero.
/// For its lifetime this restores the default mode, and only if the caller had changed it.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint() : changed_(!standard_arithmetic()) {
    if (!changed_) return;
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
    if (standard_arithmetic()) return;
    std::fesetenv(&saved_);
    throw Error("the processor flushes subnormals to zero or does not round to nearest, and cannot be reset");
  }
  ~DefaultFloatingPoint() {
    if (changed_) std::fesetenv(&saved_);
  }
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

 private:
  bool changed_;
  std::fenv_t saved_{};
};

/// Compilers move arithmetic on plain values across a change of mode, but not across this.
inline double fenced(double x) {
  const volatile double held = x;
  return held;
}

[[noreturn]] void throw_not_finite(std::uint64_t id, std::span<const double> coordinates);

inline void require_finite(std::uint64_t id, const Point& point) {
  if (!is_finite(point[0]) || !is_finite(point[1])) throw_not_finite(id, point);
}

/// Like "(1, 2.5)", with numbers that read back as the same doubles.
std::string describe(const Point& point);

}  // namespace perturb::detail
