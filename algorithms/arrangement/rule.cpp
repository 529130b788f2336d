#include "arrangement/rule.hpp"

#include <cmath>

namespace perturb::detail {

void validate(const BooleanOptions& options) {
  if (options.at_least < 1) throw InvalidInput("at_least must be 1 or more");
  if (options.threads < 1) throw InvalidInput("threads must be 1 or more");
  if (options.at_least > 1 && options.fill == Fill::evenodd) {
    throw InvalidInput("at_least counts windings, so it needs the nonzero, positive or negative fill");
  }
  if (!is_finite(options.grid) || options.grid < 0)
    throw InvalidInput("the grid must be finite and not negative");
  if (!is_finite(options.snap) || options.snap < 0)
    throw InvalidInput("snap must be finite and not negative");
  if (options.grid > 0 && options.perturbed) throw InvalidInput("a grid applies only to the clean answer");
  if (options.snap > 0 && options.perturbed) throw InvalidInput("snap applies only to the clean answer");
}

void throw_too_many_crossings(std::uint64_t limit) {
  throw LimitExceeded("the edges cross more often than the limit on crossings, which is " +
                      std::to_string(limit));
}

void require_countable(std::size_t nodes) {
  if (nodes >= std::size_t{1} << 30) throw LimitExceeded("there cannot be 2^30 vertices or more");
}

}  // namespace perturb::detail
