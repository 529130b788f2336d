#pragma once

#include <cfenv>

#include <perturb/detail/platform.hpp>

namespace perturb::detail {

/// Whether some floating-point exception would raise a signal. It does no arithmetic.
bool traps_enabled();

/// Code that sorts and compares doubles goes wrong if the caller has subnormals flushed to zero, and filters
/// overflow and make NaN on purpose, which is fatal under traps. For its lifetime this restores the default
/// mode, and only if the caller had changed it.
class DefaultFloatingPoint {
 public:
  /// Traps are asked about first, because trying the arithmetic could set one off.
  DefaultFloatingPoint() : DefaultFloatingPoint(traps_enabled() || !standard_arithmetic()) {}
  ~DefaultFloatingPoint() {
    if (changed_) restore();
  }
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

 protected:
  explicit DefaultFloatingPoint(bool changed) : changed_(changed) {
    if (changed_) reset();
  }

 private:
  void reset();
  void restore() const;

  bool changed_;
  std::fenv_t saved_{};
  unsigned saved_sse_ = 0;
};

/// The same, but only if there are traps. It is for signs and constructions, which are right in any other
/// mode.
struct WithoutTraps : DefaultFloatingPoint {
  WithoutTraps() : DefaultFloatingPoint(traps_enabled()) {}
};

/// Returns x through a volatile, so that the compiler cannot move arithmetic on it across a change of mode.
inline double fenced(double x) {
  const volatile double held = x;
  return held;
}

}  // namespace perturb::detail
