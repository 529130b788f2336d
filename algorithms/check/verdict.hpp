// How a check starts and ends. Like everything in this folder, it uses nothing of the algorithms that it
// judges: their options, accuracies and rules are stated here again, from the public headers.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include <perturb/boolean.hpp>
#include <perturb/detail/default_mode.hpp>

namespace perturb::detail::check {

using Index = std::uint32_t;
inline constexpr Index none = 0xffffffff;
using Verdict = std::optional<Fault>;

/// Like "(1, 2.5)".
std::string text_of(const Point& point);
/// "<what> at <point>".
Fault fault_at(const std::string& what, const Point& point);

bool all_finite(std::span<const double> numbers);
/// Throws `InvalidInput`, naming the site.
void require_finite(std::uint64_t id, std::span<const double> coordinates);
/// Throws `InvalidInput` for what no Boolean accepts.
void require_sensible(Op op, const BooleanOptions& options);

/// The gap between doubles of this magnitude.
double last_place(double magnitude);

/// A copy of the caller's probe for the checker, which leaves the caller's counts alone and cross-checks
/// nothing.
class OwnProbe {
 public:
  explicit OwnProbe(const Probe* callers) : probe_{generator_of(callers)} {
    if (callers != nullptr) probe_.before_expansion = callers->before_expansion;
  }
  Probe* get() { return probe_.generator == threefry && !checked_build ? nullptr : &probe_; }

 private:
  Probe probe_;
};

}  // namespace perturb::detail::check
