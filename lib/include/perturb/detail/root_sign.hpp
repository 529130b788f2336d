// Signs of sums with one or two roots, for code that has numbers of its own and no formula.
#pragma once

namespace perturb::detail {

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

}  // namespace perturb::detail
