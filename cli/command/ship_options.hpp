// The command lines of prove and emit.
#pragma once

#include "harness_options.hpp"
#include "ship.hpp"

namespace perturb::cli {

inline constexpr const char* prove_examples = R"(Examples:
  perturb prove incircle --save proof
  perturb prove --formula mine.txt --bound 4.6e-16

Exit status: 0 if it is proved, 1 if an input refutes it, 2 if neither. It runs the program gappa.)";

inline constexpr const char* emit_examples = R"(Examples:
  perturb emit incircle --language c -o incircle.h
  perturb emit --formula mine.txt --language js --name isInside --perturbed -o mine.mjs)";

inline CLI::App& add_ship_verb(CLI::App& app, ShipRequest& request, const char* name, const char* help,
                               const char* footer) {
  CLI::App& verb = *app.add_subcommand(name, help)->footer(with_predicates(footer));
  verb.add_option("PREDICATE", request.predicate, "One of those below, unless there is a formula")
      ->type_name("");
  add_formula(verb, request.formula);
  return verb;
}

inline void add_prove(CLI::App& app, ShipRequest& request, Exit& status) {
  CLI::App& verb =
      add_ship_verb(app, request, "prove", "Prove the error bound of a polynomial's filter", prove_examples);
  add_parsed(verb, "--bound", request.bound, parse_positive,
             "Judge this claim: a value above C times its permanent has the right sign")
      ->type_name("C");
  verb.add_option("--save", request.save, "Keep Gappa's scripts, or the input that refutes")
      ->type_name("FOLDER");
  verb.callback([&] { status = run_prove(request); });
}

inline void add_emit(CLI::App& app, ShipRequest& request, Exit& status) {
  CLI::App& verb = add_ship_verb(app, request, "emit",
                                 "Write an exact predicate as one file of C or JavaScript", emit_examples);
  add_choice<Language>(verb, "--language", {"c", "js"},
                       [&](Language language) { request.language = language; });
  verb.get_option("--language")->required();
  verb.add_option("--name", request.name, "Of the function (the predicate's, or the file's)")
      ->type_name("NAME");
  verb.add_flag("--perturbed", request.perturbed, "Take the sites' ids too, and never answer 0");
  verb.add_option("-o,--output", request.output, "In place of standard output")->type_name("FILE");
  verb.callback([&] { status = run_emit(request); });
}

}  // namespace perturb::cli
