#include "regions.hpp"

#include <algorithm>

#include <formats/convert.hpp>
#include <formats/strings.hpp>
#include <formats/write.hpp>

#include "geometry/resolution.hpp"
#include "job.hpp"

namespace perturb::cli {
namespace {

using detail::counted;

std::vector<ArcPolygon> curved(const Region::Shapes& shapes) {
  const auto* polygons = std::get_if<std::vector<Polygon>>(&shapes);
  return polygons != nullptr ? with_bulges(*polygons) : std::get<std::vector<ArcPolygon>>(shapes);
}

void suggest_snap(std::span<const ShapeFile> files, const Region::Shapes& shapes) {
  int decimals = most_decimals + 1;
  for (const ShapeFile& file : files)
    decimals = std::min(decimals, decimals_of(contours_of(file)).value_or(decimals));
  if (decimals > most_decimals) return;
  if (const std::size_t thin = count_thin_rings(curved(shapes), std::pow(10.0, -decimals))) {
    warn({"the result has " + counted(thin, "loop") + " thinner than the input's " +
          std::to_string(decimals) + " decimals resolve; if shapes were meant to touch, try --snap 1e-" +
          std::to_string(decimals - 1)});
  }
}

}  // namespace

Exit deliver(const BooleanRequest& request, const std::string& title, std::span<const ShapeFile> files,
             const Metadata& metadata, const Region& region) {
  if (!request.perturbed && request.options.snap == 0 && request.options.grid == 0)
    suggest_snap(files, region.shapes);
  const bool dxf = std::ranges::count(files, Format::dxf, &ShapeFile::format) > 0;
  const Format format = shape_output_format(request.output, dxf ? Format::dxf : Format::wkt);
  const auto summarize = [](const auto& polygons) {
    std::size_t holes = 0;
    for (const auto& polygon : polygons) holes += polygon.holes.size();
    return counted(polygons.size(), "polygon") + ", " + counted(holes, "hole");
  };
  const auto draw = [&] {
    Picture picture = {.title = title, .result = curved(region.shapes)};
    for (std::size_t i = 0; i < files.size(); ++i) {
      picture.inputs.push_back({(i == 0 ? "A: " : "B: ") + request.inputs[i], contours_of(files[i])});
      picture.skipped.insert(picture.skipped.end(), files[i].skipped.begin(), files[i].skipped.end());
    }
    return picture;
  };
  const auto write = [&](Output& out) {
    if (const auto* arcs = std::get_if<std::vector<ArcPolygon>>(&region.shapes))
      return write_arc_polygons(out, format, *arcs, carried(request, metadata), request.read.tolerance,
                                !request.perturbed);
    write_polygons(out, format, std::get<std::vector<Polygon>>(region.shapes), carried(request, metadata));
    return Warnings();
  };
  return deliver(request, {std::visit(summarize, region.shapes), [&] { return region.check(region.shapes); },
                           draw, write});
}

}  // namespace perturb::cli
