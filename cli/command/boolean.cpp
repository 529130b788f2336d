// Chooses how the operands are read and which engine combines them.
#include <algorithm>
#include <array>

#include <formats/convert.hpp>
#include <formats/strings.hpp>
#include <formats/write.hpp>
#include <perturb/arcs.hpp>
#include <perturb/jitter.hpp>
#include <perturb/polygons.hpp>

#include "geometry/crossing.hpp"
#include "job.hpp"
#include "operations.hpp"

namespace perturb::cli {
namespace {

using detail::counted;

bool is_dxf(const ShapeFile& file) { return file.format == Format::dxf; }

bool has_arcs(const ShapeFile& file) {
  return std::ranges::any_of(file.contours, [](const ArcRing& ring) {
    return std::ranges::any_of(ring, [](const ArcVertex& vertex) { return vertex.bulge != 0; });
  });
}

void shake(ShapeFile& file, double amount, std::uint64_t first_id) {
  file.polygons = jitter(std::move(file.polygons), amount, first_id);
  file.contours = jitter(std::move(file.contours), amount, first_id);
}

class Job {
 public:
  explicit Job(const BooleanRequest& request) : request_(request), options_(request.options) {
    shape_output_format(request.output, Format::wkt);  // Refuses a bad extension before the work.
    if (std::ranges::count(request.inputs, "-") > 1) {
      throw InvalidInput("only one operand can come from standard input");
    }
    for (std::size_t i = 0; i < request.inputs.size(); ++i) {
      files_[i] = read_input(request.inputs[i], request.read, read_shapes);
      if (request.jitter > 0) shake(files_[i], request.jitter, std::uint64_t{i} << 32);
    }
    Warnings warnings;
    units_ = common_units(files_[0], files_[1], warnings);
    warn(warnings);
    dxf_ = std::ranges::any_of(files_, is_dxf);
    format_ = shape_output_format(request.output, dxf_ ? Format::dxf : Format::wkt);
    options_.perturbed = request.perturbed;
    options_.fill = request.fill.value_or(dxf_ ? Fill::evenodd : Fill::nonzero);
    if (options_.fill == Fill::evenodd && options_.at_least > 1) {
      throw InvalidInput("--at-least needs --fill nonzero, positive or negative");
    }
  }

  Exit run() {
    const auto& [a, b] = files_;
    if (!request_.fill && !dxf_) return combine(a.polygons, b.polygons, overlay, check_overlay);
    if (!request_.fill) prepare_for_evenodd();
    // Only the polygon engine has a grid.
    if (!dxf_ || (options_.grid > 0 && !has_arcs(a) && !has_arcs(b))) {
      return combine<Ring, Polygon>(rings_of(a), rings_of(b), boolean, check_boolean);
    }
    return combine<ArcRing, ArcPolygon>(contours_of(a), contours_of(b), boolean, check_boolean);
  }

 private:
  template <class In, class Out>
  using Engine = std::vector<Out> (*)(Op, const std::vector<In>&, const std::vector<In>&,
                                      const BooleanOptions&);
  template <class In, class Out>
  using Checker = std::optional<Fault> (*)(Op, const std::vector<In>&, const std::vector<In>&,
                                           const std::vector<Out>&, const BooleanOptions&);

  /// Polygons become valid ones, which evenodd reads rightly. Contours that cross are pointed out.
  void prepare_for_evenodd() {
    for (std::size_t i = 0; i < request_.inputs.size(); ++i) {
      ShapeFile& file = files_[i];
      if (!is_dxf(file)) {
        const BooleanOptions options = {.max_crossings = options_.max_crossings};
        std::vector<Polygon> valid = overlay(Op::unite, file.polygons, {}, options);
        if (request_.check && !early_fault_) {
          early_fault_ = check_overlay(Op::unite, file.polygons, {}, valid, options);
        }
        file.polygons = std::move(valid);
      } else if (const auto crossing = find_crossing(file.contours)) {
        warn({request_.inputs[i] + ": " + *crossing +
              "; what is covered twice counts as outside (evenodd), so choose a --fill"});
      }
    }
  }

  template <class In, class Out>
  Exit combine(const std::vector<In>& a, const std::vector<In>& b, Engine<In, Out> engine,
               Checker<In, Out> checker) const {
    const std::vector<Out> result = [&] {
      Stage stage(name_of(request_.op));
      BooleanOptions options = options_;
      options.progress = stage.on_share();
      return engine(request_.op, a, b, options);
    }();
    std::size_t holes = 0;
    for (const Out& polygon : result) holes += polygon.holes.size();
    return deliver(
        request_,
        {.summary = counted(result.size(), "polygon") + ", " + counted(holes, "hole"),
         .check = [&] { return early_fault_ ? early_fault_ : checker(request_.op, a, b, result, options_); },
         .draw = [&] { return draw(result); },
         .write = [&](Output& out) { return write(out, result); }});
  }

  Picture draw(const std::vector<Polygon>& result) const { return draw(with_bulges(result)); }
  Picture draw(const std::vector<ArcPolygon>& result) const {
    Picture picture = {.title = name_of(request_.op), .result = result};
    for (std::size_t i = 0; i < request_.inputs.size(); ++i) {
      picture.inputs.push_back({(i == 0 ? "A: " : "B: ") + request_.inputs[i], contours_of(files_[i])});
    }
    return picture;
  }

  Warnings write(Output& out, const std::vector<Polygon>& result) const {
    write_polygons(out, format_, result, units_);
    return {};
  }
  Warnings write(Output& out, const std::vector<ArcPolygon>& result) const {
    return write_arc_polygons(out, format_, result, units_, request_.tolerance);
  }

  const BooleanRequest& request_;
  BooleanOptions options_;
  std::array<ShapeFile, 2> files_;
  bool dxf_ = false;
  Units units_ = Units::unstated;
  Format format_ = Format::wkt;
  std::optional<Fault> early_fault_;
};

}  // namespace

Exit run_boolean(const BooleanRequest& request) { return Job(request).run(); }

}  // namespace perturb::cli
