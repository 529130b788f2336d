#include <perturb/construct.hpp>

#include <perturb/detail/default_mode.hpp>

#include "interpolate.hpp"
#include "interpreter.hpp"
#include "levels.hpp"
#include "series.hpp"
#include "sites.hpp"

namespace perturb::detail {
namespace {

[[noreturn]] void throw_infinite(const Sites& sites) {
  throw InfiniteLimit("the limit is infinite: the numerator dominates the denominator at sites " +
                      to_string(sites));
}

/// The limit at the first level where g is not zero. Later levels add only smaller terms.
Fraction black_box_limit(const BlackBox& f, const BlackBox& g, const Sites& sites, const Probe* probe,
                         int first_level, Degree degree = Degree::derived) {
  std::optional<Monomial> below = leading_term(g, sites, probe, first_level, degree);
  if (!below) throw_identically_zero(sites);
  const std::vector<Monomial> above =
      expansion(f, sites, static_cast<int>(below->powers.size()), probe, degree);
  if (above.empty() || dominates(below->powers, above.front().powers)) return {0, below->coefficient};
  if (above.front().powers != below->powers) throw_infinite(sites);
  return {above.front().coefficient, below->coefficient};
}

/// The limit where g is zero at the sites as given.
Fraction degenerate_limit(const Program& f, const Program& g, const Sites& sites, const Probe* probe) {
  require_one_position_per_id(sites);
  const FirstLevel y(sites, generator_of(probe));
  Series<Exact> above(f, sites.coordinates.data(), y.data()), below(g, sites.coordinates.data(), y.data());
  for (int order = 0; order <= g.shape.degree; ++order) {
    Fraction terms{above.coefficient(order), below.coefficient(order)};
    if (terms.denominator.sign() != 0) return terms;
    if (terms.numerator.sign() != 0) break;  // The limit is infinite or undefined; the black box says which.
  }
  return black_box_limit(as_black_box(f), as_black_box(g), sites, probe, 1);
}

struct RoundedLimit {
  double value;
  bool unrounded;
};

RoundedLimit round_limit(const Exact& numerator, const Exact& denominator, Rounding rounding,
                         const Sites& sites) {
  // The square of a rounding boundary has at most 108 bits, so a 128-bit quotient is on its true side.
  Exact value = quotient(numerator, denominator, rounding.root ? 128 : 64);
  if (rounding.root) {
    if (value.sign() < 0) throw InvalidInput("the radicand is negative at sites " + to_string(sites));
    value = root(value, 64);
  }
  const double result = value.to_double(rounding.mode);
  if (!is_finite(result)) {
    throw InfiniteLimit("the result is too large for a double at sites " + to_string(sites));
  }
  return {result, Exact(result) == value};
}

/// The integer nearest to every member of f/g or its root, if there is one.
std::optional<double> filtered_integer(const Interval& f, const Interval& g, bool root) {
  Interval value = f / g;
  if (root && value.sign() <= 0) return std::nullopt;
  if (root) value = sqrt(value);
  // The subtraction is exact, and a rounded sum below one half was below one half before rounding.
  const double nearest = std::round(value.middle);
  if (std::abs(value.middle - nearest) + value.radius < 0.5) return nearest + 0.0;
  return std::nullopt;
}

void cross_check(double result, const Program& f, const Program& g, const Sites& sites, Rounding rounding,
                 const Probe* probe) {
  const Fraction reference = black_box_limit(as_black_box(f), as_black_box(g), sites, probe, 0);
  const Exact expected(round_limit(reference.numerator, reference.denominator, rounding, sites).value);
  if (Exact(result) != expected) {
    throw Disagreement("a construction gave " + to_string(Exact(result)) + ", but the black box gives " +
                       to_string(expected) + ", at sites " + to_string(sites));
  }
}

}  // namespace

Fraction limit(const Program& f, const Program& g, const Sites& sites, Probe* probe) {
  const WithoutTraps mode;
  const double* x = sites.coordinates.data();
  Exact denominator = exact_value(g, x);
  Fraction result = denominator.sign() == 0 ? degenerate_limit(f, g, sites, probe)
                                            : Fraction{exact_value(f, x), std::move(denominator)};
  if (checking(probe)) {
    const Fraction reference = black_box_limit(as_black_box(f), as_black_box(g), sites, probe, 0);
    if (result.numerator * reference.denominator != reference.numerator * result.denominator)
      throw Disagreement("a limit differs from the black box's, at sites " + to_string(sites));
  }
  return result;
}

bool construct(std::span<const Program> numerators, const Program& denominator, const Sites& sites,
               Rounding rounding, Probe* probe, double* results) {
  const WithoutTraps mode;
  require_finite(sites);
  if (probe != nullptr) ++probe->constructions;
  const double* x = sites.coordinates.data();
  // An interval is always wider than the gap between doubles, so it can only decide an integer.
  const bool filter = rounding.mode == Round::integer && standard_arithmetic();
  const Interval estimate = filter ? interval_of(denominator, x) : Interval();
  std::optional<Exact> below;
  bool unrounded = true;
  for (const Program& f : numerators) {
    RoundedLimit rounded{};
    if (const auto sure =
            filter ? filtered_integer(interval_of(f, x), estimate, rounding.root) : std::nullopt) {
      rounded = {*sure, false};
    } else {
      if (!below) below = exact_value(denominator, x);
      if (below->sign() != 0) {
        rounded = round_limit(exact_value(f, x), *below, rounding, sites);
      } else {
        const Fraction terms = degenerate_limit(f, denominator, sites, probe);
        rounded = round_limit(terms.numerator, terms.denominator, rounding, sites);
      }
    }
    if (checking(probe)) cross_check(rounded.value, f, denominator, sites, rounding, probe);
    *results++ = rounded.value;
    unrounded &= rounded.unrounded;
  }
  return unrounded;
}

double construct(const BlackBox& f, const BlackBox& g, const Sites& sites, Rounding rounding, Probe* probe) {
  validate(f, sites, probe);
  validate(g, sites, probe);
  if (probe != nullptr) ++probe->constructions;
  const Fraction terms = black_box_limit(f, g, sites, probe, 0, Degree::stated);
  return round_limit(terms.numerator, terms.denominator, rounding, sites).value;
}

}  // namespace perturb::detail
