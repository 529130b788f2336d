// Validating and perturbing the sites of one call. Coordinates after those of the last site are parameters
// (see given.hpp), which never move.
#pragma once

#include <cstdint>
#include <vector>

#include <perturb/generator.hpp>
#include <perturb/site.hpp>

namespace perturb::detail {

void require_finite(const Sites& sites);

/// Sites that share an id must agree on the coordinates that both have, because these move together.
void require_one_position_per_id(const Sites& sites);

/// Writes y(level) for every coordinate.
void perturbation(const Sites& sites, Generator generator, int level, double* y);

/// y(1), off the heap for ordinary calls.
class FirstLevel {
 public:
  FirstLevel(const Sites& sites, Generator generator) {
    if (sites.coordinates.size() > std::size(local_)) heap_.resize(sites.coordinates.size());
    perturbation(sites, generator, 1, heap_.empty() ? local_ : heap_.data());
  }
  const double* data() const { return heap_.empty() ? local_ : heap_.data(); }

 private:
  double local_[32];
  std::vector<double> heap_;
};

/// A word for identity tests, from a part of Threefry's key space that the perturbation does not use.
std::uint64_t test_word(std::uint64_t id, int coordinate, int trial);

}  // namespace perturb::detail
