// Adversarial polynomials, made from the generator's own values as in the paper's footnote.
#pragma once

#include <array>
#include <cstdint>

#include <perturb/generator.hpp>

namespace perturb::checks {

/// A linear formula in two `Site<4>` that is zero if they coincide, and stays so under the first `levels`
/// levels, up to 3: the determinant whose rows are a - b and its displacement at each of those levels.
class Blind {
 public:
  Blind(int levels, std::uint64_t a, std::uint64_t b, Generator generator) : levels_(levels) {
    for (int level = 1; level <= levels; ++level) {
      const Words p = generator(a, 0, level), q = generator(b, 0, level);
      for (int c = 0; c < 4; ++c) rows_[level][c] = std::int64_t{p[c]} - q[c];
    }
  }

  template <class Number>
  Number operator()(const std::array<Number, 4>& a, const std::array<Number, 4>& b) const {
    return minor(a, b, levels_, (2 << levels_) - 1);
  }

 private:
  /// The minor of rows 0 to `row`, and of the columns in a bit mask.
  template <class Number>
  Number minor(const std::array<Number, 4>& a, const std::array<Number, 4>& b, int row, int columns) const {
    Number sum = a[0] - a[0];  // Not a constant, so that products of constants are never folded.
    for (int c = 0; c < 4; ++c) {
      if ((columns >> c & 1) == 0) continue;
      if (row == 0) return a[c] - b[c];
      sum = minor(a, b, row - 1, columns & ~(1 << c)) * rows_[row][c] - sum;
    }
    return sum;
  }

  int levels_;
  std::array<std::array<std::int64_t, 4>, 4> rows_ = {};
};

}  // namespace perturb::checks
