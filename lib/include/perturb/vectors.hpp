// Arithmetic on whole sites, for formulas. A vector is a std::array of any number type, as a site is there.
//
//   using namespace perturb::vectors;
//   constexpr auto volume = [](auto a, auto b, auto c, auto d) { return det(b - a, c - a, d - a); };
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>

namespace perturb::vectors {

/// @{
/// Coordinate by coordinate.
template <class T, std::size_t N>
constexpr std::array<T, N> operator+(std::array<T, N> u, const std::array<T, N>& v) {
  for (std::size_t i = 0; i < N; ++i) u[i] += v[i];
  return u;
}
template <class T, std::size_t N>
constexpr std::array<T, N> operator-(std::array<T, N> u, const std::array<T, N>& v) {
  for (std::size_t i = 0; i < N; ++i) u[i] -= v[i];
  return u;
}
template <class T, std::size_t N>
constexpr std::array<T, N> operator*(std::array<T, N> u, const std::type_identity_t<T>& factor) {
  for (T& x : u) x *= factor;
  return u;
}
template <class T, std::size_t N>
constexpr std::array<T, N> operator*(const std::type_identity_t<T>& factor, const std::array<T, N>& u) {
  return u * factor;
}
template <class T, std::size_t N>
constexpr std::array<T, N> operator/(std::array<T, N> u, const std::type_identity_t<T>& divisor) {
  for (T& x : u) x /= divisor;
  return u;
}
template <class T, std::size_t N>
constexpr std::array<T, N> operator-(const std::array<T, N>& u) {
  return std::array<T, N>{} - u;
}
/// @}

/// The scalar product.
template <class T, std::size_t N>
constexpr T dot(const std::array<T, N>& u, const std::array<T, N>& v) {
  T sum = u[0] * v[0];
  for (std::size_t i = 1; i < N; ++i) sum += u[i] * v[i];
  return sum;
}

/// The cross product, which is a number in the plane and a vector in space.
template <class T, std::size_t N>
  requires(N == 2 || N == 3)
constexpr auto cross(const std::array<T, N>& u, const std::array<T, N>& v) {
  const auto area = [&](int i, int j) -> T { return u[i] * v[j] - u[j] * v[i]; };
  if constexpr (N == 2) {
    return area(0, 1);
  } else {
    return std::array{area(1, 2), area(2, 0), area(0, 1)};
  }
}

/// The determinant of N rows of N numbers, by Laplace's expansion along the first row.
template <class T, std::size_t N, std::convertible_to<std::array<T, N>>... Rows>
  requires(sizeof...(Rows) + 1 == N)
constexpr T det(const std::array<T, N>& first, const Rows&... rest) {
  if constexpr (N == 1) {
    return first[0];
  } else {
    const auto without = [](const std::array<T, N>& row, std::size_t column) {
      std::array<T, N - 1> others;
      for (std::size_t i = 0; i + 1 < N; ++i) others[i] = row[i < column ? i : i + 1];
      return others;
    };
    T sum = first[0] * det(without(rest, 0)...);
    for (std::size_t i = 1; i < N; ++i) {
      const T term = first[i] * det(without(rest, i)...);
      sum = i % 2 == 0 ? sum + term : sum - term;
    }
    return sum;
  }
}

}  // namespace perturb::vectors
