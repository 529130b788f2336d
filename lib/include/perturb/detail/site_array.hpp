// A site as a formula receives it.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace perturb::detail {

[[noreturn]] void throw_index_beyond_site(std::size_t index, int size);

/// A std::array whose subscript is checked.
template <class Number, int N>
struct CheckedArray : std::array<Number, N> {
  using Array = std::array<Number, N>;

  /// If set, a bad index is noted here instead of thrown, which a constant expression could not report.
  bool* overrun = nullptr;

  // A formula may also make values of its sites' type, as it would make arrays.
  constexpr CheckedArray() : Array{} {}
  constexpr CheckedArray(const Array& numbers) : Array(numbers) {}
  template <std::convertible_to<Number>... T>
    requires(sizeof...(T) <= N)
  constexpr CheckedArray(const T&... numbers) : Array{Number(numbers)...} {}

  constexpr Number& operator[](std::size_t index) { return this->data()[checked(index)]; }
  constexpr const Number& operator[](std::size_t index) const { return this->data()[checked(index)]; }

 private:
  constexpr std::size_t checked(std::size_t index) const {
    if (index < N) return index;
    if (overrun == nullptr) throw_index_beyond_site(index, N);
    *overrun = true;
    return 0;
  }
};

template <bool Checked, class Number, int N>
using SiteArray = std::conditional_t<Checked, CheckedArray<Number, N>, std::array<Number, N>>;

}  // namespace perturb::detail

template <class Number, int N>
struct std::tuple_size<perturb::detail::CheckedArray<Number, N>> : std::integral_constant<std::size_t, N> {};

template <std::size_t I, class Number, int N>
struct std::tuple_element<I, perturb::detail::CheckedArray<Number, N>> : std::type_identity<Number> {};
