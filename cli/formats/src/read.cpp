// Loads a file, finds its format and hands it to that format's reader.
#include <formats/read.hpp>

#include <fcntl.h>
#include <sys/stat.h>

#include <utility>

#include <formats/strings.hpp>

#include "descriptor.hpp"
#include "readers.hpp"
#include "table_layout.hpp"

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

Format format_of(const Text& text) {
  const auto named = format_named_by(text.name());
  if (named == Format::obj || named == Format::off || named == Format::svg)
    text.fail(nullptr, "OBJ, OFF and SVG are written but not read");
  return named ? *named : format_of_content(text.all());
}

/// Pairs of indices are written like points.
Drawing read_pairs(Text& text, Format format) {
  Geometries rows(text, Wanted::points);
  if (format == Format::json) read_json(text, rows);
  const bool is_wide = format == Format::table && find_layout(text, "1,2").width > 2;
  Drawing read = format == Format::json ? rows.finish() : read_table(text, {.columns = "1,2"}), drawing;
  const auto is_index = [](double x) { return x >= 0 && x <= max_delaunay_points && x == std::floor(x); };
  for (std::size_t i = 0; const auto& [a, b] : read.points) {
    if (is_wide || !is_index(a) || !is_index(b) || (format == Format::json && !std::isnan(read.heights[i++])))
      text.fail(nullptr, "edge " + std::to_string(drawing.pairs.size()) +
                             " is not two indices of points, counted from 0");
    drawing.pairs.push_back({static_cast<std::uint32_t>(a), static_cast<std::uint32_t>(b)});
  }
  return drawing;
}

Drawing read_format(Text& text, Format format, Wanted wanted, const ReadOptions& options) {
  const bool has_columns = wanted == Wanted::points && !options.columns.empty();
  if (has_columns && format != Format::table)
    text.fail(nullptr, "--columns needs a table, and this is not one");
  if (format == Format::dxf) return read_dxf(text, wanted, options);
  if (format == Format::json && wanted == Wanted::edges && text.all().find('{') == npos)
    return read_pairs(text, format);
  Geometries geometries(text, wanted);
  if (format == Format::json) {
    read_json(text, geometries);
  } else if (format == Format::wkt || has_columns ||
             !read_geometry_column(text, options.geometry, geometries)) {
    if (format == Format::table && wanted == Wanted::points) return read_table(text, options);
    if (format == Format::table && wanted == Wanted::edges) return read_pairs(text, format);
    // Any other table holds no shapes. The WKT reader says so, at the first word that it does not know.
    read_wkt(text, text.all(), geometries);
  }
  return geometries.finish();
}

Drawing read_drawing(Source source, Wanted wanted, const ReadOptions& options) {
  Text text(std::move(source), options.progress, false, options);
  const Format format = format_of(text);
  Drawing drawing = read_format(text, format, wanted, options);
  const bool is_meant = (drawing.states_all && (wanted == Wanted::shapes || wanted == Wanted::paths)) ||
                        text.has_accepted(doubts::open) || text.has_accepted(doubts::unread);
  if (!is_meant && drawing.points.empty() && drawing.pairs.empty() && drawing.paths.empty() &&
      drawing.polygons.empty() && drawing.regions.empty() && drawing.contours.empty()) {
    std::string cause = std::string("there are no ") +
                        std::array{"points", "shapes", "paths", "edges"}[static_cast<int>(wanted)];
    if (!options.layers.empty() && !drawing.layers.empty())
      cause += " on the layer " + listing(options.layers) + "; --layer can name " + listing(drawing.layers);
    for (const std::string& warning : text.warnings)
      cause += ';' + warning.substr(warning.find(' ', text.name().size()));
    text.doubt(doubts::empty, nullptr, cause);
  }
  // DXF gives every entity a height, so there 0 alone is none.
  const auto is_stated = [&](double z) { return format == Format::dxf ? std::abs(z) > 0 : !std::isnan(z); };
  if (std::ranges::none_of(drawing.heights, is_stated)) drawing.heights = {};
  for (double& height : drawing.heights) height = std::isfinite(height) ? height : NAN;
  drawing.may_be_lon_lat &= format == Format::json && drawing.crs.empty();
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
  Drawing drawing = read_drawing(std::move(source), Wanted::edges, options);
  return {File(drawing), std::move(drawing.pairs), std::move(drawing.paths)};
}

std::string text_in(Source source) { return std::string(detail::Text(std::move(source), {}).all()); }

ReadOptions as_stored() {
  ReadOptions options{.layers = {"*"}};
  for (const Doubt& doubt : doubts::all) options.accepted.insert(doubt.name);
  return options;
}

}  // namespace perturb::cli
