// What is measured: each workload pairs an input with our work on it, a check, and the peers' work.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "peers/peers.hpp"

namespace perturb::bench {

struct Job {
  std::function<void(Probe*, int threads)> run;
  /// Runs once more, throws `Error` if the result is wrong, and returns the figure that a peer must match.
  std::function<double()> check;
};

struct Peer {
  std::function<peers::Task(int size)> make;
  double tolerance = 0;  ///< relative, for an area that the peer or its measurement rounds
};

struct Workload {
  std::function<Job(int size)> make;
  /// The sizes at which each suite runs it. The suites are table, threads, paper, growth, jitter and gate.
  std::map<std::string, std::vector<int>> sizes;
  std::map<std::string, Peer> peers = {};  ///< for the table suite
};

const std::map<std::string, Workload>& workloads();
/// Only for the table, and linked only into the benchmark.
std::map<std::string, Workload> formula_workloads();

/// Figures that depend on no clock: signs, those among them that each rung decided, and constructions.
std::map<std::string, double> counters_of(const Job& job);

}  // namespace perturb::bench
