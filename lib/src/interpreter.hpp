// Runs a program's nodes on any number type, and picks between that and the unrolled rungs.
#pragma once

#include <cstddef>
#include <memory_resource>
#include <optional>
#include <vector>

#include <perturb/black_box.hpp>
#include <perturb/detail/program.hpp>

namespace perturb::detail {

/// Memory that comes from the stack until that is used up.
template <std::size_t Bytes>
class Scratch : public std::pmr::monotonic_buffer_resource {
 public:
  Scratch() : monotonic_buffer_resource(buffer_, Bytes) {}

 private:
  alignas(16) std::byte buffer_[Bytes];
};

/// The run-time counterpart of `Unrolled`.
struct Interpreter {
  std::span<const Node> nodes;
  const Shape& shape;

  explicit Interpreter(const Program& program) : nodes(program.nodes), shape(program.shape) {}

  template <class Number, class Atom>
  Number evaluate(const Atom& atom) const {
    Scratch<128 * sizeof(Number)> scratch;
    std::pmr::vector<Number> v(&scratch);
    v.reserve(nodes.size());
    for (const Node& node : nodes) {
      switch (node.step) {
        case Step::coordinate:
        case Step::difference: v.push_back(atom(node)); break;
        case Step::constant: v.push_back(static_cast<Number>(node.value)); break;
        case Step::negate: v.push_back(-v[node.a]); break;
        case Step::add: v.push_back(v[node.a] + v[node.b]); break;
        case Step::subtract: v.push_back(v[node.a] - v[node.b]); break;
        case Step::multiply: v.push_back(v[node.a] * v[node.b]); break;
        case Step::divide:
        case Step::root:
          if constexpr (std::invocable<Atom, Node, Number, Number>) {
            v.push_back(atom(node, v[node.a], v[node.b]));
          } else {
            throw_not_polynomial();
          }
      }
    }
    return std::move(v.back());
  }
};

inline int filter_of(const Program& program, const double* x) {
  Rough unused{};
  if (program.filter != nullptr) return program.filter(x);
  return program.shape.polynomial ? filter_sign(Interpreter(program), x, unused)
                                  : bounded_value(Interpreter(program), x).sign();
}

inline Interval interval_of(const Program& program, const double* x) {
  return program.interval != nullptr ? program.interval(x) : interval_value(Interpreter(program), x);
}

inline Exact exact_atom(const Node& atom, const double* x) {
  return atom.step == Step::difference ? Exact(x[atom.a]) - Exact(x[atom.b]) : Exact(x[atom.a]);
}

/// The exact value by GMP alone.
Exact general_value(const Program& program, const double* x);

/// The exact value by the fixed-width path, where that applies. Needs standard arithmetic.
std::optional<Exact> fixed_width_value(const Program& program, const double* x);

/// The exact value by the fastest path.
Exact exact_value(const Program& program, const double* x);

/// Whether the interval holds the value, or has overflowed and claims nothing.
bool encloses(const Interval& interval, const Exact& value);

/// The program's nodes must outlive the box.
BlackBox as_black_box(const Program& program);

}  // namespace perturb::detail
