// The Verifier's declared checks, by kind. A new declaration is fuzzed without a change here.
#include <sstream>

#include <perturb/error.hpp>
#include <perturb/verify/check.hpp>

#include "targets.hpp"

perturb::fuzz::Targets perturb::fuzz::stock_targets() {
  std::map<std::string, std::vector<Check>> groups;
  for (const Check& check : declared_checks()) {
    const bool plain = check.kind() == "predicate", constructs = check.kind() == "construction";
    const char* other = check.kind() == "algorithm" ? "judged" : "arc_predicates";
    groups[plain ? "signs" : constructs ? "constructions" : other].push_back(check);
  }
  Targets targets;
  for (const auto& group : groups) {
    Target& target = targets[group.first];
    target.run = [checks = group.second](Input input) {
      if (const std::optional<Failure> failure = try_bytes(checks, input)) {
        std::ostringstream text;
        text << *failure;
        throw Disagreement(text.str());
      }
    };
    target.mutate = [checks = group.second](auto... arguments) {
      return detail::mutate_named(checks, arguments...);
    };
  }
  return targets;
}
