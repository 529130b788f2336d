// Well-known binary in hexadecimal, with ISO's dimensions or the flags of PostGIS.
#include <bit>

#include <formats/numbers.hpp>
#include <formats/strings.hpp>

#include "readers.hpp"

namespace perturb::cli::detail {
namespace {

constexpr bool is_hex(char c) { return is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F'); }

class Decoder {
 public:
  Decoder(const Text& text, std::string_view digits, Geometries& into)
      : text_(text), rest_(digits), into_(into) {}

  void whole() {
    geometry(1);
    if (!rest_.empty()) fail("goes on after its geometry");
  }

 private:
  enum Type {
    point = 1,
    line,
    polygon,
    multipoint,
    multiline,
    multipolygon,
    collection,
    circular,
    compound,
    curve_polygon,
    multicurve,
    multisurface,
    polyhedral = 15,
    tin,
    triangle,
  };

  [[noreturn]] void fail(const std::string& cause) const { text_.fail(rest_.data(), "the WKB " + cause); }

  std::uint64_t take(std::size_t bytes) {
    if (rest_.size() < 2 * bytes) fail("is cut off");
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes; ++i)
      value = value << 8 |
              static_cast<std::uint64_t>(
                  parse_integer(rest_.substr(2 * (is_little_ ? bytes - 1 - i : i), 2), 16).value_or(0));
    rest_.remove_prefix(2 * bytes);
    return value;
  }

  std::uint64_t header() {
    const std::uint64_t order = take(1);
    if (order > 1) fail("has no byte order");
    is_little_ = order == 1;
    const std::uint64_t code = take(4), iso = (code & 0x1fffffff) / 1000;
    if (iso > 3) fail("has the unknown type " + std::to_string(code));
    has_z_ = (code >> 31 | (iso & 1)) != 0;
    has_m_ = ((code >> 30 & 1) | (iso & 2)) != 0;
    if ((code >> 29 & 1) != 0) add_srid(into_, static_cast<std::int32_t>(take(4)));
    return (code & 0x1fffffff) % 1000;
  }

  /// An empty point is all NaN.
  Line positions(std::uint64_t count, bool is_point = false) {
    Line all;
    while (count-- > 0) {
      const auto number = [&] { return std::bit_cast<double>(take(8)); };
      const Position position{{number(), number()}, has_z_ ? number() : NAN};
      if (has_m_) take(8);
      const auto [x, y] = position.point;
      if (is_point && std::isnan(x) && std::isnan(y)) break;
      if (!std::isfinite(x) || !std::isfinite(y)) fail("has a coordinate that is not a finite number");
      all.push_back(position);
    }
    return all;
  }

  Line curve(std::uint64_t type) {
    Line whole;
    for (std::uint64_t parts = type == compound ? take(4) : 1; parts > 0; --parts) {
      const std::uint64_t part = type == compound ? header() : type;
      if (part != line && part != circular)
        fail("has the type " + std::to_string(part) + " in place of a curve");
      const char* const start = rest_.data();
      into_.extend(whole, positions(take(4)), part == circular, start);
    }
    return whole;
  }

  void geometry(std::size_t depth) {
    if (depth > max_nesting) fail("is nested deeper than the limit of " + std::to_string(max_nesting));
    const std::uint64_t type = header();
    std::vector<Line> rings;
    switch (type) {
      case point: return into_.add_points(positions(1, true));
      case line:
      case circular:
      case compound: return into_.add_line(curve(type));
      case polygon:
      case triangle:
      case curve_polygon:
        for (std::uint64_t count = take(4); count > 0; --count)
          rings.push_back(type == curve_polygon ? curve(header()) : curve(line));
        return into_.add_polygon(rings);
      case multipoint:
      case multiline:
      case multipolygon:
      case collection:
      case multicurve:
      case multisurface:
      case polyhedral:
      case tin:
        for (std::uint64_t count = take(4); count > 0; --count) geometry(depth + 1);
        return;
      default: fail("has the unknown type " + std::to_string(type));
    }
  }

  const Text& text_;
  std::string_view rest_;
  Geometries& into_;
  bool is_little_ = true, has_z_ = false, has_m_ = false;
};

}  // namespace

// No geometry is shorter than nine bytes, and a type has at most two that are not zero beside its flags.
std::string_view take_wkb(std::string_view& text) {
  std::string_view rest = text;
  for (const char* prefix : {"\\\\x", "\\x", "0x", "0X"}) consume(rest, prefix);
  const std::string_view digits = take_while(rest, is_hex);
  if (digits.size() < 18 ||
      !(digits.starts_with("01") ? digits.substr(6, 2) == "00"
                                 : digits.starts_with("00") && digits.substr(4, 2) == "00"))
    return {};
  text = rest;
  return digits;
}

void read_wkb(const Text& text, std::string_view digits, Geometries& into) {
  Decoder(text, digits, into).whole();
}

}  // namespace perturb::cli::detail
