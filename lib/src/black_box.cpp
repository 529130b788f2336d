#include <algorithm>
#include <numeric>

#include <perturb/black_box.hpp>
#include <perturb/error.hpp>

#include "interpolate.hpp"
#include "levels.hpp"
#include "sites.hpp"

namespace perturb {
namespace detail {
namespace {

/// Pseudorandom coordinates in which sites with one id still coincide.
std::vector<Exact> test_point(const Sites& sites, int trial) {
  std::vector<Exact> x;
  x.reserve(sites.coordinates.size());
  for (std::size_t s = 0; s < sites.ids.size(); ++s) {
    for (int c = 0; c < sites.sizes[s]; ++c) x.emplace_back(test_word(sites.ids[s], c, trial));
  }
  for (const double parameter : sites.coordinates.subspan(x.size())) x.emplace_back(parameter);
  return x;
}

[[noreturn]] void throw_degree_too_low(const BlackBox& box, const Sites& sites) {
  throw Disagreement("a black box has a higher degree than the " + std::to_string(box.degree) +
                     " that it states, at sites " + to_string(sites));
}

/// Along a pseudorandom line, the forward difference of order degree + 1 vanishes only if the degree is
/// right.
void check_degree(const BlackBox& box, const Sites& sites) {
  const std::vector<Exact> origin = test_point(sites, 0), direction = test_point(sites, 1);
  std::vector<Exact> x(origin.size());
  const auto along = interpolate(1, box.degree + 1, [&](const std::vector<int>& t) {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = origin[i] + t[0] * direction[i];
    return box.evaluate(x);
  });
  if (!along.empty() && along.back().powers[0] > box.degree) throw_degree_too_low(box, sites);
}

/// Interpolation fits any values, so the terms are tried at one more point, whose e are pseudorandom 64-bit
/// words. By Schwartz and Zippel, wrong terms agree there with probability at most (the true degree) / 2^64.
void confirm_terms(const BlackBox& box, const Sites& sites, const std::vector<double>& y, int levels,
                   const std::vector<Monomial>& terms) {
  std::vector<Exact> x(sites.coordinates.begin(), sites.coordinates.end());
  std::vector<std::vector<Exact>> powers(levels, {1});
  for (int k = 0; k < levels; ++k) {
    const Exact e(test_word(0, k, 0));
    for (std::size_t i = 0; i < x.size(); ++i) x[i] += e * Exact(y[k * x.size() + i]);
    for (int power = 0; power < box.degree; ++power) powers[k].push_back(powers[k].back() * e);
  }
  Exact rest = box.evaluate(x);
  for (auto [exponents, term] : terms) {
    for (int k = 0; k < levels; ++k) term *= powers[k][exponents[k]];
    rest -= term;
  }
  if (rest.sign() != 0) throw_degree_too_low(box, sites);
}

}  // namespace

bool is_identically_zero(const BlackBox& box, const Sites& sites) {
  for (int trial = 0; trial < 20; ++trial) {
    if (box.evaluate(test_point(sites, trial)).sign() != 0) return false;
  }
  return true;
}

std::vector<Monomial> expansion(const BlackBox& box, const Sites& sites, int levels, const Probe* probe,
                                Degree degree) {
  if (probe != nullptr && probe->before_expansion != nullptr)
    probe->before_expansion(sites, box.degree, levels);
  if (levels > 0) require_one_position_per_id(sites);
  const std::size_t count = sites.coordinates.size();
  std::vector<double> y(levels * count);
  for (int level = 1; level <= levels; ++level) {
    perturbation(sites, generator_of(probe), level, y.data() + (level - 1) * count);
  }
  std::vector<Exact> x(count);
  std::vector<Monomial> terms = interpolate(levels, box.degree, [&](const std::vector<int>& e) {
    for (std::size_t i = 0; i < count; ++i) {
      std::int64_t shift = 0;
      for (int k = 0; k < levels; ++k) shift += e[k] * static_cast<std::int64_t>(y[k * count + i]);
      x[i] = Exact(sites.coordinates[i]) + shift;
    }
    return box.evaluate(x);
  });
  if (degree == Degree::stated && levels > 0) confirm_terms(box, sites, y, levels, terms);
  return terms;
}

std::optional<Monomial> leading_term(const BlackBox& box, const Sites& sites, const Probe* probe,
                                     int first_level, Degree degree) {
  for (int level = first_level;; ++level) {
    std::vector<Monomial> terms = expansion(box, sites, level, probe, degree);
    if (!terms.empty()) return std::move(terms.front());
    if (level == 2 && is_identically_zero(box, sites)) return std::nullopt;
  }
}

void validate(const BlackBox& box, const Sites& sites, const Probe* probe) {
  if (sites.ids.size() != sites.sizes.size() ||
      std::ranges::any_of(sites.sizes, [](int n) { return n < 0; }) ||
      std::accumulate(sites.sizes.begin(), sites.sizes.end(), std::size_t{0}) != sites.coordinates.size()) {
    throw InvalidInput("the ids, sizes and coordinates of a list of sites do not match in number");
  }
  if (box.degree < 0 || box.degree > max_black_box_degree || !box.evaluate) {
    throw InvalidInput("a black box needs a function and a degree from 0 to 100, but states " +
                       std::to_string(box.degree) + ", at sites " + to_string(sites));
  }
  require_finite(sites);
  if (checking(probe)) check_degree(box, sites);
}

void throw_identically_zero(const Sites& sites) {
  throw IdenticallyZero("the polynomial is identically zero (is a site passed twice?) at sites " +
                        to_string(sites));
}

}  // namespace detail

std::vector<Monomial> expand(const BlackBox& box, const Sites& sites, int levels, Generator generator) {
  detail::validate(box, sites, nullptr);
  if (levels < 0) throw InvalidInput("the number of levels is negative, at sites " + to_string(sites));
  const Probe probe{generator};
  return detail::expansion(box, sites, levels, &probe, detail::Degree::stated);
}

int sign(const BlackBox& box, const Sites& sites, Probe* probe) {
  detail::validate(box, sites, probe);
  const std::optional<Monomial> leading = detail::leading_term(box, sites, probe, 0, detail::Degree::stated);
  if (!leading) detail::throw_identically_zero(sites);
  const int level = static_cast<int>(leading->powers.size()), result = leading->coefficient.sign();
  if (probe != nullptr) probe->record({result, level == 0 ? Rung::exact : Rung::black_box, level});
  return result;
}

int exact_sign(const BlackBox& box, const Sites& sites, Probe* probe) {
  detail::validate(box, sites, probe);
  const int result =
      box.evaluate(std::vector<Exact>(sites.coordinates.begin(), sites.coordinates.end())).sign();
  if (probe != nullptr) probe->record({result, Rung::exact, 0});
  return result;
}

}  // namespace perturb
