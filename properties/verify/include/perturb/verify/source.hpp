// Values as C++, to be pasted into a test.
#pragma once

#include <concepts>
#include <ranges>
#include <sstream>
#include <string>
#include <tuple>

#include <perturb/shapes.hpp>
#include <perturb/site.hpp>

namespace perturb {

namespace detail {
std::string number_source(double number);
/// A string literal, with octal escapes for all but printable ASCII.
std::string string_source(std::string_view text);
}  // namespace detail

/// The value as C++, in which every number reads back as itself. Ranges, tuples and our shapes go in braces.
/// Anything else is printed with its own `<<`, or else as a comment.
template <class T>
  requires std::is_object_v<T>
std::string source_of(const T& value) {
  std::string items;
  const auto braced = [&](const auto&... item) {
    (items.append(items.empty() ? "" : ", ").append(perturb::source_of(item)), ...);
    return '{' + items + '}';
  };
  if constexpr (std::same_as<T, bool>) {
    return value ? "true" : "false";
  } else if constexpr (std::same_as<T, long double>) {
    return (std::ostringstream() << std::hexfloat << value << 'L').str();
  } else if constexpr (std::floating_point<T>) {
    return detail::number_source(static_cast<double>(value));
  } else if constexpr (std::integral<T> && sizeof(T) <= 8) {
    return std::to_string(value);
  } else if constexpr (std::convertible_to<const T&, std::string_view>) {
    return detail::string_source(value);
  } else if constexpr (std::is_class_v<T> && requires { static_cast<bool>(value) && &*value; }) {
    return value ? perturb::source_of(*value) : "{}";  // An optional, or a smart pointer.
  } else if constexpr (requires(std::ostringstream out) { out << value; } && !std::is_array_v<T>) {
    std::ostringstream out;
    out.precision(17);
    out << value;
    return out.str();
  } else if constexpr (std::ranges::input_range<const T>) {
    for (const std::ranges::range_value_t<const T>& item : value)
      items.append(items.empty() ? "" : ", ") += perturb::source_of(item);
    return braced();
  } else if constexpr (requires { std::tuple_size<T>::value; }) {
    return std::apply(braced, value);
  } else if constexpr (std::same_as<T, Polygon> || std::same_as<T, ArcPolygon>) {
    return value.holes.empty() ? braced(value.shell) : braced(value.shell, value.holes);
  } else if constexpr (std::same_as<T, ArcVertex>) {
    return braced(value.point, value.bulge);
  } else if constexpr (requires { []<int N>(const Site<N>&) {}(value); }) {
    return braced(value.id, value.coordinates);
  } else if constexpr (std::is_enum_v<T>) {
    return std::to_string(static_cast<long long>(value));
  } else {
    return "/* a type without operator<< */";
  }
}

}  // namespace perturb
