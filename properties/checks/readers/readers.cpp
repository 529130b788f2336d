// The readers' properties. A reader either refuses any bytes with a one-line message that names the file, or
// returns finite geometry that survives writing and reading again, bit for bit.
#include <algorithm>
#include <bit>
#include <cmath>

#include <formats/convert.hpp>
#include <formats/formula.hpp>
#include <formats/strings.hpp>
#include <formats/write.hpp>

#include "checks/ours.hpp"
#include "geometry/crossing.hpp"
#include "predicates/candidates.hpp"
#include "subjects/subjects.hpp"

namespace perturb::checks {

namespace detail = perturb::detail;  // Not cli's.

namespace {

using namespace cli;
using Bits = std::vector<std::uint64_t>;

void insist(bool holds, const std::string& otherwise) {
  if (!holds) throw Failure{otherwise};
}

/// The size and the numbers of each ring. -0 counts as 0, since JSON reads it as an integer.
Bits bits_of(const std::vector<ArcRing>& rings) {
  Bits bits;
  for (const ArcRing& ring : rings) {
    bits.push_back(ring.size());
    for (const auto& [point, bulge] : ring) {
      for (const double number : {point[0], point[1], bulge}) {
        insist(std::isfinite(number), "a reader returned a number that is not finite");
        bits.push_back(number == 0 ? 0 : std::bit_cast<std::uint64_t>(number));
      }
    }
  }
  return bits;
}

void check_message(const std::string& message, const std::string& name) {
  insist(message.starts_with(name + ':') && message.size() > name.size() + 2, "no file or cause: " + message);
  insist(std::ranges::none_of(message, cli::detail::is_control), "a control character in: " + message);
}

template <class File>
std::optional<File> attempt(File (*read)(Source, const ReadOptions&), const Source& source) {
  try {
    ReadOptions options = as_stored();  // A doubt would end the reading early.
    options.max_inserted = 20'000;      // A fuzzer has no time for the usual limit.
    File file = read(source, options);
    for (const std::string& warning : file.warnings) check_message(warning, source.name);
    return file;
  } catch (const FileError& error) {
    check_message(error.what(), source.name);
    return std::nullopt;
  }
}

void rewrite_points(const std::vector<Point>& points) {
  const Bits before = bits_of({cli::with_bulges(points)});
  const std::string text = write_string([&](Output& out) {
    for (const auto& [x, y] : points) out << x << ' ' << y << '\n';
  });
  insist(bits_of({cli::with_bulges(read_points({"again.xy", text}, as_stored()).points)}) == before,
         "points changed in:\n" + text);
}

/// Rings too short to enclose anything are padded or dropped, so they need not come back the same.
void rewrite_polygons(ShapeFile file) {
  bits_of(contours_of(file));
  const auto is_short = [](const Ring& ring) { return ring.size() < 3; };
  std::erase_if(file.polygons, [&](const Polygon& polygon) { return is_short(polygon.shell); });
  for (Polygon& polygon : file.polygons) std::erase_if(polygon.holes, is_short);
  for (const Format format : {Format::wkt, Format::json}) {
    const std::string text =
        write_string([&](Output& out) { write_polygons(out, format, file.polygons, file); });
    const ShapeFile again = read_shapes({"again", text});
    insist(again.polygons == file.polygons, "polygons changed in:\n" + text);
    insist(format == Format::wkt || again.crs.empty() == file.crs.empty(), "the system is lost in:\n" + text);
  }
}

/// Likewise for a contour whose last vertex repeats its first, which is read as closing it.
void rewrite_contours(ShapeFile file) {
  bits_of(contours_of(file));
  find_crossing(file.contours);
  std::erase_if(file.contours, [](const ArcRing& ring) {
    return ring.size() < 2 || ring.front().point == ring.back().point;
  });
  std::vector<ArcPolygon> polygons;
  for (const ArcRing& contour : file.contours) polygons.push_back({contour});
  const std::string text = write_string(
      [&](Output& out) { static_cast<void>(write_arc_polygons(out, Format::dxf, polygons, file)); });
  const ShapeFile again = read_shapes({"again", text});
  insist(bits_of(again.contours) == bits_of(file.contours) && again.units == file.units,
         "contours or units changed in:\n" + text);
}

/// Returns whether it was accepted, as points or as shapes.
bool try_reader(const Source& source) {
  const std::optional<PointFile> points = attempt(read_points, source);
  const std::optional<ShapeFile> shapes = attempt(read_shapes, source);
  if (const std::optional<ShapeFile> paths = attempt(read_paths, source)) bits_of(contours_of(*paths));
  if (const std::optional<EdgeFile> edges = attempt(read_edges, source)) {
    for (const Polyline& path : edges->paths) insist(bits_of({path.vertices}).size() > 1, "a path is empty");
    for (const MeshEdge& pair : edges->pairs)
      insist(std::ranges::max(pair) <= max_delaunay_points, "an index is too large");
  }
  insist(!points || points->heights.empty() || points->heights.size() == points->points.size(),
         "there is not one height a point");
  if (points) rewrite_points(points->points);
  if (shapes) (shapes->format == Format::dxf ? rewrite_contours : rewrite_polygons)(*shapes);
  return points || shapes;
}

/// A formula is refused with its line and column, or else the ladder and the oracle agree on it.
bool try_formula(const Source& source) {
  FormulaFile file;
  try {
    file = read_formula(source);
  } catch (const FileError& error) {
    check_message(error.what(), source.name);
    insist(error.line == 0 || error.cause.starts_with("column "),
           std::string("no column in: ") + error.what());
    return false;
  }
  file.laws.clear();  // They need not be true.
  const detail::Subject subject = subject_of(file);
  const detail::Space space(file.sizes, {});
  detail::Choices choices(source.bytes.size(), 0);
  detail::Input input;
  for (int s = 0; s < space.sites(); ++s) input.ids.push_back(s);
  for (int i = 0; i < space.count(); ++i) input.x.push_back(choices.integer(2));
  Verdict unused;
  detail::Judge(subject, space).check(input, unused);
  return true;
}

/// Another program's answer is refused, or else it gets a verdict and a picture. The first byte picks the
/// subject.
bool try_answer(const Source& source) try {
  if (source.bytes.empty()) return false;
  const std::string_view line = std::string_view(source.bytes).substr(1);
  const std::size_t choice = static_cast<std::uint8_t>(source.bytes[0]) % (detail::subjects().size() + 1);
  if (choice == detail::subjects().size()) return !std::isnan(detail::read_sign(line));
  detail::Contract contract;
  contract.subject = detail::subjects()[choice]->name;
  for (const Failure& failure : judge_lines(contract, detail::subjects()[choice]->easy_question, line))
    insist(failure.picture.substr(0, failure.picture.rfind("/>")).find("nan") == std::string::npos,
           "a picture has NaN");
  return true;
} catch (const InvalidInput& error) {
  insist(std::string_view(error.what()).starts_with("expected "),
         std::string("an answer got no verdict: ") + error.what());
  return false;
}

/// A fuzzer's bytes are the file. A seed damages a file of the corpus whose name has one of the parts.
gen::Of<std::string> files_like(const std::vector<std::string_view>& parts) {
  std::vector<std::string_view> samples;
  for (const auto& file : detail::embedded_corpus()) {
    const auto fits = [&](std::string_view part) { return file.first.find(part) != std::string::npos; };
    if (std::ranges::any_of(parts, fits)) samples.push_back(file.second);
  }
  return [samples](gen::Choices& choices) {
    constexpr std::string_view letters = "0123456789-+.,;eE \t\n\r\"#()[]{}:\xFF\x1B";
    if (!choices.origin()) {
      const std::vector<std::uint8_t> bytes = choices.rest();
      return std::string(bytes.begin(), bytes.end());
    }
    gen::Choices own(choices.origin()->seed, choices.origin()->index);
    std::string file(own.among(samples));
    for (int faults = own.between(1, 3); faults > 0 && !file.empty(); --faults) {
      const int at = own.below(file.size()), change = own.below(3);
      file.replace(at, change != 0, change != 1, own.among(letters));
    }
    return file;
  };
}

/// Without an extension, the content picks the reader.
Property<std::string> reading(bool (*reader)(const Source&), const std::string& extension,
                              const std::vector<std::string_view>& samples) {
  const auto judge = [=](const std::string& bytes, Verdict& verdict) {
    verdict.cover(reader({"input" + extension, bytes}) ? "accepted:" : "refused:");
    if (!extension.empty()) reader({"input", bytes});
  };
  return ours(Property(files_like(samples), judge), 1000);
}

}  // namespace

PERTURB_VERIFY(read_table, reading(try_reader, ".csv", {".csv", "files/plain"}));
PERTURB_VERIFY(read_wkt, reading(try_reader, ".wkt", {".wkt"}));
PERTURB_VERIFY(read_json, reading(try_reader, ".json", {".geojson", "files/pairs", "files/records"}));
PERTURB_VERIFY(read_dxf, reading(try_reader, ".dxf", {".dxf"}));
PERTURB_VERIFY(read_formula, reading(try_formula, "", {"formulas/"}));
PERTURB_VERIFY(read_answer, reading(try_answer, "", {"answers/"}));

}  // namespace perturb::checks
