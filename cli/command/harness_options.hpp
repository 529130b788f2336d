// The command lines of verify, cases and explain.
#pragma once

#include "options.hpp"
#include "subjects.hpp"
#include "verbs.hpp"

namespace perturb::cli {

inline constexpr const char* verify_examples = R"(Examples:
  perturb verify
  perturb verify incircle delaunay --seed 7 --seconds 60
  perturb verify --junit results.xml
  perturb verify delaunay --against 'node adapter.js' --save finding
  perturb verify --formula mine.txt --against './mine' --magnitudes 1e-9 1e9

COMMAND reads one JSON question a line, and writes one JSON answer a line. perturb cases shows some.)";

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
  add_run_options(verb, request.campaign, 2);
  verb.callback([&] { status = run_cases(request); });
}

/// Returns the options that need --against or --formula.
inline std::vector<CLI::Option*> add_subject(CLI::App& verb, SubjectRequest& subject) {
  perturb::detail::Contract& contract = subject.contract;
  CLI::Option* against = verb.add_option_function<std::string>(
                                 "--against", [&](const std::string& text) { contract.command = text; },
                                 "Judge this program on NAME: a predicate, or one of " + algorithm_names())
                             ->type_name("COMMAND");
  add_formula(verb, subject.formula);
  CLI::Option* self_judged = verb.add_flag("--self-judged", contract.self_judged,
                                           "It answers true, or a string that says what is wrong")
                                 ->needs(against);
  add_parsed(verb, "--tolerance", contract.tolerance, parse_nonnegative,
             "A clipper may be wrong this near an edge")
      ->needs(against)
      ->excludes(self_judged);
  using enum perturb::detail::Validity;
  CLI::Option* valid = verb.add_flag_callback(
      "--valid", [&] { contract.validity = as_written; },
      "A clipper's answer must be valid with no excuse for rounding");
  verb.add_flag_callback(
          "--self-touching", [&] { contract.validity = self_touching; },
          "A clipper's rings may touch themselves")
      ->excludes(valid->needs(against)->excludes(self_judged), self_judged)
      ->needs(against);
  add_parsed(verb, "--timeout", contract.timeout, parse_positive,
             "Seconds after which an answer is a hang (3)")
      ->needs(against);
  const auto waive = [&](const std::vector<std::string>& words) {
    for (const std::string& word : words) contract.waived.push_back(parse_defect(word));
  };
  verb.add_option_function<std::vector<std::string>>(
          "--waive", waive,
          "Only count: crash, hang, wrong-region, invalid-output, missing-point, not-delaunay")
      ->type_name("CLASS,...")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->needs(against);
  return add_domain(verb, subject);
}

inline void add_verify(CLI::App& app, VerifyRequest& request, Exit& status) {
  CLI::App& verb = *app.add_subcommand("verify", "Check our predicates and algorithms, or another program")
                        ->footer(verify_examples);
  verb.add_option("NAME", request.names, "Only these checks; delaunay also means delaunay_*")->type_name("");
  add_run_options(verb, request.campaign);
  verb.add_flag("--details", request.details, "Print whole reports in place of the table");
  verb.add_option("--corpus", request.corpus, "Use these files in place of the built-in corpus")
      ->type_name("FOLDER");
  verb.callback([&, domain = add_subject(verb, request.subject)] {
    for (const CLI::Option* option : domain) {
      if (option->count() != 0 && !request.subject.contract.command && !request.subject.formula)
        throw CLI::RequiresError(option->get_name(), "--against or --formula");
    }
    status = run_verify(request);
  });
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
