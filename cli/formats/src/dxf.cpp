// From a DXF document to points or contours: places blocks, filters layers and counts what is left out.
#include <algorithm>
#include <cmath>
#include <utility>

#include <formats/output.hpp>
#include <formats/strings.hpp>

#include "common/trig.hpp"
#include "dxf_document.hpp"
#include "geometry/chain.hpp"
#include "geometry/placement.hpp"
#include "readers.hpp"

namespace perturb::cli::detail {
namespace {

class Placer {
 public:
  Placer(Text& text, const Document& document, Wanted wanted, const ReadOptions& options)
      : text_(text), document_(document), wanted_(wanted), options_(options) {
    for (const std::string& layer : options.layers) chosen_layers_.insert(lower(trim(layer)));
  }

  Drawing draw() {
    double inserted = 0;
    for (const Entity& entity : document_.entities) {
      if (entity.kind == Entity::insert) inserted += size_of(entity, 1).items;
      if (inserted > static_cast<double>(options_.max_inserted)) {
        text_.fail(entity.type.data(), "the blocks expand past the limit of " +
                                           std::to_string(options_.max_inserted) + " entities and vertices");
      }
    }
    for (const Entity& entity : document_.entities) place(entity, {}, entity.layer);
    check_layers();
    warn();
    close_paths();
    drawing_.units = document_.units;
    return std::move(drawing_);
  }

 private:
  struct Size {
    double items = 1;
    std::size_t depth = 0;
  };

  const Block& block_of(const Entity& insert) const {
    const auto found = document_.blocks.find(insert.insertion.block);
    if (found == document_.blocks.end()) {
      text_.fail(insert.type.data(), "the block " + in_quotes(insert.insertion.block) + " is not defined");
    }
    return found->second;
  }

  /// Visits each block once, so that a small file with a vast expansion is refused at once.
  Size size_of(const Entity& entity, std::size_t depth) {
    if (entity.kind != Entity::insert) return {1 + static_cast<double>(entity.vertices.size())};
    const Block& block = block_of(entity);
    if (depth <= max_nesting && !sizes_.contains(&block)) {
      Size sum;
      for (const Entity& inner : block.entities) {
        const Size size = size_of(inner, depth + 1);
        sum = {sum.items + size.items, std::max(sum.depth, size.depth)};
      }
      sizes_[&block] = sum;
    }
    const Size size = sizes_[&block];
    if (depth + size.depth > max_nesting) {
      text_.fail(entity.type.data(), "the block " + in_quotes(entity.insertion.block) +
                                         " contains itself, or is nested deeper than the limit of " +
                                         std::to_string(max_nesting));
    }
    const auto copies =
        static_cast<double>(entity.insertion.columns) * static_cast<double>(entity.insertion.rows);
    return {size.items * copies, size.depth + 1};
  }

  void place_block(const Entity& insert, const Transform& outer, const std::string& layer) {
    const Insertion& how = insert.insertion;
    const Block& block = block_of(insert);
    const Point along = direction(how.degrees);
    const Transform turned = outer.after({along, {-along[1], along[0]}, how.at});
    for (long long copy = 0; copy < how.rows * how.columns; ++copy) {
      // The grid of an array turns with the block, but is not scaled.
      const long long row = copy / how.columns, column = copy % how.columns;
      const Point offset = {static_cast<double>(column) * how.spacing[0],
                            static_cast<double>(row) * how.spacing[1]};
      const Transform transform = turned.after({{how.scale[0], 0}, {0, how.scale[1]}, offset})
                                      .after({.origin = {-block.base[0], -block.base[1]}});
      for (const Entity& entity : block.entities)
        place(entity, transform, entity.layer == "0" ? layer : entity.layer);
    }
  }

  void place(const Entity& entity, const Transform& outer, const std::string& layer) {
    const Transform transform = entity.mirrored ? outer.after({.x = {-1, 0}}) : outer;
    if (entity.kind == Entity::insert && !block_of(entity).is_external)
      return place_block(entity, transform, layer);
    used_layers_.insert(layer);
    if (!chosen_layers_.empty() && !chosen_layers_.contains(layer)) return;

    const auto skip = [&](std::string_view reason) { ++skipped_[{entity.type, reason}]; };
    if (entity.kind == Entity::insert) return skip("of an external file");
    if (entity.kind == Entity::skipped) return skip(entity.reason);
    drawing_.outlines += entity.kind == Entity::contour || entity.kind == Entity::circle;
    if ((entity.kind == Entity::point) != (wanted_ == Wanted::points)) return skip("");
    if (entity.kind != Entity::point && entity.vertices.size() < 2) return skip("of length zero");

    ArcRing vertices = entity.vertices;
    if (entity.kind == Entity::path) vertices.back().bulge = 0;
    const int handedness = transform.on_circles();
    for (auto& [point, bulge] : vertices) {
      point = transform(point);
      if (!std::isfinite(point[0]) || !std::isfinite(point[1])) {
        text_.fail(entity.type.data(), "a point of this " + printable(entity.type) + " overflows a double");
      }
      if (bulge != 0 && handedness == 0) return skip("stretched into an ellipse");
      // A circle has no direction of its own, so it stays counterclockwise.
      if (bulge != 0 && entity.kind != Entity::circle) bulge *= handedness;
    }
    hidden_ += chosen_layers_.empty() && document_.hidden_layers.contains(layer);
    if (wanted_ == Wanted::paths && !entity.widths.empty())
      return add_wide(entity, transform, std::move(vertices));
    wide_ += !entity.widths.empty();
    add(entity.kind, std::move(vertices));
  }

  void add_wide(const Entity& entity, const Transform& transform, ArcRing vertices) {
    const auto refuse = [&](const char* why) {
      text_.fail(entity.type.data(), "this polyline " + std::string(why));
    };
    if (transform.on_circles() == 0) refuse("has a width, and its block is stretched");
    std::vector<Widths> widths = entity.widths;
    for (Widths& both : widths) {
      for (double& width : both) {
        width *= perturb::detail::trig::hypot(transform.x[0], transform.x[1]);
        if (!(width >= 0 && width < 1e300)) refuse("has a width that is negative or too large");
      }
    }
    const bool returns = vertices.size() > 2 && vertices.front().point == vertices.back().point;
    if (returns) vertices.pop_back();
    if (!split_by_width({std::move(vertices), returns || entity.kind == Entity::contour}, widths,
                        drawing_.paths, drawing_.contours))
      refuse("has an arc that tapers, whose sides would not be arcs");
  }

  void add(Entity::Kind kind, ArcRing vertices) {
    if (kind == Entity::point) return drawing_.points.push_back(vertices[0].point);
    const bool returns = vertices.size() > 2 && vertices.front().point == vertices.back().point;
    if (returns) vertices.pop_back();
    if (returns || kind == Entity::contour || kind == Entity::circle) {
      wanted_ == Wanted::paths ? drawing_.paths.push_back({std::move(vertices), true})
                               : drawing_.contours.push_back(std::move(vertices));
    } else {
      paths_.push_back({std::move(vertices), kind == Entity::arc});
    }
  }

  void close_paths() try {
    if (wanted_ == Wanted::paths) {
      for (Polyline& path : trails(paths_, options_.gap)) drawing_.paths.push_back(std::move(path));
      return;
    }
    Chained chained = chain(paths_, options_.gap);
    for (ArcRing& contour : chained.contours) drawing_.contours.push_back(std::move(contour));
    if (chained.collapsed)
      text_.warn("skipped " + counted(chained.collapsed, "piece") + " shorter than the gap");
    if (chained.left_open == 0) return;
    text_.warn(write_string([&](Output& out) {
      out << "skipped " << counted(chained.left_open, "piece") << " in open chains, one ending at "
          << chained.open_end[0] << ' ' << chained.open_end[1] << "; --gap is " << options_.gap;
    }));
    if (chained.forks)
      text_.warn("chains fork at " + counted(chained.forks, "point") + ", so other contours were possible");
  } catch (const LimitExceeded& error) {
    text_.fail(nullptr, std::string(error.what()) + "; pass a smaller --gap");
  }

  void check_layers() {
    std::string missing, present;
    bool any_found = false;
    for (const std::string& layer : chosen_layers_) {
      any_found |= used_layers_.contains(layer);
      if (!used_layers_.contains(layer)) add_to_list(missing, in_quotes(layer));
    }
    if (missing.empty()) return;
    for (const std::string& layer : used_layers_) add_to_list(present, in_quotes(layer));
    const std::string cause = "nothing is on the layer " + missing + "; in use: " + printable(present, 400);
    any_found ? text_.warn(cause) : text_.fail(nullptr, cause);
  }

  void warn() {
    std::string list;
    for (const auto& [what, count] : skipped_) {
      add_to_list(list, std::to_string(count) + ' ' + printable(what.first) +
                            (what.second.empty() ? "" : " ") + std::string(what.second));
    }
    if (!list.empty()) text_.warn("skipped " + printable(list, 1000));
    if (wide_) text_.warn("ignored the width of " + counted(wide_, "polyline") + "; perturb stroke uses it");
    if (hidden_)
      text_.warn("read " + counted(hidden_, "item") + " on frozen or hidden layers; --layer picks layers");
  }

  Text& text_;
  const Document& document_;
  Wanted wanted_;
  const ReadOptions& options_;
  std::set<std::string> chosen_layers_, used_layers_;
  std::map<const Block*, Size> sizes_;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> skipped_;  // by type and reason
  std::size_t wide_ = 0, hidden_ = 0;
  std::vector<Path> paths_;
  Drawing drawing_;
};

}  // namespace

Drawing read_dxf(Text& text, Wanted wanted, const ReadOptions& options) {
  if (!std::isfinite(options.gap) || options.gap < 0)
    text.fail(nullptr, "--gap must be finite and not negative");
  const Document document = parse_dxf(text);
  return Placer(text, document, wanted, options).draw();
}

}  // namespace perturb::cli::detail
