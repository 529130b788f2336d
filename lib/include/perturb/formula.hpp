// What counts as a formula.
#pragma once

#include <array>
#include <concepts>

#include <perturb/detail/program.hpp>
#include <perturb/site.hpp>

namespace perturb {

/// An expression in sites of sizes N..., written as a generic callable. It receives each site as a std::array
/// of numbers, and may use + - * / (also as += and so on), up to 6 different `sqrt`, integer constants, loops
/// and other formulas. Call `sqrt` without `std::`. vectors.hpp has arithmetic on whole sites.
///
/// A formula without captures that calls only constexpr functions is analysed at compile time. Any other
/// gives the same signs, but starts at the interval rung and is analysed again whenever that is unsure.
///
/// A subscript beyond a site's size is a compile error in the first kind, and `InvalidInput` in the second,
/// whose sites are of a class derived from std::array. A subscript on that base class is not checked.
template <class F, int... N>
concept Formula = requires(const F& formula, std::array<detail::Term, N>... sites) {
  { formula(sites...) } -> std::convertible_to<detail::Term>;
};

/// What the library deduces from a polynomial.
struct Traits {
  int degree = 0;            ///< as written, without looking for cancellation
  bool homogeneous = false;  ///< every term has that degree
  int bits = 0;              ///< enough for the value, sign included, on integers within ±2^53
};

/// For sites of sizes N...: traits<2, 2, 2>(orient2d). Throws `InvalidInput` unless it is a polynomial.
template <int... N, Formula<N...> F>
Traits traits(const F& formula) {
  const detail::Shape shape = detail::shapes_of(detail::record<N...>(formula)).back();
  if (!shape.polynomial) detail::throw_not_polynomial();
  return {shape.degree, shape.homogeneous, shape.bits(54) + 1};  // An atom may equal 2^54.
}

struct BlackBox;

namespace detail {

/// Any formula converts to this in the overloads that only report a mistake, so every other overload wins.
struct Unfit {
  template <class F>
    requires(std::is_class_v<F> && !std::is_convertible_v<const F&, const BlackBox&>)
  Unfit(const F& /*formula*/) {}
};

/// Gives one compile error in place of a list of all overloads.
template <class Result, int... N>
Result wrong_sites() {
  static_assert(never<Result>,
                "perturb: the formula does not take these sites. Pass one site for each of its parameters, "
                "which must be generic (auto); a formula must be callable when const, and return a number.");
  return {};
}

/// Runs a formula directly on another number type.
template <class Number, class F, int... N>
Number evaluate(const F& formula, const Site<N>&... sites) {
  const auto convert = []<int M>(const Site<M>& site) {
    SiteArray<needs_checks<F, N...>, Number, M> numbers;
    for (int c = 0; c < M; ++c) numbers[c] = Number(site[c]);
    return numbers;
  };
  const auto call = [&](auto... numbers) -> Number { return formula(numbers...); };
  return call(convert(sites)...);
}

}  // namespace detail

/// @cond
// A call with the wrong number of sites ends here, in one compile error.
template <int... N>
Traits traits(detail::Unfit /*formula*/) {
  return detail::wrong_sites<Traits, N...>();
}
/// @endcond

}  // namespace perturb
