// Well-known text, with the SRID prefix of PostGIS.
#include <optional>
#include <string>
#include <utility>

#include <formats/numbers.hpp>
#include <formats/strings.hpp>

#include "readers.hpp"

namespace perturb::cli::detail {
namespace {

enum class Type { point, multipoint, line, multiline, polygon, multipolygon, collection, curved };

std::optional<Type> type_named(std::string_view name) {
  if (name == "point") return Type::point;
  if (name == "multipoint") return Type::multipoint;
  if (is_one_of(name, {"linestring", "linearring"})) return Type::line;
  if (name == "multilinestring") return Type::multiline;
  if (is_one_of(name, {"polygon", "triangle"})) return Type::polygon;
  if (is_one_of(name, {"multipolygon", "tin", "polyhedralsurface"})) return Type::multipolygon;
  if (is_one_of(name, {"geometrycollection", "geomcollection"})) return Type::collection;
  if (is_one_of(name, {"circularstring", "compoundcurve", "curvepolygon", "multicurve", "multisurface"})) {
    return Type::curved;
  }
  return std::nullopt;
}

void skip_space(std::string_view& rest) {
  while (true) {
    take_while(rest, [](char c) { return is_blank(c) || c == '\n'; });
    if (rest.starts_with('#')) {
      take_line(rest);
    } else if (!consume(rest, no_break_space)) {
      return;
    }
  }
}

/// Removes the next word if it is `wanted`, in any letter case.
bool accept_word(std::string_view& rest, std::string_view wanted) {
  skip_space(rest);
  auto ahead = rest;
  if (lower(take_while(ahead, is_letter)) != wanted) return false;
  rest = ahead;
  return true;
}

struct Tag {
  Type type;
  std::size_t dimension;  ///< 0 if not stated
};

/// Removes a geometry's name, with any Z, M or ZM that is attached or follows.
std::optional<Tag> accept_tag(std::string_view& rest) {
  auto ahead = rest;
  const std::string word = lower(take_while(ahead, is_letter));
  for (const std::string_view suffix : {"zm", "z", "m", ""}) {
    const bool attached = word.ends_with(suffix);
    const auto type = type_named(std::string_view(word).substr(0, word.size() - attached * suffix.size()));
    if (!type || !(attached || accept_word(ahead, suffix))) continue;
    rest = ahead;
    return Tag{*type, suffix.empty() ? 0 : 2 + suffix.size()};
  }
  return std::nullopt;
}

class Parser {
 public:
  Parser(Text& text, Geometries& into) : text_(text), into_(into), rest_(text.all()) {}

  void file() {
    bool any = false;
    for (skip_space(rest_); !rest_.empty(); skip_space(rest_)) {
      if (accept(";") || accept(",") || accept("\"")) continue;
      geometry(1);
      any = true;
    }
    if (!any) text_.warn("the file is empty");
    if (mixed_systems_) text_.warn("the geometries have different SRIDs; coordinates are not converted");
  }

 private:
  [[noreturn]] void expected(const std::string& what) {
    if (rest_.empty()) text_.fail(rest_.data(), "the file is cut off: expected " + what);
    auto ahead = rest_;
    text_.fail(rest_.data(), "expected " + what + ", found " + in_quotes(take_line(ahead)));
  }

  bool accept(std::string_view symbol) {
    skip_space(rest_);
    return consume(rest_, symbol);
  }

  /// EMPTY, or items between brackets and commas.
  void list(auto item) {
    if (accept_word(rest_, "empty")) return;
    if (!accept("(")) expected("\"(\" or EMPTY");
    do item();
    while (accept(","));
    if (!accept(")")) expected("\",\" or \")\"");
  }

  Point position() {
    Point point = {};
    std::size_t count = 0;
    skip_space(rest_);
    const char* const start = rest_.data();
    for (;; skip_space(rest_), ++count) {
      const auto word = take_while(rest_, [](char c) {
        return !is_blank(c) && c != '\n' && c != ',' && c != '(' && c != ')' && c != no_break_space[0];
      });
      if (rest_.empty()) expected("\")\"");
      if (word.empty()) break;
      // Z and M are dropped, so they may be NaN.
      if (count < 2 || parse_number(word).kind == Number::malformed) point[count % 2] = text_.number(word);
    }
    if (count == 0) expected("a number");
    // One dimension for the whole geometry, or a lost comma would pass for Z and M.
    if (dimension_ == 0) dimension_ = count >= 2 && count <= 4 ? count : 2;
    if (count != dimension_) {
      text_.fail(start, "a position has " + counted(count, "number") + " where " +
                            std::to_string(dimension_) + " are expected");
    }
    text_.reached(start);
    return point;
  }

  Ring positions() {
    Ring ring;
    list([&] { ring.push_back(position()); });
    return ring;
  }

  void point(Ring& points) {
    const char* const start = rest_.data();
    const Ring one = positions();
    if (one.size() > 1) text_.fail(start, "a point has more than one position");
    points.insert(points.end(), one.begin(), one.end());
  }

  void polygon() {
    std::vector<Ring> rings;
    list([&] { rings.push_back(positions()); });
    into_.add_polygon(std::move(rings));
  }

  void reference_system() {
    if (!accept_word(rest_, "srid")) return;
    if (!accept("=")) expected("\"=\"");
    skip_space(rest_);
    const auto system = take_while(rest_, [](char c) { return is_digit(c) || c == '-'; });
    if (system.empty() || !accept(";")) expected("a number and \";\" after SRID=");
    mixed_systems_ |= !system_.empty() && system != system_;
    system_ = system;
    skip_space(rest_);
  }

  void geometry(std::size_t depth) {
    reference_system();
    const char* const start = rest_.data();
    if (depth > max_nesting)
      text_.fail(start, "nested deeper than the limit of " + std::to_string(max_nesting));
    const auto tag = accept_tag(rest_);
    if (!tag)
      expected(depth > 1 ? "a geometry" : "a WKT geometry such as POLYGON (or a GeoJSON or DXF file)");
    dimension_ = tag->dimension;
    Ring points;
    switch (tag->type) {
      case Type::point: point(points); break;
      case Type::multipoint:
        list([&] {
          if (accept_word(rest_, "empty")) return;
          rest_.starts_with('(') ? point(points) : points.push_back(position());
        });
        break;
      case Type::line: into_.add_line(positions()); break;
      case Type::multiline: list([&] { into_.add_line(positions()); }); break;
      case Type::polygon: polygon(); break;
      case Type::multipolygon: list([&] { polygon(); }); break;
      case Type::collection: list([&] { geometry(depth + 1); }); break;
      case Type::curved: text_.fail(start, "curved WKT is not read; use DXF for arcs");
    }
    into_.add_points(points);
  }

  Text& text_;
  Geometries& into_;
  std::string_view rest_, system_;
  std::size_t dimension_ = 0;
  bool mixed_systems_ = false;
};

}  // namespace

void read_wkt(Text& text, Geometries& into) { Parser(text, into).file(); }

bool looks_like_wkt(std::string_view text) {
  consume(text, "\"");
  if (accept_word(text, "srid")) return text.starts_with('=');
  return accept_tag(text) && (accept_word(text, "empty") || text.starts_with('('));
}

}  // namespace perturb::cli::detail
