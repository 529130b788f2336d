// The command line of reduce.
#pragma once

#include "harness_options.hpp"

namespace perturb::cli {

inline void add_reduce(CLI::App& app, ReduceRequest& request, Exit& status) {
  CLI::App& verb =
      *app.add_subcommand("reduce", "Turn a formula into polynomials of low degree")
           ->footer("Example:\n  perturb reduce --formula mine.txt\n\nIt runs the program Singular.");
  add_formula(verb, request.formula)->required();
  add_parsed(verb, "--seconds", request.seconds, parse_positive, "Stop after this long (20)")->type_name("S");
  verb.callback([&] { status = run_reduce(request); });
}

}  // namespace perturb::cli
