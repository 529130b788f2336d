// From a DXF document to points or contours: places blocks, filters layers and counts what is left out.
#include <algorithm>
#include <cmath>
#include <utility>

#include <formats/convert.hpp>
#include <formats/numbers.hpp>
#include <formats/output.hpp>
#include <formats/strings.hpp>
#include <perturb/arcs.hpp>

#include "common/input.hpp"
#include "common/rings.hpp"
#include "common/trig.hpp"
#include "dxf_document.hpp"
#include "dxf_writer.hpp"
#include "geometry/figures.hpp"
#include "geometry/relief.hpp"
#include "geometry/trails.hpp"
#include "readers.hpp"

namespace perturb::cli::detail {
namespace {

using perturb::detail::arc_rings_of;
using perturb::detail::describe;

class Placer {
 public:
  Placer(Text& text, const Document& document, Wanted wanted, const ReadOptions& options)
      : text_(text), document_(document), wanted_(wanted), options_(options) {
    for (const std::string& layer : options.layers) chosen_layers_.insert(lower(trim(layer)));
  }

  Drawing draw() try {
    double inserted = 0;
    for (const Entity& entity : document_.entities) {
      if (entity.kind == Entity::insert) inserted += size_of(entity, 1).items;
      if (inserted > static_cast<double>(options_.max_inserted)) {
        text_.fail(entity.type.data(), "the blocks expand past the limit of " +
                                           std::to_string(options_.max_inserted) + " entities and vertices");
      }
    }
    for (const Entity& entity : document_.entities) place(entity, {});
    placing_ = {};
    warn();
    close_paths();
    for (const ArcRing& ring : has_heights_ ? contours_of(drawing_) : std::vector<ArcRing>()) {
      for (const ArcVertex& vertex : ring) drawing_.heights.push_back(relief_.at(vertex.point));
    }
    drawing_.step = relief_.step();
    drawing_.units = document_.units;
    drawing_.states_all = drawing_.is_evenodd = text_.all().starts_with(evenodd_comment);
    return std::move(drawing_);
  } catch (const FileError&) {
    throw;
  } catch (const Error& error) {
    text_.fail(placing_.data(),
               (placing_.empty() ? "" : "in this " + printable(placing_) + ", ") + error.what());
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
    bool is_chosen = false, is_frozen = false;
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
    if (document_.clip)
      text_.doubt(doubts::clipped, document_.clip,
                  "a SPATIAL_FILTER clips a block; remove the XCLIP, and trim the block");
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
    const std::string& layer = *drawing_.layers.emplace(setting.layer).first;
    const bool is_named = chosen_layers_.contains(layer) || chosen_layers_.contains("*");
    const auto found = document_.layers.find(layer);
    const Layer state = is_named || found == document_.layers.end() ? Layer() : found->second;
    setting.is_chosen |= chosen_layers_.empty() || is_named;
    // A frozen INSERT hides all of its block. One that is off hides only what inherits its layer.
    setting.is_frozen |= state.is_frozen;
    if (entity.kind == Entity::insert && !block_of(entity).is_external) return place_block(entity, setting);
    if (!setting.is_chosen) return;
    placing_ = entity.type;

    const auto doubt = [&](const Doubt& kind, std::string_view cause) {
      text_.doubt(kind, entity.type.data(),
                  written("this ", printable(entity.type), " on the layer ", in_quotes(layer), ' ', cause,
                          "; --layer picks layers"));
    };
    const auto skip = [&](std::string_view reason) {
      ++skipped_[{entity.type, reason}];
      if (wanted_ != Wanted::shapes || entity.vertices.empty()) return;
      Polyline shown{entity.vertices, entity.kind == Entity::contour};
      for (ArcVertex& vertex : shown.vertices) vertex = {setting.transform(vertex.point)};
      if (std::ranges::all_of(shown.vertices, is_finite_vertex)) drawing_.skipped.push_back(std::move(shown));
    };
    if (setting.is_frozen || state.is_off)
      return void(++skipped_[{entity.type, "on a hidden layer (--layer reads one)"}]);
    if (entity.kind == Entity::skipped) return skip(entity.reason);
    if (entity.kind == Entity::insert || entity.kind == Entity::unread) {
      const std::string_view reason = entity.kind == Entity::insert ? "of an external file" : entity.reason;
      doubt(doubts::unread, reason.empty() ? "cannot be read" : written("cannot be read, being ", reason));
      return skip(reason);
    }
    if ((entity.kind == Entity::point) != (wanted_ == Wanted::points)) return skip("");
    if (entity.kind == Entity::hatch && wanted_ != Wanted::shapes)
      return doubt(doubts::unread, "is an area, not a line"), skip("");
    if (!state.plots) doubt(doubts::layers, "does not plot, so it may be a guide");
    if (entity.kind == Entity::hatch) return add_hatch(entity, setting);
    if (entity.kind != Entity::point && !entity.curve && entity.vertices.size() < 2)
      return skip("of length zero");

    Polyline path = placed(entity, setting.transform);
    add_heights(entity, path.vertices, setting);
    if (wanted_ == Wanted::points) return drawing_.points.push_back(path.vertices[0].point);
    if (wanted_ == Wanted::paths && !entity.widths.empty())
      return add_wide(entity.widths, setting.transform, std::move(path));
    if (wanted_ == Wanted::shapes && !entity.widths.empty())
      doubt(doubts::widths, "has a width, which only perturb stroke uses");
    if (wanted_ == Wanted::edges || (wanted_ == Wanted::paths && path.closed))
      return drawing_.paths.push_back(std::move(path));
    path.closed ? drawing_.contours.push_back(std::move(path.vertices))
                : pieces_[std::nullopt].push_back({std::move(path.vertices), entity.kind == Entity::arc});
  }

  /// Contours are put together later, so their vertices find their heights by position.
  void add_heights(const Entity& entity, const ArcRing& vertices, const Setting& setting) {
    const std::vector<double>& z = entity.heights;
    for (std::size_t i = 0; i < vertices.size() && wanted_ != Wanted::paths; ++i) {
      double height = z.empty() ? NAN : setting.level + setting.rise * z[std::min(i, z.size() - 1)];
      if (wanted_ == Wanted::points && std::isnan(height) && setting.level != 0) height = setting.level;
      wanted_ == Wanted::shapes ? relief_.add(vertices[i].point, height) : drawing_.heights.push_back(height);
      has_heights_ |= wanted_ == Wanted::shapes && std::abs(height) > 0;
    }
  }

  static bool is_finite_vertex(const ArcVertex& vertex) {
    return std::isfinite(vertex.point[0]) && std::isfinite(vertex.point[1]) && std::isfinite(vertex.bulge);
  }

  /// Transforms an entity to the drawing's coordinates, and fits arcs to its curves. A path that returns to
  /// its start comes back closed.
  Polyline placed(const Entity& entity, const Transform& transform) {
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
    if (!std::ranges::all_of(vertices, is_finite_vertex)) throw InvalidInput("a point overflows a double");
    const bool returns = vertices.size() > 2 &&
                         (vertices.front().point == vertices.back().point || (entity.curve && is_closed));
    if (returns) vertices.pop_back();
    // A circle has no direction of its own, so it stays counterclockwise.
    if (entity.kind == Entity::circle && vertices[0].bulge < 0) reverse_ring(vertices);
    return {std::move(vertices), is_closed || returns};
  }

  /// Adds the area of a hatch. The edges of each boundary are chained by their ends, because programs write
  /// them in any order and direction.
  void add_hatch(const Entity& hatch, const Setting& setting) {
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
      for (Polyline& chain : trails(edges, options_.gap, true)) {
        if (!chain.closed)
          return text_.doubt(doubts::open, hatch.type.data(),
                             "a boundary of this HATCH has a gap at " + describe(chain.vertices[0].point) +
                                 "; a larger --gap closes it");
        rings.push_back(std::move(chain.vertices));
      }
    }
    const auto combined = [&](Op op, const std::vector<ArcRing>& a, const std::vector<ArcRing>& b, Fill fill,
                              int times) {
      return boolean(op, a, b, {.fill = fill, .at_least = times, .max_crossings = options_.max_inserted});
    };
    std::vector<ArcPolygon> area = combined(Op::unite, rings, {}, Fill::evenodd, 1);
    std::vector<ArcRing> shells;
    for (const ArcPolygon& polygon : area) shells.push_back(polygon.shell);
    // The islands within holes are where the shells lie two deep.
    if (hatch.style == Entity::ignore) area = combined(Op::unite, shells, {}, Fill::nonzero, 1);
    if (hatch.style == Entity::outer)
      area = combined(Op::subtract, arc_rings_of(area),
                      arc_rings_of(combined(Op::unite, shells, {}, Fill::nonzero, 2)), Fill::nonzero, 1);
    std::ranges::move(area, std::back_inserter(drawing_.regions));
  }

  void add_wide(std::vector<Widths> widths, const Transform& transform, Polyline path) {
    if (transform.on_circles() == 0) throw InvalidInput("a block stretches the width");
    for (Widths& both : widths) {
      for (double& width : both) {
        width *= perturb::detail::trig::hypot(transform.x[0], transform.x[1]);
        if (!(width >= 0 && width < 1e300)) throw InvalidInput("a width is negative or too large");
      }
    }
    std::vector<Polyline> parts;
    if (!split_by_width(path, widths, parts, drawing_.contours))
      throw InvalidInput("an arc that tapers has sides that are no arcs");
    for (Polyline& part : parts)
      part.closed ? drawing_.paths.push_back(std::move(part))
                  : pieces_[part.width].push_back({std::move(part.vertices)});
  }

  void close_paths() {
    if (wanted_ == Wanted::paths) {
      for (const auto& [width, pieces] : pieces_) {
        for (Polyline& path : trails(pieces, options_.gap))
          drawing_.paths.push_back({std::move(path.vertices), path.closed, width});
      }
      return;
    }
    const Figures figures =
        figures_of(pieces_[std::nullopt], drawing_.contours, options_.gap, options_.max_inserted);
    if (const auto& broken = figures.broken) {
      const std::string closing = broken->gap > 0
                                      ? written("--gap ", rounded_up(broken->gap), " joins the nearest ends")
                                      : "--gap joins ends";
      text_.doubt(doubts::open, nullptr,
                  "an outline may be open at " + describe(broken->point) + "; " + closing +
                      ", --layer picks layers, and perturb stroke widens lines");
    }
    if (figures.enclosed)
      text_.doubt(doubts::divided, nullptr,
                  "lines tie the inner loop at " + describe(*figures.enclosed) +
                      " to its outline, so it may be a hole or a part; --layer picks layers");
    drawing_.contours.insert(drawing_.contours.end(), figures.contours.begin(), figures.contours.end());
    if (figures.left_open.empty()) return;
    if (!figures.broken) drawing_.bare = figures.left_open[0].vertices[0].point;
    text_.warn("skipped " + counted(figures.left_open.size(), "line") + " bounding nothing");
    drawing_.skipped.insert(drawing_.skipped.end(), figures.left_open.begin(), figures.left_open.end());
  }

  void warn() {
    std::string list;
    for (const auto& [what, count] : skipped_) {
      add_to_list(list, std::to_string(count) + ' ' + printable(what.first) +
                            (what.second.empty() ? "" : " ") + std::string(what.second));
    }
    if (!list.empty()) text_.warn("skipped " + printable(list, 1000));
    if (curves_)
      text_.warn("replaced " + counted(curves_, "curve") + " by arcs within " +
                 (options_.tolerance ? written(*options_.tolerance)
                                     : "0.00001 of the size of each; --tolerance sets that"));
  }

  Text& text_;
  const Document& document_;
  Wanted wanted_;
  const ReadOptions& options_;
  std::string_view placing_;  ///< the type of the entity, for errors
  std::set<std::string> chosen_layers_;
  std::map<const Block*, Size> sizes_;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> skipped_;  // by type and reason
  std::size_t curves_ = 0;
  std::size_t budget_ = options_.max_inserted;                 ///< of arcs for curves
  std::map<std::optional<double>, std::vector<Path>> pieces_;  // by width
  Relief relief_;
  bool has_heights_ = false;
  Drawing drawing_;
};

}  // namespace

Drawing read_dxf(Text& text, Wanted wanted, const ReadOptions& options) {
  if (text.all().find_first_not_of(" \t\n") == npos) return {};
  const Document document = parse_dxf(text);
  return Placer(text, document, wanted, options).draw();
}

}  // namespace perturb::cli::detail
