// Turns choices into the inputs that break predicates.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "exact_roots.hpp"
#include "predicates/oracles/expression.hpp"

namespace perturb::detail {

class Inputs {
 public:
  /// An answer at given coordinates, or NaN. Where it changes, something is degenerate.
  using Classifier = std::function<double(const Coordinates&)>;

  /// Seeks the roots of `guides`, and the boundaries of `classify` if there is one. `repeat_sites` allows one
  /// site to be passed twice. `space` must outlive this object.
  Inputs(const Space& space, const std::vector<Symbol>& guides, Classifier classify, bool repeat_sites);
  /// For a formula with quotients or roots, and one input at which it is `defined`. Also seeks the zeros of
  /// its divisors and radicands, and seldom draws an input at which it is undefined.
  Inputs(const Space& space, const Symbol& formula, std::vector<Symbol> guides, Coordinates defined);

  /// Draws an input within the domain, unless the user's map leaves it. `absorbed` asks for the inputs of
  /// absorbed.hpp, if the domain has room. The classifier is called only if `may_classify`.
  Input draw(Choices& choices, bool absorbed, bool may_classify = true) const;
  /// For timing: general points of ordinary size, or small ones that are likely to be degenerate.
  Input ordinary(Choices& choices, bool degenerate) const;

 private:
  struct Guide {
    Guide(const Symbol& symbol, const Space& space, int attempts) : f(symbol), roots(f, space, attempts) {}
    Expression f;
    ExactRoots roots;
  };

  const Guide& any_guide(Choices& choices) const;
  Input draw_anywhere(Choices& choices, bool absorbed, bool may_classify) const;
  Coordinates coordinates(Choices& choices, bool may_classify) const;
  Coordinates exact_root(const Guide& guide, Choices& choices) const;
  Coordinates near_root(const Guide& guide, Choices& choices) const;
  Coordinates at_range_limit(const Guide& guide, Choices& choices) const;
  Coordinates at_boundary(const Classifier& classify, Choices& choices) const;
  void assign_ids(Input& input, Choices& choices) const;

  const Space& space_;
  std::deque<Guide> guides_;  ///< They refer to their own members, so they must not move.
  Classifier classify_;
  bool repeat_sites_;
  Coordinates defined_;  ///< if not empty, the first guide is a formula that is defined here
};

}  // namespace perturb::detail
