#include <fstream>

#include "checks/algorithms/trials.hpp"
#include "targets.hpp"

namespace perturb::fuzz {
namespace {

/// A few costly inputs would take most of the time. So an input that costs n times the usual is tried 1/n as
/// often, and mutating starts again otherwise.
std::size_t mutate_thriftily(const trials::Trial& trial, std::span<std::uint8_t> buffer, std::size_t size,
                             unsigned seed, Mutate mutate) {
  const std::vector<std::uint8_t> original(buffer.begin(),
                                           buffer.begin() + static_cast<std::ptrdiff_t>(size));
  for (std::minstd_rand random(seed);; std::ranges::copy(original, buffer.begin())) {
    const std::size_t mutated = mutate_or_start_afresh(buffer, size, static_cast<unsigned>(random()), mutate);
    if (trial.cost(buffer.first(mutated)) * static_cast<double>(1 + random() % 4096) <= 4096) return mutated;
  }
}

}  // namespace

Targets algorithms_targets() {
  Targets targets;
  for (const trials::Trial* trial : trials::all) {
    Target& target = targets[std::string(trial->name)];
    target.run = [trial](Input input) {
      Probe probe;
      trial->run_and_shrink(input, probe);
    };
    target.mutate = [trial](auto... arguments) { return mutate_thriftily(*trial, arguments...); };
    target.draw = [](const std::exception& error, const std::string& path) {
      if (const auto* finding = dynamic_cast<const trials::Finding*>(&error))
        std::ofstream(path) << finding->picture();
    };
  }
  return targets;
}

}  // namespace perturb::fuzz
