// Checks the library on one input, and finds the right answers for the candidates.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <perturb/verify/property.hpp>

#include "generators/space.hpp"
#include "predicates/oracles/oracle.hpp"

namespace perturb::detail {

struct NamedGenerator {
  Generator generator;
  const char* name;
};

/// Indexed by `Input::weakened`.
inline constexpr NamedGenerator generators[] = {{threefry, "perturb::threefry"},
                                                {crippled, "perturb::crippled"},
                                                {silent<1>, "perturb::silent<1>"},
                                                {silent<2>, "perturb::silent<2>"}};

/// What the candidates must answer to one input.
struct Duties {
  struct Duty {
    std::size_t candidate;
    Generator generator;
    Outcome expected;
    auto members() { return std::tie(candidate, generator, expected); }
  };
  std::vector<Duty> list;
  std::optional<Audit> audit;
  bool identically_zero = false;
  auto members() { return std::tie(list, audit, identically_zero); }
};

class Judge {
 public:
  /// Both must outlive this object.
  Judge(const Subject& subject, const Space& space);

  /// Throws a `Failure`, whose `what` does not depend on the input. The clock runs only in the user's code.
  Duties check(const Input& input, Verdict& verdict) const;

  /// Whether the preconditions hold. One that throws `IdenticallyZero` does not; other errors pass through.
  bool admits(const Sites& sites, Generator generator = threefry) const;

  /// Whether a polynomial or a denominator is zero for distinct sites wherever they are.
  bool is_identically_zero() const;

 private:
  class Examination;

  /// A shortcut for a sign: skips the library's checks, and lists the duties of candidates with no probe.
  Duties plain_duties(const Input& input, Verdict& verdict) const;

  const Subject& subject_;
  const Space& space_;
  std::vector<Expression> parts_;  ///< for a sign, just the whole formula
};

}  // namespace perturb::detail
