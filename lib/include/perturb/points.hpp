// A program's own points.
//
// Coordinates are found as p.x and p.y, or else as p.x() and p.y(), or else as p[0] and p[1]; likewise z.
// They may be floats, doubles or integers, and are taken exactly, whatever the caller's floating-point flags.
//
// Errors: `InvalidInput` for an integer that no double holds, and for a point whose size() is too small.
#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>

#include <perturb/error.hpp>
#include <perturb/site.hpp>

namespace perturb {
namespace detail {

template <class T, class Plain = std::remove_cvref_t<T>>
concept Scalar = std::same_as<Plain, float> || std::same_as<Plain, double> ||
                 (Integer<Plain> && !std::same_as<Plain, bool>);

[[noreturn]] void throw_inexact_integer(DoubleWord magnitude, bool negative);

template <Scalar T>
double exact_double(T value) {
  if constexpr (std::same_as<T, float>) {
    // The processor's conversion gives 0 for a subnormal float in a program linked with -ffast-math.
    const auto bits = std::bit_cast<std::uint32_t>(value), size = bits & 0x7fffffff;
    if (size != 0 && size < 0x800000) return size * (bits == size ? 0x1p-149 : -0x1p-149);
  } else if constexpr (Integer<T> && sizeof(T) > 4) {
    const auto [low, high] = magnitude_of(value);
    const int leading = high != 0 ? std::countl_zero(high) : 64 + std::countl_zero(low);
    const int trailing = low != 0 ? std::countr_zero(low) : 64 + std::countr_zero(high);
    if (128 - leading - trailing > 53) throw_inexact_integer({low, high}, value < 0);
  }
  return static_cast<double>(value);
}

template <class P>
concept HasMembers = requires(const P& p) { requires Scalar<decltype(p.x)> && Scalar<decltype(p.y)>; };
template <class P>
concept HasGetters = requires(const P& p) { requires Scalar<decltype(p.x())> && Scalar<decltype(p.y())>; };
template <class P>
concept HasSubscripts = requires(const P& p) { requires Scalar<decltype(p[0])>; };

/// The number of coordinates, or 0 if the type does not tell.
template <class P>
constexpr int dimension_of() {
  if constexpr (std::is_array_v<P>) {
    return std::extent_v<P>;
  } else if constexpr (requires { P::SizeAtCompileTime; }) {  // Eigen declares z() for every size.
    return static_cast<int>(P::SizeAtCompileTime) > 0 ? static_cast<int>(P::SizeAtCompileTime) : 0;
  } else if constexpr (HasMembers<P>) {
    return requires(const P& p) { requires Scalar<decltype(p.z)>; } ? 3 : 2;
  } else if constexpr (HasGetters<P>) {
    return requires(const P& p) { requires Scalar<decltype(p.z())>; } ? 3 : 2;
  } else if constexpr (requires { std::tuple_size<P>::value; }) {
    return std::tuple_size_v<P>;
  } else if constexpr (requires { std::tuple_size<decltype(P::coordinates)>::value; }) {
    return dimension_of<decltype(P::coordinates)>();
  } else {
    return 0;
  }
}

template <int Axis, class P>
double coordinate_of(const P& p) {
  if constexpr (HasMembers<P> && Axis < 3) {
    if constexpr (Axis == 0) return exact_double(p.x);
    if constexpr (Axis == 1) return exact_double(p.y);
    if constexpr (Axis == 2) return exact_double(p.z);
  } else if constexpr (HasGetters<P> && Axis < 3) {
    if constexpr (Axis == 0) return exact_double(p.x());
    if constexpr (Axis == 1) return exact_double(p.y());
    if constexpr (Axis == 2) return exact_double(p.z());
  } else {
    return exact_double(p[Axis]);
  }
}

}  // namespace detail

/// A point with N coordinates or more.
template <class P, int N = 2>
concept PointLike = (detail::HasMembers<P> || detail::HasGetters<P> || detail::HasSubscripts<P>) &&
                    (detail::dimension_of<std::remove_cvref_t<P>>() == 0 ||
                     detail::dimension_of<std::remove_cvref_t<P>>() >= N);

/// The site with the point's first N coordinates.
template <int N, PointLike<N> P>
Site<N> make_site(std::uint64_t id, const P& point) {
  if constexpr (detail::dimension_of<P>() == 0 && requires { static_cast<std::size_t>(point.size()); }) {
    if (static_cast<std::size_t>(point.size()) < N) {
      throw InvalidInput("a point needs " + std::to_string(N) + " coordinates, but has " +
                         std::to_string(point.size()));
    }
  }
  return [&]<int... Axis>(std::integer_sequence<int, Axis...>) {
    return Site<N>{id, {detail::coordinate_of<Axis>(point)...}};
  }(std::make_integer_sequence<int, N>{});
}

/// The site with all the point's coordinates; with two, if its type does not tell how many it has.
template <PointLike<1> P>
auto make_site(std::uint64_t id, const P& point) {
  constexpr int size = detail::dimension_of<P>();
  return make_site < size != 0 ? size : 2 > (id, point);
}

}  // namespace perturb
