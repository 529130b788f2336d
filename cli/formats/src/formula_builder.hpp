// Builds a straight-line program for the parser, within the limits of formula.hpp.
#pragma once

#include <cmath>
#include <map>
#include <span>

#include <formats/formula.hpp>

#include "predicates/oracles/cleared.hpp"
#include "text.hpp"

namespace perturb::cli::detail {

/// Numbers are indices of instructions. `at` is the place to blame if a limit is passed.
class FormulaBuilder {
 public:
  using Kind = Instruction::Kind;
  using Vector = std::vector<int>;

  explicit FormulaBuilder(const Text& text) : text_(text) {}

  void limit(const char* at, double amount, int most, const std::string& what) const;

  int constant(std::int64_t value) { return append(nullptr, {Kind::constant, 0, 0, value}); }
  int coordinate(int number) { return append(nullptr, {Kind::coordinate, 0, 0, number}); }
  int apply(const char* at, Kind kind, int a, int b);

  /// The sizes must fit.
  int dot(const char* at, const Vector& u, const Vector& v);
  Vector cross(const char* at, const Vector& u, const Vector& v);
  int det(const char* at, std::span<const Vector> rows);

  /// A quotient or a root that the result does not use still narrows the domain, so zero times it is added.
  StraightLine finish(int result);

 private:
  struct Size {
    double degree = 0, bits = 0;
    friend Size operator+(Size a, Size b) {
      return {std::max(a.degree, b.degree),
              std::max(a.bits, b.bits) + std::log2(1 + std::exp2(-std::abs(a.bits - b.bits)))};
    }
    friend Size operator*(Size a, Size b) { return {a.degree + b.degree, a.bits + b.bits}; }
    friend Size sqrt(Size a) { return {a.degree / 2, a.bits / 2}; }
  };

  int append(const char* at, const Instruction& instruction);
  void measure(const char* at, const Instruction& instruction);
  std::vector<bool> needed_by(int result) const;

  const Text& text_;
  StraightLine program_;
  std::map<Instruction, int> known_;
  perturb::detail::Cleared<Size> sizes_;
  /// The ladder's record is kept only so that a constant which it refuses is refused here, with a place.
  perturb::detail::Tape tape_;
  std::vector<perturb::detail::Term> terms_;
  int operations_ = 0, roots_ = 0;
};

}  // namespace perturb::cli::detail
