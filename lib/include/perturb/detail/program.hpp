// A formula as the ladder sees it: its nodes, and the rungs that were unrolled for it.
#pragma once

#include <array>
#include <initializer_list>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <perturb/detail/filters.hpp>
#include <perturb/detail/fixed_width.hpp>
#include <perturb/detail/shape.hpp>
#include <perturb/detail/tape.hpp>
#include <perturb/detail/zeros.hpp>

PERTURB_BEGIN_STRICT_MATH

namespace perturb::detail {

struct Program {
  std::span<const Node> nodes;
  Shape shape;
  // The unrolled rungs. Where a pointer is null, the ladder interprets the nodes instead.
  int (*filter)(const double* x) = nullptr;
  Interval (*interval)(const double* x) = nullptr;
  bool (*fixed)(const double* x, FixedValue& result) = nullptr;
  int (*first_order)(const double* x, const double* y) = nullptr;
};

/// A program recorded at run time.
class Recorded {
 public:
  explicit Recorded(std::vector<Node> nodes);
  Program program() const { return {nodes_, shape_}; }

 private:
  std::vector<Node> nodes_;
  Shape shape_;
};

/// These bound compile time. Every rung of a short formula is unrolled, and only rung 1 of a longer one.
inline constexpr int max_short_nodes = 250, max_unrolled_nodes = 1000;

/// Whether F can be recorded at compile time: it has no state and calls only constexpr functions.
template <class F, int... N>
concept Unrollable = !needs_checks<F, N...> && constant_size<false, F, N...> <= max_unrolled_nodes;

/// A program recorded at compile time, which runs as straight-line code.
template <class F, int... N>
struct Unrolled {
  static constexpr int coordinates = (N + ... + 0);
  static constexpr auto nodes = [] {
    std::array<Node, constant_size<false, F, N...>> result;
    std::ranges::copy(record<N...>(F{}), result.begin());
    return result;
  }();
  static constexpr auto shapes = [] {
    std::array<Shape, nodes.size()> result;
    std::ranges::copy(shapes_of(nodes), result.begin());
    return result;
  }();
  static constexpr Shape shape = shapes.back();
  static constexpr bool is_short = nodes.size() <= max_short_nodes;
  /// A polynomial of degree 5 or less, with ordinary constants.
  static constexpr bool is_light = is_short && shape.polynomial && limbs_for(shape) <= 5;

  template <class Number, class Atom>
  PERTURB_INLINE Number evaluate(const Atom& atom) const {
    return run<Number>(atom, std::make_integer_sequence<int, static_cast<int>(nodes.size())>{});
  }

  /// Rung 1, also unsure if a coordinate that the formula ignores is not finite.
  PERTURB_INLINE static int filter(const double* x, Rough& rough) {
    const bool finite = rest_is_finite(x);
    rough = {std::numeric_limits<double>::max(), 0};
    if constexpr (is_short) {
      return finite ? inline_filter(x, rough) : 0;
    } else {
      return finite ? long_filter(x, rough) : 0;
    }
  }
  PERTURB_INLINE static int filter(const double* x) {
    Rough unused{};
    return filter(x, unused);
  }

  /// Whether every term is zero. This shares its arithmetic with a filter that follows.
  PERTURB_INLINE static bool vanishes(const double* x) {
    const auto atom = [&](const Node& node) PERTURB_INLINE_LAMBDA { return atom_value(node, x); };
    return Unrolled{}.evaluate<double>(atom) == 0 && every_term_vanishes<Unrolled>(x) && rest_is_finite(x);
  }

  static const Program& program() {
    static constexpr Program result{nodes,           shape,        [](const double* x) { return filter(x); },
                                    interval_rung(), fixed_rung(), first_order_rung()};
    return result;
  }

 private:
  /// Whether the coordinates that the formula ignores are finite.
  PERTURB_INLINE static bool rest_is_finite(const double* x) {
    return [&]<int... C>(std::integer_sequence<int, C...>) PERTURB_INLINE_LAMBDA {
      return ((std::bool_constant<reads(C)>::value || is_finite(x[C])) && ...);
    }(std::make_integer_sequence<int, coordinates>{});
  }

  PERTURB_INLINE static int inline_filter(const double* x, Rough& rough) {
    if constexpr (shape.polynomial) {
      return filter_sign(Unrolled{}, x, rough);
    } else {
      const Interval whole = bounded_value(Unrolled{}, x);
      return std::abs(whole.middle) > whole.radius ? 2 * (whole.middle > 0) - 1 : 0;
    }
  }
  PERTURB_NOINLINE static int long_filter(const double* x, Rough& rough) { return inline_filter(x, rough); }

  static constexpr bool reads(int c) {
    return std::ranges::any_of(nodes, [c](const Node& n) { return n.is_atom() && (n.a == c || n.b == c); });
  }

  static constexpr decltype(Program::interval) interval_rung() {
    if constexpr (is_short) return [](const double* x) { return interval_value(Unrolled{}, x); };
    return nullptr;
  }

  static constexpr decltype(Program::fixed) fixed_rung() {
    if constexpr (is_short && shape.polynomial && limbs_for(shape) <= max_fixed_limbs)
      return fixed_value<Unrolled>;
    return nullptr;
  }

  /// At high degree, unrolling this would cost more compile time than all the rest.
  static constexpr decltype(Program::first_order) first_order_rung() {
    if constexpr (is_light)
      return [](const double* x, const double* y) { return first_order_sign(Unrolled{}, x, y); };
    return nullptr;
  }

  template <class Number, class Atom, int... I>
  PERTURB_INLINE static Number run(const Atom& atom, std::integer_sequence<int, I...> /*indices*/) {
    // A union leaves the values uninitialised, so that the optimiser has no stores to remove.
    union Slot {
      Slot() {}
      Number value;
    } slots[sizeof...(I)];
    // Clang limits the length of a fold, but not that of a list.
    static_cast<void>(std::initializer_list<bool>{(slots[I].value = step<I, Number>(slots, atom), true)...});
    return slots[sizeof...(I) - 1].value;
  }

  template <int I, class Number, class Slot, class Atom>
  PERTURB_INLINE static Number step(const Slot* slots, const Atom& atom) {
    constexpr Node node = nodes[I];
    if constexpr (node.is_atom()) return atom(node);
    if constexpr (node.step == Step::constant) return static_cast<Number>(node.value);
    if constexpr (node.step == Step::negate) return -slots[node.a].value;
    if constexpr (node.step == Step::add) return slots[node.a].value + slots[node.b].value;
    if constexpr (node.step == Step::subtract) return slots[node.a].value - slots[node.b].value;
    if constexpr (node.step == Step::multiply) return slots[node.a].value * slots[node.b].value;
    if constexpr (node.is_partial()) return atom(node, slots[node.a].value, slots[node.b].value);
  }
};

/// Returns an object whose `program()` is the formula's. The object must outlive the program's use.
template <int... N, class F>
auto compile(const F& formula) {
  if constexpr (Unrollable<F, N...>) {
    return Unrolled<F, N...>{};
  } else {
    return Recorded(record<N...>(formula));
  }
}

[[noreturn]] void throw_not_polynomial();

template <int... N, class F>
auto compile_polynomial(const F& formula) {
  auto code = compile<N...>(formula);
  if constexpr (Unrollable<F, N...>) {
    static_assert(
        Unrolled<F, N...>::shape.polynomial,
        "perturb: a construction is a ratio of polynomials, so its parts cannot divide or take a root.");
  } else if (!code.program().shape.polynomial) {
    throw_not_polynomial();
  }
  return code;
}

}  // namespace perturb::detail

PERTURB_END_STRICT_MATH
