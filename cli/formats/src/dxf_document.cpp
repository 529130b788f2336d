// Group codes are those of Autodesk's DXF Reference.
#include "dxf_document.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/trig.hpp"
#include "dxf_records.hpp"
#include "geometry/placement.hpp"

namespace perturb::cli::detail {
namespace {

using perturb::detail::trig::hypot;

/// Slopes below this are the rounding of the program that saved the file.
constexpr double level_slope = 1e-8;
constexpr std::string_view tilted = "in a tilted plane";

/// In lower case, with the \U+00E9 escapes of files before R2007 resolved.
std::string name_in(const Records& record, int code) {
  std::string name;
  for (auto rest = record.find(code).value_or("0"); !rest.empty();) {
    const bool escape = rest.starts_with("\\U+") && rest.size() >= 7;
    if (const auto letter = escape ? parse_integer(rest.substr(3, 4), 16) : std::nullopt) {
      append_utf8(name, static_cast<char32_t>(*letter));
      rest.remove_prefix(7);
    } else {
      name += rest[0];
      rest.remove_prefix(1);
    }
  }
  return lower(name);
}

void skip(Entity& entity, std::string_view reason) {
  entity.kind = Entity::skipped;
  entity.reason = reason;
}

/// For entities in object coordinates. By the arbitrary axis algorithm, the extrusion (0, 0, -1) negates x.
void apply_extrusion(const Records& record, Entity& entity) {
  const Point lean = record.point(210, 0);
  const double up = record.number(230, 1);
  entity.mirrored = up < 0;
  if (hypot(lean[0], lean[1]) > level_slope * std::abs(up)) skip(entity, tilted);
}

/// For entities in world coordinates, which ignore their extrusion.
void require_level(Entity& entity, const std::vector<double>& heights) {
  double rise = 0, run = 0;
  for (std::size_t i = 1; i < heights.size(); ++i) {
    const Point a = entity.vertices[0].point, b = entity.vertices[i].point;
    rise = std::max(rise, std::abs(heights[i] - heights[0]));
    run = std::max(run, hypot(b[0] - a[0], b[1] - a[1]));
  }
  if (rise > level_slope * run) skip(entity, tilted);
}

void read_circular(const Records& record, Entity& entity) {
  const Point centre = record.point(10);
  const double radius = record.number(40);
  if (radius < 0) record.fail("a radius is negative");
  const double start = record.is("arc") ? record.number(50) : 0,
               end = record.is("arc") ? record.number(51) : 360;
  if (radius == 0 || start == end) return skip(entity, "of length zero");
  CircularPath path = circular_path(centre, radius, start, end);
  entity.kind = path.closed ? Entity::circle : Entity::arc;
  entity.vertices = std::move(path.vertices);
  apply_extrusion(record, entity);
}

void drop_zero_widths(Entity& entity) {
  if (std::ranges::all_of(entity.widths, [](const Widths& widths) { return widths == Widths{}; }))
    entity.widths = {};
}

void read_lwpolyline(const Records& record, const Text& text, Entity& entity) {
  entity.kind = record.integer(70) & 1 ? Entity::contour : Entity::path;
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
  const long long stated = record.find(90) ? record.integer(90) : static_cast<long long>(vertices.size());
  if (ys != vertices.size() || std::cmp_not_equal(stated, ys)) {
    record.fail("LWPOLYLINE should have " + std::to_string(stated) + " vertices and has " +
                std::to_string(ys));
  }
  if (const double constant = record.number(43, 0); constant != 0)
    std::ranges::replace(entity.widths, Widths{}, Widths{constant, constant});
  drop_zero_widths(entity);
  apply_extrusion(record, entity);
}

/// Moves on to the SEQEND.
void read_polyline(Records& record, Entity& entity) {
  constexpr int closed = 1, in_space = 8, mesh = 16 | 64, control_point = 16;
  const long long flags = record.integer(70);
  entity.kind = flags & closed ? Entity::contour : Entity::path;
  const Widths usual{record.number(40, 0), record.number(41, 0)};
  if (!(flags & in_space)) apply_extrusion(record, entity);
  std::vector<double> heights;
  for (record.next(); record.is("vertex"); record.next()) {
    if (flags & mesh || record.integer(70) & control_point) continue;
    entity.vertices.push_back({record.point(10), flags & in_space ? 0 : record.number(42, 0)});
    entity.widths.push_back({record.number(40, usual[0]), record.number(41, usual[1])});
    heights.push_back(record.number(30, 0));
  }
  if (!record.is("seqend")) record.fail("expected VERTEX or SEQEND, found " + in_quotes(record.type()));
  drop_zero_widths(entity);
  if (flags & in_space) require_level(entity, heights);
  if (flags & mesh) skip(entity, "forming a 3D mesh");
}

void read_insert(const Records& record, Entity& entity) {
  if (!record.find(2)) record.fail("INSERT names no block");
  entity.kind = Entity::insert;
  const Point spacing = {record.number(44, 0), record.number(45, 0)};
  // Without a spacing there is no array; its copies would cancel under the evenodd rule.
  entity.insertion = {.block = name_in(record, 2),
                      .at = record.point(10, 0),
                      .scale = {record.number(41, 1), record.number(42, 1)},
                      .spacing = spacing,
                      .degrees = record.number(50, 0),
                      .columns = spacing[0] == 0 ? 1 : std::max(1LL, record.integer(70)),
                      .rows = spacing[1] == 0 ? 1 : std::max(1LL, record.integer(71))};
  apply_extrusion(record, entity);
}

Entity read_entity(Records& record, const Text& text) {
  Entity entity;
  entity.type = record.type();
  entity.layer = name_in(record, 8);
  if (record.is("vertex")) record.fail("VERTEX outside a POLYLINE");
  const bool on_paper = record.integer(67) == 1, invisible = record.integer(60) == 1;
  if (record.is("line")) {
    entity.kind = Entity::path;
    entity.vertices = {{record.point(10)}, {record.point(11)}};
    require_level(entity, {record.number(30, 0), record.number(31, 0)});
  } else if (record.is("point")) {
    entity.kind = Entity::point;
    entity.vertices = {{record.point(10)}};
  } else if (record.is("arc") || record.is("circle")) {
    read_circular(record, entity);
  } else if (record.is("lwpolyline")) {
    read_lwpolyline(record, text, entity);
  } else if (record.is("polyline")) {
    read_polyline(record, entity);
  } else if (record.is("insert")) {
    read_insert(record, entity);
  }
  if (on_paper) skip(entity, "in paper space");
  if (invisible) skip(entity, "marked invisible");
  return entity;
}

/// Reads up to the record `end`.
void read_entities(Records& record, const Text& text, std::string_view end, std::vector<Entity>& entities) {
  for (record.next(); !record.is(end); record.next()) {
    for (const auto* structure : {"section", "endsec", "block", "endblk"}) {
      if (record.is(structure)) record.fail("expected an entity, found " + in_quotes(record.type()));
    }
    if (!record.is("seqend")) entities.push_back(read_entity(record, text));
  }
}

void read_block(Records& record, const Text& text, Document& document) {
  constexpr int external = 4;
  const auto [place, is_new] = document.blocks.try_emplace(name_in(record, 2));
  if (!is_new) record.fail("the block " + in_quotes(place->first) + " is defined twice");
  place->second.base = record.point(10, 0);
  place->second.is_external = record.integer(70) & external;
  read_entities(record, text, "endblk", place->second.entities);
}

/// Returns whether it was the section of entities.
bool read_section(Records& record, const Text& text, Document& document) {
  if (!record.is("section")) record.fail("expected SECTION or EOF, found " + in_quotes(record.type()));
  const std::string section = name_in(record, 2);
  if (section == "entities") {
    read_entities(record, text, "endsec", document.entities);
    return true;
  }
  const auto& variables = record.groups();
  for (std::size_t i = 1; section == "header" && i < variables.size(); ++i) {
    if (lower(variables[i - 1].value) != "$insunits") continue;
    document.units = static_cast<Units>(std::clamp(record.integer(variables[i].value), 0LL, 0x7FFFLL));
  }
  for (record.next(); !record.is("endsec"); record.next()) {
    if (record.is("section")) record.fail("SECTION comes before the ENDSEC of the last one");
    if (section == "blocks" && record.is("block")) read_block(record, text, document);
    if (section == "tables" && record.is("layer") && (record.integer(70) & 1 || record.integer(62) < 0)) {
      document.hidden_layers.insert(name_in(record, 2));
    }
  }
  return false;
}

}  // namespace

Document parse_dxf(Text& text) {
  Document document;
  Records record(text);
  bool has_entities = false;
  for (; !record.is("eof"); record.next()) has_entities |= read_section(record, text, document);
  if (!has_entities) text.warn("there is no ENTITIES section");
  if (record.rest().find("SECTION") != std::string_view::npos) record.fail("another drawing follows EOF");
  return document;
}

}  // namespace perturb::cli::detail
