// What the command can be asked to do. Each verb returns its exit status, and throws for bad input.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <formats/read.hpp>
#include <perturb/boolean.hpp>
#include <perturb/detail/contract.hpp>
#include <perturb/offset.hpp>
#include "engine/campaign.hpp"

namespace perturb::cli {

enum class Exit { success = 0, check_failed = 1, bad_input = 2 };

/// What the algorithms' verbs have in common.
struct Request {
  std::vector<std::string> inputs = {};
  ReadOptions read = {};
  double jitter = 0;
  bool perturbed = false;
  bool check = false;
  std::string output = {};   ///< standard output if empty
  std::string picture = {};  ///< a further SVG file, if not empty
};

struct BooleanRequest : Request {
  Op op = Op::unite;
  std::optional<Fill> fill = {};  ///< if absent, each format's own reading
  BooleanOptions options = {};    ///< its `fill`, `perturbed` and `progress` are ignored
  bool each = false;              ///< --fill each, which sets `fill` to nonzero
};

struct OffsetRequest : BooleanRequest {
  double distance = 0;
  std::optional<double> width = {};
  OffsetOptions style = {};  ///< its joins and caps
};

struct MeshRequest : BooleanRequest {
  std::optional<std::string> second_input = {};  ///< of edges for delaunay, and of points for triangulate
  bool refuse_crossings = false;
  std::optional<std::array<Point, 2>> box = {};
};

/// A predicate or an algorithm, its domain, and the program to judge on it.
struct SubjectRequest {
  perturb::detail::Contract contract;
  std::optional<std::string> formula = {};
  std::vector<double> magnitudes = {};  ///< none, or the least and the greatest
  std::vector<std::string> from = {};   ///< files of the user's own geometry
};

struct VerifyRequest {
  std::vector<std::string> names = {};      ///< all if empty
  perturb::detail::Campaign campaign = {};  ///< its seconds are for all checks together
  bool details = false;
  std::string corpus = {};
  SubjectRequest subject = {};  ///< if it has a formula or a command, then only this is checked
  std::string command_line =
      "perturb";  ///< for the shell: the program, and the options that decide a verdict
};

struct BenchRequest {
  SubjectRequest subject = {};  ///< without a subject, its commands are programs of Google Benchmark
  std::uint64_t seed = 0;
  double seconds = 50;
  std::optional<int> rounds = {};
  double margin = 0.05;  ///< the share by which a time or a count may rise
  std::string json = {}, picture = {};
  std::string filter = ".", rerun_with = {};
  std::vector<std::string> counts = {};  ///< each the name of a counter, or of several with + between
};

struct ExplainRequest {
  std::string predicate = {};
  std::vector<std::string> coordinates = {};
  std::vector<std::string> ids = {};        ///< 0, 1, 2 and so on if empty
  std::optional<std::string> formula = {};  ///< in place of the predicate, which is then the first coordinate
};

struct ReduceRequest {
  std::optional<std::string> formula = {};
  double seconds = 20;
};

Exit run_verify(const VerifyRequest& request);
Exit run_bench(const BenchRequest& request);
Exit run_cases(const VerifyRequest& request);
Exit run_explain(const ExplainRequest& request);
Exit run_reduce(const ReduceRequest& request);
Exit run_delaunay(const MeshRequest& request);
Exit run_triangulate(const MeshRequest& request);
Exit run_voronoi(const MeshRequest& request);
Exit run_boolean(const BooleanRequest& request);
Exit run_offset(const OffsetRequest& request);
Exit run_stroke(const OffsetRequest& request);

}  // namespace perturb::cli
