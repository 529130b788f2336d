// From a DXF document to points or contours: places blocks, filters layers and counts what is left out.
#include <algorithm>
#include <cmath>
#include <utility>

#include <formats/convert.hpp>
#include <formats/numbers.hpp>
#include <formats/output.hpp>
#include <formats/strings.hpp>
#include <perturb/arcs.hpp>

#include "common/trig.hpp"
#include "dxf_document.hpp"
#include "geometry/figures.hpp"
#include "geometry/relief.hpp"
#include "geometry/trails.hpp"
#include "readers.hpp"

namespace perturb::cli::detail {
namespace {

std::string at(const Point& point) {
  return write_string([&](Output& out) { out << point[0] << ' ' << point[1]; });
}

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
    for (const Entity& entity : document_.entities) place(entity, {});
    check_layers();
    warn();
    close_paths();
    for (const ArcRing& ring : has_heights_ ? contours_of(drawing_) : std::vector<ArcRing>()) {
      for (const ArcVertex& vertex : ring) drawing_.heights.push_back(relief_.at(vertex.point));
    }
    drawing_.units = document_.units;
    return std::move(drawing_);
  }

 private:
  struct Size {
    double items = 1;
    std::size_t depth = 0;
  };

  /// What an entity inherits from the INSERTs around it.
  struct Setting {
    Transform transform = {};
    std::string_view layer = "0";
    double level = 0, rise = 1;  ///< the height z becomes level + rise z
    bool is_chosen = false, is_hidden = false;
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
    if (entity.kind != Entity::insert) {
      Size size{
          1 + static_cast<double>(entity.vertices.size() + (entity.curve ? entity.curve->breaks.size() : 0))};
      for (const std::vector<Entity>& loop : entity.loops) {
        for (const Entity& edge : loop) size.items += size_of(edge, depth).items;
      }
      return size;
    }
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

  void place_block(const Entity& insert, Setting setting) {
    const Insertion& how = insert.insertion;
    const Block& block = block_of(insert);
    const Point along = direction(how.degrees);
    const Transform turned = setting.transform.after({along, {-along[1], along[0]}, how.at});
    setting.level += setting.rise * (how.height - how.rise * block.base_height);
    setting.rise *= how.rise;
    for (long long copy = 0; copy < how.rows * how.columns; ++copy) {
      // The grid of an array turns with the block, but is not scaled.
      const long long row = copy / how.columns, column = copy % how.columns;
      const Point offset = {static_cast<double>(column) * how.spacing[0],
                            static_cast<double>(row) * how.spacing[1]};
      setting.transform = turned.after({{how.scale[0], 0}, {0, how.scale[1]}, offset})
                              .after({.origin = {-block.base[0], -block.base[1]}});
      for (const Entity& entity : block.entities) place(entity, setting);
    }
  }

  void place(const Entity& entity, Setting setting) {
    if (entity.mirrored) setting.transform = setting.transform.after({.x = {-1, 0}}), setting.rise *= -1;
    if (entity.layer != "0") setting.layer = entity.layer;
    const std::string& layer = *used_layers_.emplace(setting.layer).first;
    setting.is_chosen |= chosen_layers_.empty() || chosen_layers_.contains(layer);
    setting.is_hidden |= chosen_layers_.empty() && document_.hidden_layers.contains(layer);
    if (entity.kind == Entity::insert && !block_of(entity).is_external) return place_block(entity, setting);
    if (!setting.is_chosen) return;

    const auto skip = [&](std::string_view reason) {
      ++skipped_[{entity.type, reason}];
      if (wanted_ != Wanted::shapes || entity.vertices.empty()) return;
      Polyline shown{entity.vertices, entity.kind == Entity::contour};
      for (ArcVertex& vertex : shown.vertices) vertex = {setting.transform(vertex.point)};
      if (std::ranges::all_of(shown.vertices, is_finite_vertex)) drawing_.skipped.push_back(std::move(shown));
    };
    if (entity.kind == Entity::insert) return skip("of an external file");
    if (entity.kind == Entity::skipped) return skip(entity.reason);
    drawing_.outlines +=
        entity.kind == Entity::contour || entity.kind == Entity::circle || entity.kind == Entity::hatch;
    if ((entity.kind == Entity::point) != (wanted_ == Wanted::points)) return skip("");
    if (entity.kind == Entity::hatch && wanted_ != Wanted::shapes) return skip("");
    if (entity.tilted && wanted_ != Wanted::edges) return skip(in_a_tilted_plane);
    hidden_ += setting.is_hidden;
    if (entity.kind == Entity::hatch) return add_hatch(entity, setting);
    if (entity.kind != Entity::point && !entity.curve && entity.vertices.size() < 2)
      return skip("of length zero");

    Polyline path = placed(entity, setting.transform);
    add_heights(entity, path.vertices, setting);
    if (wanted_ == Wanted::points) return drawing_.points.push_back(path.vertices[0].point);
    if (wanted_ == Wanted::paths && !entity.widths.empty())
      return add_wide(entity, setting.transform, std::move(path));
    wide_ += !entity.widths.empty();
    if (wanted_ == Wanted::edges || (wanted_ == Wanted::paths && path.closed))
      return drawing_.paths.push_back(std::move(path));
    path.closed ? drawing_.contours.push_back(std::move(path.vertices))
                : pieces_[std::nullopt].push_back({std::move(path.vertices), entity.kind == Entity::arc});
  }

  /// Contours are put together later, so their vertices find their heights by position.
  void add_heights(const Entity& entity, const ArcRing& vertices, const Setting& setting) {
    const std::vector<double>& z = entity.heights;
    for (std::size_t i = 0; i < vertices.size() && wanted_ != Wanted::paths; ++i) {
      const double height = z.empty() ? NAN : setting.level + setting.rise * z[std::min(i, z.size() - 1)];
      wanted_ == Wanted::shapes ? relief_.add(vertices[i].point, height) : drawing_.heights.push_back(height);
      has_heights_ |= wanted_ == Wanted::shapes && std::abs(height) > 0;
    }
  }

  static bool is_finite_vertex(const ArcVertex& vertex) {
    return std::isfinite(vertex.point[0]) && std::isfinite(vertex.point[1]) && std::isfinite(vertex.bulge);
  }

  /// In the drawing's coordinates, and with arcs for curves. One that returns to its start is closed.
  Polyline placed(const Entity& entity, const Transform& transform) try {
    const bool is_closed = entity.kind == Entity::contour || entity.kind == Entity::circle;
    const int handedness = transform.on_circles();
    const auto fitted = [&](const Curve& curve) {
      return ++curves_, fit_arcs(curve, transform, options_.tolerance, budget_);
    };
    ArcRing vertices = entity.curve ? fitted(*entity.curve) : ArcRing();
    for (std::size_t i = 0; i < entity.vertices.size(); ++i) {
      const ArcVertex& from = entity.vertices[i];
      const Point& to = entity.vertices[(i + 1) % entity.vertices.size()].point;
      const bool is_arc = from.bulge != 0 && (is_closed || i + 1 < entity.vertices.size());
      if (!is_arc || handedness != 0 || from.point == to) {
        vertices.push_back({transform(from.point), is_arc ? from.bulge * handedness : 0});
      } else {
        const ArcRing arcs = fitted(curve_of(from, to));
        vertices.insert(vertices.end(), arcs.begin(), arcs.end() - 1);
      }
    }
    if (!std::ranges::all_of(vertices, is_finite_vertex)) throw InvalidInput("overflows a double");
    const bool returns = vertices.size() > 2 &&
                         (vertices.front().point == vertices.back().point || (entity.curve && is_closed));
    if (returns) vertices.pop_back();
    // A circle has no direction of its own, so it stays counterclockwise.
    if (entity.kind == Entity::circle && vertices[0].bulge < 0) reverse_ring(vertices);
    return {std::move(vertices), is_closed || returns};
  } catch (const InvalidInput& error) {
    text_.fail(entity.type.data(), "a point of this " + printable(entity.type) + ' ' + error.what());
  } catch (const LimitExceeded&) {
    text_.fail(entity.type.data(), "the curves need more than " + std::to_string(options_.max_inserted) +
                                       " arcs; pass a larger --tolerance");
  }

  /// Writers differ in the order and direction of a boundary's edges.
  void add_hatch(const Entity& hatch, const Setting& setting) try {
    std::vector<ArcRing> rings;
    for (const std::vector<Entity>& loop : hatch.loops) {
      std::vector<Path> edges;
      for (const Entity& edge : loop) {
        if (edge.kind == Entity::skipped || (!edge.curve && edge.vertices.size() < 2)) continue;
        Polyline path = placed(edge, setting.transform);
        add_heights(hatch, path.vertices, setting);
        path.closed ? rings.push_back(std::move(path.vertices))
                    : edges.push_back({std::move(path.vertices), edge.kind == Entity::arc});
      }
      std::ranges::move(rings_along(edges, options_.gap, bridge_), std::back_inserter(rings));
    }
    for (ArcPolygon& polygon :
         boolean(Op::unite, rings, {}, {.fill = Fill::evenodd, .max_crossings = options_.max_inserted}))
      drawing_.regions.push_back(std::move(polygon));
  } catch (const FileError&) {
    throw;
  } catch (const Error& error) {
    text_.fail(hatch.type.data(), std::string("in this HATCH, ") + error.what());
  }

  void add_wide(const Entity& entity, const Transform& transform, Polyline path) {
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
    std::vector<Polyline> parts;
    if (!split_by_width(path, widths, parts, drawing_.contours))
      refuse("has an arc that tapers, whose sides would not be arcs");
    for (Polyline& part : parts)
      part.closed ? drawing_.paths.push_back(std::move(part))
                  : pieces_[part.width].push_back({std::move(part.vertices)});
  }

  void close_paths() try {
    if (wanted_ == Wanted::paths) {
      for (const auto& [width, pieces] : pieces_) {
        for (Polyline& path : trails(pieces, options_.gap))
          drawing_.paths.push_back({std::move(path.vertices), path.closed, width});
      }
      return;
    }
    Figures figures = figures_of(pieces_[std::nullopt], options_.gap, options_.max_inserted);
    if (figures.near_miss && !options_.skip_open) {
      text_.fail(nullptr, write_string([&](Output& out) {
                   out << "a chain misses closing at " << at(figures.near_miss->point) << "; --gap "
                       << rounded_up(figures.near_miss->gap)
                       << " would close it, and --skip-open goes on without it";
                 }));
    }
    for (ArcRing& contour : figures.contours) drawing_.contours.push_back(std::move(contour));
    if (figures.collapsed)
      text_.warn("skipped " + counted(figures.collapsed, "piece") + " shorter than the gap");
    if (figures.copies) text_.warn("skipped " + counted(figures.copies, "piece") + " drawn more than once");
    if (figures.divided) {
      text_.warn("lines divide " + counted(figures.divided, "figure") + ", one at " + at(figures.divided_at) +
                 "; only the outer boundary counts");
    }
    if (figures.left_open.empty()) return;
    text_.warn(write_string([&](Output& out) {
      out << "skipped " << counted(figures.left_open.size(), "piece") << " in open chains, one ending at "
          << at(figures.open_end) << "; --gap is " << options_.gap;
    }));
    drawing_.skipped.insert(drawing_.skipped.end(), figures.left_open.begin(), figures.left_open.end());
  } catch (const FileError&) {
    throw;
  } catch (const Error& error) {
    text_.fail(nullptr, error.what());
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
    if (curves_) {
      text_.warn(write_string([&](Output& out) {
        out << "replaced " << counted(curves_, "curve") << " by arcs within ";
        options_.tolerance ? out << *options_.tolerance
                           : out << "0.00001 of the size of each; --tolerance sets that";
      }));
    }
    if (bridge_.length > 0) {
      text_.warn(write_string([&](Output& out) {
        out << "closed gaps in HATCH boundaries by straight lines; the widest is up to "
            << rounded_up(bridge_.length) << ", at " << at(bridge_.start);
      }));
    }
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
  std::size_t wide_ = 0, hidden_ = 0, curves_ = 0;
  std::size_t budget_ = options_.max_inserted;                 ///< of arcs for curves
  std::map<std::optional<double>, std::vector<Path>> pieces_;  // by width
  Bridge bridge_;
  Relief relief_;
  bool has_heights_ = false;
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
