// Feeding the corpus of hard inputs through the predicates and algorithms.
#pragma once

#include <map>
#include <string>

#include <perturb/probe.hpp>
#include <perturb/verify/report.hpp>

namespace perturb::cli {

/// The bytes of files, by names like "points/tilted-grid.xy". docs/command.md describes the folders.
using Corpus = std::map<std::string, std::string>;

/// The project's corpus/, as it was when the command was built.
Corpus embedded_corpus();

/// A folder that is laid out in the same way. Throws `FileError` if it holds no such files.
Corpus load_corpus(const std::string& folder);

/// Each adds its inputs, decisions and failures to the report, and throws `FileError` for a malformed file.
void check_signs(const Corpus& corpus, Report& report);
void check_points(const Corpus& corpus, Report& report);
void check_polygons(const Corpus& corpus, Report& report);
void check_arcs(const Corpus& corpus, Report& report);
void check_offsets(const Corpus& corpus, Report& report);
/// Of the points that have a file of edges.
void check_constraints(const Corpus& corpus, Report& report);
/// Of each file of polygons.
void check_insides(const Corpus& corpus, Report& report);
void check_cells(const Corpus& corpus, Report& report);

/// Adds the probe's decisions to the report's.
void add_counts(const Probe& probe, Report& report);

}  // namespace perturb::cli
