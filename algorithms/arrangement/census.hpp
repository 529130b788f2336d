// Foresees from a sample that a sweep would pass its limit on crossings, which takes far longer to find out.
//
// A sweep counts k curves through one point as k - 1 crossings, and overlapping curves as one. So only
// *simple* crossings are estimated: of two subcurves, with no third there. Each of two samples is given seven
// standard deviations, so by Chernoff's bound a sweep within its limit is refused with a probability below
// 10^-10.
#pragma once

#include <cmath>
#include <optional>
#include <random>
#include <span>
#include <vector>

#include "arrangement/rule.hpp"

namespace perturb::detail {

/// The first crossing of two subcurves that is inside both.
template <Geometry G>
std::optional<typename G::Crossing> first_crossing(G& geometry, Subcurve a, Subcurve b) {
  if (geometry.compare(a.low, b.low) > 0) std::swap(a, b);
  const int side = geometry.compare(b.low, a.high) < 0 ? geometry.side(a.curve, b.low) : 0;
  if (side == 0) return std::nullopt;
  const Index now = b.low;
  if (side < 0) std::swap(a, b);
  std::vector<Point> ignored;
  return geometry.next_crossing(a.curve, b.curve, {a.high, b.high, geometry.compare(a.high, b.high)}, now,
                                ignored);
}

/// The winding numbers to the left of a node, if just two subcurves pass through it.
template <Geometry G>
std::optional<Winding> winding_if_simple(G& geometry, std::span<const Subcurve> subcurves, Index node) {
  int through = 0;
  Winding winding;
  for (const Subcurve& subcurve : subcurves) {
    if (geometry.compare(subcurve.low, node) > 0 || geometry.compare(subcurve.high, node) < 0) continue;
    const int side = geometry.side(subcurve.curve, node);
    if (side > 0) winding += subcurve.weight;
    if (side == 0 && ++through > 2) break;
  }
  return through == 2 ? std::optional(winding) : std::nullopt;
}

/// Whether a random sample of pairs shows that the crossings exceed the limit. It says no if the rule
/// `burying` buries a sampled crossing, since the sweep may then give up and use layers instead.
template <Geometry G>
bool sample_exceeds(G& geometry, std::span<const Subcurve> subcurves, std::uint64_t limit,
                    const Rule* burying) {
  const auto size = static_cast<double>(subcurves.size());
  const double share_at_limit = 2 * static_cast<double>(limit) / (size * size);
  if (limit < 1 << 20 || !(share_at_limit < 1)) return false;

  std::mt19937_64 random;  // NOLINT(cert-msc32-c, cert-msc51-cpp): a call must be repeatable.
  std::vector<typename G::Crossing> found;
  const auto draw = [&](double pairs) {
    found.clear();
    for (auto left = static_cast<std::size_t>(pairs); left > 0 && found.size() < 100'000; --left) {
      const std::uint64_t word = random();
      const Subcurve &a = subcurves[(word >> 32) * subcurves.size() >> 32],
                     &b = subcurves[(word & 0xffffffff) * subcurves.size() >> 32];
      if (&a == &b) continue;
      if (const auto crossing = first_crossing(geometry, a, b)) found.push_back(*crossing);
    }
    return static_cast<double>(found.size());
  };
  // Counts the simple crossings among the first `count` found. Gives nothing if one of them is buried.
  const auto count_simple = [&](double count) -> std::optional<double> {
    double simple = 0;
    for (const auto& crossing : std::span(found).first(static_cast<std::size_t>(count))) {
      const std::optional<Winding> winding = winding_if_simple(geometry, subcurves, geometry.keep(crossing));
      if (winding && burying != nullptr && burying->buries(*winding)) return std::nullopt;
      simple += winding ? 1 : 0;
    }
    return simple;
  };
  // A tiny sample comes first. It costs next to nothing, and rules out most inputs.
  const double glimpsed = draw(64 + std::min(4 / share_at_limit, size / 8));
  if (glimpsed < 2 || !count_simple(std::min(glimpsed, 4.0))) return false;
  const double pairs = std::min(20'000 / share_at_limit, 2e6), at_limit = pairs * share_at_limit;
  const double hits = draw(pairs), needed = at_limit + 7 * std::sqrt(at_limit) + 25;
  if (hits <= needed) return false;

  const double tried = std::min(hits, std::max(40.0, 6e6 / size));
  const std::optional<double> simple = count_simple(tried);
  return simple && hits * (*simple - 7 * std::sqrt(tried - *simple) - 25) / tried > needed;
}

}  // namespace perturb::detail
