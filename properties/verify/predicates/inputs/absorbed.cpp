#include "absorbed.hpp"

#include "near_roots.hpp"

namespace perturb::detail {
namespace {

/// Evaluates f as the last stage of an adaptive predicate does: exactly on the rounded differences, the
/// *heads*, plus a first-order correction in doubles for the rounding of those differences.
class LastStage {
 public:
  LastStage(const Expression& f, std::size_t count) : gradient(count), f_(f), cells_(f.items().size()) {}

  void run(const Coordinates& x) {
    Cell* out = cells_.data();
    for (const Expression::Item& item : f_.items()) {
      const Cell &a = cells_[item.left], &b = cells_[item.right];
      if (item.operation == Operation::product) {
        const double value = a.value * b.value, lost = std::fma(a.value, b.value, -value);
        const auto rest = [&](Wide p, Wide q) { return lost + a.value * q + p * (b.value + q); };
        *out = {value, a.value * b.slope + a.slope * b.value, a.size * b.size, rest(a.to_heads, b.to_heads),
                rest(a.to_truth, b.to_truth)};
      } else if (item.operation == Operation::sum || item.operation == Operation::difference) {
        const double way = item.operation == Operation::sum ? 1 : -1, value = a.value + way * b.value,
                     taken = value - a.value;
        const double lost = (a.value - (value - taken)) + (way * b.value - taken);  // Knuth's two-sum
        *out = f_.is_variable_difference(item)
                   ? Cell{value, lost, std::abs(value), 0, lost}
                   : Cell{value, a.slope + way * b.slope, a.size + b.size,
                          lost + a.to_heads + way * b.to_heads, lost + a.to_truth + way * b.to_truth};
      } else {
        const double value =
            item.operation == Operation::variable ? x[item.value] : static_cast<double>(item.value);
        *out = {value, 0, std::abs(value), 0, 0};
      }
      ++out;
    }
  }

  /// Sets `gradient` by reverse-mode differentiation. Call it after `run`.
  void differentiate() {
    cells_.back().influence = 1;
    for (std::size_t i = cells_.size(); i-- > 0;) {
      const Expression::Item& item = f_.items()[i];
      const double influence = cells_[i].influence;
      if (item.operation == Operation::variable) gradient[item.value] = influence;
      if (item.operation == Operation::variable || item.operation == Operation::integer) continue;
      Cell &a = cells_[item.left], &b = cells_[item.right];
      const bool product = item.operation == Operation::product;
      a.influence += product ? influence * b.value : influence;
      b.influence += product                            ? influence * a.value
                     : item.operation == Operation::sum ? influence
                                                        : -influence;
    }
  }

  // The true value, that on the heads, and the stage's result, each relative to the sum of the terms' sizes.
  double truth() const { return static_cast<double>((whole().value + whole().to_truth) / whole().size); }
  double heads() const { return static_cast<double>((whole().value + whole().to_heads) / whole().size); }
  double computed() const {
    return (static_cast<double>(whole().value + whole().to_heads) + whole().slope) / whole().size;
  }
  double step_to_root(int i) const { return truth() * whole().size / gradient[i]; }

  Coordinates gradient;

 private:
  struct Cell {
    double value, slope, size;
    Wide to_heads, to_truth;  ///< what `value` lacks, for the rounded differences and for the true ones
    double influence = 0;
  };

  const Cell& whole() const { return cells_.back(); }

  const Expression& f_;
  std::vector<Cell> cells_;
};

/// Walks at random among the roots of f, favouring a large error of the last stage. Leaves in x the input, if
/// any, at which that stage gave the largest value of the wrong sign.
void worsen_last_stage(const Expression& f, const Space& space, const std::vector<int>& large,
                       const std::vector<int>& small, Coordinates& x, Choices choices) {
  LastStage stage(f, x.size());
  Coordinates current = x, moved;
  double bar = -1, worst_lie = 0;
  for (int move = 0; move < 3000; ++move) {
    moved = current;
    const bool coarse = choices.one_in(2);
    const int i = choices.among(coarse ? large : small);
    const double change = std::ldexp(choices.mantissa(), -choices.among({1, 2, 4, 6, 48}));
    moved[i] = space.snap(coarse && choices.one_in(8) ? moved[i] * change : moved[i] * (1 + change));
    const int wide = choices.among(large), fine = choices.among(small);
    for (int step = 0; step < 8; ++step) {
      stage.run(moved);
      if (!(std::abs(stage.truth()) > 0x1p-105)) break;
      stage.differentiate();
      const double shifted = space.snap(moved[wide] - stage.step_to_root(wide));
      const int solved = coarse && shifted != moved[wide] ? wide : fine;
      moved[solved] = space.snap(moved[solved] - stage.step_to_root(solved));
    }
    const double truth = stage.truth(), computed = stage.computed();
    // A candidate's bound covers the rounding of the value on the heads, so only error beyond that counts.
    const double allowed = 0x1.8p-52 * std::abs(stage.heads());
    if (!(std::abs(truth) <= 0x1p-105)) continue;
    if (computed * truth <= 0 && std::abs(computed) - allowed > worst_lie) {
      worst_lie = std::abs(computed) - allowed;
      x = moved;
    }
    bar -= std::abs(bar) * 0x1p-9;  // The threshold decays, so that the walk can leave a local maximum.
    if (const double score = std::abs(computed - truth) - allowed; score > bar) {
      bar = score;
      current = moved;
    }
  }
}

/// Lists every site once, and again each time that the formula subtracts one of its coordinates.
std::vector<int> likely_origins(const Expression& f, const Space& space) {
  std::vector<int> sites;
  for (int s = 0; s < std::ssize(space.sizes); ++s) sites.push_back(s);
  for (const Expression::Item& item : f.items()) {
    if (f.is_variable_difference(item)) sites.push_back(space.site[f.items()[item.right].value]);
  }
  return sites;
}

}  // namespace

Coordinates absorbed_root(const Expression& f, const Space& space, Choices& choices) {
  const bool search = choices.one_in(128) && !space.domain.floats && f.is_polynomial();
  // A candidate may subtract another site than the formula does.
  const int origin = choices.among(likely_origins(f, space));
  const int exponent =
      std::clamp(0, std::min(space.lowest + space.precision + 8, space.highest), space.highest);
  const int spread = choices.among({0, 0, 1, 3, 20});
  // The relative error of rounding is largest just above a power of two.
  const double above = choices.among({1.0, 0.25, 0x1p-5, 0x1p-5});
  std::vector<int> large, small;
  Coordinates x(space.count());
  for (int i = 0; i < space.count(); ++i) {
    const bool is_small = space.site[i] == origin;
    if (std::ranges::count(f.used(), i) != 0) (is_small ? small : large).push_back(i);
    const double size = 1 + above * choices.fraction();
    const int drop = choices.one_in(2) ? choices.between(0, spread) : 0;
    x[i] = is_small ? 0 : space.snap(std::ldexp(size * choices.sign(), exponent - drop));
  }
  if (large.empty() || small.empty()) return x;
  solve_in(f, space, x, large, choices);
  for (const int i : small) {
    const double share = 1 - choices.fraction() / choices.among({1, 8, 8});
    x[i] = space.snap(std::ldexp(share * choices.sign(), exponent - space.precision));
  }
  // A large coordinate cancels most of the residual first, so that the small ones stay small.
  polish(f, space, x, choices.among(large));
  polish(f, space, x, choices.among(small));
  if (search) worsen_last_stage(f, space, large, small, x, Choices(choices.word(), 0));
  return x;
}

}  // namespace perturb::detail
