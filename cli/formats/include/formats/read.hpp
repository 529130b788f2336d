// Reading points and shapes: read_points(load(path)). docs/formats.md says what is accepted.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <formats/doubt.hpp>
#include <formats/format.hpp>
#include <perturb/constraints.hpp>
#include <perturb/offset.hpp>

namespace perturb::cli {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 32;
inline constexpr std::size_t max_nesting = 200;  ///< of JSON values, WKT collections and DXF blocks
inline constexpr std::size_t max_columns = 100'000;

/// Called about once a megabyte with counts of bytes. `total` is 0 if unknown, as for a pipe.
using Progress = std::function<void(std::size_t done, std::size_t total)>;

/// The name appears in messages. Its extension picks the format; if it does not, the content does.
struct Source {
  std::string name;
  std::string bytes;
};

/// Reads a file, or standard input for "-". Throws FileError.
Source load(const std::string& path, const Progress& progress = {});

/// As UTF-8 with plain line ends, as every reader sees it. Throws FileError.
std::string text_in(Source source);

/// Messages call these by their names on the command line.
struct ReadOptions {
  std::string encoding = {};             ///< a name that iconv knows; by default what the file declares
  std::string columns = {};              ///< tables: "X,Y" or "X,Y,Z", each a name or a number from 1
  std::string geometry = {};             ///< tables: the column of WKT or WKB, likewise
  char decimal_mark = 0;                 ///< tables: '.' or ',', so that the other marks thousands
  std::vector<std::string> layers = {};  ///< DXF: only these, even if hidden; "*" stands for all
  double gap = 1e-4;                     ///< DXF: loose ends this close are joined, in drawing units
  std::optional<double> tolerance = {};  ///< DXF: how near arcs keep to the curves that they replace
  /// DXF: what INSERTs and curves may each expand to, and how often the edges of a hatch or a figure may
  /// cross.
  std::size_t max_inserted = 20'000'000;
  Accepted accepted = {};
  Progress progress = {};
};

/// Every layer, and every doubt accepted: for test cases, which mean nothing beyond their numbers.
ReadOptions as_stored();

struct File : Metadata {
  /// By point, or by vertex of the shapes or paths in order; NaN where there is none. Empty if the file has
  /// none.
  std::vector<double> heights;
  std::optional<Point> step;     ///< where DXF entities have two heights, of which `heights` has the first
  std::set<std::string> layers;  ///< those that hold anything, in lower case
  bool may_be_lon_lat = false;   ///< GeoJSON that names no system, and keeps within the range of its default
  Warnings warnings;
};

struct PointFile : File {
  std::vector<Point> points;  ///< finite, in input order
  std::size_t outlines = 0;   ///< polygons that were read as their vertices
};

/// A table or a JSON array has pairs of indices. Any other file has lines and outlines.
struct EdgeFile : File {
  std::vector<MeshEdge> pairs;
  std::vector<Polyline> paths;
};

/// All numbers are finite. Rings keep their direction, do not repeat their first point, and may have too
/// few points to enclose anything.
struct ShapeFile : File {
  Format format = Format::wkt;
  std::vector<Polygon> polygons;    ///< from WKT and GeoJSON, unless the file has an arc
  std::vector<ArcPolygon> regions;  ///< from curved WKT, and the hatches of DXF
  std::vector<ArcRing> contours;    ///< from DXF: loose, not nested
  std::vector<Polyline> paths;      ///< from `read_paths`
  std::vector<Polyline> skipped;    ///< what has no area, for pictures
  std::optional<Point> bare;        ///< on a point or a line that was left out because it bounds nothing
  bool is_evenodd = false;          ///< a DXF file says that its contours are meant exactly as they are
};

/// For any bytes, these return or throw FileError. A file that gives nothing is a doubt, unless it states an
/// empty shape.
PointFile read_points(Source source, const ReadOptions& options = {});
ShapeFile read_shapes(Source source, const ReadOptions& options = {});
/// Lines, outlines and points as paths. The contours are the tapers and bevels of DXF polylines.
ShapeFile read_paths(Source source, const ReadOptions& options = {});
EdgeFile read_edges(Source source, const ReadOptions& options = {});

}  // namespace perturb::cli
