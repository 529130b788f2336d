// A formula as a straight-line program.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

namespace perturb::cli {

struct Instruction {
  enum class Kind { constant, coordinate, add, subtract, multiply, divide, negate, root };

  Kind kind = Kind::constant;
  int a = 0, b = 0;  ///< the operands, which are earlier instructions; if there is one, both are it
  std::int64_t value =
      0;  ///< a constant, never negative; or a coordinate's number, counted through all sites

  bool has_operands() const { return kind > Kind::coordinate; }
  /// Whether it is undefined for some operands.
  bool is_partial() const { return kind == Kind::divide || kind == Kind::root; }
  friend std::strong_ordering operator<=>(const Instruction&, const Instruction&) = default;
};

/// The last instruction is the formula's value, and it depends on all the others. No two are equal. Vectors
/// and powers are written out, and nothing else is rearranged, so operands keep their order and constants
/// are not folded. The formula is undefined where any divisor is zero or any radicand is negative.
using StraightLine = std::vector<Instruction>;

}  // namespace perturb::cli
