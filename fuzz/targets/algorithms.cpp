#include "checks/algorithms/trials.hpp"
#include "targets.hpp"

perturb::fuzz::Targets perturb::fuzz::algorithms_targets() {
  Targets targets;
  for (const trials::Trial* trial : trials::all) {
    const auto run = [trial](Input input) {
      Probe probe;
      trial->run(input, probe);
    };
    targets[std::string(trial->name)] = {run, mutate_or_start_afresh};
  }
  return targets;
}
