// Group codes are those of Autodesk's DXF Reference.
#include "dxf_entities.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "common/trig.hpp"
#include "geometry/gaps.hpp"
#include "geometry/placement.hpp"

namespace perturb::cli::detail {
namespace {

using perturb::detail::trig::hypot;

constexpr double degrees_per_radian = 180 / std::numbers::pi;

/// These cover nothing, so leaving them out changes no result.
bool is_annotation(const std::string& type) {
  return type.ends_with("text") || type.ends_with("dimension") || type.ends_with("leader") ||
         type.ends_with("underlay") ||
         is_one_of(type, {"attrib", "attdef", "tolerance", "acad_table", "viewport", "xline", "ray", "image",
                          "ole2frame", "light"});
}

void skip(Entity& entity, std::string_view reason, Entity::Kind kind = Entity::skipped) {
  entity.kind = kind;
  entity.reason = reason;
  entity.vertices = {};
}

/// For entities in object coordinates. By the arbitrary axis algorithm, the extrusion (0, 0, -1) negates x. A
/// plane that is tilted by a small angle t is read as level: that scales the plan by t^2 / 2, and shifts it
/// by t times the elevation.
void apply_extrusion(const Fields& record, Entity& entity) {
  const Point lean = record.point(210, 0);
  const double up = record.number(230, 1), elevation = std::abs(record.number(30, record.number(38, 0)));
  entity.mirrored = up < 0;
  if (hypot(lean[0], lean[1]) * std::max(1.0, elevation) > 1e-4 * std::abs(up))
    skip(entity, "in a tilted plane", Entity::unread);
}

void read_circular(const Fields& record, double start, double end, Entity& entity) {
  const Point centre = record.point(10);
  const double radius = record.number(40);
  if (radius < 0) record.fail("a radius is negative");
  if (radius == 0 || start == end) return skip(entity, "of length zero");
  Polyline path = circular_path(centre, radius, start, end);
  entity.kind = path.closed ? Entity::circle : Entity::arc;
  entity.vertices = std::move(path.vertices);
}

/// The parameters are in degrees, and `sense` is -1 if they run clockwise.
void read_ellipse(const Fields& record, double start, double end, double sense, Entity& entity) {
  const Point major = record.point(11);
  const double ratio = sense * record.number(40), sweep = sweep_between(start, end);
  if (major == Point{} || start == end) return skip(entity, "of length zero");
  entity.kind = sweep == 360 ? Entity::circle : Entity::arc;
  entity.curve =
      ellipse({major, {-ratio * major[1], ratio * major[0]}, record.point(10)}, std::fmod(start, 360), sweep);
}

/// A SPLINE and the edge of a hatch differ in the codes of degree and weights.
void read_spline(const Fields& record, int degree_code, int weight_code, bool closed, Entity& entity) try {
  const Ring controls = record.points(10), fits = record.points(11);
  if (controls.size() < 2 && fits.size() < 2) return skip(entity, "of length zero");
  entity.kind = Entity::path;
  const std::vector<double> knots = record.numbers(40);
  const long long degree =
      record.find(degree_code) ? record.integer(degree_code) : std::ssize(knots) - std::ssize(controls) - 1;
  entity.curve = controls.size() > 1 ? b_spline(degree, knots, controls, record.numbers(weight_code))
                                     : spline_through(fits, closed, record.point(12, 0), record.point(13, 0));
} catch (const InvalidInput& error) {
  record.fail("this " + printable(record.type()) + ' ' + error.what());
}

void drop_zero_widths(Entity& entity) {
  if (std::ranges::all_of(entity.widths, [](const Widths& widths) { return widths == Widths{}; }))
    entity.widths = {};
}

/// `count_code` is that of the number of vertices.
void read_vertices(const Fields& record, int count_code, Entity& entity) {
  const Text& text = record.text();
  ArcRing& vertices = entity.vertices;
  std::size_t ys = 0;
  for (const auto& [code, value] : record.groups()) {
    if ((code == 40 || code == 41) && !vertices.empty()) entity.widths.back()[code - 40] = text.number(value);
    if (code != 10 && code != 20 && code != 42) continue;
    if (code != 42 && vertices.size() != ys + (code == 20)) {
      text.fail(value.data(), "the x (group 10) and y (group 20) of a vertex do not pair up");
    }
    if (code == 42 && vertices.empty()) text.fail(value.data(), "a bulge comes before the first vertex");
    if (code == 10) vertices.push_back({{text.number(value), 0}});
    if (code == 10) entity.widths.emplace_back();
    if (code == 20) vertices[ys++].point[1] = text.number(value);
    if (code == 42) vertices.back().bulge = text.number(value);
  }
  const long long stated =
      record.find(count_code) ? record.integer(count_code) : static_cast<long long>(vertices.size());
  if (ys != vertices.size() || std::cmp_not_equal(stated, ys)) {
    record.fail(printable(record.type()) + " should have " + std::to_string(stated) + " vertices and has " +
                std::to_string(ys));
  }
  if (const double constant = record.number(43, 0); constant != 0)
    std::ranges::replace(entity.widths, Widths{}, Widths{constant, constant});
  drop_zero_widths(entity);
}

/// A clockwise edge has its angles negated, and an ellipse's are true angles, not parameters.
Entity read_hatch_edge(const Fields& edge) {
  enum { line = 1, circular, elliptic, spline };
  const long long type = edge.integer(72);
  const double sense = edge.number(73, 1) != 0 ? 1 : -1;
  Entity entity;
  if (type == line) {
    entity.kind = Entity::path;
    entity.vertices = {{edge.point(10)}, {edge.point(11)}};
  } else if (type == circular) {
    read_circular(edge, sense > 0 ? edge.number(50) : -edge.number(51),
                  sense > 0 ? edge.number(51) : -edge.number(50), entity);
    if (sense < 0 && entity.kind == Entity::arc) reverse(entity.vertices);
  } else if (type == elliptic) {
    const auto parameter = [&](double angle) {
      const auto [x, y] = direction(angle);
      return angle +
             std::remainder(degrees_per_radian * perturb::detail::trig::atan2(y, x * edge.number(40)) - angle,
                            360);
    };
    read_ellipse(edge, parameter(edge.number(50)), parameter(edge.number(51)), sense, entity);
  } else if (type == spline) {
    read_spline(edge, 94, 42, edge.integer(74) != 0, entity);
  } else {
    edge.fail("a HATCH has an edge of the unknown type " + std::to_string(type));
  }
  return entity;
}

void read_hatch(const Fields& record, Entity& entity) {
  constexpr int polyline = 2, around_text = 8, style_code = 75;
  entity.kind = Entity::hatch;
  entity.style = static_cast<Entity::Style>(std::clamp(record.integer(style_code), 0LL, 2LL));
  const std::vector<Fields> paths = record.parts(92, style_code);
  if (record.find(91) && std::cmp_not_equal(record.integer(91), paths.size()))
    record.fail("HATCH should have " + std::to_string(record.integer(91)) + " boundaries and has " +
                std::to_string(paths.size()));
  for (const Fields& path : paths) {
    if (path.integer(92) & around_text) continue;
    std::vector<Entity>& loop = entity.loops.emplace_back();
    if (path.integer(92) & polyline) {
      read_vertices(path, 93, loop.emplace_back());
      loop[0].kind = Entity::contour;
    } else {
      std::ranges::transform(path.parts(72, style_code), std::back_inserter(loop), read_hatch_edge);
    }
    for (Entity& edge : loop) edge.type = entity.type;
  }
  if (paths.empty()) skip(entity, "without a boundary", Entity::unread);
}

/// Reads the VERTEX records that follow a POLYLINE, and leaves the cursor at their SEQEND.
void read_polyline(Records& record, Entity& entity) {
  constexpr int closed = 1, in_space = 8, mesh = 16 | 64, control_point = 16;
  const long long flags = record.integer(70);
  entity.kind = flags & closed ? Entity::contour : Entity::path;
  const Widths usual{record.number(40, 0), record.number(41, 0)};
  const Fields head = record;
  for (record.next(); record.is("vertex"); record.next()) {
    if (flags & mesh || record.integer(70) & control_point) continue;
    entity.vertices.push_back({record.point(10), flags & in_space ? 0 : record.number(42, 0)});
    entity.widths.push_back({record.number(40, usual[0]), record.number(41, usual[1])});
    entity.heights.push_back(record.number(30, 0));
  }
  if (!record.is("seqend")) record.fail("expected VERTEX or SEQEND, found " + in_quotes(record.type()));
  drop_zero_widths(entity);
  if (!(flags & in_space)) entity.heights = {head.number(30, 0)}, apply_extrusion(head, entity);
  if (flags & mesh) skip(entity, "forming a 3D mesh", Entity::unread);
}

void read_insert(const Fields& record, Entity& entity) {
  if (!record.find(2)) record.fail("INSERT names no block");
  entity.kind = Entity::insert;
  const Point spacing = {record.number(44, 0), record.number(45, 0)};
  // Without a spacing there is no array; its copies would cancel under the evenodd rule.
  entity.insertion = {.block = name_in(record, 2),
                      .at = record.point(10, 0),
                      .scale = {record.number(41, 1), record.number(42, 1)},
                      .spacing = spacing,
                      .degrees = record.number(50, 0),
                      .height = record.number(30, 0),
                      .rise = record.number(43, 1),
                      .columns = spacing[0] == 0 ? 1 : std::max(1LL, record.integer(70)),
                      .rows = spacing[1] == 0 ? 1 : std::max(1LL, record.integer(71))};
}

}  // namespace

std::string name_in(const Fields& record, int code) {
  std::string name;
  for (auto rest = record.find(code).value_or("0"); !rest.empty();) {
    const bool escape = rest.starts_with("\\U+") && rest.size() >= 7;
    if (const auto letter = escape ? parse_integer(rest.substr(3, 4), 16) : std::nullopt) {
      name += to_utf8({static_cast<char>(*letter >> 8), static_cast<char>(*letter)}, "UTF-16BE");
      rest.remove_prefix(7);
    } else {
      name += rest[0];
      rest.remove_prefix(1);
    }
  }
  return lower(name);
}

Entity read_entity(Records& record) {
  Entity entity;
  entity.type = record.type();
  entity.layer = name_in(record, 8);
  if (record.is("vertex")) record.fail("VERTEX outside a POLYLINE");
  const bool on_paper = record.integer(67) == 1, invisible = record.integer(60) == 1;
  if (record.is("line")) {
    entity.kind = Entity::path;
    entity.vertices = {{record.point(10)}, {record.point(11)}};
    entity.heights = {record.number(30, 0), record.number(31, record.number(30, 0))};
  } else if (record.is("point")) {
    entity.kind = Entity::point;
    entity.vertices = {{record.point(10)}};
    entity.heights = {record.number(30, NAN)};
  } else if (record.is("arc") || record.is("circle")) {
    record.is("arc") ? read_circular(record, record.number(50), record.number(51), entity)
                     : read_circular(record, 0, 360, entity);
  } else if (record.is("lwpolyline")) {
    entity.kind = record.integer(70) & 1 ? Entity::contour : Entity::path;
    entity.heights = {record.number(38, 0)};
    read_vertices(record, 90, entity);
  } else if (record.is("polyline")) {
    read_polyline(record, entity);
  } else if (record.is("ellipse")) {
    // Its extrusion only turns the minor axis.
    apply_extrusion(record, entity);
    const double sense = std::exchange(entity.mirrored, false) ? -1 : 1;
    if (entity.reason.empty())
      read_ellipse(record, degrees_per_radian * record.number(41, 0),
                   degrees_per_radian * record.number(42, 2 * std::numbers::pi), sense, entity);
  } else if (record.is("spline")) {
    read_spline(record, 71, 41, record.integer(70) & 1, entity);
    // A spline that slopes gets no heights, since the arcs that replace it do not end at its points.
    entity.heights = record.numbers(record.find(30) ? 30 : 31);
    if (std::ranges::adjacent_find(entity.heights, std::not_equal_to()) != entity.heights.end())
      entity.heights = {};
  } else if (record.is("hatch")) {
    read_hatch(record, entity);
  } else if (record.is("insert")) {
    read_insert(record, entity);
  } else {
    entity.kind = is_annotation(lower(entity.type)) ? Entity::skipped : Entity::unread;
    const Number x = parse_number(record.find(10).value_or("")),
                 y = parse_number(record.find(20).value_or(""));
    if (x.kind == Number::finite && y.kind == Number::finite) entity.vertices = {{{x.value, y.value}}};
  }
  if (is_one_of(lower(entity.type), {"arc", "circle", "lwpolyline", "hatch", "insert"}))
    apply_extrusion(record, entity);
  if (is_one_of(lower(entity.type), {"arc", "circle", "ellipse", "hatch"}))
    entity.heights = {record.number(30, 0)};
  if (on_paper) skip(entity, "in paper space");
  if (invisible) skip(entity, "marked invisible");
  return entity;
}

}  // namespace perturb::cli::detail
