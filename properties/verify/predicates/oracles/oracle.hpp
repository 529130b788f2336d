// The right answers, straight from their definitions. Nothing here calls the ladder, its numbers or its tape.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "expression.hpp"
#include "outcome.hpp"

namespace perturb::detail::oracle {

/// y(level) for every coordinate of a site. The default generator is recomputed from Random123 instead of
/// being called.
std::vector<std::int64_t> displacement(const Sites& sites, Generator generator, int level);

/// The perturbed sign of a polynomial, and its level. The polynomial is multiplied out with the
/// infinitesimals as symbols, so no question arises of how far apart they must be.
Outcome sign(const Expression& f, const Sites& sites, Generator generator);

/// The limit of f/g before rounding. `outcome` has the level, or the error.
struct Limit {
  Outcome outcome;
  Dyadic numerator = {}, denominator = {};
};
Limit limit(const Expression& f, const Expression& g, const Sites& sites, Generator generator);
Outcome rounded(const Limit& limit, bool root, Round mode);

/// The value of every item, or none where the formula is undefined. The whole, the divisors and the radicands
/// have their exact signs, and the whole has at least 64 right bits. A polynomial's values are all exact.
std::vector<Dyadic> refine(const Expression& f, std::span<const double> x);

/// The perturbed sign of a formula with quotients or roots, or nothing if that takes too many bits.
std::optional<Outcome> refined_sign(const Expression& f, const Sites& sites, Generator generator);

using Reference = std::function<double(std::span<const Real>)>;

/// The reference's answer with tiny numbers in place of the infinitesimals, or nothing if that takes too many
/// bits. Level 0 is certain. Otherwise the degree of a reference is unknown, so its epsilons may be too
/// large: a higher `patience` shrinks them, and only an answer that persists should be held against anyone.
std::optional<Outcome> follow(const Reference& reference, const Sites& sites, Generator generator,
                              int patience);

}  // namespace perturb::detail::oracle
