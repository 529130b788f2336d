#include "corpus.hpp"

#include <filesystem>

#include <formats/convert.hpp>
#include <formats/output.hpp>
#include <formats/words.hpp>
#include <perturb/arcs.hpp>
#include <perturb/polygons.hpp>
#include <perturb/triangulate.hpp>
#include <perturb/voronoi.hpp>
#include "checks/algorithms/measure.hpp"
#include "checks/ours.hpp"
#include "subjects/subjects.hpp"

#include "arguments.hpp"
#include "operations.hpp"
#include "subjects.hpp"

namespace perturb::cli {
namespace {

/// The bytes of files, by names like "points/tilted-grid.xy".
using Corpus = std::map<std::string, std::string>;

/// A file, a pair of files or a row, which has been read and is ready to be checked.
struct Entry {
  std::string place;
  std::function<void(Verdict&)> check;
};
using Entries = std::vector<Entry>;

std::vector<Source> files_in(const Corpus& corpus, std::string_view folder) {
  std::vector<Source> files;
  for (const auto& [name, bytes] : corpus) {
    if (name.starts_with(folder)) files.push_back({name, bytes});
  }
  return files;
}

void note(Verdict& verdict, const std::string& way, const std::optional<Fault>& fault) {
  if (fault) verdict.fail({way + ": " + fault->message});
}

/// An algorithm's run, and its check under the same generator but with a probe that is not counted.
using Attempt = std::function<std::optional<Fault>(bool perturbed, Probe* probe, Probe* checker_probe)>;

/// Runs the clean and any perturbed answer three ways: plainly, cross-checked, and with `crippled`.
void try_every_way(Verdict& verdict, const std::string& what, int answers, const Attempt& attempt) {
  for (int perturbed = 0; perturbed < answers; ++perturbed) {
    const std::string answer = what + (perturbed != 0 ? "perturbed" : "clean");
    note(verdict, answer, attempt(perturbed != 0, nullptr, nullptr));
    for (const Generator generator : {threefry, crippled}) {
      Probe probe{generator, true}, checker_probe{generator};
      note(verdict, answer + (generator == crippled ? ", crippled generator" : ", cross-checked"),
           attempt(perturbed != 0, &probe, &checker_probe));
      verdict.count(probe);
    }
  }
}

Entry entry_of(const Source& source, int answers, const Attempt& attempt) {
  return {source.name, [=](Verdict& verdict) { try_every_way(verdict, "", answers, attempt); }};
}

/// The engine for one kind of file. `Shape` is what it takes, and `Result` what it returns.
template <class Shape, class Result>
struct Engine {
  using Operand = std::vector<Shape>;
  std::string folder;
  Operand ShapeFile::* shapes;
  Fill fill;
  std::vector<Result> (*run)(Op, const Operand&, const Operand&, const BooleanOptions&);
  std::optional<Fault> (*check)(Op, const Operand&, const Operand&, const std::vector<Result>&,
                                const BooleanOptions&);
  double (*accuracy)(const Operand&, const Operand&);
};

using Areas = std::array<double, all_ops.size()>;

std::map<std::string, Areas> areas_in(const Corpus& corpus, const std::string& folder) {
  std::map<std::string, Areas> areas;
  for (const Source& table : files_in(corpus, folder + "areas.tsv")) {
    for_each_row(table, [&](const RowWords& fields, const std::string& /*place*/) {
      if (fields.size() != 1 + all_ops.size()) throw InvalidInput("expected a name and four areas");
      const std::string stem = folder + fields[0];
      if (files_in(corpus, stem + ".a.").empty()) throw InvalidInput("there is no file " + stem + ".a.*");
      for (std::size_t i = 0; i < all_ops.size(); ++i)
        areas[stem][i] = parse_finite("an area", fields[i + 1]);
    });
  }
  return areas;
}

std::optional<Fault> compare_area(const Exact& found, double expected, const Exact& slack) {
  // The table holds the double nearest to the true area.
  if (checks::agree(found, Exact(expected), slack + Exact(expected * 0x1p-52))) return std::nullopt;
  return Fault{write_string(
      [&](Output& out) { out << "the area is " << found.to_double() << " and should be " << expected; })};
}

template <class Shape, class Result>
Entries pairs(const Corpus& corpus, const Engine<Shape, Result>& engine) {
  Entries entries;
  const std::map<std::string, Areas> areas = areas_in(corpus, engine.folder);
  const auto read = [&](const Source& source) {
    const ShapeFile file = read_shapes(source, as_stored());
    if ((file.format == Format::dxf) != std::same_as<Shape, ArcRing>) {
      throw FileError(source.name, 0, "DXF belongs in arcs/, and WKT and GeoJSON in polygons/");
    }
    return file.*engine.shapes;
  };
  for (const Source& first : files_in(corpus, engine.folder)) {
    const std::string stem = first.name.substr(0, first.name.rfind(".a."));
    if (stem == first.name) continue;
    const std::vector<Source> second = files_in(corpus, stem + ".b.");
    const std::vector<Shape> a = read(first), b = second.empty() ? std::vector<Shape>() : read(second[0]);
    const auto check = [=](Verdict& verdict) {
      const double accuracy = engine.accuracy(a, b);
      const Exact slack = checks::Measure(a).band(accuracy) + checks::Measure(b).band(accuracy);
      for (const Op op : all_ops) {
        try_every_way(verdict, name_of(op) + ", ", 2, [&](bool perturbed, Probe* probe, Probe* checker) {
          BooleanOptions options = {.fill = engine.fill, .perturbed = perturbed, .probe = probe};
          const std::vector<Result> result = engine.run(op, a, b, options);
          options.probe = checker;
          std::optional<Fault> fault = engine.check(op, a, b, result, options);
          if (fault || !areas.contains(stem)) return fault;
          return compare_area(checks::Measure(result).area, areas.at(stem)[static_cast<int>(op)], slack);
        });
      }
    };
    entries.push_back({stem, check});
  }
  return entries;
}

double overlay_accuracy(const std::vector<Polygon>& a, const std::vector<Polygon>& b) {
  return polygon_accuracy(std::max(checks::Measure(a).largest, checks::Measure(b).largest));
}

/// The fields are a predicate, its sign, the level, and then each site's id and coordinates.
std::function<void(Verdict&)> sign_row(const Corpus& /*corpus*/, const RowWords& fields) {
  const perturb::detail::Subject predicate = named_predicate(fields[0]).subject;
  std::size_t size = 3;
  for (const int dimension : predicate.sizes) size += 1 + dimension;
  if (fields.size() != size) throw InvalidInput("expected " + detail::counted(size, "field"));
  const double expected = parse_finite("a sign", fields[1]);
  const int level = parse_whole<int>("a level", fields[2]);
  SiteList sites;
  for (auto field = fields.begin() + 3; const int dimension : predicate.sizes) {
    const auto id = parse_whole<std::uint64_t>("an id", *field++);
    std::vector<double> position(dimension);
    for (double& coordinate : position) coordinate = parse_finite("a coordinate", *field++);
    sites.add(id, position);
  }
  return [=](Verdict& verdict) {
    Probe probe{.check = true};
    predicate.answer(&probe, sites);
    verdict.count(probe);
    if (probe.last.sign == expected && probe.last.level == level) return;
    verdict.fail({fields[0] + " is " + std::to_string(probe.last.sign) + " at level " +
                  std::to_string(probe.last.level) + " and should be " + fields[1] + " at level " +
                  fields[2]});
  };
}

/// The fields are a file, the distance, the join, the area and the number of rings.
std::function<void(Verdict&)> offset_row(const Corpus& corpus, const RowWords& fields) {
  if (fields.size() != 5) throw InvalidInput("expected 5 fields");
  const auto file = corpus.find("offsets/" + fields[0]);
  if (file == corpus.end()) throw InvalidInput("there is no file offsets/" + fields[0]);
  const std::vector<ArcRing> rings = contours_of(read_shapes({file->first, file->second}, as_stored()));
  const double distance = parse_finite("a distance", fields[1]), area = parse_finite("an area", fields[3]);
  const std::ptrdiff_t join = std::ranges::find(join_names, fields[2]) - join_names.begin();
  if (join == std::ssize(join_names)) reject("a join", fields[2], "round, miter or bevel");
  const auto count = parse_whole<std::size_t>("the number of rings", fields[4]);
  return [=](Verdict& verdict) {
    Probe probe{.check = true};
    const OffsetOptions options{.join = static_cast<Join>(join), .probe = &probe};
    const std::vector<ArcPolygon> region = boolean(Op::unite, rings, {}, {.fill = Fill::evenodd});
    const std::vector<ArcPolygon> result = offset(region, distance, options);
    note(verdict, "the offset", check_offset(region, distance, result, options));
    if (checks::rings_of(result).size() != count)
      verdict.fail({"the number of rings should be " + fields[4]});
    const checks::Measure measure(result);
    note(verdict, "the offset",
         compare_area(measure.area, area, measure.band(offset_accuracy(rings, distance, options))));
    verdict.count(probe);
  };
}

Entries rows_of(const Corpus& corpus, std::string_view tables, decltype(sign_row)* read) {
  Entries entries;
  for (const Source& table : files_in(corpus, tables))
    for_each_row(table, [&](const RowWords& fields, const std::string& place) {
      entries.push_back({place, read(corpus, fields)});
    });
  return entries;
}

Corpus load_corpus(const std::filesystem::path& folder) {
  if (folder.empty())
    return {perturb::detail::embedded_corpus().begin(), perturb::detail::embedded_corpus().end()};
  Corpus corpus;
  for (const std::string part : {"signs/", "points/", "polygons/", "arcs/", "offsets/", "edges/"}) {
    if (!std::filesystem::is_directory(folder / part)) continue;
    for (const auto& entry : std::filesystem::directory_iterator(folder / part)) {
      const std::string name = entry.path().filename();
      if (!name.starts_with('.')) corpus[part + name] = load(entry.path()).bytes;
    }
  }
  if (corpus.empty())
    throw FileError(folder, 0, "there are no files in signs/, points/, polygons/, arcs/ or offsets/");
  return corpus;
}

Check check_of_entries(const std::string& name, const Entries& entries) {
  Property property([entries](gen::Choices& choices) { return entries[choices.origin()->index]; },
                    [](const Entry& entry, Verdict& verdict) { entry.check(verdict); });
  property.described_by(
      [](const Entry& entry, Failure& failure) { failure.what = entry.place + ": " + failure.what; });
  property.plan().kind = "corpus";
  property.plan().exhaustive = true;
  return checks::ours(property, entries.size()).named(name);
}

}  // namespace

std::vector<CorpusCheck> corpus_checks(const std::string& folder) {
  const Corpus corpus = load_corpus(folder);
  Entries meshes, cells, constrained, insides;
  for (const Source& source : files_in(corpus, "points/")) {
    const std::vector<Point> points = read_points(source, as_stored()).points;
    meshes.push_back(entry_of(source, 2, [=](bool perturbed, Probe* probe, Probe* checker) {
      return check_delaunay(points, delaunay(points, {perturbed, probe}), {perturbed, checker});
    }));
    cells.push_back(entry_of(source, 1, [=](bool, Probe* probe, Probe*) {
      return check_voronoi(points, voronoi(points, {.probe = probe}));
    }));
  }
  for (const Source& source : files_in(corpus, "edges/")) {
    const std::string stem = "points/" + std::filesystem::path(source.name).stem().string() + '.';
    if (files_in(corpus, stem).empty()) throw FileError(source.name, 0, "there is no file " + stem + '*');
    const std::vector<Point> points = read_points(files_in(corpus, stem)[0], as_stored()).points;
    const std::vector<MeshEdge> edges = read_edges(source, as_stored()).pairs;
    if (edges.empty()) throw FileError(source.name, 0, "expected pairs of indices");
    constrained.push_back(entry_of(source, 2, [=](bool perturbed, Probe* probe, Probe* checker) {
      return check_delaunay(points, edges, delaunay(points, edges, {perturbed, probe}), {perturbed, checker});
    }));
  }
  for (const Source& source : files_in(corpus, "polygons/")) {
    if (source.name.find(".a.") == std::string::npos && source.name.find(".b.") == std::string::npos)
      continue;
    insides.push_back(entry_of(
        source, 1, [polygons = read_shapes(source, as_stored()).polygons](bool, Probe* probe, Probe*) {
          return check_triangulate(polygons, triangulate(polygons, {.delaunay = {.probe = probe}}));
        }));
  }
  std::vector<CorpusCheck> all;
  const auto add = [&](const std::string& name, std::string_view files, const Entries& entries) {
    all.push_back({check_of_entries(name + "_corpus", entries), !files_in(corpus, files).empty()});
  };
  add("signs", "signs/", rows_of(corpus, "signs/", sign_row));
  add("delaunay", "points/", meshes);
  add("polygons", "polygons/",
      pairs<Polygon, Polygon>(corpus, {"polygons/", &ShapeFile::polygons, Fill::nonzero, overlay,
                                       check_overlay, overlay_accuracy}));
  add("arcs", "arcs/",
      pairs<ArcRing, ArcPolygon>(
          corpus, {"arcs/", &ShapeFile::contours, Fill::evenodd, boolean, check_boolean, arc_accuracy}));
  add("offsets", "offsets/", rows_of(corpus, "offsets/offsets.tsv", offset_row));
  add("constraints", "edges/", constrained);
  add("triangulate", "polygons/", insides);
  add("voronoi", "points/", cells);
  return all;
}

}  // namespace perturb::cli
