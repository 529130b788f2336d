#include "job.hpp"

#include <formats/strings.hpp>
#include <formats/write.hpp>

namespace perturb::cli {
namespace {

constexpr std::string_view lon_lat = "EPSG:4326";

std::string units_of(const File& file) {
  return file.units != Units::unstated ? name_of(file.units)
         : file.may_be_lon_lat         ? "GeoJSON's longitude and latitude"
                                       : detail::printable(file.crs, 80);
}

/// Whether the files' units or systems differ. Unstated ones fit any; a projection fits metres and feet.
bool are_in_conflict(const File& a, const File& b) {
  if (a.units == Units::unstated)
    return !a.crs.empty() && (b.may_be_lon_lat ? a.crs != lon_lat : !b.crs.empty() && a.crs != b.crs);
  if (b.units != Units::unstated) return a.units != b.units;
  return b.crs == lon_lat ||
         (!b.crs.empty() && a.units != Units{6} && a.units != Units{2} && a.units != Units{21});
}

}  // namespace

void doubt(const Request& request, const Doubt& kind, const std::string& path, const std::string& cause) {
  warn({raise_doubt(kind, request.read.accepted, {path == "-" ? "standard input" : path, 0, cause})});
}

Metadata common_metadata(const Request& request, const File& first, const File& second) {
  using namespace detail;
  std::set<std::string> layers = first.layers;
  layers.insert(second.layers.begin(), second.layers.end());
  for (const std::string& layer : request.read.layers) {
    if (layer == "*" || layers.contains(lower(trim(layer)))) continue;
    doubt(request, doubts::layers, request.inputs[0],
          "nothing is on the layer " + in_quotes(layer) +
              (layers.empty() ? "; only DXF has layers, so drop --layer"
                              : "; --layer can name " + listing(layers)));
  }
  if (are_in_conflict(first, second) || are_in_conflict(second, first))
    doubt(request, doubts::units, request.inputs[0],
          "this is in " + units_of(first) + " and the other file in " + units_of(second) +
              "; convert one of them");
  return {first.units == Units::unstated ? second.units : first.units,
          first.crs.empty() ? second.crs : first.crs, first.has_srid || second.has_srid,
          first.is_curved || second.is_curved};
}

Metadata carried(const Request& request, Metadata metadata) {
  metadata.has_srid |= detail::lower(request.output).ends_with(".ewkt");
  if (metadata.has_srid && !metadata.crs.empty() && !srid_of(metadata))
    warn({"the reference system " + detail::printable(metadata.crs, 80) +
          " has no EPSG code, so WKT cannot state it"});
  return metadata;
}

Exit deliver(const Request& request, const Result& result) {
  std::optional<Fault> fault;
  if (request.check) {
    {
      const Stage stage("checking");
      fault = result.check();
    }
    tell(fault ? "check failed: " + fault->message : "check passed");
  }

  const auto draw_to = [&](const std::string& path) {
    Picture picture = result.draw();
    if (fault) mark(picture, *fault);
    write_file(path, [&](Output& out) { write_svg(out, picture); });
  };
  if (!request.picture.empty()) draw_to(request.picture);
  if (format_named_by(request.output) == Format::svg) {
    draw_to(request.output);
  } else if (fault) {
    tell(request.picture.empty() ? "the result was not written; --picture FILE.svg draws it with the fault"
                                 : "the result was not written, only drawn");
  } else {
    std::optional<Stage> stage;
    if (format_named_by(request.output)) stage.emplace("writing");  // Progress must not mix with stdout.
    Warnings warnings;
    write_file(request.output, [&](Output& out) { warnings = result.write(out); });
    stage.reset();
    warn(warnings);
  }
  if (fault) return Exit::check_failed;
  summarize(result.summary);
  return Exit::success;
}

}  // namespace perturb::cli
