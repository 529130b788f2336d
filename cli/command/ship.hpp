// The verbs that take a formula to shipped code: prove and emit.
#pragma once

#include <optional>
#include <string>

#include "compiler/language.hpp"
#include "verbs.hpp"

namespace perturb::cli {

struct ShipRequest {
  std::string predicate = {};
  std::optional<std::string> formula = {};  ///< in place of the predicate
  std::optional<double> bound = {};
  std::optional<std::string> save = {}, name = {};
  Language language = Language::c;
  bool perturbed = false;
  std::string output = {};  ///< standard output if empty
};

Exit run_prove(const ShipRequest& request);
Exit run_emit(const ShipRequest& request);

}  // namespace perturb::cli
