#include "job.hpp"

#include <formats/strings.hpp>
#include <formats/write.hpp>

namespace perturb::cli {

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
    if (format_named_by(request.output)) stage.emplace("writing");  // A file, so not the terminal.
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
