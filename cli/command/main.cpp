// The command line, and what becomes of errors.
#include <csignal>
#include <new>
#include <thread>

#include "console.hpp"
#include "geometry_options.hpp"
#include "harness_options.hpp"
#include "reduce_options.hpp"
#include "ship_options.hpp"

namespace perturb::cli {
namespace {

constexpr const char* examples = R"(Examples:
  perturb delaunay stations.csv --check -o mesh.obj
  perturb union parcels.geojson -o dissolved.geojson
  perturb difference plate.dxf holes.dxf --layer CUT -o cut.svg
  perturb offset part.dxf --by=0.1 -o kerf.dxf
  perturb triangulate parcels.geojson -o mesh.obj
  perturb explain orient2d 0 0 1 1 2 2
  perturb emit --formula mine.txt --language c -o mine.h
  perturb verify
  perturb verify delaunay --against 'node adapter.js'

Exit status: 0 on success, 1 if a check fails, 2 for bad input or usage.)";

/// The arguments in reverse, as CLI11 wants them. -.5 becomes -0.5, or it would be taken for an option.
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
  VerifyRequest verify, cases;
  BenchRequest bench;
  ExplainRequest explain;
  ReduceRequest reduction;
  ShipRequest ship;
  if (argc > 0) verify.command_line = argv[0];
  mesh.options.threads = boolean.options.threads = offset.options.threads =
      std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
  add_verify(app, verify, status);
  add_bench(app, bench, status);
  add_cases(app, cases, status);
  add_explain(app, explain, status);
  add_reduce(app, reduction, status);
  add_prove(app, ship, status);
  add_emit(app, ship, status);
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
    const std::string what = error.what();
    tell(what + (what.find("limit on crossings") != what.npos ? "; --max-crossings raises it" : ""));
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
