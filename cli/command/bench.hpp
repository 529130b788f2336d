// What the two forms of `perturb bench` measure, and the test that compares two programs.
#pragma once

#include <functional>

#include "verbs.hpp"

namespace perturb::cli {

/// The median ratio of the candidate's time to the baseline's, with its confidence interval.
struct Ratio {
  double median, low, high;
};

/// The sign test, which assumes nothing of the noise but that the pairs are independent. The interval misses
/// the true median with a chance of at most 0.002 on each side, which takes 9 pairs.
Ratio ratio_of(std::vector<double> ratios);

/// A family of input, or a benchmark.
struct Series {
  struct Sample {
    std::size_t size;
    std::array<double, 2> seconds;  ///< the best times of the candidate and of any baseline
  };

  std::string name;
  std::vector<Sample> samples = {};  ///< by growing size; a benchmark has one, of size 0
  std::optional<double> growth =
      {};                           ///< the power of the size by which the candidate's time grows at the end
  std::vector<double> ratios = {};  ///< one for each pair of runs
  std::vector<std::string> faults = {}, notes = {};
};

std::vector<Series> time_families(const BenchRequest& request);
std::vector<Series> time_benchmarks(const BenchRequest& request);
/// Draws time against size as SVG, on logarithmic axes.
std::string picture_of_times(const std::string& title, const std::vector<Series>& all);

}  // namespace perturb::cli
