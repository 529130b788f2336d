// GeoJSON and plain JSON points, from the parser's events: no document tree is built.
#include <iterator>
#include <optional>
#include <string>
#include <utility>

#include <nlohmann/json.hpp>

#include <formats/numbers.hpp>
#include <formats/strings.hpp>

#include "axes.hpp"
#include "readers.hpp"

namespace perturb::cli::detail {
namespace {

using Json = nlohmann::json;

/// An iterator that keeps its position in the reader, because the parser's events do not say where in the
/// text they are.
struct Cursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return **at; }
  Cursor& operator++() { return ++*at, *this; }
  bool operator==(const Cursor& other) const { return *at == *other.at; }

  const char** at;
};

/// Marks a number that is not finite. No program writes such a string.
constexpr std::string_view not_finite = "\x7F";

/// Python and others write NaN and Infinity, which JSON lacks, and the parser stops at a number that
/// overflows. Each becomes a string of the same length, which matters only where a coordinate belongs.
void quote_what_is_not_finite(Text& text) {
  bool in_string = false;
  for (std::string_view rest = text.all(); !rest.empty();) {
    const std::string_view word = take_while(rest, [&](char c) {
      return !in_string && (is_digit(c) || is_letter(c) || c == '-' || c == '+' || c == '.');
    });
    if (word.empty()) {
      in_string ^= rest[0] == '"';
      rest.remove_prefix(rest[0] == '\\' && rest.size() > 1 ? 2 : 1);
    } else if ((word.size() > 300 || std::ranges::any_of(word, is_letter)) &&
               (parse_number(word).kind == Number::not_finite ||
                parse_number(word).kind == Number::overflow)) {
      text.overwrite(word.data(), '"' + std::string(not_finite) + std::string(word.size() - 3, ' ') + '"');
    }
  }
}

/// "EPSG:32633" for urn:ogc:def:crs:EPSG::32633 and its other spellings. A compound system keeps its name.
std::string short_name_of(const std::string& crs) {
  const std::string name = lower(crs), code = name.substr(name.find_last_of(":/#") + 1);
  if (name.find("compound") != npos || name.find(",crs:") != npos) return crs;
  if (code == "crs84") return "EPSG:4326";  // In these formats, both have the longitude first.
  return name.find("epsg") != npos && parse_integer(code) > 0 ? "EPSG:" + code : crs;
}

/// Nested arrays of numbers. They are kept flat until the geometry's type, which may come later, is known.
struct Coordinates {
  struct List {
    std::size_t depth, end;  ///< `end` indexes `positions`
  };
  Line positions;
  std::vector<List> lists;         ///< the arrays that are not positions, in the order in which they end
  std::size_t position_depth = 0;  ///< 1 for [x, y]; 0 until there is a position
  std::size_t depth = 0, numbers = 0;
};

/// An open object, or the array at the top of the file.
struct Frame {
  const char* start = nullptr;
  bool is_array = false;
  std::string key = {}, type = {};
  std::string content = {};  ///< which of coordinates, geometry, geometries and features it has
  bool is_null = false, has_properties = false;  ///< of that content; in its "properties"
  bool in_list = false;                          ///< within its array of geometries or features
  Coordinates coordinates = {};
  std::vector<std::string> number_names = {};
  std::vector<double> numbers = {};
};

class Reader {
 public:
  Reader(Text& text, Geometries& into) : text_(text), into_(into), at_(text.all().data()) {}

  void file() {
    const char* end = at_ + text_.all().size();
    while (true) {
      while (at_ != end && std::string_view(" \t\n,\x1E").find(*at_) != std::string_view::npos) ++at_;
      if (at_ == end) return;
      Json::sax_parse(Cursor{&at_}, Cursor{&end}, this, Json::input_format_t::json, /*strict=*/false,
                      /*ignore_comments=*/true);
    }
  }

  // The parser's events.
  bool null() {
    if (!skipping()) {
      Frame& frame = frames_.back();
      if (!frame.in_list && frame.coordinates.depth == 0 && is_one_of(frame.key, {"geometry", "coordinates"}))
        return frame.is_null = true;
      if (frame.coordinates.numbers >= 2) return number(NAN);
    }
    return other("null");
  }
  bool boolean(bool /*value*/) { return other("true or false"); }
  bool binary(Json::binary_t& /*value*/) { return other("binary data"); }
  bool number_integer(std::int64_t value) { return number(static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return number(static_cast<double>(value)); }
  bool number_float(double value, const std::string& /*text*/) { return number(value); }

  bool string(std::string& value) {
    const bool is_skipped = skipping();
    Frame& frame = frames_.back();
    if (frame.key == "crs" && (!is_skipped || inner_key_ == "name"))
      into_.add_system(short_name_of(value), false);
    if (is_skipped) return true;
    if (trim(value) == not_finite && holds_content(frame.key)) {
      if (frame.coordinates.numbers >= 2) return number(NAN);
      fail("a coordinate is NaN or infinite, or overflows a double");
    }
    if (holds_content(frame.key)) return other("the text " + in_quotes(value));
    if (frame.key == "type") frame.type = value;
    // Records made from a table often have their numbers in quotes.
    if (const Number quoted = parse_number(trim(value)); quoted.kind == Number::finite) number(quoted.value);
    return true;
  }

  bool key(std::string& name) {
    Frame& frame = frames_.back();
    if (skipped_depth_) {
      frame.has_properties |= frame.key == "properties";
      if (frame.key == "crs") inner_key_ = name;
      return true;
    }
    frame.key = name;
    if (!holds_content(name)) return true;
    if (!frame.content.empty())
      fail("an object has both " + in_quotes(frame.content) + " and " + in_quotes(name));
    frame.content = name;
    return true;
  }

  bool start_object(std::size_t /*size*/) {
    descend();
    if (!frames_.empty() && !skipped_depth_) {
      Frame& frame = frames_.back();
      const bool in_top_array = frame.is_array && frame.coordinates.depth == 1;
      if (in_top_array && frame.coordinates.positions.empty()) {
        frame.in_list = true;
      } else if (!frame.in_list && frame.key != "geometry") {
        other("an object");
        return ++skipped_depth_, true;
      }
    }
    if (skipped_depth_) return ++skipped_depth_, true;
    frames_.push_back({.start = at_ - 1});
    return true;
  }

  bool end_object() {
    --depth_;
    if (skipped_depth_) return --skipped_depth_, true;
    finish_object(frames_.back());
    frames_.pop_back();
    return true;
  }

  bool start_array(std::size_t /*size*/) {
    descend();
    if (frames_.empty()) frames_.push_back({.start = at_ - 1, .is_array = true, .key = "coordinates"});
    Frame& frame = frames_.back();
    if (skipping()) return ++skipped_depth_, true;
    if (!frame.in_list && frame.key == "coordinates") {
      if (frame.coordinates.numbers) fail("an array holds both numbers and arrays");
      ++frame.coordinates.depth;
    } else if (!frame.in_list && is_one_of(frame.key, {"features", "geometries"})) {
      frame.in_list = true;
    } else {
      other("an array");
      ++skipped_depth_;
    }
    return true;
  }

  bool end_array() {
    --depth_;
    if (skipped_depth_) return --skipped_depth_, true;
    Frame& frame = frames_.back();
    if (!std::exchange(frame.in_list, false)) end_coordinates(frame.coordinates);
    if (frame.is_array && depth_ == 0) {
      finish_array(frame);
      frames_.pop_back();
    }
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) {
    std::string_view cause = error.what();
    if (const auto dash = cause.find(" - "); dash != std::string_view::npos) cause.remove_prefix(dash + 3);
    if (depth_ > 0 && at_ == text_.all().data() + text_.all().size() &&
        cause.find("unexpected '") == std::string_view::npos) {
      fail("the file is cut off, or not JSON: it ends in the middle of a value");
    }
    fail("not valid JSON: " + printable(cause.substr(0, cause.find("; last read")), 100));
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    text_.fail(at_ == text_.all().data() ? at_ : at_ - 1, cause);
  }

  static bool holds_content(std::string_view key) {
    return is_one_of(key, {"coordinates", "geometry", "geometries", "features"});
  }

  void descend() {
    if (++depth_ > max_nesting) fail("nested deeper than the limit of " + std::to_string(max_nesting));
    text_.reached(at_);
  }

  bool skipping() const {
    if (frames_.empty()) fail("expected a JSON object or array");
    return skipped_depth_ > 0;
  }

  /// A value that holds no geometry, which is fine except where geometry belongs.
  bool other(const std::string& what) const {
    if (skipping() || !holds_content(frames_.back().key)) return true;
    fail("found " + what + " in place of " + frames_.back().key);
  }

  bool number(double value) {
    const bool is_skipped = skipping();
    Frame& frame = frames_.back();
    if (frame.key == "crs" && inner_key_ == "code" && value > 0 && value < 1e9)
      into_.add_system("EPSG:" + std::to_string(static_cast<int>(value)), false);
    if (is_skipped) return true;
    Coordinates& coordinates = frame.coordinates;
    if (coordinates.depth == 0 || frame.in_list) {
      other("a number");
      frame.number_names.push_back(frame.key);
      frame.numbers.push_back(value);
      return true;
    }
    if (coordinates.position_depth == 0) coordinates.position_depth = coordinates.depth;
    if (coordinates.depth != coordinates.position_depth) fail("the coordinates are nested unevenly");
    if (coordinates.numbers == 0) coordinates.positions.emplace_back();
    if (coordinates.numbers < 2) coordinates.positions.back().point[coordinates.numbers] = value;
    if (coordinates.numbers == 2) coordinates.positions.back().height = value;
    ++coordinates.numbers;
    return true;
  }

  void end_coordinates(Coordinates& coordinates) const {
    const std::size_t numbers = std::exchange(coordinates.numbers, 0);
    // GeoJSON allows any number. Elsewhere, four alone are more likely two points than x, y, z and m.
    if (numbers == 1 || (frames_.back().is_array && numbers > (depth_ == 0 ? 3 : 4))) {
      fail("a position has " + counted(numbers, "number") + "; expected [x, y]");
    }
    if (numbers == 0) coordinates.lists.push_back({coordinates.depth, coordinates.positions.size()});
    --coordinates.depth;
  }

  /// Whether all positions lie at this depth, and nothing else does but the [] of an empty geometry.
  static bool has_depth(const Coordinates& coordinates, std::size_t depth) {
    for (const auto& list : coordinates.lists) {
      if (list.depth >= depth && (list.depth > 1 || !coordinates.positions.empty())) return false;
    }
    return coordinates.positions.empty() || coordinates.position_depth == depth;
  }

  void finish_array(const Frame& frame) {
    const Coordinates& coordinates = frame.coordinates;
    if (into_.wanted != Wanted::points && !coordinates.positions.empty()) {
      text_.fail(frame.start, "this is a bare array of coordinates; shapes need GeoJSON");
    }
    if (!has_depth(coordinates, 1) && !has_depth(coordinates, 2)) {
      text_.fail(frame.start, "expected an array of [x, y] pairs");
    }
    into_.add_points(coordinates.positions);
  }

  void finish_object(const Frame& frame) {
    struct Kind {
      std::string_view type, content;
      std::size_t depth = 0;
    };
    static constexpr Kind kinds[] = {{"feature", "geometry"},
                                     {"featurecollection", "features"},
                                     {"point", "coordinates", 1},
                                     {"multipoint", "coordinates", 2},
                                     {"linestring", "coordinates", 2},
                                     {"multilinestring", "coordinates", 3},
                                     {"polygon", "coordinates", 3},
                                     {"multipolygon", "coordinates", 4},
                                     {"geometrycollection", "geometries"}};
    const std::string type = lower(frame.type);
    into_.place = frame.start;
    for (const Kind& kind : kinds) {
      if (kind.type != type) continue;
      into_.with_properties += frame.has_properties;
      if (frame.is_null || (type == "feature" && frame.content.empty()))
        return void(++into_.without_geometry);
      if (frame.content != kind.content)
        text_.fail(frame.start, "a " + frame.type + " has no " + in_quotes(kind.content));
      if (!has_depth(frame.coordinates, kind.depth)) {
        text_.fail(frame.start, "the coordinates of a " + frame.type + " must be nested " +
                                    std::to_string(kind.depth) + " deep, with no empty position");
      }
      if (type.ends_with("polygon") || type.ends_with("linestring"))
        return add_lists(frame.coordinates, kind.depth, type.ends_with("polygon"));
      return into_.add_points(frame.coordinates.positions);
    }
    if (into_.wanted == Wanted::points && frame.content.empty()) return add_record(frame);
    text_.fail(frame.start, frame.type.empty() ? "not GeoJSON: an object has no \"type\""
                                               : in_quotes(frame.type) + " is not a GeoJSON type");
  }

  void add_lists(const Coordinates& coordinates, std::size_t position_depth, bool are_rings) {
    std::vector<Line> rings;
    auto from = coordinates.positions.begin();
    for (const auto& list : coordinates.lists) {
      const auto to = coordinates.positions.begin() + static_cast<std::ptrdiff_t>(list.end);
      if (list.depth == position_depth - 1) rings.emplace_back(std::exchange(from, to), to);
      if (!are_rings && !rings.empty()) into_.add_line(std::exchange(rings, {})[0]);
      if (are_rings && list.depth == position_depth - 2) into_.add_polygon(std::exchange(rings, {}));
    }
  }

  /// A point like {"x": 1, "y": 2}.
  void add_record(const Frame& frame) {
    if (frame.number_names != record_names_) {
      record_names_ = frame.number_names;
      record_axes_ = find_axes(std::vector<std::string_view>(record_names_.begin(), record_names_.end()));
    }
    if (!record_axes_ || record_axes_->ambiguous) {
      text_.fail(frame.start, "an object is neither GeoJSON nor a point with one pair of numbers x and y");
    }
    const auto [x, y, ambiguous, z, is_doubtful] = *record_axes_;
    if (is_doubtful && frame.numbers.size() > (z ? 3 : 2))
      text_.doubt(doubts::columns, frame.start,
                  in_quotes(record_names_[x]) + " may not be a position; name that x and y");
    const Position point{{frame.numbers[x], frame.numbers[y]}, z ? frame.numbers[*z] : NAN};
    into_.add_points({&point, 1});
  }

  Text& text_;
  Geometries& into_;
  const char* at_;
  std::vector<Frame> frames_;
  std::size_t depth_ = 0, skipped_depth_ = 0;
  std::string inner_key_;                  // the latest within a "crs"
  std::vector<std::string> record_names_;  // of the last record; the next one is likely the same
  std::optional<Axes> record_axes_;
};

}  // namespace

void read_json(Text& text, Geometries& into) {
  quote_what_is_not_finite(text);
  Reader(text, into).file();
}

}  // namespace perturb::cli::detail
