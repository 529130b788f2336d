#include "filling.hpp"

#include <algorithm>

#include <formats/convert.hpp>
#include <perturb/arcs.hpp>
#include <perturb/jitter.hpp>
#include <perturb/polygons.hpp>

#include "common/input.hpp"
#include "common/rings.hpp"
#include "geometry/crossing.hpp"
#include "geometry/gaps.hpp"
#include "job.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::arc_rings_of;
using perturb::detail::describe;

void append(std::vector<ArcRing>& all, std::vector<ArcRing> more) {
  std::ranges::move(more, std::back_inserter(all));
}

}  // namespace

ShapeFile read_operand(const Request& request, std::size_t index) {
  ShapeFile file = read_input(request.inputs[index], request.read, read_shapes);
  if (request.jitter == 0) return file;
  std::uint64_t first_id = std::uint64_t{index} << 32;
  file.polygons = jitter(std::move(file.polygons), request.jitter, first_id);
  file.contours = jitter(std::move(file.contours), request.jitter, first_id);
  first_id += std::uint64_t{1} << 31;
  perturb::detail::for_each_ring(file.regions, [&](ArcRing& ring) {
    ring = jitter(std::vector<ArcRing>{ring}, request.jitter, first_id)[0];
    first_id += ring.size();
  });
  return file;
}

Fill Filling::prepare(std::span<ShapeFile> files) {
  if (request_.fill && !request_.each) {
    for (ShapeFile& file : files) {
      if (file.format == Format::dxf && request_.options.at_least == 1) add_hatches(file, *request_.fill);
    }
    return *request_.fill;
  }
  const bool has_dxf = std::ranges::count(files, Format::dxf, &ShapeFile::format) > 0;
  is_overlay_ = std::ranges::none_of(files, may_have_arcs);
  for (std::size_t i = 0; ShapeFile & file : files) {
    const std::string& name = request_.inputs[i++];
    if (!request_.each && file.format != Format::dxf) check_holes(name, file);
    if (is_overlay_ && request_.each) {
      const std::vector<Ring> rings = rings_of(file);
      file.polygons = {};
      for (const Ring& ring : rings) file.polygons.push_back({ring});
    } else if (!is_overlay_) {
      std::vector<ArcRing> contours = request_.each ? each_of(file.contours)
                                      : has_dxf     ? evenodd_of(name, file)
                                                    : each_polygon_of(file);
      if (request_.each)
        append(contours,
               file.format == Format::dxf ? arc_rings_of(file.regions) : each_of(contours_of(file)));
      file.polygons = {}, file.regions = {};
      file.contours = std::move(contours);
    }
  }
  return has_dxf && !request_.each ? Fill::evenodd : Fill::nonzero;
}

std::vector<ArcRing> Filling::combined(Op op, const std::vector<ArcRing>& a, const std::vector<ArcRing>& b,
                                       Fill fill) {
  const BooleanOptions options{.fill = fill, .max_crossings = request_.options.max_crossings};
  const std::vector<ArcPolygon> result = boolean(op, a, b, options);
  if (request_.check && !fault_) fault_ = check_boolean(op, a, b, result, options);
  return arc_rings_of(result);
}

std::vector<ArcRing> Filling::each_of(const std::vector<ArcRing>& contours) {
  std::vector<ArcRing> all;
  for (const ArcRing& contour : contours) append(all, combined(Op::unite, {contour}, {}, Fill::nonzero));
  return all;
}

std::vector<ArcRing> Filling::each_polygon_of(const ShapeFile& file) {
  std::vector<ArcRing> all;
  for (const ArcPolygon& polygon : file.is_curved ? file.regions : with_bulges(file.polygons))
    append(all, combined(Op::subtract, {polygon.shell}, each_of(polygon.holes), Fill::nonzero));
  return all;
}

/// A hatch adds to what the contours cover, under any rule. As a contour, it would cancel its own outline.
void Filling::add_hatches(ShapeFile& file, Fill fill) {
  if (file.regions.empty()) return;
  file.contours = combined(Op::unite, combined(Op::unite, file.contours, {}, fill),
                           arc_rings_of(std::exchange(file.regions, {})), Fill::nonzero);
  if (fill == Fill::negative) std::ranges::for_each(file.contours, reverse_ring);
}

/// The file as contours to be filled evenodd. Polygons are first united, so that overlaps do not cancel.
std::vector<ArcRing> Filling::evenodd_of(const std::string& name, ShapeFile& file) {
  if (file.is_curved) return combined(Op::unite, each_polygon_of(file), {}, Fill::nonzero);
  if (file.format != Format::dxf) {
    const BooleanOptions options{.max_crossings = request_.options.max_crossings};
    const std::vector<Polygon> valid = overlay(Op::unite, file.polygons, {}, options);
    if (request_.check && !fault_) fault_ = check_overlay(Op::unite, file.polygons, {}, valid, options);
    return arc_rings_of(valid);
  }
  if (!file.is_evenodd) {
    std::optional<std::string> overlap = remove_copies(file.contours, request_.read.gap);
    if (!overlap) overlap = find_crossing(file.contours);
    if (overlap)
      doubt(request_, doubts::overlap, name, *overlap + "; choose a --fill, such as each to unite them");
  }
  add_hatches(file, Fill::evenodd);
  return file.contours;
}

void Filling::check_holes(const std::string& name, const ShapeFile& file) const {
  std::optional<Point> stray;
  const BooleanOptions options{.max_crossings = request_.options.max_crossings};
  for (const Polygon& polygon : file.polygons) {
    std::vector<Polygon> holes;
    for (const Ring& hole : polygon.holes) holes.push_back({hole});
    // The polygon engine is faster than that for arcs, and rules out nearly all holes.
    if (!stray && !holes.empty() && !overlay(Op::subtract, holes, {{polygon.shell}}, options).empty())
      stray = find_stray_hole(with_bulges({&polygon, 1})[0], options.max_crossings);
  }
  for (const ArcPolygon& polygon : file.regions)
    stray = stray ? stray : find_stray_hole(polygon, options.max_crossings);
  if (!stray) return;
  const std::string cause = "a hole reaches outside its shell at " + describe(*stray) +
                            "; if the rings are in the wrong order, or are islands, pass --fill evenodd";
  // The test suites of overlay libraries state such polygons as pairs of WKT, and mean the shell less the
  // holes.
  if (file.format == Format::wkt && request_.inputs.size() == 2) return warn({name + ": " + cause});
  doubt(request_, doubts::holes, name, cause);
}

}  // namespace perturb::cli
