// The file formats, and which one a file name asks for.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace perturb::cli {

/// `table` is rows of coordinates when read, and `i j k` lines when written.
enum class Format { table, wkt, json, dxf, obj, off, svg };

/// DXF's $INSUNITS code: 1 is inches, 4 millimetres, 6 metres.
enum class Units : int { unstated = 0 };

/// Such as "millimetres", for messages.
std::string name_of(Units units);

/// What is carried from the input to the output, as far as its format allows.
struct Metadata {
  Units units = Units::unstated;
  std::string crs = {};    ///< like "EPSG:32633", or as the file names it
  bool has_srid = false;   ///< so WKT is written with its SRID
  bool is_curved = false;  ///< so WKT is written with its arcs
};

/// By extension, in any letter case.
std::optional<Format> format_named_by(std::string_view path);

/// The format for `-o path`: by extension, or the verb's default if there is none or it is .txt.
/// Throws FileError if the extension is unknown or cannot hold the result, so call it before the work.
Format mesh_output_format(const std::string& path);
Format shape_output_format(const std::string& path, Format fallback);

}  // namespace perturb::cli
