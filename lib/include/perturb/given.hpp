// Parameters: numbers that are known only at run time, and are exact but not perturbed.
//
//   constexpr auto within = [](auto a, auto b, auto r) { return r[0] * r[0] - squared_distance(a, b); };
//   sign(given(within, radius), a, b);
//
// The formula takes them as one more array, after the sites. The laws of sign.hpp hold, with the parameters
// as constants of the polynomial. So it is `IdenticallyZero` if their values make it vanish everywhere.
#pragma once

#include <perturb/points.hpp>
#include <perturb/sign.hpp>

PERTURB_BEGIN_STRICT_MATH

namespace perturb {

/// A formula with the values of its parameters, as `given` makes it.
template <class F, int K>
struct Given {
  F formula;                         ///< takes the sites, and then the parameters
  std::array<double, K> parameters;  ///< taken exactly
};

/// The parameters may be floats, doubles or integers. One that no double holds is `InvalidInput`.
template <class F, detail::Scalar... T>
  requires(sizeof...(T) > 0)
Given<F, static_cast<int>(sizeof...(T))> given(const F& formula, T... parameters) {
  return {formula, {detail::exact_double(parameters)...}};
}

namespace detail {

/// Drops the last site's id but keeps its coordinates, which the ladder then does not perturb.
inline Sites with_last_as_parameters(const Sites& all) {
  return {all.ids.first(all.ids.size() - 1), all.sizes.first(all.sizes.size() - 1), all.coordinates};
}

template <class F, int K, int... N>
PERTURB_INLINE int decide_given(Ties ties, Probe* probe, const Given<F, K>& f, const Site<N>&... sites) {
  const Packed<N..., K> all(sites..., {0, f.parameters});
  if constexpr (Unrollable<F, N..., K>) {
    if (!checked_build && probe == nullptr) {
      if (const int sure = Unrolled<F, N..., K>::filter(all.coordinates.data())) return sure;
    }
  }
  return descend(compile<N..., K>(f.formula).program(), with_last_as_parameters(all), ties, probe);
}

}  // namespace detail

/// @{
/// As in sign.hpp.
template <int K, int... N, Formula<N..., K> F>
int sign(Probe* probe, const Given<F, K>& formula, const Site<N>&... sites) {
  return detail::decide_given(detail::Ties::perturb, probe, formula, sites...);
}

template <int K, int... N, Formula<N..., K> F>
int exact_sign(Probe* probe, const Given<F, K>& formula, const Site<N>&... sites) {
  return detail::decide_given(detail::Ties::keep, probe, formula, sites...);
}

template <int K, int... N, Formula<N..., K> F>
int sign(const Given<F, K>& formula, const Site<N>&... sites) {
  return detail::decide_given(detail::Ties::perturb, nullptr, formula, sites...);
}

template <int K, int... N, Formula<N..., K> F>
int exact_sign(const Given<F, K>& formula, const Site<N>&... sites) {
  return detail::decide_given(detail::Ties::keep, nullptr, formula, sites...);
}
/// @}

}  // namespace perturb

PERTURB_END_STRICT_MATH
