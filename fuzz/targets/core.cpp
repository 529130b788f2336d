#include "checks/core/core.hpp"

#include "targets.hpp"

perturb::fuzz::Targets perturb::fuzz::core_targets() {
  return {{"polynomials", {trials::polynomials, mutate_or_start_afresh}},
          {"arithmetic", {trials::arithmetic, mutate_or_start_afresh}}};
}
