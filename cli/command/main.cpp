// The command line, and what becomes of errors.
#include <csignal>
#include <new>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <formats/output.hpp>

#include "arguments.hpp"
#include "console.hpp"
#include "operations.hpp"
#include "subjects.hpp"
#include "verbs.hpp"

namespace perturb::cli {
namespace {

constexpr const char* examples = R"(Examples:
  perturb delaunay stations.csv --check -o mesh.obj
  perturb union parcels.geojson -o dissolved.geojson
  perturb difference plate.dxf holes.dxf --layer CUT -o cut.svg
  perturb offset part.dxf --by=0.1 -o kerf.dxf
  perturb triangulate parcels.geojson -o mesh.obj
  perturb explain orient2d 0 0 1 1 2 2
  perturb verify
  perturb verify delaunay --against 'node adapter.js'

Exit status: 0 on success, 1 if a check fails, 2 for bad input or usage.)";

constexpr const char* mesh_examples = R"(Examples:
  perturb delaunay points.xy                  one "i j k" a line, counted from 0
  perturb delaunay survey.csv --columns E,N -o mesh.svg
  perturb delaunay survey.csv --edges breaklines.dxf -o mesh.obj
  perturb triangulate lake.wkt --points soundings.csv --check -o mesh.obj
  perturb voronoi wells.csv --box 0 0 1000 800 -o cells.geojson)";

constexpr const char* boolean_examples =
    R"(Without --fill, a WKT or GeoJSON operand is the union of its polygons, and DXF is evenodd.
--fill each takes the union of the contours, whichever way each runs.

Examples:
  perturb union countries.geojson -o land.wkt
  perturb union tracks.dxf --fill nonzero --check -o copper.dxf
  perturb union ranges.wkt --at-least 3 -o overlap.svg
  perturb intersection fields.wkt flood.wkt --grid 0.001)";

constexpr const char* offset_examples = R"(Examples:
  perturb offset pocket.dxf --by=-3.175 --check -o path.dxf
  perturb offset parcels.wkt --by=5 --join miter
  perturb stroke roads.geojson --width 12 --cap butt -o lanes.geojson
  perturb stroke tracks.dxf -o copper.dxf     polylines that have widths)";

constexpr const char* verify_examples = R"(Examples:
  perturb verify
  perturb verify incircle delaunay --seed 7 --seconds 60
  perturb verify --junit results.xml
  perturb verify delaunay --against 'node adapter.js' --save finding
  perturb verify --formula mine.txt --against './mine' --magnitudes 1e-9 1e9

COMMAND reads one JSON question a line, and writes one JSON answer a line. perturb cases shows some.)";

constexpr const char* cases_examples = R"(Examples:
  perturb cases incircle --count 1000 --floats
  perturb cases polygons --integers --magnitudes 1 1e6
  perturb cases --formula mine.txt)";

constexpr const char* explain_examples = R"(Examples:
  perturb explain orient2d 0 0 1 1 2 2
  perturb explain incircle 0 0 1 0 1 1 0 1 --ids 7,3,12,5)";

/// An option whose value is `parse(name, text)`.
template <class Value, class Parse>
CLI::Option* add_parsed(CLI::App& verb, const std::string& name, Value& value, Parse parse,
                        const std::string& help) {
  const auto assign = [&value, name, parse](const std::string& text) { value = parse(name, text); };
  return verb.add_option_function<std::string>(name, assign, help)->type_name("N");
}

/// An option that takes one of some words, in the order of an enumeration.
template <class Enum>
void add_choice(CLI::App& verb, const std::string& name, const std::vector<std::string>& words,
                const std::function<void(Enum)>& choose) {
  std::string list;
  for (const std::string& word : words)
    list += (list.empty() ? "" : word == words.back() ? " or " : ", ") + word;
  const auto parse = [=](const std::string& text) {
    const auto found = std::ranges::find(words, text);
    if (found == words.end()) reject(name, text, list);
    choose(static_cast<Enum>(found - words.begin()));
  };
  verb.add_option_function<std::string>(name, parse, list)->type_name("KIND");
}

void add_perturbation(CLI::App& verb, Request& request) {
  verb.add_flag("--perturbed", request.perturbed, "The answer for the infinitesimally moved input");
  add_parsed(verb, "--jitter", request.jitter, parse_nonnegative,
             "First move each coordinate by up to N, the same way in every run");
}

void add_common_options(CLI::App& verb, Request& request) {
  verb.add_flag("--check", request.check, "Check the result, and write it only if it passes");
  verb.add_option("-o,--output", request.output, "Write here; the extension picks the format")
      ->type_name("FILE");
  verb.add_option("--picture", request.picture, "Also draw the input, the result and any fault as SVG")
      ->type_name("FILE");
  verb.add_option("--layer", request.read.layers, "DXF: read only this layer; may be repeated")
      ->type_name("NAME")
      ->allow_extra_args(false);
}

CLI::Option* add_operand(CLI::App& verb, const std::string& name, Request& request, const std::string& help) {
  const auto add_input = [&](const std::string& path) { request.inputs.push_back(path); };
  return verb.add_option_function<std::string>(name, add_input, help)->type_name("");
}

void add_fill(CLI::App& verb, BooleanRequest& request) {
  std::vector<std::string> words;
  for (const Fill fill : all_fills) words.push_back(name_of(fill));
  words.emplace_back("each");
  add_choice<std::size_t>(verb, "--fill", words, [&](std::size_t choice) {
    request.each = choice == all_fills.size();
    request.fill = request.each ? Fill::nonzero : all_fills[choice];
  });
}

void add_outline_options(CLI::App& verb, BooleanRequest& request) {
  add_parsed(verb, "--max-crossings", request.options.max_crossings, parse_whole<std::uint64_t, 0>,
             "Refuse more crossings than N (" + std::to_string(request.options.max_crossings) + ")");
  add_common_options(verb, request);
  add_parsed(verb, "--gap", request.read.gap, parse_nonnegative, write_string([&](Output& out) {
               out << "DXF: join loose ends within N (" << request.read.gap << ')';
             }));
  add_parsed(verb, "--tolerance", request.read.tolerance, parse_positive,
             "Arcs for splines, and chords for arcs, keep within N (1e-5 of the size)");
  verb.add_flag("--skip-open", request.read.skip_open, "DXF: go on without chains that nearly close");
}

void add_region_options(CLI::App& verb, BooleanRequest& request) {
  add_operand(verb, "A", request, "WKT, GeoJSON or DXF; - is standard input")->required();
  add_parsed(verb, "--snap", request.options.snap, parse_nonnegative,
             "What lies within N becomes one, or cancels");
  add_outline_options(verb, request);
}

void add_table_options(CLI::App& verb, ReadOptions& options) {
  verb.add_option("--columns", options.columns, "Tables: the columns, by name or counted from 1")
      ->type_name("X,Y[,Z]");
  verb.add_flag("--decimal-comma", options.decimal_comma, "Tables: 1,234 is a fraction");
}

void add_meshes(CLI::App& app, MeshRequest& request, Exit& status) {
  const auto add_verb = [&](const char* name, const char* meaning,
                            Exit (*run)(const MeshRequest&)) -> CLI::App& {
    return *app.add_subcommand(name, meaning)->footer(mesh_examples)->callback([&, run] {
      status = run(request);
    });
  };
  CLI::App& delaunay = add_verb("delaunay", "Triangulate points, keeping any given edges", run_delaunay);
  CLI::App& triangulate =
      add_verb("triangulate", "Triangulate what A covers, keeping its edges", run_triangulate);
  CLI::App& voronoi = add_verb("voronoi", "The cell of each point within a box", run_voronoi);
  for (CLI::App* verb : {&delaunay, &voronoi}) {
    add_operand(*verb, "POINTS", request, "A table, JSON, WKT or DXF; - is standard input")->required();
    add_table_options(*verb, request.read);
  }
  const auto set_second = [&](const std::string& path) { request.second_input = path; };
  delaunay
      .add_option_function<std::string>("--edges", set_second,
                                        "Pairs of indices from 0; or lines in WKT, GeoJSON or DXF")
      ->type_name("FILE");
  add_operand(triangulate, "A", request, "WKT, GeoJSON or DXF; - is standard input")->required();
  add_fill(triangulate, request);
  triangulate.add_option_function<std::string>("--points", set_second, "Further vertices inside")
      ->type_name("FILE");
  add_table_options(triangulate, request.table);
  for (CLI::App* verb : {&delaunay, &triangulate}) {
    verb->add_flag("--refuse-crossings", request.refuse_crossings,
                   "Name two edges that cross, and add no vertex");
    add_perturbation(*verb, request);
    add_outline_options(*verb, request);
  }
  const auto set_box = [&](const std::vector<std::string>& words) {
    const auto number = [&](int i) { return parse_finite("--box", words[i]); };
    request.box = {{{number(0), number(1)}, {number(2), number(3)}}};
  };
  voronoi
      .add_option_function<std::vector<std::string>>(
          "--box", set_box, "The lowest corner and the highest (a tenth beyond the points)")
      ->type_name("X0 Y0 X1 Y1")
      ->type_size(4)
      ->expected(1)
      ->allow_extra_args(false);
  add_common_options(voronoi, request);
}

void add_boolean(CLI::App& app, Op op, BooleanRequest& request, Exit& status) {
  constexpr std::array meanings = {"What A or B covers", "What both A and B cover",
                                   "What A covers and B does not", "What exactly one of A and B covers"};
  CLI::App& verb = *app.add_subcommand(name_of(op), meanings[static_cast<int>(op)])->footer(boolean_examples);
  add_fill(verb, request);
  add_parsed(verb, "--at-least", request.options.at_least, parse_whole<int, 1>,
             "An operand covers only what it covers N times");
  add_parsed(verb, "--grid", request.options.grid, parse_positive, "Round polygons to multiples of N");
  add_perturbation(verb, request);
  add_region_options(verb, request);
  add_operand(verb, "B", request, "Likewise; empty if missing");
  verb.callback([&, op] {
    request.op = op;
    status = run_boolean(request);
  });
}

void add_offsets(CLI::App& app, OffsetRequest& request, Exit& status) {
  CLI::App& offset = *app.add_subcommand("offset", "Grow or shrink what A covers");
  add_parsed(offset, "--by", request.distance, parse_finite, "The distance; a negative one shrinks")
      ->required();
  add_fill(offset, request);
  offset.callback([&] { status = run_offset(request); });

  CLI::App& stroke = *app.add_subcommand("stroke", "Widen the lines and outlines of A");
  add_parsed(stroke, "--width", request.width, parse_positive, "For paths that have no width in the file");
  add_choice<Cap>(stroke, "--cap", {cap_names.begin(), cap_names.end()},
                  [&](Cap cap) { request.style.cap = cap; });
  stroke.callback([&] { status = run_stroke(request); });

  for (CLI::App* verb : {&offset, &stroke}) {
    add_choice<Join>(*verb, "--join", {join_names.begin(), join_names.end()},
                     [&](Join join) { request.style.join = join; });
    add_parsed(*verb, "--miter-limit", request.style.miter_limit, parse_positive,
               "Bevel a miter that would reach N times as far as the sides (4)");
    add_region_options(*verb->footer(offset_examples), request);
  }
}

/// Declaring the checks takes a while, so that waits until help is asked for.
std::function<std::string()> with_predicates(const char* footer) {
  return [footer] { return "Predicates: " + predicate_names() + "\n\n" + footer; };
}

Defect parse_defect(std::string_view text) {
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

CLI::Option* add_formula(CLI::App& verb, std::optional<std::string>& path) {
  return verb
      .add_option_function<std::string>(
          "--formula", [&](const std::string& text) { path = text; }, "A polynomial of your own")
      ->type_name("FILE");
}

std::vector<CLI::Option*> add_domain(CLI::App& verb, SubjectRequest& subject) {
  const auto set_magnitudes = [&](const std::vector<std::string>& words) {
    subject.magnitudes = {parse_nonnegative("LOW", words[0]), parse_positive("HIGH", words[1])};
  };
  CLI::Option* floats = verb.add_flag("--floats", subject.floats, "Only coordinates that a float holds");
  return {floats, verb.add_flag("--integers", subject.integers, "Only whole coordinates")->excludes(floats),
          verb.add_option_function<std::vector<std::string>>("--magnitudes", set_magnitudes,
                                                             "Only 0, and coordinates of these sizes")
              ->type_name("LOW HIGH")
              ->type_size(2)
              ->expected(1)
              ->allow_extra_args(false)};
}

void add_cases(CLI::App& app, CasesRequest& request, Exit& status) {
  CLI::App& verb = *app.add_subcommand("cases", "Print hard inputs with right answers")
                        ->footer(with_predicates(cases_examples));
  verb.add_option("SUBJECT", request.subject.name, "A predicate, delaunay, triangulate, polygons or arcs")
      ->type_name("");
  add_formula(verb, request.subject.formula);
  add_domain(verb, request.subject);
  add_parsed(verb, "--count", request.count, parse_whole<std::uint64_t, 0>, "How many (100)");
  add_parsed(verb, "--seed", request.seed, parse_whole<std::uint64_t, 0>, "Selects them (0)");
  verb.callback([&] { status = run_cases(request); });
}

/// Returns the options that need --against or --formula.
std::vector<CLI::Option*> add_subject(CLI::App& verb, SubjectRequest& subject) {
  CLI::Option* against =
      verb.add_option_function<std::string>(
              "--against", [&](const std::string& text) { subject.against = text; },
              "Judge this program on NAME: a predicate, delaunay, triangulate, polygons or arcs")
          ->type_name("COMMAND");
  add_formula(verb, subject.formula);
  add_parsed(verb, "--tolerance", subject.tolerance, parse_nonnegative,
             "A clipper may be wrong this near an edge")
      ->needs(against);
  using enum perturb::detail::Validity;
  CLI::Option* valid = verb.add_flag_callback(
      "--valid", [&] { subject.validity = as_written; },
      "A clipper's answer must be valid with no excuse for rounding");
  verb.add_flag_callback(
          "--self-touching", [&] { subject.validity = self_touching; },
          "A clipper's rings may touch themselves")
      ->excludes(valid->needs(against))
      ->needs(against);
  add_parsed(verb, "--timeout", subject.timeout, parse_positive,
             "Seconds after which an answer is a hang (3)")
      ->needs(against);
  const auto waive = [&](const std::vector<std::string>& words) {
    for (const std::string& word : words) subject.waived.push_back(parse_defect(word));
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

void add_verify(CLI::App& app, VerifyRequest& request, Exit& status) {
  CLI::App& verb = *app.add_subcommand("verify", "Check our predicates and algorithms, or another program")
                        ->footer(verify_examples);
  verb.add_option("NAME", request.names, "Only these checks; delaunay also means delaunay_*")->type_name("");
  verb.add_flag("--list", request.list, "Name the checks, and run none");
  verb.add_flag("--details", request.details, "Print whole reports in place of the table");
  add_parsed(verb, "--seed", request.seed, parse_whole<std::uint64_t, 0>, "Selects the generated inputs (0)");
  add_parsed(verb, "--seconds", request.seconds, parse_positive, "Run for about this long in all");
  verb.add_option("--corpus", request.corpus, "Use these files in place of the built-in corpus")
      ->type_name("FOLDER");
  verb.add_option("--json", request.json, "Write the reports as JSON; - is standard output")
      ->type_name("FILE");
  verb.add_option("--junit", request.junit, "Likewise as JUnit XML")->type_name("FILE");
  add_parsed(verb, "--count", request.count, parse_whole<std::uint64_t, 1>, "Cases for each check");
  add_parsed(verb, "--threads", request.threads, parse_whole<int, 1>, "For predicates (one for each core)");
  verb.add_option("--save", request.save, "Write a failure's input, answers and picture here")
      ->type_name("FOLDER");
  verb.callback([&, domain = add_subject(verb, request.subject)] {
    for (const CLI::Option* option : domain) {
      if (option->count() != 0 && !request.subject.against && !request.subject.formula)
        throw CLI::RequiresError(option->get_name(), "--against or --formula");
    }
    status = run_verify(request);
  });
}

void add_explain(CLI::App& app, ExplainRequest& request, Exit& status) {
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

/// Last first, as CLI11 wants them. It would take a number like -.5 for an option.
std::vector<std::string> arguments_of(int argc, char** argv) {
  std::vector<std::string> arguments;
  for (int i = argc - 1; i > 0; --i) {
    std::string& word = arguments.emplace_back(argv[i]);
    if (word.starts_with("-.") && detail::parse_number(word).kind == detail::Number::finite)
      word.insert(1, "0");
  }
  return arguments;
}

Exit print(const std::string& text) {
  write_file("-", [&](Output& out) { out << text; });
  return Exit::success;
}

Exit run(int argc, char** argv) {
  CLI::App app("Exact geometry with deterministic symbolic perturbation", "perturb");
  app.set_version_flag("--version", "perturb " PERTURB_VERSION);
  app.require_subcommand(0, 1);

  Exit status = Exit::success;
  MeshRequest mesh;
  BooleanRequest boolean;
  OffsetRequest offset;
  VerifyRequest verify;
  CasesRequest cases;
  ExplainRequest explain;
  add_verify(app, verify, status);
  add_cases(app, cases, status);
  add_explain(app, explain, status);
  add_meshes(app, mesh, status);
  for (const Op op : all_ops) add_boolean(app, op, boolean, status);
  add_offsets(app, offset, status);
  app.footer(examples);

  try {
    app.parse(arguments_of(argc, argv));
    if (app.get_subcommands().empty()) throw CLI::RequiredError("A verb");
    return status;
  } catch (const CLI::CallForVersion& version) {
    return print(version.what() + std::string("\n"));
  } catch (const CLI::CallForHelp&) {
    return print(app.help());
  } catch (const CLI::ParseError& error) {
    const auto verbs = app.get_subcommands();
    tell(error.what() + ("; see perturb " + (verbs.empty() ? "" : verbs[0]->get_name() + ' ')) + "--help");
    return Exit::bad_input;
  }
}

Exit run_and_report(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const Disagreement& error) {
    tell(error.what());
    return Exit::check_failed;
  } catch (const LimitExceeded& error) {
    tell(error.what() + std::string("; --max-crossings raises it"));
  } catch (const std::bad_alloc&) {
    tell("out of memory");
  } catch (const std::exception& error) {
    tell(error.what());
  }
  return Exit::bad_input;
}

}  // namespace
}  // namespace perturb::cli

int main(int argc, char** argv) {
  std::signal(SIGPIPE, SIG_IGN);  // A closed standard error must not cost the result.
  return static_cast<int>(perturb::cli::run_and_report(argc, argv));
}
