// The inputs for an algorithm.
#pragma once

#include <perturb/verify/generators.hpp>

#include "algorithms/shapes.hpp"

namespace perturb::detail {

/// A file of corpus/, or a pair of them.
struct CorpusEntry {
  Task task;
  gen::Drawing a, b;
};

/// Made from corpus/ by EmbedShapes.cmake.
const std::vector<CorpusEntry>& corpus_entries();

/// The corpus, moved into the domain, as far as it is valid there.
std::vector<Problem> corpus_problems(Task task, const Space& space);

/// Within the domain, and nearly always admissible.
Problem draw_problem(Task task, const Space& space, Choices& choices);

}  // namespace perturb::detail
