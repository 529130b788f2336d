// The command lines of verify, bench, cases and explain.
#pragma once

#include "generators/features.hpp"
#include "operations.hpp"
#include "options.hpp"
#include "subjects.hpp"
#include "verbs.hpp"

namespace perturb::cli {

inline constexpr const char* verify_examples = R"(Examples:
  perturb verify
  perturb verify incircle delaunay --seed 7 --seconds 60
  perturb verify --junit results.xml
  perturb verify delaunay --against 'node adapter.js' --save finding
  perturb verify triangulate --against './new' --baseline './old' --all --jobs 2 --seconds 600
  perturb verify triangulate --against './new' --replay fixtures
  perturb verify --formula mine.txt --against './mine' --magnitudes 1e-9 1e9

COMMAND reads one JSON question a line, and writes one JSON answer a line. perturb cases shows some.)";

inline constexpr const char* bench_examples = R"(Examples:
  perturb bench triangulate --against 'node new.mjs' --baseline 'node old.mjs' --picture times.svg
  perturb bench delaunay --against ./mine --json times.json
  perturb bench --against new/benchmarks --baseline old/benchmarks

Exits 1 if a family is slower than under the baseline or, without one, grows faster than size^1.7.
Without a SUBJECT, the two are programs of Google Benchmark.)";

inline constexpr const char* cases_examples = R"(Examples:
  perturb cases incircle --count 1000 --floats
  perturb cases polygons --integers --magnitudes 1 1e6
  perturb cases --formula mine.txt)";

inline constexpr const char* explain_examples = R"(Examples:
  perturb explain orient2d 0 0 1 1 2 2
  perturb explain incircle 0 0 1 0 1 1 0 1 --ids 7,3,12,5)";

/// Declaring the checks takes a while, so that waits until help is asked for.
inline std::function<std::string()> with_predicates(const char* footer) {
  return [footer] { return "Predicates: " + predicate_names() + "\n\n" + footer; };
}

inline Defect parse_defect(std::string_view text) {
  std::string names;
  for (const Defect defect : all_defects) {
    std::string name = detail::lower(name_of(defect));
    if (detail::lower(text) == name) return defect;
    std::ranges::replace(name, ' ', '-');
    if (detail::lower(text) == name) return defect;
    detail::add_to_list(names, name);
  }
  reject("--waive", text, "one of " + names);
}

inline CLI::Option* add_formula(CLI::App& verb, std::optional<std::string>& path) {
  return verb
      .add_option_function<std::string>(
          "--formula", [&](const std::string& text) { path = text; }, "A formula of your own")
      ->type_name("FILE");
}

inline std::vector<CLI::Option*> add_domain(CLI::App& verb, SubjectRequest& subject) {
  const auto set_magnitudes = [&](const std::vector<std::string>& words) {
    subject.magnitudes = {parse_nonnegative("LOW", words[0]), parse_positive("HIGH", words[1])};
  };
  CLI::Option* floats =
      verb.add_flag("--floats", subject.contract.domain.floats, "Only coordinates that a float holds");
  return {floats,
          verb.add_flag("--integers", subject.contract.domain.integers, "Only whole coordinates")
              ->excludes(floats),
          verb.add_option_function<std::vector<std::string>>("--magnitudes", set_magnitudes,
                                                             "Only 0, and coordinates of these sizes")
              ->type_name("LOW HIGH")
              ->type_size(2)
              ->expected(1)
              ->allow_extra_args(false)};
}

/// Adds the options that shape an algorithm's inputs. `bench` has only the first three.
inline std::vector<CLI::Option*> add_inputs(CLI::App& verb, SubjectRequest& subject, bool is_bench = false) {
  perturb::detail::Contract& contract = subject.contract;
  const auto without = [&](const std::vector<std::string>& words) {
    using perturb::detail::feature_words;
    for (const std::string& word : words) {
      const auto place = std::ranges::find(feature_words, word) - feature_words.begin();
      if (place == std::ssize(feature_words))
        reject("--without", word, "holes, touching, collinear or repeats");
      contract.without.push_back(static_cast<Feature>(place));
    }
  };
  std::vector<std::string> rules;
  for (const Fill fill : all_fills) rules.push_back(name_of(fill));
  add_choice<Fill>(verb, "--fill", rules, [&](Fill rule) { contract.fill = rule; });
  std::vector options{
      verb.get_option("--fill")->type_name("RULE")->description("For polygons: loose rings, filled " +
                                                                verb.get_option("--fill")->get_description()),
      add_parsed(verb, "--size", contract.size, parse_whole<int>, "Inputs have up to N points"),
      verb.add_option_function<std::vector<std::string>>("--without", without,
                                                         "Leave out: holes, touching, collinear, repeats")
          ->type_name("KIND,...")
          ->delimiter(',')
          ->allow_extra_args(false)};
  if (is_bench) return options;
  options.push_back(verb.add_option("--from", subject.from, "Ask about this geometry, as it is and mutated")
                        ->type_name("FILE"));
  options.push_back(
      verb.add_flag("--invalid", contract.invalid, "Invalid input too, which must not crash or hang"));
  return options;
}

/// The first `count` of the options that every program of checks has.
inline void add_run_options(CLI::App& verb, perturb::detail::Campaign& campaign,
                            std::size_t count = SIZE_MAX) {
  for (const auto& option : campaign.options()) {
    if (count-- == 0) return;
    const std::string names = option.names[0] + (option.names.size() > 1 ? ',' + option.names[1] : "");
    if (option.value.empty()) verb.add_flag_callback(names, std::bind(option.set, ""), option.help);
    if (!option.value.empty())
      verb.add_option_function(names, option.set, option.help)->type_name(option.value);
  }
}

inline void add_cases(CLI::App& app, VerifyRequest& request, Exit& status) {
  CLI::App& verb = *app.add_subcommand("cases", "Print hard inputs with right answers, 100 unless told")
                        ->footer(with_predicates(cases_examples));
  verb.add_option("SUBJECT", request.subject.contract.subject, "A predicate, or one of " + algorithm_names())
      ->type_name("");
  add_formula(verb, request.subject.formula);
  add_domain(verb, request.subject);
  add_inputs(verb, request.subject);
  add_run_options(verb, request.campaign, 2);
  verb.callback([&] { status = run_cases(request); });
}

/// Adds the options that name the programs and say what their answers are held to. Returns --against.
inline CLI::Option* add_contract(CLI::App& verb, perturb::detail::Contract& contract,
                                 const std::string& purpose) {
  CLI::Option* against =
      verb.add_option_function<std::string>(
              "--against", [&](const std::string& text) { contract.command = text; }, purpose)
          ->type_name("COMMAND");
  verb.add_option_function<std::string>(
          "--baseline", [&](const std::string& text) { contract.baseline_command = text; },
          "Only what is worse than under this program counts")
      ->type_name("COMMAND")
      ->needs(against);
  add_parsed(verb, "--tolerance", contract.tolerance, parse_nonnegative,
             "An answer may be wrong this near an edge")
      ->needs(against);
  using enum perturb::detail::Validity;
  CLI::Option* valid = verb.add_flag_callback(
      "--valid", [&] { contract.validity = as_written; },
      "A clipper's answer must be valid with no excuse for rounding");
  verb.add_flag_callback(
          "--self-touching", [&] { contract.validity = self_touching; },
          "A clipper's rings may touch themselves")
      ->excludes(valid->needs(against))
      ->needs(against);
  add_parsed(verb, "--timeout", contract.timeout, parse_positive,
             "Seconds after which an answer is a hang (3)")
      ->needs(against);
  const auto waive = [&](const std::vector<std::string>& words) {
    for (const std::string& word : words) contract.waived.push_back(parse_defect(word));
  };
  verb.add_option_function<std::vector<std::string>>(
          "--waive", waive, "Only count findings of these classes, such as crash or flat-triangle")
      ->type_name("CLASS,...")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->needs(against);
  return against;
}

/// The given options that decide the verdict on a question, quoted for a command that replays it.
inline std::string deciding_options(const CLI::App& verb) {
  std::string text;
  for (const std::string name :
       {"--formula", "--against", "--baseline", "--self-judged", "--floats", "--integers", "--magnitudes",
        "--tolerance", "--valid", "--self-touching", "--timeout", "--waive", "--invalid"}) {
    const CLI::Option& option = *verb.get_option(name);
    for (std::size_t i = 0; i < option.results().size(); ++i) {
      if (i == 0 || name != "--magnitudes") text += ' ' + name;
      if (option.get_expected_max() != 0) text += ' ' + for_the_shell(option.results()[i]);
    }
  }
  return text;
}

inline void add_verify(CLI::App& app, VerifyRequest& request, Exit& status) {
  CLI::App& verb = *app.add_subcommand("verify", "Check our predicates and algorithms, or another program")
                        ->footer(verify_examples);
  verb.add_option("NAME", request.names, "Only these checks; delaunay also means delaunay_*")->type_name("");
  add_run_options(verb, request.campaign);
  verb.add_flag("--details", request.details, "Print whole reports in place of the table");
  verb.add_option("--corpus", request.corpus, "Use these files in place of the built-in corpus")
      ->type_name("FOLDER");
  perturb::detail::Contract& contract = request.subject.contract;
  CLI::Option* against =
      add_contract(verb, contract, "Judge this program on NAME: a predicate, or one of " + algorithm_names());
  add_formula(verb, request.subject.formula);
  verb.add_flag("--self-judged", contract.self_judged, "It answers true, or a string that says what is wrong")
      ->needs(against)
      ->excludes("--tolerance", "--valid", "--self-touching");
  add_parsed(verb, "--jobs", contract.jobs, parse_whole<int, 1>, "Run N copies of the program")
      ->needs(against);
  for (CLI::Option* option : add_inputs(verb, request.subject)) option->needs(against);
  verb.add_option_function<std::string>(
          "--replay", [&](const std::string& text) { contract.replay = text; },
          "Ask every question.json under this, and nothing else")
      ->type_name("FOLDER")
      ->needs(against)
      ->excludes("--from");
  verb.callback([&, domain = add_domain(verb, request.subject)] {
    for (const CLI::Option* option : domain) {
      if (option->count() != 0 && !contract.command && !request.subject.formula)
        throw CLI::RequiresError(option->get_name(), "--against or --formula");
    }
    request.command_line = for_the_shell(request.command_line) + " verify" +
                           (request.names.empty() ? "" : ' ' + for_the_shell(request.names[0])) +
                           deciding_options(verb);
    status = run_verify(request);
  });
}

inline void add_bench(CLI::App& app, BenchRequest& request, Exit& status) {
  CLI::App& verb =
      *app.add_subcommand("bench", "Time another program on growing inputs, or against a baseline")
           ->footer(bench_examples);
  CLI::Option* subject =
      verb.add_option("SUBJECT", request.subject.contract.subject, "One of " + algorithm_names())
          ->type_name("");
  add_contract(verb, request.subject.contract, "The program to time")->required();
  verb.add_option("--json", request.json, "Write the times as JSON; - is standard output")->type_name("FILE");
  add_parsed(verb, "--rounds", request.rounds, parse_whole<int, 9>,
             "Pairs of runs: as many as fit, or 31 and up with no SUBJECT")
      ->needs("--baseline");
  add_parsed(verb, "--margin", request.margin, parse_nonnegative, "The share by which a time may rise (0.05)")
      ->needs("--baseline");
  add_inputs(verb, request.subject, true);
  add_domain(verb, request.subject);
  verb.add_option("--picture", request.picture, "Draw time against size, as SVG")->type_name("FILE");
  add_parsed(verb, "--seconds", request.seconds, parse_positive, "Run for about this long (50)");
  add_parsed(verb, "--seed", request.seed, parse_whole<std::uint64_t>, "Selects the inputs (0)");
  for (const char* name :
       {"--tolerance", "--valid", "--self-touching", "--timeout", "--waive", "--fill", "--size", "--without",
        "--floats", "--integers", "--magnitudes", "--picture", "--seconds", "--seed"})
    verb.get_option(name)->needs(subject);
  verb.add_option("--filter", request.filter, "Only benchmarks that match")
      ->type_name("REGEX")
      ->excludes(subject);
  verb.add_option("--counts", request.counts, "Counters, or sums like a+b, that must not rise either")
      ->type_name("NAME,...")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->excludes(subject);
  verb.add_option("--rerun-with", request.rerun_with, "Further arguments for all rounds but the first")
      ->type_name("TEXT")
      ->excludes(subject);
  verb.callback([&] { status = run_bench(request); });
}

inline void add_explain(CLI::App& app, ExplainRequest& request, Exit& status) {
  CLI::App& verb = *app.add_subcommand("explain", "Show how one sign is decided")
                        ->footer(with_predicates(explain_examples));
  verb.add_option("PREDICATE", request.predicate, "One of those below, unless there is a formula")
      ->type_name("");
  add_formula(verb, request.formula);
  verb.add_option("NUMBER", request.coordinates, "The coordinates of each site in turn")->type_name("");
  verb.add_option("--ids", request.ids, "The sites' ids (0,1,2,...)")
      ->type_name("ID,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  verb.callback([&] { status = run_explain(request); });
}

}  // namespace perturb::cli
