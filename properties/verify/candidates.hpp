// Puts a case to the candidates. They are the user's code, so this is done on the caller's thread, in order.
#pragma once

#include "harness.hpp"
#include "judge.hpp"

namespace perturb::detail {

class Candidates {
 public:
  /// Both must outlive this object.
  Candidates(const Subject& subject, const Space& space);

  /// As `Judge::check`.
  std::optional<Failure> check(const Input& input, const Duties& duties, Patience& patience) const;

 private:
  /// Exchanging two sites multiplies the polynomial by `factor`.
  struct Symmetry {
    int a, b, factor;
  };

  Outcome ask(const Candidate& candidate, const Input& input, Generator generator, Patience& patience) const;
  std::optional<Failure> check_tie(const Candidate& candidate, const Input& input, double said,
                                   Patience& patience) const;

  const Subject& subject_;
  const Space& space_;
  std::vector<Symmetry> symmetries_;
};

}  // namespace perturb::detail
