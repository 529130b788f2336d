// Finds inputs at which a formula is exactly zero, knowing nothing of its geometry.
#pragma once

#include <map>
#include <vector>

#include "predicates/oracles/expression.hpp"

namespace perturb::detail {

/// Looks for rational roots along lines: through lattice points at first, then through the roots found so
/// far, where a chord meets the surface again. A polynomial that is homogeneous, with any weights on its
/// axes, lets the denominators be cleared. The search does not depend on a run's seed.
class ExactRoots {
 public:
  /// `f` and `space` must outlive this object.
  ExactRoots(const Expression& f, const Space& space, int attempts);

  bool empty() const { return found_.empty(); }
  /// One of the roots found, more likely one in general position. It may lie outside the domain.
  Coordinates pick(Choices& choices) const;
  /// Tries to slide, turn, shear, stretch and move a root far away, keeping each change that leaves it a
  /// root.
  void disguise(Coordinates& x, Choices& choices) const;
  /// A power for each coordinate, such that scaling by those powers of one factor keeps all roots.
  const std::vector<std::vector<int>>& weights() const { return weights_; }

 private:
  void find_weights();
  void keep(const Coordinates& x, Choices& choices);
  bool slide(Coordinates& x, Choices& choices) const;
  bool land(Coordinates& x, const Coordinates& direction, Wide t) const;
  void transform(Coordinates& x, Choices& choices) const;

  const Expression& f_;
  const Space& space_;
  std::vector<std::vector<int>> weights_;
  std::map<int, std::vector<Coordinates>> found_;  ///< by generality
};

}  // namespace perturb::detail
