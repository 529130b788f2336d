// Records a formula as a straight-line program, at compile time where the formula allows it.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include <perturb/detail/platform.hpp>
#include <perturb/detail/site_array.hpp>
#include <perturb/error.hpp>

namespace perturb::detail {

/// Coordinates and differences of two coordinates are the *atoms*: rounding them errs relative to the
/// result, however much cancels, so error bounds start from them.
enum class Step { coordinate, difference, constant, negate, add, subtract, multiply, divide, root };

struct Node {
  Step step = Step::constant;
  int a = 0, b = 0;        ///< coordinates for an atom, earlier nodes otherwise
  std::int64_t value = 0;  ///< a constant within 2^53, or an atom's axis: its index within its site

  constexpr bool is_atom() const { return step <= Step::difference; }
  constexpr bool has_operands() const { return step >= Step::negate; }
  /// Whether it is undefined for some operands.
  constexpr bool is_partial() const { return step >= Step::divide; }
  friend constexpr bool operator==(const Node&, const Node&) = default;
};

class Term;

class Tape {
 public:
  /// The coordinates of the next site.
  template <int N>
  constexpr std::array<Term, N> site();
  constexpr Term coordinate(int axis);

  /// The nodes that `result` depends on, ending with its own.
  constexpr std::vector<Node> program(const Term& result);

 private:
  friend class Term;

  /// Reuses an equal node, such as a minor that a determinant expands to again and again. Only the latest
  /// few that share its later operand are searched, which keeps recording linear.
  constexpr int append(const Node& node) {
    const int size = static_cast<int>(nodes_.size()), operand = std::max(node.a, node.b);
    uses_.push_back({});
    for (int i = uses_[operand].latest, tries = 0; i >= 0 && tries < 64; i = uses_[i].earlier, ++tries) {
      if (nodes_[i] == node) return uses_.pop_back(), i;
    }
    uses_[size].earlier = std::exchange(uses_[operand].latest, size);
    nodes_.push_back(node);
    return size;
  }

  constexpr int constant(std::int64_t value) {
    constexpr std::int64_t limit = std::int64_t{1} << 53, base = std::int64_t{1} << 32;
    if (-limit <= value && value <= limit) return append({Step::constant, 0, 0, value});
    const int high = append({Step::multiply, constant(value / base), constant(base)});
    return value % base == 0 ? high : append({Step::add, high, constant(value % base)});
  }

  struct Uses {
    int latest = -1;   ///< the last node whose later operand has this index
    int earlier = -1;  ///< the previous node with the same later operand as this one
  };

  std::vector<Node> nodes_;
  std::vector<Uses> uses_;  ///< by node
  int coordinates_ = 0;
};

template <class...>
inline constexpr bool never = false;

[[noreturn]] void throw_wide_constant();
[[noreturn]] void throw_irrational_constant();

template <Integer I>
constexpr std::int64_t formula_constant(I value) {
  const auto [low, high] = magnitude_of(value);
  if (high != 0 || low > (std::uint64_t{1} << 63) - (value < I{} ? 0 : 1)) throw_wide_constant();
  return static_cast<std::int64_t>(value);
}

/// What a formula computes with while it is recorded: a node of a tape, or an integer constant. A constant
/// knows the tape only if it was computed from a coordinate, as 0 * x + 3 is.
class Term {
 public:
  constexpr Term() = default;
  template <Integer I>
  constexpr Term(I value) : constant_(formula_constant(value)) {}
  template <std::floating_point T>
  constexpr Term(T /*value*/) {
    static_assert(never<T>,
                  "perturb: a formula may use only integer constants. Divide by an integer, or pass the "
                  "number through perturb::given.");
  }
  template <class T>
    requires std::is_arithmetic_v<T>
  constexpr explicit operator T() const {
    static_assert(never<T>, "perturb: a formula cannot branch on a coordinate or convert it to a number.");
    return T{};
  }

  friend constexpr Term operator+(const Term& a) { return a; }
  friend constexpr Term operator-(const Term& a) {
    return a.node_ >= 0 ? combine(Step::negate, a, a) : folded(a, a, signed_product(a.constant_, -1));
  }
  friend constexpr Term operator+(const Term& a, const Term& b) {
    if (constants(a, b)) return folded(a, b, add_words(a.widened(), b.widened(), false));
    return a.is(0) ? b : b.is(0) ? a : combine(Step::add, a, b);
  }
  friend constexpr Term operator-(const Term& a, const Term& b) {
    if (constants(a, b)) return folded(a, b, add_words(a.widened(), b.widened(), true));
    return a.is(0) ? -b : b.is(0) ? a : combine(Step::subtract, a, b);
  }
  /// Zero times a quotient or a root is not folded to zero, because the product may be undefined.
  friend constexpr Term operator*(const Term& a, const Term& b) {
    if (constants(a, b) || (a.is(0) && !b.partial_) || (b.is(0) && !a.partial_))
      return folded(a, b, signed_product(a.constant_, b.constant_));
    return a.is(1) ? b : b.is(1) ? a : combine(Step::multiply, a, b);
  }
  friend constexpr Term operator/(const Term& a, const Term& b) { return combine(Step::divide, a, b); }
  friend constexpr Term sqrt(const Term& a) { return combine(Step::root, a, a); }
  constexpr Term& operator/=(const Term& b) { return *this = *this / b; }
  constexpr Term& operator+=(const Term& b) { return *this = *this + b; }
  constexpr Term& operator-=(const Term& b) { return *this = *this - b; }
  constexpr Term& operator*=(const Term& b) { return *this = *this * b; }

 private:
  friend class Tape;

  constexpr Term(Tape* tape, int node, bool partial = false) : tape_(tape), node_(node), partial_(partial) {}
  constexpr bool is(int value) const { return node_ < 0 && constant_ == value; }
  constexpr int node_on(Tape& tape) const { return node_ >= 0 ? node_ : tape.constant(constant_); }
  static constexpr bool constants(const Term& a, const Term& b) { return a.node_ < 0 && b.node_ < 0; }

  constexpr DoubleWord widened() const { return signed_product(constant_, 1); }
  static constexpr Term folded(const Term& a, const Term& b, DoubleWord value) {
    Term result = static_cast<std::int64_t>(value.low);
    if (result.widened().high != value.high) throw_wide_constant();
    result.tape_ = a.tape_ != nullptr ? a.tape_ : b.tape_;
    return result;
  }

  static constexpr Term combine(Step step, const Term& a, const Term& b) {
    if (a.tape_ == nullptr && b.tape_ == nullptr) throw_irrational_constant();
    Tape& tape = a.tape_ != nullptr ? *a.tape_ : *b.tape_;
    const int i = a.node_on(tape), j = b.node_on(tape);
    const Node left = tape.nodes_[i], right = tape.nodes_[j];
    if (step == Step::subtract && left.step == Step::coordinate && right.step == Step::coordinate) {
      return {&tape, tape.append({Step::difference, left.a, right.a, left.value})};
    }
    const bool swap = (step == Step::add || step == Step::multiply) && j < i;
    const Node node{step, swap ? j : i, swap ? i : j};
    return {&tape, tape.append(node), a.partial_ || b.partial_ || node.is_partial()};
  }

  Tape* tape_ = nullptr;
  int node_ = -1;
  bool partial_ = false;
  std::int64_t constant_ = 0;
};

template <class A, class B>
concept WithTerm = std::same_as<A, Term> || std::same_as<B, Term>;

template <class A, class B>
  requires WithTerm<A, B>
constexpr int operator<=>(const A& /*a*/, const B& /*b*/) {
  static_assert(never<A, B>,
                "perturb: a formula is only arithmetic, so it cannot compare or branch. Call perturb::sign "
                "for each comparison and branch on the results.");
  return 0;
}

// This must not match types that merely convert to a Term, such as integers in the standard library.
template <std::same_as<Term> A, class B>
constexpr bool operator==(const A& a, const B& b) {
  return (a <=> b) == 0;
}

constexpr Term Tape::coordinate(int axis) {
  nodes_.push_back({Step::coordinate, coordinates_, coordinates_, axis});
  uses_.push_back({});
  ++coordinates_;
  return {this, static_cast<int>(nodes_.size()) - 1};
}

template <int N>
constexpr std::array<Term, N> Tape::site() {
  std::array<Term, N> terms;
  for (int c = 0; c < N; ++c) terms[c] = coordinate(c);
  return terms;
}

constexpr std::vector<Node> Tape::program(const Term& result) {
  const int last = result.node_on(*this);
  std::vector<int> slot(last + 1, -1);
  slot[last] = 0;
  for (int i = last; i >= 0; --i) {
    if (slot[i] == 0 && nodes_[i].has_operands()) slot[nodes_[i].a] = slot[nodes_[i].b] = 0;
  }
  std::vector<Node> live;
  live.reserve(slot.size());
  for (int i = 0; i <= last; ++i) {
    if (slot[i] < 0) continue;
    Node node = nodes_[i];
    if (node.has_operands()) node = {node.step, slot[node.a], slot[node.b]};
    slot[i] = static_cast<int>(live.size());
    live.push_back(node);
  }
  return live;
}

template <bool Checked, int... N, class F>
constexpr std::vector<Node> record_on_arrays(const F& formula, bool* overrun = nullptr) {
  Tape tape;
  std::tuple<SiteArray<Checked, Term, N>...> sites{tape.site<N>()...};  // Braces evaluate left to right.
  if constexpr (Checked) std::apply([&](auto&... site) { ((site.overrun = overrun), ...); }, sites);
  return tape.program(std::apply([&](auto... site) -> Term { return formula(site...); }, sites));
}

/// The number of nodes, or 0 if a checked subscript was out of range.
template <bool Checked, class F, int... N>
constexpr int count_nodes() {
  bool overrun = false;
  const auto size = static_cast<int>(record_on_arrays<Checked, N...>(F{}, &overrun).size());
  return overrun ? 0 : size;
}

/// The same at compile time; -1 if F has state, or its call is not a constant expression.
template <bool Checked, class F, int... N>
inline constexpr int constant_size = [] {
  if constexpr (std::is_empty_v<F> && std::is_default_constructible_v<F>) {
    if constexpr (requires { typename std::integral_constant<int, count_nodes<Checked, F, N...>()>; }) {
      return count_nodes<Checked, F, N...>();
    }
  }
  return -1;
}();

/// A constant expression cannot read beyond an array, so only other formulas need their subscripts checked.
template <class F, int... N>
inline constexpr bool needs_checks = constant_size<false, F, N...> < 0;

template <int... N, class F>
constexpr std::vector<Node> record(const F& formula) {
  if constexpr (needs_checks<F, N...>) {
    static_assert(
        constant_size<true, F, N...> != 0,
        "perturb: the formula reads a coordinate that its site does not have, as orient3d does on a "
        "Site<2>. Check the sizes and the order of the sites.");
  }
  return record_on_arrays<needs_checks<F, N...>, N...>(formula);
}

}  // namespace perturb::detail
