// Says why a candidate for a sign may be wrong, and where it is not.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "predicates/oracles/expression.hpp"

namespace perturb::detail {

/// "overflow", "underflow", "an exact zero" or "rounding": the first that plain arithmetic meets at x. Or
/// else a sentence that says that it meets none.
std::string cause_of_failure(const Expression& f, const Domain& domain, const Coordinates& x);

/// A narrower domain that `passes`, if one of the usual ones does.
std::optional<Domain> passing_domain(const Expression& f, const Domain& domain,
                                     const std::function<bool(const Domain&)>& passes);

/// The domain as calls of a Verifier's settings, or as options of the command.
std::string to_string(const Domain& domain, bool as_options);

/// Whether a root owes nothing to a factor that vanishes, as it does when sites coincide or line up with an
/// axis. If the whole polynomial is a product, its own factors may vanish.
bool is_general_root(const Expression& f, const Coordinates& x);

}  // namespace perturb::detail
