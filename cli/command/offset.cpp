// The verbs offset and stroke.
#include <perturb/offset.hpp>

#include <algorithm>

#include <formats/convert.hpp>
#include <formats/numbers.hpp>
#include <formats/output.hpp>
#include <formats/strings.hpp>
#include <perturb/arcs.hpp>

#include "common/rings.hpp"
#include "job.hpp"
#include "operands.hpp"

namespace perturb::cli {
namespace {

using Arcs = std::vector<ArcPolygon>;

OffsetOptions options_of(const OffsetRequest& request, std::function<void(double)> progress = {}) {
  OffsetOptions options = request.style;
  options.snap = request.options.snap;
  options.max_crossings = request.options.max_crossings;
  options.threads = request.options.threads;
  options.progress = std::move(progress);
  return options;
}

/// The result need not cover a band whose middle is within the accuracy of its sides.
void warn_of_narrow_paths(const std::vector<Polyline>& paths, double width, const OffsetOptions& options) {
  const double least = 2 * offset_accuracy({}, 0, options);
  const auto narrow = static_cast<std::size_t>(
      std::ranges::count_if(paths, [&](const Polyline& path) { return path.width.value_or(width) < least; }));
  if (narrow == 0) return;
  warn({write_string([&](Output& text) {
    text << "--snap may break up or remove " << detail::counted(narrow, "path") << " narrower than "
         << detail::rounded(least, 3);
  })});
}

}  // namespace

Exit run_offset(const OffsetRequest& request) {
  Operands operands(request);
  const Region given = operands.combine();
  const double distance = request.distance;
  Arcs result = std::visit(
      [&](const auto& region) {
        Stage stage("offset");
        return offset(region, distance, options_of(request, stage.on_share()));
      },
      given.shapes);
  const auto check = [&](const Region::Shapes& shapes) {
    const auto check_of = [&](const auto& region) {
      return check_offset(region, distance, std::get<Arcs>(shapes), options_of(request));
    };
    const std::optional<Fault> fault = given.check(given.shapes);
    return fault ? fault : std::visit(check_of, given.shapes);
  };
  return deliver(request, "offset", operands.files(), operands.metadata(), {std::move(result), check});
}

Exit run_stroke(const OffsetRequest& request) {
  shape_output_format(request.output, Format::wkt);  // Refuses a bad extension before the work.
  const ShapeFile file = read_input(request.inputs[0], request.read, read_paths);
  const auto plain = static_cast<std::size_t>(
      std::ranges::count_if(file.paths, [](const Polyline& path) { return !path.width; }));
  if (plain > 0 && !request.width)
    throw InvalidInput("--width is needed for " + detail::counted(plain, "path") +
                       " with no width in the file");
  if (request.width && (plain < file.paths.size() || !file.contours.empty()))
    warn({request.inputs[0] + ": polylines that have a width keep it; --width is for the other paths"});

  const double width = request.width.value_or(0);
  if (request.options.snap > 0) warn_of_narrow_paths(file.paths, width, options_of(request));
  const Arcs stroked = [&] {
    Stage stage("stroke");
    return stroke(file.paths, width, options_of(request, stage.on_share()));
  }();
  const std::vector<ArcRing> rings = perturb::detail::arc_rings_of(stroked);
  const auto check = [&](const Region::Shapes& shapes) {
    std::optional<Fault> fault = check_stroke(file.paths, width, stroked, options_of(request));
    if (fault || file.contours.empty()) return fault;
    return check_boolean(Op::unite, rings, file.contours, std::get<Arcs>(shapes), request.options);
  };
  return deliver(
      request, "stroke", {&file, 1}, file,
      {file.contours.empty() ? stroked : boolean(Op::unite, rings, file.contours, request.options), check});
}

}  // namespace perturb::cli
