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

/// Whether a geometry in quotes is followed on its line by a cell that is none.
bool starts_a_row(std::string_view text) {
  std::string_view line = take_line(text);
  if (!consume(line, "\"")) return false;
  take_while(line, [](char c) { return c != '"'; });
  consume(line, "\"");
  return !take_while(line, [](char c) { return std::string_view(",;|\t ").find(c) != npos; }).empty() &&
         !line.empty() && !looks_like_wkt(line);
}

Format format_of_content(std::string_view text) {
  const auto skip_space = [&] { take_while(text, [](char c) { return is_blank(c) || c == '\n'; }); };
  for (skip_space(); text.starts_with('#') || text.starts_with("//"); skip_space()) take_line(text);
  if (looks_like_wkt(text)) return starts_a_row(text) ? Format::table : Format::wkt;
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

Drawing read_drawing(Text& text, Format format, Wanted wanted, const ReadOptions& options) {
  if (format == Format::dxf) return read_dxf(text, wanted, options);
  Geometries geometries(text, wanted);
  if (format == Format::json) {
    read_json(text, geometries);
  } else if (format == Format::wkt || !options.columns.empty() || !read_geometry_column(text, geometries)) {
    if (format == Format::table && wanted == Wanted::points) return read_table(text, options);
    // Any other table holds no shapes. The WKT reader says so, at the first word that it does not know.
    read_wkt(text, text.all(), geometries);
  }
  return geometries.finish();
}

Drawing read_drawing(Source source, Wanted wanted, const ReadOptions& options) {
  auto [text, format] = open_source(std::move(source), options);
  Drawing drawing = read_drawing(text, format, wanted, options);
  if (wanted == Wanted::points && drawing.points.empty()) text.warn("there are no points");
  for (double& height : drawing.heights) height = std::isfinite(height) ? height : NAN;
  if (std::ranges::none_of(drawing.heights, [](double z) { return std::abs(z) > 0; })) drawing.heights = {};
  drawing.format = format == Format::table ? Format::wkt : format;
  drawing.warnings = std::move(text.warnings);
  return drawing;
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
  Drawing drawing = read_drawing(std::move(source), Wanted::points, options);
  return {File(drawing), std::move(drawing.points), drawing.outlines};
}

ShapeFile read_shapes(Source source, const ReadOptions& options) {
  return read_drawing(std::move(source), Wanted::shapes, options);
}

ShapeFile read_paths(Source source, const ReadOptions& options) {
  return read_drawing(std::move(source), Wanted::paths, options);
}

EdgeFile read_edges(Source source, const ReadOptions& options) {
  auto [text, format] = open_source(source, options);
  Geometries geometries(text, Wanted::edges);
  EdgeFile file;
  if (format == Format::json && text.all().find('{') == npos) {
    for (const auto& [x, y] : read_drawing(text, format, Wanted::points, options).points) {
      const std::optional<std::uint32_t> from = as_index(x), to = as_index(y);
      if (!from || !to)
        text.fail(nullptr, "edge " + std::to_string(file.pairs.size()) +
                               " is not two indices of points, counted from 0");
      file.pairs.push_back({*from, *to});
    }
  } else if (format == Format::table && !read_geometry_column(text, geometries)) {
    file.pairs = read_pairs(text);
  } else {
    Drawing drawing = read_drawing(std::move(source), Wanted::edges, options);
    file = {File(drawing), {}, std::move(drawing.paths)};
  }
  if (file.pairs.empty() && file.paths.empty()) file.warnings.push_back(text.name() + ": there are no edges");
  return file;
}

Metadata common_metadata(const Metadata& a, const Metadata& b, Warnings& warnings) {
  const auto compare = [&](const std::string& first, const std::string& second) {
    if (first == second) return;
    warnings.push_back("the first operand is in " + printable(first, 80) + " and the second in " +
                       printable(second, 80) + "; coordinates are not converted");
  };
  if (a.units != Units::unstated && b.units != Units::unstated) compare(name_of(a.units), name_of(b.units));
  // Both names mean longitude and latitude in these formats.
  const auto is_lon_lat = [](const Metadata& file) {
    return is_one_of(file.crs, {"OGC:CRS84", "EPSG:4326"});
  };
  if (!a.crs.empty() && !b.crs.empty() && !(is_lon_lat(a) && is_lon_lat(b))) compare(a.crs, b.crs);
  return {a.units == Units::unstated ? b.units : a.units, a.crs.empty() ? b.crs : a.crs,
          a.has_srid || b.has_srid, a.is_curved || b.is_curved};
}

}  // namespace perturb::cli
