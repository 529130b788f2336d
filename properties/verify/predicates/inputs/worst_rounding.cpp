#include "worst_rounding.hpp"

#include <bit>
#include <cfloat>

namespace perturb::detail {
namespace {

/// What error bounds are commonly proportional to.
enum class Yardstick { differences, largest_difference, coordinates };

/// Evaluates f in the domain's precision, and follows the rounding errors to first order.
class Simulation {
  using enum Operation;

 public:
  Simulation(const Expression& f, const Space& space, Yardstick yardstick)
      : gradient(space.count()),
        f_(f),
        floats_(space.domain.floats),
        yardstick_(yardstick),
        cells_(f.items().size()) {}

  double half_ulp(double value) const {
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) & 0x7ff0000000000000) *
           (floats_ ? 0x1p-24 : 0x1p-53);
  }

  double computed() const { return cells_.back().value; }
  double error() const { return cells_.back().correction; }
  double truth() const { return computed() + error(); }

  void run(const Coordinates& x) {
    Cell* out = cells_.data();
    for (const Expression::Item& item : f_.items()) {
      const Cell &a = cells_[item.left], &b = cells_[item.right];
      if (item.operation == product) {
        out->value = a.value * b.value;
        out->correction =
            std::fma(a.value, b.value, -out->value) + a.value * b.correction + b.value * a.correction;
      } else if (item.operation == sum || item.operation == difference) {
        const double way = item.operation == sum ? 1 : -1, term = way * b.value;
        out->value = a.value + term;
        const double taken = out->value - a.value;  // Knuth's two-sum
        out->correction =
            (a.value - (out->value - taken)) + (term - taken) + a.correction + way * b.correction;
      } else if (item.operation == quotient) {
        out->value = a.value / b.value;
        out->correction =
            (std::fma(-out->value, b.value, a.value) + a.correction - out->value * b.correction) / b.value;
      } else if (item.operation == root) {
        out->value = std::sqrt(a.value);
        out->correction = (std::fma(-out->value, out->value, a.value) + a.correction) / (2 * out->value);
      } else {
        out->value = item.operation == variable ? x[item.value] : static_cast<double>(item.value);
        out->correction = 0;
      }
      if (floats_ && std::abs(out->value) <= FLT_MAX) {
        const double in_doubles = std::exchange(out->value, static_cast<float>(out->value));
        out->correction += in_doubles - out->value;
      }
      ++out;
    }
  }

  /// After `run`: sets the gradient, and returns the error that a search over the low bits can hope for.
  double differentiate() {
    for (Cell& cell : cells_) cell.influence = 0;
    cells_.back().influence = 1;
    double total = 0, squares = 0;
    for (std::size_t i = cells_.size(); i-- > 0;) {
      const Expression::Item& item = f_.items()[i];
      const Cell cell = cells_[i];
      if (item.operation == variable) gradient[item.value] = cell.influence;
      if (item.operation == variable || item.operation == integer) continue;
      Cell &a = cells_[item.left], &b = cells_[item.right];
      double most = half_ulp(cell.value);
      if (item.operation == product) {
        a.influence += cell.influence * b.value;
        b.influence += cell.influence * a.value;
      } else if (item.operation == quotient) {
        a.influence += cell.influence / b.value;
        b.influence -= cell.influence * cell.value / b.value;
      } else if (item.operation == root) {
        a.influence += cell.influence / (2 * cell.value);
      } else {
        a.influence += cell.influence;
        b.influence += item.operation == sum ? cell.influence : -cell.influence;
        const double smaller = std::min(std::abs(a.value), std::abs(b.value));
        most = most > half_ulp(smaller) ? std::min(most, smaller) : 0;
      }
      total += std::abs(most * cell.influence);
      squares += most * cell.influence * most * cell.influence;
    }
    return std::sqrt(total * std::sqrt(squares));
  }

  /// After `run`: the sum of the terms' sizes, as measured by the yardstick.
  double scale() {
    const auto& items = f_.items();
    double largest = 0;
    for (std::size_t i = 0; yardstick_ == Yardstick::largest_difference && i < items.size(); ++i) {
      if (f_.is_variable_difference(items[i])) largest = std::max(largest, std::abs(cells_[i].value));
    }
    for (std::size_t i = 0; i < items.size(); ++i) {
      const double a = cells_[items[i].left].size, b = cells_[items[i].right].size;
      double& size = cells_[i].size = std::abs(cells_[i].value);
      if (yardstick_ != Yardstick::coordinates && f_.is_variable_difference(items[i])) {
        size = std::max(size, largest);
      } else if (items[i].is_partial()) {
        size = items[i].operation == root ? std::sqrt(a) : a / std::abs(cells_[items[i].right].value);
      } else if (items[i].operation != variable && items[i].operation != integer) {
        size = items[i].operation == product ? a * b : a + b;
      }
    }
    return cells_.back().size;
  }

  Coordinates gradient;

 private:
  struct Cell {
    double value = 0, correction = 0, influence = 0, size = 0;
  };

  const Expression& f_;
  bool floats_;
  Yardstick yardstick_;
  std::vector<Cell> cells_;
};

struct Search {
  const Expression& f;
  const Space& space;
  Choices choices;
  Simulation simulation;

  /// The coordinate whose last bit moves f least.
  int finest(const Coordinates& x) const {
    return std::ranges::min(f.used(), {}, [&](int i) {
      const double effect = std::abs(simulation.gradient[i]) * simulation.half_ulp(x[i]);
      const bool useful = std::abs(simulation.gradient[i] * x[i]) > std::ldexp(scale, 13 - space.precision);
      return useful ? effect : std::numeric_limits<double>::infinity();
    });
  }

  /// Returns to a root by Newton's method along coordinate j. Gives the relative error in reach there, or -1.
  double promise(Coordinates& x, int j) {
    for (int step = 0; step < 6; ++step) {
      simulation.run(x);
      const double hope = simulation.differentiate();
      if (std::abs(simulation.truth()) < std::ldexp(hope, 2 * space.precision / 3)) {
        scale = simulation.scale();
        const int fine = finest(x);
        const double coarseness = std::abs(simulation.gradient[fine]) * space.spacing(x[fine]);
        return scale > 0x1p-400 && scale < 0x1p400 ? (hope - coarseness / 8) / scale : -1;
      }
      x[j] = space.snap(x[j] - simulation.truth() / simulation.gradient[j]);
    }
    return -1;
  }

  void walk(Coordinates& x, int moves) {
    double best = promise(x, f.used()[0]);
    Coordinates moved;
    for (int move = 0; move < moves; ++move) {
      moved = x;
      const int i = choices.among(f.used()), other = space.sibling(i, choices);
      const double random = choices.mantissa(), small = std::ldexp(random, -choices.between(1, 8));
      const double options[] = {x[i] * (1 + small), x[i] * (1 + small),    x[i] * small,
                                x[i] * random,      x[other] * random / 2, x[other] * (1 + small)};
      moved[i] = space.snap(choices.among(options));
      if (const double rating = promise(moved, choices.among(f.used())); rating > best) {
        best = rating;
        x = moved;
      }
    }
  }

  void vary_low_bits(Coordinates& x, int moves) {
    const auto newton = [&](Coordinates& at, int j, double excess) {
      if (simulation.gradient[j] == 0) return excess;
      const double before = at[j], change = excess / simulation.gradient[j];
      if (std::abs(change) < std::abs(before) / 64) at[j] = space.snap(before - change);
      return excess + (at[j] - before) * simulation.gradient[j];
    };
    for (int step = 0; step < 3; ++step) {
      simulation.run(x);
      simulation.differentiate();
      scale = simulation.scale();
      newton(x,
             std::ranges::max(f.used(), {}, [&](int i) { return std::abs(simulation.gradient[i] * x[i]); }),
             simulation.truth());
    }
    const int fine = finest(x);
    simulation.run(x);
    Coordinates current = x, moved;
    double residual = simulation.truth(), best = -scale, worst_lie = 0;
    for (int move = 0; move < moves; ++move) {
      moved = current;
      const int i = choices.among(f.used());
      const int steps = choices.one_in(2) ? 8 : space.domain.floats ? 64 : 4096;
      // A small coordinate may move by ulps of a large one, since less is lost when the two are subtracted.
      const double unit = space.spacing(current[choices.one_in(2) ? i : space.sibling(i, choices)]);
      moved[i] =
          space.snap(current[i] + (2 * choices.fraction() - 1) * unit * (choices.one_in(3) ? 1 : steps));
      double excess = residual + (moved[i] - current[i]) * simulation.gradient[i];
      if (const int j = choices.among(f.used()); j != i) excess = newton(moved, j, excess);
      if (choices.one_in(2)) newton(moved, fine, excess);
      simulation.run(moved);
      const double computed = simulation.computed(), truth = simulation.truth();
      if ((computed > 0 ? truth <= 0 : truth >= 0) && std::abs(computed) > worst_lie) {
        worst_lie = std::abs(computed);
        x = moved;
      }
      // The threshold decays, so that the search can leave a local maximum.
      best -= std::abs(best) * 0x1p-12;
      if (const double score = std::abs(simulation.error()) - std::abs(truth) / 2; score > best) {
        best = score;
        residual = truth;
        current = moved;
      }
    }
  }

  double scale = 0;
};

}  // namespace

void worsen_rounding(const Expression& f, const Space& space, Coordinates& x, Choices& choices) {
  if (f.used().empty()) return;
  using enum Yardstick;
  const Yardstick yardstick = choices.among({differences, differences, largest_difference, coordinates});
  const int effort = choices.among({1, 2, 4});
  Search search{f, space, Choices(choices.word(), 0), Simulation(f, space, yardstick)};
  search.walk(x, 300 * effort);
  search.vary_low_bits(x, 3000 * effort);
}

}  // namespace perturb::detail
