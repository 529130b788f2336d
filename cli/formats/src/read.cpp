// Loads a file, finds its format and hands it to that format's reader.
#include <formats/read.hpp>

#include <fcntl.h>
#include <sys/stat.h>

#include <utility>

#include <formats/strings.hpp>

#include "descriptor.hpp"
#include "readers.hpp"

namespace perturb::cli {
namespace {

using namespace detail;

Format format_of_content(std::string_view text) {
  const auto skip_space = [&] { take_while(text, [](char c) { return is_blank(c) || c == '\n'; }); };
  for (skip_space(); text.starts_with('#') || text.starts_with("//"); skip_space()) take_line(text);
  if (looks_like_wkt(text)) return Format::wkt;
  if (text.starts_with('{') || text.starts_with('\x1E') || text.starts_with("/*")) return Format::json;
  if (consume(text, "[")) {
    skip_space();
    return !text.empty() && is_letter(text[0]) ? Format::table : Format::json;  // "[Survey]" is a title
  }
  auto code = trim(take_line(text));
  for (; code == "999"; code = trim(take_line(text))) take_line(text);  // DXF comments
  return code == "0" && lower(trim(take_line(text))) == "section" ? Format::dxf : Format::table;
}

/// Decodes the file and picks its reader. Options that this reader would ignore are pointed out.
std::pair<Text, Format> open_source(Source source, const ReadOptions& options) {
  const auto named = format_named_by(source.name);
  Text text(std::move(source), options.progress);
  const Format format = named ? *named : format_of_content(text.all());
  if (format == Format::obj || format == Format::off || format == Format::svg) {
    text.fail(nullptr, "OBJ, OFF and SVG are written but not read");
  }
  if (format != Format::table && !options.columns.empty()) {
    text.fail(nullptr, "--columns needs a table, and this is not one");
  }
  if (format != Format::dxf && !options.layers.empty()) text.warn("--layer is ignored: only DXF has layers");
  return {std::move(text), format};
}

Geometries read_geometries(Text& text, Format format, Wanted wanted) {
  Geometries geometries(wanted);
  (format == Format::json ? read_json : read_wkt)(text, geometries);
  geometries.warn(text);
  return geometries;
}

ShapeFile read_outlines(Source source, const ReadOptions& options, Wanted wanted) {
  auto [text, format] = open_source(std::move(source), options);
  ShapeFile file;
  if (format == Format::dxf) {
    Drawing drawing = read_dxf(text, wanted, options);
    file.contours = std::move(drawing.contours);
    file.paths = std::move(drawing.paths);
    file.units = drawing.units;
  } else {
    // A table holds no shapes. The WKT reader says so, at the first word that it does not know.
    Geometries geometries = read_geometries(text, format, wanted);
    file.polygons = std::move(geometries.polygons);
    file.paths = std::move(geometries.paths);
  }
  file.format = format == Format::table ? Format::wkt : format;
  file.warnings = std::move(text.warnings);
  return file;
}

}  // namespace

Source load(const std::string& path, const Progress& progress) {
  Source source = {path == "-" ? "standard input" : path, {}};
  const Descriptor file(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC),
                        source.name, "read");
  const auto check_size = [&](std::size_t size) {
    if (size <= max_file_bytes) return;
    throw FileError(source.name, 0,
                    "larger than the limit of " + std::to_string(max_file_bytes >> 30) + " GiB");
  };
  struct stat status = {};
  file.check(::fstat(file.number(), &status));
  const std::size_t total = S_ISREG(status.st_mode) ? status.st_size : 0;
  check_size(total);
  source.bytes.reserve(total);

  std::string chunk(1 << 16, '\0');
  while (const std::size_t size = file.read(chunk.data(), chunk.size())) {
    const std::size_t before = source.bytes.size();
    check_size(before + size);
    source.bytes.append(chunk, 0, size);
    if (before == 0) refuse_binary(source.name, source.bytes);
    if (progress && (before + size) >> 20 != before >> 20) progress(before + size, total);
  }
  return source;
}

PointFile read_points(Source source, const ReadOptions& options) {
  auto [text, format] = open_source(std::move(source), options);
  PointFile file;
  if (format == Format::table) {
    file.points = read_table(text, options);
  } else if (format == Format::dxf) {
    Drawing drawing = read_dxf(text, Wanted::points, options);
    file.points = std::move(drawing.points);
    file.units = drawing.units;
    file.outlines = drawing.outlines;
  } else {
    Geometries geometries = read_geometries(text, format, Wanted::points);
    file.points = std::move(geometries.points);
    file.outlines = geometries.outlines;
  }
  if (file.points.empty()) text.warn("there are no points");
  file.warnings = std::move(text.warnings);
  return file;
}

ShapeFile read_shapes(Source source, const ReadOptions& options) {
  return read_outlines(std::move(source), options, Wanted::shapes);
}

ShapeFile read_paths(Source source, const ReadOptions& options) {
  return read_outlines(std::move(source), options, Wanted::paths);
}

EdgeFile read_edges(Source source, const ReadOptions& options) {
  auto [text, format] = open_source(std::move(source), options);
  EdgeFile file;
  if (format == Format::table) {
    file.pairs = read_pairs(text);
  } else if (format == Format::dxf) {
    Drawing drawing = read_dxf(text, Wanted::paths, options);
    if (!drawing.contours.empty()) text.fail(nullptr, "a polyline that tapers cannot be an edge");
    file.paths = std::move(drawing.paths);
  } else if (format == Format::wkt || text.all().find('{') != npos) {
    file.paths = read_geometries(text, format, Wanted::paths).paths;
  } else {
    for (const auto& [x, y] : read_geometries(text, format, Wanted::points).points) {
      if (!as_index(x) || !as_index(y))
        text.fail(nullptr, "edge " + std::to_string(file.pairs.size()) +
                               " is not two indices of points, counted from 0");
      file.pairs.push_back({*as_index(x), *as_index(y)});
    }
  }
  if (file.pairs.empty() && file.paths.empty()) text.warn("there are no edges");
  file.warnings = std::move(text.warnings);
  return file;
}

Units common_units(const ShapeFile& a, const ShapeFile& b, Warnings& warnings) {
  if (a.units == Units::unstated) return b.units;
  if (b.units != Units::unstated && b.units != a.units) {
    warnings.push_back("the first operand is in " + name_of(a.units) + " and the second in " +
                       name_of(b.units) + "; coordinates are not converted");
  }
  return a.units;
}

}  // namespace perturb::cli
