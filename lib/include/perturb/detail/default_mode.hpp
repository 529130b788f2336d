#pragma once

#include <cfenv>

#include <perturb/detail/platform.hpp>

namespace perturb::detail {

/// Code that sorts and compares doubles goes wrong if the caller has subnormals flushed to zero.
/// For its lifetime this restores the default mode, and only if the caller had changed it.
class DefaultFloatingPoint {
 public:
  DefaultFloatingPoint() : changed_(!standard_arithmetic()) {
    if (changed_) reset();
  }
  ~DefaultFloatingPoint() {
    if (changed_) restore();
  }
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

 private:
  void reset();
  void restore() const;

  bool changed_;
  std::fenv_t saved_{};
  unsigned saved_sse_ = 0;
};

/// Compilers move arithmetic on plain values across a change of mode, but not across this.
inline double fenced(double x) {
  const volatile double held = x;
  return held;
}

}  // namespace perturb::detail
