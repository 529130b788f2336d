#include "near_roots.hpp"

#include <algorithm>

#include "defined.hpp"
#include "sampled_roots.hpp"

namespace perturb::detail {
namespace {

/// Coefficients, the constant first.
using Univariate = std::vector<Wide>;

/// f(x + t direction), up to t^order. With quotients or roots the order must be 1.
Univariate restrict_to_line(const Expression& f, const Coordinates& x, const Coordinates& direction,
                            int order) {
  const std::size_t stride = order + 1;
  std::vector<Wide> table(f.items().size() * stride);
  std::vector<int> degrees;
  degrees.reserve(f.items().size());
  Wide* out = table.data();
  for (const Expression::Item& item : f.items()) {
    const Wide *a = &table[item.left * stride], *b = &table[item.right * stride];
    int degree = 0;
    if (item.operation == Operation::integer) {
      out[0] = static_cast<Wide>(item.value);
    } else if (item.operation == Operation::variable) {
      out[0] = x[item.value];
      degree = direction[item.value] != 0;
      if (degree != 0) out[1] = direction[item.value];
    } else if (item.operation == Operation::product) {
      degree = std::min(degrees[item.left] + degrees[item.right], order);
      for (int i = 0; i <= degrees[item.left]; ++i) {
        for (int j = 0; j <= std::min(degrees[item.right], order - i); ++j) out[i + j] += a[i] * b[j];
      }
    } else if (item.is_partial()) {
      degree = 1;
      out[0] = Expression::apply(item.operation, a[0], b[0]);
      out[1] = item.operation == Operation::root ? (a[1] != 0 ? a[1] / (2 * out[0]) : 0)
                                                 : (a[1] - out[0] * b[1]) / b[0];
    } else {
      degree = std::max(degrees[item.left], degrees[item.right]);
      for (int i = 0; i <= degree; ++i) out[i] = item.operation == Operation::sum ? a[i] + b[i] : a[i] - b[i];
    }
    degrees.push_back(degree);
    out += stride;
  }
  return {out - stride, out};
}

Wide value_at(const Univariate& p, Wide t) {
  Wide sum = 0;
  for (std::size_t i = p.size(); i-- > 0;) sum = sum * t + p[i];
  return sum;
}

/// No step between doubles is smaller or larger than these.
constexpr Wide tiny = std::numeric_limits<double>::denorm_min(), huge = std::numeric_limits<double>::max();

/// The root between two points where p has opposite signs. Halves the exponent's range first.
Wide bisect(const Univariate& p, Wide low, Wide high) {
  const bool rising = value_at(p, low) < 0;
  if (low < 0 && high > 0) ((p[0] < 0) == rising ? low : high) = 0;
  if (p[0] == 0 && (low == 0 || high == 0)) return 0;
  for (int step = 0; step < 80; ++step) {
    const Wide near = std::max(std::min(std::abs(low), std::abs(high)), tiny), far = std::max(-low, high);
    const Wide middle =
        far > 4 * near ? (high > 0 ? 1 : -1) * std::sqrt(near) * std::sqrt(far) : low / 2 + high / 2;
    if (middle <= low || middle >= high) break;
    ((value_at(p, middle) < 0) == rising ? low : high) = middle;
  }
  return high;
}

/// Between neighbouring stationary points there is at most one root.
LineRoots real_roots(Univariate p) {
  while (!p.empty() && p.back() == 0) p.pop_back();
  if (p.size() < 2) return {};
  if (p.size() == 2) return {{-p[0] / p[1]}, {}};
  Univariate derivative;
  Wide bound = 0;  // Cauchy's bound on the roots
  for (std::size_t i = 1; i < p.size(); ++i) {
    derivative.push_back(static_cast<Wide>(i) * p[i]);
    bound = std::max(bound, std::abs(p[i - 1] / p.back()));
  }
  bound = std::min(2 * bound + 2, huge);
  LineRoots result{{}, real_roots(derivative).roots};
  Wide low = -bound;
  for (std::size_t i = 0; i <= result.stationary.size(); ++i) {
    const Wide high = i < result.stationary.size() ? std::clamp(result.stationary[i], low, bound) : bound;
    if ((value_at(p, low) < 0) != (value_at(p, high) < 0)) result.roots.push_back(bisect(p, low, high));
    low = high;
  }
  return result;
}

Coordinates along_coordinate(std::size_t count, int i) {
  Coordinates direction(count);
  direction[i] = 1;
  return direction;
}

Wide slope(const Expression& f, const Coordinates& x, int i) {
  return restrict_to_line(f, x, along_coordinate(x.size(), i), 1)[1];
}

}  // namespace

void polish(const Expression& f, const Space& space, Coordinates& x, int i) {
  const Wide rate = slope(f, x, i), step = rate != 0 ? f.residual(x) / rate : std::nanl("");
  if (f.is_polynomial() ? rate != 0 : !std::isnan(step)) x[i] = space.snap(x[i] - step);
}

bool solve_in(const Expression& f, const Space& space, Coordinates& x, const std::vector<int>& free,
              Choices& choices) {
  if (!f.is_polynomial()) enter_domain(f, space, x, free, choices, 60);
  for (int attempt = 0; attempt < 6 && !free.empty(); ++attempt) {
    const int i = choices.among(free);
    // Starting from zero finds a root that is far smaller than the coordinate, without cancellation.
    const double start = x[i];
    if (choices.one_in(4)) x[i] = 0;
    auto [roots, stationary] = roots_along(f, x, along_coordinate(x.size(), i));
    std::erase_if(roots, [&](Wide t) { return !(std::abs(x[i] + t) <= space.domain.greatest); });
    if (!roots.empty()) {
      const Wide nearest = std::ranges::min(roots, {}, [&](Wide t) { return std::abs(x[i] + t - start); });
      x[i] = space.snap(x[i] + (choices.one_in(4) ? choices.among(roots) : nearest));
      polish(f, space, x, i);
      return true;
    }
    x[i] = stationary.empty() ? start : space.snap(x[i] + choices.among(stationary));
  }
  return false;
}

LineRoots roots_along(const Expression& f, const Coordinates& x, const Coordinates& direction) {
  if (!f.is_polynomial()) return sampled_roots(f, x, direction);
  return real_roots(restrict_to_line(f, x, direction, std::max(f.degree(), 1)));
}

bool approach_root(const Expression& f, const Space& space, Coordinates& x, Choices& choices) {
  return solve_in(f, space, x, f.used(), choices);
}

void approach_root_in_stages(const Expression& f, const Space& space, Coordinates& x, Choices& choices) {
  std::vector<int> free = f.used(), held;
  for (int stages = choices.among({1, 1, 2, 2, 3, 5}); stages > 0 && free.size() > 1; --stages) {
    const auto place = free.begin() + choices.below(free.size());
    x[held.emplace_back(*place)] = 0;
    free.erase(place);
  }
  if (!solve_in(f, space, x, free, choices)) return;
  for (const int i : held) polish(f, space, x, i);
}

// Brun's algorithm: Euclid's on many numbers at once. The numbers are the effects of moves on f.
void cancel_residual(const Expression& f, const Space& space, Coordinates& x, Choices& choices) {
  struct Move {
    Wide effect;
    Coordinates shift;
  };
  const auto subtract = [](Move& move, const Move& other) {
    const Wide times = std::round(move.effect / other.effect);
    move.effect -= times * other.effect;
    for (std::size_t i = 0; i < move.shift.size(); ++i)
      move.shift[i] -= static_cast<double>(times) * other.shift[i];
  };
  std::vector<Move> moves;
  for (const int i : f.used()) {
    if (x[i] == 0 || moves.size() == 6) continue;
    Move& move = moves.emplace_back(Move{slope(f, x, i) * space.spacing(x[i]), Coordinates(x.size())});
    move.shift[i] = space.spacing(x[i]);
  }
  Move total{f.residual(x), Coordinates(x.size())};
  const Wide goal = std::ldexp(std::abs(total.effect), -choices.between(4, 40));
  for (int round = 0; round < 200 && std::abs(total.effect) > goal; ++round) {
    std::erase_if(moves, [](const Move& move) { return !std::isnormal(move.effect); });
    if (moves.empty()) break;
    // Stable, so that every standard library gives the same order. Clang rejects libstdc++ 12's stable_sort.
    const auto larger = [](const Move& a, const Move& b) { return std::abs(a.effect) > std::abs(b.effect); };
    for (auto next = moves.begin(); next != moves.end(); ++next) {
      std::rotate(std::upper_bound(moves.begin(), next, *next, larger), next, next + 1);
    }
    subtract(total, moves[0]);
    if (moves.size() == 1) break;
    subtract(moves[0], moves[1]);
  }
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = space.snap(x[i] + total.shift[i]);
}

}  // namespace perturb::detail
