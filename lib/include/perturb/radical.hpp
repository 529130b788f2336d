// Signs of expressions with square roots, such as the coordinates of points where circles cross.
//
// The laws of sign.hpp hold. Every radicand must be non-negative, after perturbation for the perturbed
// signs; otherwise the call throws `InvalidInput`. Single formulas may be identically zero, but if the whole
// expression vanishes around the perturbed sites, the perturbed signs throw `IdenticallyZero`.
#pragma once

#include <span>

#include <perturb/sign.hpp>

namespace perturb {
namespace detail {

/// The sign of a + b sqrt(c) for c >= 0, from signs of polynomials in a, b and c. Where the two terms pull
/// against each other, the one with the larger square wins.
template <class Number, class Sign>
int root_sign(const Sign& sign_of, const Number& a, const Number& b, const Number& c) {
  const int first = sign_of(a);
  int second = sign_of(b);
  if (second != 0 && sign_of(c) == 0) second = 0;
  if (first * second >= 0) return first != 0 ? first : second;
  return first * sign_of(a * a - b * b * c);
}

/// The sign of a + b1 sqrt(c1) + b2 sqrt(c2), likewise.
template <class Number, class Sign>
int root_sign(const Sign& sign_of, const Number& a, const Number& b1, const Number& c1, const Number& b2,
              const Number& c2) {
  const int first = root_sign(sign_of, a, b1, c1);
  int second = sign_of(b2);
  if (second != 0 && sign_of(c2) == 0) second = 0;
  if (first * second >= 0) return first != 0 ? first : second;
  return first * root_sign<Number>(sign_of, a * a + b1 * b1 * c1 - b2 * b2 * c2, 2 * a * b1, c1);
}

/// `parts` is A, B, C or A, B1, C1, B2, C2.
int radical_sign(std::span<const Program> parts, const Sites& sites, Ties ties, Probe* probe);

template <int... N, class... F>
int radical_sign(const Packed<N...>& sites, Ties ties, Probe* probe, const F&... formulas) {
  return [&](const auto&... compiled) {
    const Program parts[] = {compiled.program()...};
    return radical_sign(parts, sites, ties, probe);
  }(compile<N...>(formulas)...);
}

}  // namespace detail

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
