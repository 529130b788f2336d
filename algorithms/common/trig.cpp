#include "common/trig.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <perturb/detail/platform.hpp>

namespace perturb::detail::trig {
namespace {

/// A double-double: high + low, where `high` is that sum rounded. An operation errs by a few times 2^-104 of
/// its larger operand, or of its product or quotient (Dekker), if no product leaves [2^-900, 2^900].
struct Pair {
  double high = 0, low = 0;
};

/// Exact if |a| >= |b|.
constexpr Pair normalized(double a, double b) { return {a + b, b - ((a + b) - a)}; }

constexpr Pair operator-(Pair a) { return {-a.high, -a.low}; }

constexpr Pair operator+(Pair a, Pair b) {
  const double sum = a.high + b.high, taken = sum - a.high;
  return normalized(sum, ((a.high - (sum - taken)) + (b.high - taken)) + (a.low + b.low));
}

constexpr Pair operator*(Pair a, Pair b) {
  const auto top_half = [](double x) { return x * 134217729 - (x * 134217729 - x); };  // 2^27 + 1
  const double p = top_half(a.high), q = a.high - p, r = top_half(b.high), s = b.high - r;
  const double product = a.high * b.high, error = ((p * r - product) + p * s + q * r) + q * s;
  return normalized(product, error + (a.high * b.low + a.low * b.high));
}

constexpr Pair operator/(Pair a, Pair b) {
  const double first = a.high / b.high;
  return normalized(first, (a + b * Pair{-first}).high / b.high);
}

/// atan(k / 8), by steps of atan(8 / (64 + k (k - 1))). Those arguments are at most 1/8, so their series fall
/// below 2^-108 in 18 terms.
constexpr auto arctangents = [] {
  std::array<Pair, 9> table;
  for (int k = 1; k <= 8; ++k) {
    const Pair t = Pair{8} / Pair{64.0 + k * (k - 1)};
    Pair sum;
    for (int n = 35; n > 0; n -= 2) sum = Pair{1} / Pair{1.0 * n} + -(sum * t * t);
    table[k] = table[k - 1] + sum * t;
  }
  return table;
}();

constexpr Pair quarter_turn = arctangents[8] * Pair{2};

/// The coefficient of x^n in cos x + sin x.
constexpr auto taylor = [] {
  std::array<Pair, 22> table{Pair{1}};
  for (int n = 1; n < 22; ++n) table[n] = table[n - 1] / Pair{n % 2 == 0 ? -1.0 * n : n};
  return table;
}();

/// sin(x + quarters * pi / 2). The reduced argument r is within pi / 4, so the terms from r^22 on are below
/// 2^-77. Those from r^6 on, which are summed in plain doubles, are below 2^-11 of the result.
Pair shifted_sine(double x, int quarters) {
  if (!is_finite(x)) return {x - x};
  const double steps = std::round(x / quarter_turn.high);
  const Pair r = steps == 0
                     ? Pair{x}
                     : Pair{x} + Pair{-steps} * Pair{quarter_turn.high} + Pair{-steps * quarter_turn.low};
  const Pair square = r * r;
  quarters += static_cast<int>(std::fmod(steps, 4));
  const int first = (quarters & 1) == 0 ? 1 : 0;
  Pair sum;
  for (int n = first + 20; n >= 6; n -= 2) sum.high = taylor[n].high + sum.high * square.high;
  for (int n = first + 4; n >= 0; n -= 2) sum = taylor[n] + sum * square;
  if (first == 1) sum = sum * r;
  return (quarters & 2) == 0 ? sum : -sum;
}

/// atan(y / x) for 0 <= y <= x, as atan(k / 8) + atan(t) with |t| <= 1/16. The terms from t^19 on are below
/// 2^-76 of t. Those from t^3 on, which are summed in plain doubles, are below 2^-9 of it.
Pair first_octant(double y, double x) {
  const double ratio = y == 0 ? 0 : y / x;
  if (!(ratio > 0x1p-60)) return {ratio};
  const double scale = x > 0x1p500 ? 0x1p-600 : x < 0x1p-500 ? 0x1p600 : 1;
  const Pair rise{y * scale}, run{x * scale};
  const auto k = static_cast<int>(std::round(8 * ratio));
  const Pair t = (rise + run * Pair{-k / 8.0}) / (run + rise * Pair{k / 8.0});
  const double square = t.high * t.high;
  double tail = 0;
  for (int n = 17; n > 1; n -= 2) tail = (1.0 / n - tail) * square;
  return arctangents[k] + (t + Pair{-tail * t.high});
}

/// Below this, sin x and tan x round to x.
constexpr double tiny = 0x1p-30;

}  // namespace

double sin(double x) { return std::abs(x) < tiny ? x : shifted_sine(x, 0).high; }
double cos(double x) { return shifted_sine(x, 1).high; }
double tan(double x) { return std::abs(x) < tiny ? x : (shifted_sine(x, 0) / shifted_sine(x, 1)).high; }

double atan2(double y, double x) {
  const double rise = std::abs(y), run = std::abs(x);
  Pair angle = rise > run ? quarter_turn + -first_octant(run, rise) : first_octant(rise, run);
  if (std::copysign(1.0, x) < 0) angle = quarter_turn + quarter_turn + -angle;
  return std::copysign(angle.high, y);
}

double atan(double x) { return atan2(x, 1); }
double asin(double x) { return atan2(x, std::sqrt((1 - x) * (1 + x))); }

double hypot(double x, double y) {
  const double larger = std::max(std::abs(x), std::abs(y));
  const double scale = larger > 0x1p400 ? 0x1p-600 : larger < 0x1p-400 ? 0x1p600 : 1;
  return std::sqrt((x * scale) * (x * scale) + (y * scale) * (y * scale)) / scale;
}

}  // namespace perturb::detail::trig
