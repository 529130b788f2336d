// Exactly rounded constructions that survive degenerate input.
//
//  1. The value is the limit of f/g at the perturbed sites: f/g itself if g is not 0 at the sites as given,
//     and otherwise the ratio of the terms of f and g that match g's leading term (l'Hôpital's rule).
//  2. That limit, or its square root, is rounded once, as `Round` says. A limit of 0 gives +0.
//  3. So the result is the rounded position of the very point that the perturbed signs speak of.
//
// f and g must be polynomials.
//
// Errors: `InfiniteLimit` if f dominates g or the result is too large for a double; `IdenticallyZero` if g
// is; `InvalidInput` for a negative limit under a root, and as for signs.
#pragma once

#include <array>
#include <span>
#include <tuple>

#include <perturb/black_box.hpp>
#include <perturb/exact.hpp>
#include <perturb/sign.hpp>

namespace perturb {
namespace detail {

template <class F, class Sizes>
inline constexpr bool is_formula = false;
template <class F, int... N>
inline constexpr bool is_formula<F, Packed<N...>> = Formula<F, N...>;

struct Rounding {
  Round mode = Round::nearest;
  bool root = false;
};

struct Fraction {
  Exact numerator, denominator;
};

/// The limit before rounding. The denominator is not zero.
Fraction limit(const Program& f, const Program& g, const Sites& sites, Probe* probe);

/// Writes one result per numerator. Returns true only if no result was changed by rounding.
bool construct(std::span<const Program> numerators, const Program& denominator, const Sites& sites,
               Rounding rounding, Probe* probe, double* results);

double construct(const BlackBox& f, const BlackBox& g, const Sites& sites, Rounding rounding, Probe* probe);

template <std::size_t Count>
struct Constructed {
  std::array<double, Count> values;
  bool unrounded;
};

template <class... F, class G, int... N>
Constructed<sizeof...(F)> construct(Rounding rounding, Probe* probe, const std::tuple<F...>& numerators,
                                    const G& denominator, const Site<N>&... sites) {
  Constructed<sizeof...(F)> result{};
  const auto run = [&](const auto&... compiled) {
    const Program programs[] = {compiled.program()...};
    result.unrounded = construct(programs, compile_polynomial<N...>(denominator).program(),
                                 Packed<N...>(sites...), rounding, probe, result.values.data());
  };
  std::apply([&](const auto&... f) { run(compile_polynomial<N...>(f)...); }, numerators);
  return result;
}

}  // namespace detail

/// @{
/// f/g, rounded once.
template <Round Mode = Round::nearest, int... N, Formula<N...> F, Formula<N...> G>
double ratio(Probe* probe, const F& f, const G& g, const Site<N>&... sites) {
  return detail::construct({Mode, false}, probe, std::tuple<F>(f), g, sites...).values[0];
}

template <Round Mode = Round::nearest, int... N, Formula<N...> F, Formula<N...> G>
double ratio(const F& f, const G& g, const Site<N>&... sites) {
  return ratio<Mode>(nullptr, f, g, sites...);
}
/// @}

/// @{
/// The square root of f/g, rounded once.
template <Round Mode = Round::nearest, int... N, Formula<N...> F, Formula<N...> G>
double sqrt_ratio(Probe* probe, const F& f, const G& g, const Site<N>&... sites) {
  return detail::construct({Mode, true}, probe, std::tuple<F>(f), g, sites...).values[0];
}

template <Round Mode = Round::nearest, int... N, Formula<N...> F, Formula<N...> G>
double sqrt_ratio(const F& f, const G& g, const Site<N>&... sites) {
  return sqrt_ratio<Mode>(nullptr, f, g, sites...);
}
/// @}

/// @{
/// Several numerators over one denominator, which is evaluated once: ratios(std::tuple(fx, fy), g, a, b).
template <Round Mode = Round::nearest, int... N, class... F, Formula<N...> G>
  requires(detail::is_formula<F, detail::Packed<N...>> && ...)
std::array<double, sizeof...(F)> ratios(Probe* probe, const std::tuple<F...>& f, const G& g,
                                        const Site<N>&... sites) {
  return detail::construct({Mode, false}, probe, f, g, sites...).values;
}

template <Round Mode = Round::nearest, int... N, class... F, Formula<N...> G>
  requires(detail::is_formula<F, detail::Packed<N...>> && ...)
std::array<double, sizeof...(F)> ratios(const std::tuple<F...>& f, const G& g, const Site<N>&... sites) {
  return ratios<Mode>(nullptr, f, g, sites...);
}
/// @}

/// @{
/// `ratio` and `sqrt_ratio` for black boxes.
template <Round Mode = Round::nearest>
double ratio(const BlackBox& f, const BlackBox& g, const Sites& sites, Probe* probe = nullptr) {
  return detail::construct(f, g, sites, {Mode, false}, probe);
}

template <Round Mode = Round::nearest, int... N>
double ratio(const BlackBox& f, const BlackBox& g, const Site<N>&... sites) {
  return ratio<Mode>(f, g, Sites(detail::Packed<N...>(sites...)));
}

template <Round Mode = Round::nearest>
double sqrt_ratio(const BlackBox& f, const BlackBox& g, const Sites& sites, Probe* probe = nullptr) {
  return detail::construct(f, g, sites, {Mode, true}, probe);
}

template <Round Mode = Round::nearest, int... N>
double sqrt_ratio(const BlackBox& f, const BlackBox& g, const Site<N>&... sites) {
  return sqrt_ratio<Mode>(f, g, Sites(detail::Packed<N...>(sites...)));
}
/// @}

/// @cond
// Calls with the wrong number of sites end here, in one compile error.
template <Round = Round::nearest, int N, int... M>
double ratio(detail::Unfit, detail::Unfit, const Site<N>&, const Site<M>&...) {
  return detail::wrong_sites<double, N, M...>();
}
template <Round = Round::nearest, int N, int... M>
double ratio(Probe*, detail::Unfit, detail::Unfit, const Site<N>&, const Site<M>&...) {
  return detail::wrong_sites<double, N, M...>();
}
template <Round = Round::nearest, int N, int... M>
double sqrt_ratio(detail::Unfit, detail::Unfit, const Site<N>&, const Site<M>&...) {
  return detail::wrong_sites<double, N, M...>();
}
template <Round = Round::nearest, int N, int... M>
double sqrt_ratio(Probe*, detail::Unfit, detail::Unfit, const Site<N>&, const Site<M>&...) {
  return detail::wrong_sites<double, N, M...>();
}
template <Round = Round::nearest, class... F, int N, int... M>
std::array<double, sizeof...(F)> ratios(const std::tuple<F...>&, detail::Unfit, const Site<N>&,
                                        const Site<M>&...) {
  return detail::wrong_sites<std::array<double, sizeof...(F)>, N, M...>();
}
template <Round = Round::nearest, class... F, int N, int... M>
std::array<double, sizeof...(F)> ratios(Probe*, const std::tuple<F...>&, detail::Unfit, const Site<N>&,
                                        const Site<M>&...) {
  return detail::wrong_sites<std::array<double, sizeof...(F)>, N, M...>();
}
/// @endcond

}  // namespace perturb
