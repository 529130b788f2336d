// Dense overlap: many contours whose edges cross deep inside their union.
//
// A fill cannot tell apart winding numbers beyond some depth. So contours that all wind one way can be
// replaced by their *layers*, the boundaries of what they cover once, twice and so on up to that depth. These
// are found by halves, and end at exact crossings, so the result is the same, and buried crossings are never
// computed.
#pragma once

#include <algorithm>
#include <concepts>
#include <span>
#include <vector>

#include "arrangement/sweep.hpp"
#include "common/box.hpp"

namespace perturb::detail {

/// The first `depth` layers of contours that all wind in the direction `sign`.
template <Geometry G>
std::vector<Subcurve> layers_of(Sweep<G>& sweep, std::span<Contour> contours, int sign, int depth) {
  if (contours.size() == 1) return std::move(contours[0].subcurves);
  Box box;
  for (const Contour& contour : contours) box.add(contour.position);
  const int axis = box.high[0] - box.low[0] < box.high[1] - box.low[1] ? 1 : 0;
  std::ranges::stable_sort(contours, {}, [&](const Contour& contour) { return contour.position[axis]; });
  const std::size_t half = contours.size() / 2;
  std::vector<Subcurve> both = layers_of(sweep, contours.first(half), sign, depth), layers;
  std::ranges::copy(layers_of(sweep, contours.subspan(half), sign, depth), std::back_inserter(both));
  for (int level = 1; level <= depth; ++level) {
    const Rule rule{Op::unite, Fill::nonzero, level};
    (level < depth ? sweep.rehearse(both, rule) : sweep.run(both, rule))
        .append_subcurves(contours[0].operand, layers, sign);
  }
  return layers;
}

/// Appends subcurves that are as good as the contours of one operand, for a fill that counts to `at_least`.
template <Geometry G>
void append_layers(Sweep<G>& sweep, std::span<Contour> contours, int at_least,
                   std::vector<Subcurve>& subcurves) {
  constexpr int most_layers = 8;
  std::vector<Contour> positive, negative;
  std::vector<Subcurve> rest;
  const auto append = [&](const std::vector<Subcurve>& more) {
    rest.insert(rest.end(), more.begin(), more.end());
  };
  for (Contour& contour : contours) {
    const auto [least, most] = sweep.windings_of(contour.subcurves);
    least < 0 && most > 0 ? append(contour.subcurves)
                          : (least < 0 ? negative : positive).push_back(std::move(contour));
  }
  const int sign = positive.size() < negative.size() ? -1 : 1;
  std::vector<Contour>& many = sign > 0 ? positive : negative;
  for (const Contour& contour : sign > 0 ? negative : positive) append(contour.subcurves);
  // The other contours may lower the winding number, so that many more layers are needed.
  const bool may_pay = 2 * many.size() > contours.size();
  const auto [least, most] = may_pay ? sweep.windings_of(rest) : std::pair(0, 0);
  if (const int undone = sign > 0 ? -least : most; may_pay && at_least <= most_layers - undone) {
    append(layers_of(sweep, std::span(many), sign, at_least + undone));
  } else {
    for (const Contour& contour : many) append(contour.subcurves);
  }
  subcurves.insert(subcurves.end(), rest.begin(), rest.end());
}

/// Sweeps the subcurves. If they bury too many crossings, it sweeps the layers of their `count` contours
/// instead. `contours_of` gives those, with the first operand's first, or none if it cannot.
template <Geometry G, std::invocable Contours>
Boundary& sweep_contours(Sweep<G>& sweep, std::span<const Subcurve> subcurves, const Rule& rule,
                         std::size_t count, const Contours& contours_of) {
  if (Boundary* boundary = sweep.try_run(subcurves, rule, count >= 16)) return *boundary;
  std::vector<Contour> contours = contours_of();
  if (contours.empty()) return sweep.run(subcurves, rule);
  auto progress = std::exchange(sweep.progress, {});
  if (progress) sweep.progress = [&](double /*share*/) { progress(0); };
  const auto second = std::ranges::find(contours, 1, &Contour::operand);
  std::vector<Subcurve> layers;
  append_layers(sweep, {contours.begin(), second}, rule.at_least, layers);
  append_layers(sweep, {second, contours.end()}, rule.at_least, layers);
  sweep.progress = std::move(progress);
  return sweep.run(layers, rule);
}

}  // namespace perturb::detail
