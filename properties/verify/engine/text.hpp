// Numbers and any bytes, written for people and for programs.
#pragma once

#include <string>
#include <string_view>

namespace perturb::detail {

/// The shortest decimal that reads back as `value`, and its exact hexadecimal literal.
std::string decimal(double value);
std::string hex_float(double value);
/// A number for WKT or C++. A whole number that fits 64 bits has all its digits, and no point.
std::string number_text(double value);

/// These put U+FFFD in place of whatever is not UTF-8.
std::string json_string(std::string_view bytes);
std::string xml_text(std::string_view bytes);
/// The start of the bytes, on one line and safe for a terminal.
std::string excerpt(std::string_view bytes);

/// `text_of` each item, with commas between.
template <class Range, class Text>
std::string joined(const Range& items, const Text& text_of) {
  std::string result;
  for (const auto& item : items) result.append(result.empty() ? "" : ", ").append(text_of(item));
  return result;
}

}  // namespace perturb::detail
