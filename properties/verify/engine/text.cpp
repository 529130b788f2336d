#include "engine/text.hpp"

#include <charconv>
#include <cmath>

#include <perturb/error.hpp>
#include <perturb/verify/source.hpp>

#include "engine/json.hpp"

namespace perturb::detail {
namespace {

bool is_whole(double x) { return std::abs(x) < 0x1p63 && x == std::trunc(x) && !(x == 0 && std::signbit(x)); }

std::string chars_of(double value, std::same_as<std::chars_format> auto... format) {
  char buffer[32];
  return {buffer, std::to_chars(buffer, std::end(buffer), value, format...).ptr};
}

std::string as_utf8(std::string_view bytes) { return Json::parse(json_string(bytes)); }

}  // namespace

std::string decimal(double value) { return chars_of(value); }

std::string hex_float(double value) {
  return (std::signbit(value) ? "-0x" : "0x") + chars_of(std::abs(value), std::chars_format::hex);
}

std::string number_text(double value) {
  if (is_whole(value)) return std::to_string(static_cast<std::int64_t>(value));
  if (value == 0) return "-0.0";
  return std::abs(value) < 0x1p63 ? decimal(value) : chars_of(value, std::chars_format::scientific);
}

// Beyond 2^53 a whole number gets a point, since braces refuse to narrow an integer literal to double.
std::string number_source(double number) {
  if (!std::isfinite(number)) return std::isnan(number) ? "NAN" : number > 0 ? "INFINITY" : "-INFINITY";
  return number_text(number) + (is_whole(number) && std::abs(number) > 0x1p53 ? ".0" : "");
}

std::string string_source(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    const auto digit = [&](int shift) { return static_cast<char>('0' + ((c & 0xFF) >> shift & 7)); };
    if (c == '"' || c == '\\' || c == '\n') result += '\\';
    result += c == '\n'            ? "n"
              : c < ' ' || c > '~' ? std::string{'\\', digit(6), digit(3), digit(0)}
                                   : std::string{c};
  }
  return result + '"';
}

std::string json_string(std::string_view bytes) { return line_of(bytes); }

std::string xml_text(std::string_view bytes) {
  std::string result;
  for (const char c : as_utf8(bytes)) {
    if (std::string_view("<>&\"").find(c) != std::string_view::npos) {
      result.append("&#").append(std::to_string(c)) += ';';
    } else {  // XML has no control characters, U+FFFE or U+FFFF.
      result += static_cast<unsigned char>(c) < 0x20 && c != '\n' ? ' ' : c;
      if (result.ends_with("\xEF\xBF\xBE") || result.ends_with("\xEF\xBF\xBF")) result.back() = '\xBD';
    }
  }
  return result;
}

std::string excerpt(std::string_view bytes) {
  std::string text = as_utf8(bytes.substr(0, 200));
  std::ranges::replace_if(text, [](unsigned char c) { return c < 0x20 || c == 0x7F; }, ' ');
  return bytes.size() > 200 ? text + "..." : text;
}

Json json_of(double number) {
  return is_whole(number) ? Json(static_cast<std::int64_t>(number)) : Json(number);
}

// An indent of 0 ends a line after each comma and bracket, and never in a string.
std::string line_of(const Json& value) {
  std::string line;
  for (const char c : value.dump(0, ' ', false, Json::error_handler_t::replace)) {
    if (c != '\n' || line.ends_with(',')) line += c == '\n' ? ' ' : c;
  }
  return line;
}

Json parse_line(std::string_view line) {
  // Each level costs memory, so a line of brackets is refused before it is parsed.
  int depth = 0;
  for (const char c : line.substr(0, line.find('"') == line.find_first_not_of(" \t") ? 0 : line.npos)) {
    depth += (c == '[' || c == '{') - (c == ']' || c == '}');
    if (depth > 64) throw InvalidInput("expected lists that are nested less deeply");
  }
  Json value = Json::parse(line, nullptr, false);
  if (value.is_discarded() || line.find('\0') != line.npos) throw InvalidInput("expected one line of JSON");
  return value;
}

}  // namespace perturb::detail
