// Fair judgement of another's answer. The checkers of `algorithms/` hold our own to stricter laws.
#pragma once

#include "algorithms/shapes.hpp"

namespace perturb::detail {

struct Finding {
  Defect defect;
  Fault fault;
};

/// All that is wrong, as far as it can be told apart, so that waiving one defect hides no other.
using Findings = std::vector<Finding>;

Findings judge_delaunay(const Problem& problem, const Solution& solution);
Findings judge_triangulation(const Problem& problem, const Solution& solution);
Findings judge_clipping(const AlgorithmSubject& subject, const Problem& problem, const Solution& solution);

}  // namespace perturb::detail
