// The steps before and after an algorithm: reading its input, and checking and writing its result.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include <formats/picture.hpp>
#include <perturb/fault.hpp>

#include "console.hpp"
#include "verbs.hpp"

namespace perturb::cli {

/// Runs `read_points` or `read_shapes` on a path, with progress, and prints its warnings.
template <class File>
File read_input(const std::string& path, ReadOptions options, File (*read)(Source, const ReadOptions&)) {
  File file;
  {
    Stage stage("reading");
    options.progress = stage.on_bytes();
    file = read(load(path, options.progress), options);
  }
  warn(file.warnings);
  return file;
}

/// Throws FileError, or prints a warning if the request accepts the doubt. `path` is the input that it is
/// about.
void doubt(const Request& request, const Doubt& kind, const std::string& path, const std::string& cause);

/// The metadata of a result made from `first` and `second`, which may be absent. Nothing is converted, so
/// units or systems that differ are a doubt. So is a --layer that neither has.
Metadata common_metadata(const Request& request, const File& first, const File& second = {});

/// The metadata to write. An output named .ewkt asks for the SRID.
Metadata carried(const Request& request, Metadata metadata);

struct Result {
  std::string summary;
  std::function<std::optional<Fault>()> check;
  std::function<Picture()> draw;
  std::function<Warnings(Output&)> write;  ///< in the format asked for, unless that is SVG
};

/// Checks, draws and writes the result, as far as requested. One that fails its check is only drawn, with
/// the fault marked.
Exit deliver(const Request& request, const Result& result);

}  // namespace perturb::cli
