// The verbs offset and stroke.
#include <perturb/offset.hpp>

#include <algorithm>

#include <formats/convert.hpp>
#include <formats/numbers.hpp>
#include <formats/output.hpp>
#include <formats/strings.hpp>
#include <perturb/arcs.hpp>

#include "common/input.hpp"
#include "common/rings.hpp"
#include "geometry/resolution.hpp"
#include "job.hpp"
#include "operands.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::describe;
using Arcs = std::vector<ArcPolygon>;

OffsetOptions options_of(const OffsetRequest& request, std::function<void(double)> progress = {}) {
  OffsetOptions options = request.style;
  options.snap = request.options.snap;
  options.max_crossings = request.options.max_crossings;
  options.threads = request.options.threads;
  options.progress = std::move(progress);
  return options;
}

/// Raises a doubt about a path that may vanish: one narrower than twice the accuracy of the result, or a
/// single point under butt caps.
void check_widths(const OffsetRequest& request, const ShapeFile& file) {
  const double least = 2 * offset_accuracy(contours_of(file), 0, options_of(request));
  for (const Polyline& path : file.paths) {
    const Point& start = path.vertices[0].point;
    if (path.width.value_or(request.width.value_or(0)) < least)
      return doubt(request, doubts::thin, request.inputs[0],
                   written("the path from ", describe(start),
                           " may break up or vanish; it needs a --width of ", detail::rounded_up(least),
                           request.options.snap > 0 ? ", or a smaller --snap" : " at these coordinates"));
    if (request.style.cap == Cap::butt &&
        std::ranges::count(path.vertices, start, &ArcVertex::point) == std::ssize(path.vertices))
      return doubt(request, doubts::thin, request.inputs[0],
                   "butt caps leave nothing of the point " + describe(start) + "; choose another --cap");
  }
}

/// Raises a doubt about a shape with no area. It is not part of the region, so it would not be grown.
void check_areas(const OffsetRequest& request, const ShapeFile& file) {
  std::optional<Point> bare = file.bare;
  const auto note = [&](const ArcRing& ring) {
    const double length = perimeter(ring);
    if (!bare && !ring.empty() && !(std::abs(signed_area(ring)) > 1e-9 * length * length) &&
        boolean(Op::unite, std::vector<ArcRing>{ring}, {}).empty())
      bare = ring[0].point;
  };
  std::ranges::for_each(file.contours, note);
  for (const Polygon& polygon : file.polygons) note(with_bulges(polygon.shell));
  for (const ArcPolygon& polygon : file.regions) note(polygon.shell);
  if (bare)
    doubt(request, doubts::open, request.inputs[0],
          "what is drawn at " + describe(*bare) +
              " has no area to grow; perturb stroke widens lines and points");
}

}  // namespace

Exit run_offset(const OffsetRequest& request) {
  Operands operands(request, [&](const ShapeFile& file) {
    if (request.distance > 0) check_areas(request, file);
  });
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
  const Metadata metadata = common_metadata(request, file);
  const auto plain = static_cast<std::size_t>(
      std::ranges::count_if(file.paths, [](const Polyline& path) { return !path.width; }));
  if (plain > 0 && !request.width)
    throw InvalidInput("--width is needed for " + detail::counted(plain, "path") +
                       " with no width in the file");
  if (request.width && (plain < file.paths.size() || !file.contours.empty()))
    warn({request.inputs[0] + ": polylines that have a width keep it; --width is for the other paths"});

  const double width = request.width.value_or(0);
  check_widths(request, file);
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
      request, "stroke", {&file, 1}, metadata,
      {file.contours.empty() ? stroked : boolean(Op::unite, rings, file.contours, request.options), check});
}

}  // namespace perturb::cli
