// From a formula file to a decision procedure.
#include "compiler/reduce.hpp"

#include "console.hpp"
#include "verbs.hpp"

namespace perturb::cli {

Exit run_reduce(const ReduceRequest& request) {
  const FormulaFile file = read_formula(load(*request.formula));
  const Procedure procedure = (Stage("reducing"), reduce(file, request.seconds));
  const std::uint64_t cases = (Stage("checking"), check_procedure(procedure, file));
  write_file("-", [&](Output& out) {
    out << "This procedure agrees with the oracle on " << cases << " hard inputs.\n\n";
    write_procedure(out, procedure, file);
  });
  return Exit::success;
}

}  // namespace perturb::cli
