// The sign of a formula: exact, and after perturbation never zero.
//
// For a formula f and sites with finite coordinates:
//
//  1. exact_sign is the sign of f at the coordinates as given. Nothing rounds, underflows or overflows.
//  2. sign equals exact_sign unless that is 0. Then it is the sign of the leading term of f at the moved
//     sites (see generator.hpp), where every power of e1 dominates e2, and so on.
//  3. Any finite set of signs, of any formulas, holds together for some real positions arbitrarily close to
//     the given ones, provided that each id keeps one position. So whatever is true of all inputs in general
//     position is true of these answers: orient2d(a, b, c) = -orient2d(b, a, c), and `x_less` is transitive.
//  4. Signs depend on the ids and coordinates alone: not on the compiler, its flags, the machine, the thread,
//     the floating-point mode or the release.
//
// These do NOT hold where exact_sign is 0:
//
//  - Invariance under renumbering: other ids give other signs.
//  - Invariance under rotation or reflection: the perturbation does not turn with the input.
//  - Equal answers for equal coordinates: two sites at one position are distinct if their ids differ.
//
// A formula is undefined where a divisor is zero or a radicand is negative. exact_sign asks that of the sites
// as given, and sign of the moved sites. So sign answers at a divisor that is zero only by chance, and may
// refuse a radicand of zero that the perturbation makes negative.
//
// The first steps of a sign are inlined, and run under the caller's floating-point traps. For a polynomial
// they set off none for overflow, invalid operations or division by zero while the coordinates are finite and
// the formula's terms stay below 2^1000, as those of the stock formulas do up to coordinates of 2^190. They
// may round and underflow.
//
// Errors: `InvalidInput` for a coordinate that is not finite, for a formula that is undefined, and for one id
// at two positions if the perturbation is needed; `IdenticallyZero` from `sign`; `Disagreement` when
// checking.
#pragma once

#include <perturb/error.hpp>
#include <perturb/formula.hpp>
#include <perturb/probe.hpp>
#include <perturb/site.hpp>

PERTURB_BEGIN_STRICT_MATH

namespace perturb {
namespace detail {

/// What to answer when the formula is zero at the sites as given.
enum class Ties {
  keep,             ///< 0
  perturb,          ///< the perturbed sign, or `IdenticallyZero`
  perturb_or_zero,  ///< the perturbed sign, or 0 if there is none
};

/// The whole ladder. `filtered` says that rung 1 was tried already.
int descend(const Program& program, const Sites& sites, Ties ties, Probe* probe, bool filtered = false);

Audit audit(const Program& program, const Sites& sites, Generator generator);

/// Throws `Disagreement`, naming the filter and the sites, unless it was unsure or right.
void confirm(const char* filter, std::optional<int> claimed, int actual, const Sites& sites);

/// Converts the answer of a filter that says 0 when it is unsure.
inline std::optional<int> if_sure(int sign) { return sign != 0 ? std::optional(sign) : std::nullopt; }

/// Writes y(1) for every coordinate, unless two sites share an id, which `descend` must then validate.
bool first_level(const Sites& sites, Generator generator, double* y);

/// Rungs 3 and 4 as unrolled: what `descend` would say, or nothing. At low degree, integers of fixed width
/// cost no more than intervals and also prove zeros, so rung 2 is skipped.
template <class Code, class FirstLevel>
PERTURB_INLINE std::optional<int> settle(Ties ties, const Rough& rough, const double* x,
                                         const FirstLevel& write_first_level) {
  if constexpr (Code::is_light) {
    if (!proves_zero<Code>(rough, x)) {
      bool finite = true;
      for (int c = 0; c < Code::coordinates; ++c) finite &= is_finite(x[c]);
      FixedValue value{};
      if (!finite || !standard_arithmetic() || !fixed_value<Code>(x, value)) return std::nullopt;
      if (const int exact = value.sign()) return exact;
    }
    if (ties == Ties::keep) return 0;
    double y[Code::coordinates];
    if (write_first_level(y)) return if_sure(first_order_sign(Code{}, x, y));
  }
  return std::nullopt;
}

/// All that follows the inlined rung 1, kept out of the caller's code.
template <class Code, int... N>
PERTURB_NOINLINE int decide_slowly(Ties ties, Probe* probe, Rough rough, const Site<N>&... each) {
  const Packed<N...> sites(each...);
  const bool plain = !checked_build && probe == nullptr;
  std::optional<int> sure;
  if (plain || checking(probe)) {
    sure = settle<Code>(ties, rough, sites.coordinates.data(),
                        [&](double* y) { return first_level(sites, generator_of(probe), y); });
  }
  if (plain && sure) return *sure;
  const int result = descend(Code::program(), sites, ties, probe, plain);
  confirm("the unrolled rungs", sure, result, sites);
  return result;
}

/// Up to this many nodes, as in orient2d and orient3d, the test for a trivial zero is inlined too.
inline constexpr std::size_t max_tiny_nodes = 24;

template <class F, int... N>
PERTURB_INLINE int decide(Ties ties, Probe* probe, const F& formula, const Site<N>&... sites) {
  const bool plain = !checked_build && probe == nullptr;
  if constexpr (Unrollable<F, N...>) {
    using Code = Unrolled<F, N...>;
    if constexpr (Code::shape.polynomial && Code::nodes.size() <= max_tiny_nodes) {
      if (plain && ties == Ties::keep && Code::vanishes(Packed<N...>(sites...).coordinates.data())) return 0;
    }
    Rough rough{};
    const int sure = Code::filter(Packed<N...>(sites...).coordinates.data(), rough);
    if (plain && sure != 0) [[likely]]
      return sure;
    return decide_slowly<Code>(ties, probe, rough, sites...);
  } else {
    const Packed<N...> packed(sites...);
    const bool usable = standard_arithmetic() &&
                        std::ranges::all_of(packed.coordinates, [](double x) { return is_finite(x); });
    const int sure = usable ? evaluate<Enclosure>(formula, sites...).sign() : 0;
    if (plain && sure != 0) return sure;
    const int result = descend(compile<N...>(formula).program(), packed, ties, probe);
    confirm("the formula on intervals", if_sure(sure), result, packed);
    return result;
  }
}

}  // namespace detail

/// The perturbed sign of the formula at the sites: -1 or +1.
template <int... N, Formula<N...> F>
PERTURB_INLINE int sign(const F& formula, const Site<N>&... sites) {
  return detail::decide(detail::Ties::perturb, nullptr, formula, sites...);
}

/// The sign of the formula at the sites as given: -1, 0 or +1.
template <int... N, Formula<N...> F>
PERTURB_INLINE int exact_sign(const F& formula, const Site<N>&... sites) {
  return detail::decide(detail::Ties::keep, nullptr, formula, sites...);
}

/// @{
/// The same, watched and steered by `probe`, which may be null.
template <int... N, Formula<N...> F>
PERTURB_INLINE int sign(Probe* probe, const F& formula, const Site<N>&... sites) {
  return detail::decide(detail::Ties::perturb, probe, formula, sites...);
}

template <int... N, Formula<N...> F>
PERTURB_INLINE int exact_sign(Probe* probe, const F& formula, const Site<N>&... sites) {
  return detail::decide(detail::Ties::keep, probe, formula, sites...);
}
/// @}

/// Runs every rung, whether or not an earlier one was sure, and returns what each said. The formula must be
/// defined at the sites as given.
template <int... N, Formula<N...> F>
Audit audit(Generator generator, const F& formula, const Site<N>&... sites) {
  return detail::audit(detail::compile<N...>(formula).program(), detail::Packed<N...>(sites...), generator);
}

/// @cond
// Calls with the wrong number of sites end here, in one compile error.
template <int N, int... M>
int sign(detail::Unfit, const Site<N>&, const Site<M>&...) {
  return detail::wrong_sites<int, N, M...>();
}
template <int N, int... M>
int sign(Probe*, detail::Unfit, const Site<N>&, const Site<M>&...) {
  return detail::wrong_sites<int, N, M...>();
}
template <int N, int... M>
int exact_sign(detail::Unfit, const Site<N>&, const Site<M>&...) {
  return detail::wrong_sites<int, N, M...>();
}
template <int N, int... M>
int exact_sign(Probe*, detail::Unfit, const Site<N>&, const Site<M>&...) {
  return detail::wrong_sites<int, N, M...>();
}
template <int N, int... M>
Audit audit(Generator, detail::Unfit, const Site<N>&, const Site<M>&...) {
  return detail::wrong_sites<Audit, N, M...>();
}
/// @endcond

}  // namespace perturb

PERTURB_END_STRICT_MATH
