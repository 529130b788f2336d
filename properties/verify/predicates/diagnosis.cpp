#include "diagnosis.hpp"

#include "predicates/oracles/oracle.hpp"

namespace perturb::detail {

std::string cause_of_failure(const Expression& f, const Domain& domain, const Coordinates& x) {
  // Splitting a number for an exact product first multiplies it by about the root of its precision.
  const long top = domain.floats ? 128 - 13 : 1024 - 28, bottom = domain.floats ? -126 : -1022;
  const std::vector<Dyadic> values = oracle::refine(f, x);
  const auto any = [&](const auto& holds) {
    return std::ranges::any_of(values, [&](const Dyadic& v) { return v.sign() != 0 && holds(v); });
  };
  if (any([&](const Dyadic& v) { return v.top() > top; })) return "overflow";
  // The digits of a quotient or a root go on for ever, and only a double's worth are kept.
  const auto last_bit = [&](const Dyadic& v) {
    const long last = v.exponent + long(mpz_scan1(v.mantissa.get_mpz_t(), 0));
    return f.is_polynomial() ? last : std::max(last, v.top() - (domain.floats ? 24 : 53));
  };
  if (any([&](const Dyadic& v) { return last_bit(v) < bottom; })) return "underflow";
  if (values.back().sign() == 0) return "an exact zero";
  const auto is_long = [&](const Dyadic& v) {
    return v.width() - long(mpz_scan1(v.mantissa.get_mpz_t(), 0)) > (domain.floats ? 24 : 53);
  };
  return any(is_long)
             ? "rounding"
             : "none in the arithmetic, which is exact here; is it another formula, or the opposite sign?";
}

std::optional<Domain> passing_domain(const Expression& f, const Domain& domain,
                                     const std::function<bool(const Domain&)>& passes) {
  const int degree = std::max(f.degree(), 1), precision = domain.floats ? 24 : 53;
  std::vector<Domain> usual;
  if (!domain.integers) {
    // No bit of any product leaves the range of normal numbers.
    const int reach = (domain.floats ? 110 : 990) / degree;
    usual = {{std::ldexp(1.0, std::min(precision - reach, 0)), std::ldexp(1.0, reach - 2)}, {0x1p-4, 0x1p4}};
  }
  // Integers whose products fit 128 bits, 64 bits, the mantissa, or less.
  for (const int width : {128, 64, precision, 32, 24}) {
    for (const int spare : {1, 2}) {
      const int bits = (width - 1) / degree - spare;
      usual.push_back({1, std::ldexp(1.0, bits), true});
    }
  }
  for (const Domain& other : usual) {
    const Domain both{std::max(domain.least, other.least), std::min(domain.greatest, other.greatest),
                      other.integers, domain.floats};
    const bool narrower = both.least > domain.least || both.greatest < domain.greatest;
    if (narrower && 2 * both.least + 1 < both.greatest && passes(both)) return both;
  }
  return std::nullopt;
}

std::string to_string(const Domain& domain, bool as_options) {
  if (as_options) {
    return std::string(domain.integers ? "--integers "
                       : domain.floats ? "--floats "
                                       : "") +
           "--magnitudes " + decimal(domain.least) + ' ' + decimal(domain.greatest);
  }
  return std::string(domain.integers ? "integers()." : "") + "magnitudes(" + hex_float(domain.least) + ", " +
         hex_float(domain.greatest) + ')';
}

bool is_general_root(const Expression& f, const Coordinates& x) {
  const std::vector<Dyadic> values = oracle::refine(f, x);
  if (values.empty()) return false;
  std::vector<bool> is_factor_of_whole(values.size());
  is_factor_of_whole.back() = true;
  for (std::size_t i = values.size(); i-- > 0;) {
    const Expression::Item& item = f.items()[i];
    if (item.operation == Operation::root && i + 1 < values.size() && values[i].sign() == 0) return false;
    if (item.operation != Operation::product) continue;
    if (is_factor_of_whole[i]) is_factor_of_whole[item.left] = is_factor_of_whole[item.right] = true;
    const auto vanishes = [&](int factor) {
      return f.items()[factor].degree > 0 && values[factor].sign() == 0;
    };
    if (!is_factor_of_whole[i] && (vanishes(item.left) || vanishes(item.right))) return false;
  }
  return values.back().sign() == 0;
}

}  // namespace perturb::detail
