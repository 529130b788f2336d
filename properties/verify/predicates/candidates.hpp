// Puts a case to the candidates. They are the user's code, so this is done on the caller's thread, in order.
#pragma once

#include "engine/adapter.hpp"
#include "judge.hpp"

namespace perturb::detail {

class Candidates {
 public:
  /// The subject and the space must outlive this object. Starts the command, if there is one, and greets it
  /// with the `easy` questions until it answers one.
  Candidates(const Subject& subject, const Space& space, const std::vector<std::string>& easy);

  /// Throws a `Failure`, as `Judge::check` does.
  void check(const Input& input, const Duties& duties, Verdict& verdict) const;
  void audit() const { adapter_->audit(); }

 private:
  /// Exchanging two sites multiplies the polynomial by `factor`.
  struct Symmetry {
    int a, b, factor;
  };

  Outcome ask(const Candidate& candidate, const Input& input, Generator generator, Verdict& verdict) const;
  void check_tie(const std::string& who, const Candidate& candidate, const Input& input, double said,
                 Verdict& verdict) const;

  const Subject& subject_;
  const Space& space_;
  std::vector<Symmetry> symmetries_;
  std::unique_ptr<Adapter> adapter_;
};

/// The sign of a JSON number of any length, or NaN for null, which is how JavaScript writes what is not
/// finite. Throws `InvalidInput` for any other line.
double read_sign(std::string_view line);

}  // namespace perturb::detail
