// Formulas of the forms A + B sqrt(C) and A + B1 sqrt(C1) + B2 sqrt(C2), put together from their parts.
//
// The laws of sign.hpp hold. Every radicand must be non-negative, after perturbation for the perturbed
// signs; otherwise the call throws `InvalidInput`. Single formulas may be identically zero, but if the whole
// expression vanishes around the perturbed sites, the perturbed signs throw `IdenticallyZero`.
#pragma once

#include <perturb/sign.hpp>

namespace perturb {

/// A + B sqrt(C), for `sign` and `exact_sign`: sign(OneRoot{a, b, c}, sites...).
template <class A, class B, class C>
struct OneRoot {
  A a;  ///< the rational part
  B b;  ///< the root's factor
  C c;  ///< the radicand
};

/// A + B1 sqrt(C1) + B2 sqrt(C2).
template <class A, class B1, class C1, class B2, class C2>
struct TwoRoots {
  A a;    ///< the rational part
  B1 b1;  ///< the first root's factor
  C1 c1;  ///< its radicand
  B2 b2;  ///< the second root's factor
  C2 c2;  ///< its radicand
};

namespace detail {

/// `zero` is on the tape, so adding it lets a radicand be a constant, whose root needs a tape.
template <class A, class B, class C, class... Rest>
constexpr Term sum_of_roots(const Term& zero, const A& a, const B& b, const C& c, const Rest&... rest) {
  const Term sum = a + b * sqrt(zero + c);
  if constexpr (sizeof...(Rest) == 0) {
    return sum;
  } else {
    return sum_of_roots(zero, sum, rest...);
  }
}

/// Goes straight to the ladder: no filter is inlined, so none of the caller's traps is set off.
template <int... N, class... F>
int radical_sign(const Packed<N...>& sites, Ties ties, Probe* probe, const F&... parts) {
  const auto whole = [&] {
    if constexpr (((std::is_empty_v<F> && std::is_default_constructible_v<F>) && ...)) {
      return [](auto first, auto... rest) { return sum_of_roots(0 * first[0], F{}(first, rest...)...); };
    } else {
      return [&](auto first, auto... rest) { return sum_of_roots(0 * first[0], parts(first, rest...)...); };
    }
  }();
  return descend(compile<N...>(whole).program(), sites, ties, probe);
}

template <int... N, Formula<N...> A, Formula<N...> B, Formula<N...> C>
int decide_radical(Ties ties, Probe* probe, const OneRoot<A, B, C>& e, const Site<N>&... sites) {
  return radical_sign(Packed<N...>(sites...), ties, probe, e.a, e.b, e.c);
}

template <int... N, Formula<N...> A, Formula<N...> B1, Formula<N...> C1, Formula<N...> B2, Formula<N...> C2>
int decide_radical(Ties ties, Probe* probe, const TwoRoots<A, B1, C1, B2, C2>& e, const Site<N>&... sites) {
  return radical_sign(Packed<N...>(sites...), ties, probe, e.a, e.b1, e.c1, e.b2, e.c2);
}

}  // namespace detail

/// A `OneRoot` or `TwoRoots` of formulas in sites of sizes N...
template <class E, int... N>
concept Radical = requires(const E& expression, const Site<N>&... sites) {
  detail::decide_radical(detail::Ties::keep, nullptr, expression, sites...);
};

/// @{
/// As in sign.hpp.
template <int... N, Radical<N...> E>
int sign(Probe* probe, const E& expression, const Site<N>&... sites) {
  return detail::decide_radical(detail::Ties::perturb, probe, expression, sites...);
}

template <int... N, Radical<N...> E>
int sign(const E& expression, const Site<N>&... sites) {
  return detail::decide_radical(detail::Ties::perturb, nullptr, expression, sites...);
}

template <int... N, Radical<N...> E>
int exact_sign(Probe* probe, const E& expression, const Site<N>&... sites) {
  return detail::decide_radical(detail::Ties::keep, probe, expression, sites...);
}

template <int... N, Radical<N...> E>
int exact_sign(const E& expression, const Site<N>&... sites) {
  return detail::decide_radical(detail::Ties::keep, nullptr, expression, sites...);
}
/// @}

}  // namespace perturb
