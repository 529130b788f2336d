#include "operands.hpp"

#include <algorithm>

#include <formats/convert.hpp>
#include <perturb/arcs.hpp>
#include <perturb/jitter.hpp>
#include <perturb/polygons.hpp>

#include "geometry/crossing.hpp"
#include "job.hpp"
#include "operations.hpp"

namespace perturb::cli {
namespace {

bool is_dxf(const ShapeFile& file) { return file.format == Format::dxf; }

bool has_arcs(const ShapeFile& file) {
  return std::ranges::any_of(file.contours, [](const ArcRing& ring) {
    return std::ranges::any_of(ring, [](const ArcVertex& vertex) { return vertex.bulge != 0; });
  });
}

}  // namespace

ShapeFile read_operand(const Request& request, std::size_t index) {
  ShapeFile file = read_input(request.inputs[index], request.read, read_shapes);
  if (request.jitter == 0) return file;
  const std::uint64_t first_id = std::uint64_t{index} << 32;
  file.polygons = jitter(std::move(file.polygons), request.jitter, first_id);
  file.contours = jitter(std::move(file.contours), request.jitter, first_id);
  return file;
}

void warn_of_crossing_contours(const std::string& name, const ShapeFile& file) {
  if (const auto crossing = find_crossing(file.contours))
    warn({name + ": " + *crossing +
          "; what is covered twice counts as outside (evenodd), so choose a --fill"});
}

Operands::Operands(const BooleanRequest& request) : request_(request), options_(request.options) {
  shape_output_format(request.output, Format::wkt);  // Refuses a bad extension before the work.
  if (std::ranges::count(request.inputs, "-") > 1) {
    throw InvalidInput("only one operand can come from standard input");
  }
  for (std::size_t i = 0; i < request.inputs.size(); ++i) files_[i] = read_operand(request, i);
  Warnings warnings;
  units_ = common_units(files_[0], files_[1], warnings);
  warn(warnings);
  dxf_ = std::ranges::any_of(files_, is_dxf);
  options_.perturbed = request.perturbed;
  options_.fill = request.fill.value_or(dxf_ ? Fill::evenodd : Fill::nonzero);
  if (options_.fill == Fill::evenodd && options_.at_least > 1) {
    throw InvalidInput("--at-least needs --fill nonzero, positive or negative");
  }
}

Region Operands::combine() {
  if (!request_.fill && !dxf_) return combine<Polygon, Polygon>(&ShapeFile::polygons, overlay, check_overlay);
  if (!request_.fill) prepare_for_evenodd();
  // Only the polygon engine has a grid.
  if (!dxf_ || (options_.grid > 0 && std::ranges::none_of(files_, has_arcs)))
    return combine<Ring, Polygon>(rings_of, boolean, check_boolean);
  return combine<ArcRing, ArcPolygon>(contours_of, boolean, check_boolean);
}

/// Polygons become valid ones, which evenodd reads rightly. Contours that cross are pointed out.
void Operands::prepare_for_evenodd() {
  for (std::size_t i = 0; i < request_.inputs.size(); ++i) {
    ShapeFile& file = files_[i];
    if (!is_dxf(file)) {
      const BooleanOptions options = {.max_crossings = options_.max_crossings};
      std::vector<Polygon> valid = overlay(Op::unite, file.polygons, {}, options);
      if (request_.check && !early_fault_) {
        early_fault_ = check_overlay(Op::unite, file.polygons, {}, valid, options);
      }
      file.polygons = std::move(valid);
    } else {
      warn_of_crossing_contours(request_.inputs[i], file);
    }
  }
}

template <class In, class Out>
Region Operands::combine(std::function<std::vector<In>(const ShapeFile&)> shapes_of, Engine<In, Out> engine,
                         Checker<In, Out> checker) const {
  Stage stage(name_of(request_.op));
  BooleanOptions options = options_;
  options.progress = stage.on_share();
  const auto check = [=, this](const Region::Shapes& result) {
    return early_fault_ ? early_fault_
                        : checker(request_.op, shapes_of(files_[0]), shapes_of(files_[1]),
                                  std::get<std::vector<Out>>(result), options_);
  };
  return {engine(request_.op, shapes_of(files_[0]), shapes_of(files_[1]), options), check};
}

Exit run_boolean(const BooleanRequest& request) {
  Operands operands(request);
  return deliver(request, name_of(request.op), operands.files(), operands.units(), operands.combine());
}

}  // namespace perturb::cli
