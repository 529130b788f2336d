// Shapes as JSON. Every number reads back as the same double.
#pragma once

#include <cmath>

#include <perturb/detail/contract.hpp>

#include "engine/json.hpp"
#include "engine/text.hpp"
#include "generators/rings.hpp"

namespace perturb::detail {

inline constexpr std::array<std::string_view, 4> op_words{"union", "intersection", "difference", "xor"},
    fill_words{"evenodd", "nonzero", "positive", "negative"};

inline Json json_of(double number, bool /*closed*/) { return json_of(number); }

/// A polygon is a list of rings. If `closed`, each of those repeats its first vertex.
template <class T>
  requires(!std::same_as<T, double>)
Json json_of(const T& value, bool closed = false) {
  if constexpr (std::integral<T>) {
    return value;
  } else if constexpr (std::same_as<T, Op>) {
    return op_words[static_cast<int>(value)];
  } else if constexpr (std::same_as<T, std::optional<Fill>>) {
    return value ? Json(fill_words[static_cast<int>(*value)]) : Json();
  } else if constexpr (requires { value.valueless_by_exception(); }) {
    return std::visit([](const auto& held) { return json_of(held); }, value);
  } else if constexpr (std::same_as<T, ArcVertex>) {
    return json_of(std::array{value.point[0], value.point[1], value.bulge});
  } else if constexpr (std::same_as<T, Corners>) {
    return json_of(std::array{value[0][0], value[0][1], value[1][0], value[1][1]});
  } else if constexpr (requires { value.shell; }) {
    auto rings = rings_of(std::vector{value});
    for (auto& ring : rings) {
      if (closed && !ring.empty()) ring.push_back(ring[0]);
    }
    return json_of(rings);
  } else {
    Json::array_t list;
    list.reserve(value.size());
    for (const auto& item : value) list.push_back(json_of(item, closed));
    return list;
  }
}

inline void expect(bool holds, const char* what) {
  if (!holds) throw InvalidInput(std::string("expected ") + what);
}

inline int place_among(const std::array<std::string_view, 4>& words, const Json& word) {
  const auto found = std::ranges::find_if(words, [&](std::string_view known) { return word == Json(known); });
  if (found == words.end()) throw InvalidInput("expected one of " + joined(words, std::identity()));
  return static_cast<int>(found - words.begin());
}

/// The inverse of `json_of`, but that it keeps a repeated vertex. Throws `InvalidInput`.
template <class T>
T from_json(const Json& json) {
  T value{};
  if constexpr (std::same_as<T, bool>) {
    expect(json.is_boolean(), "true or false");
    value = json.get<bool>();
  } else if constexpr (std::same_as<T, Op>) {
    value = static_cast<Op>(place_among(op_words, json));
  } else if constexpr (std::same_as<T, std::optional<Fill>>) {
    if (!json.is_null()) value = static_cast<Fill>(place_among(fill_words, json));
  } else if constexpr (requires { value.valueless_by_exception(); }) {
    value = json.is_boolean() ? T(json.get<bool>()) : T(from_json<std::variant_alternative_t<1, T>>(json));
  } else if constexpr (std::same_as<T, Corners>) {
    const auto [x0, y0, x1, y1] = from_json<std::array<double, 4>>(json);
    value = {{{{x0, y0}, {x1, y1}}}};
  } else if constexpr (std::is_arithmetic_v<T>) {
    expect(json.is_number(), json.is_array() ? "lists that are nested less deeply" : "a finite number");
    const double x = json.get<double>();
    const double bound = sizeof(T) < 8 ? 0x1p31 : 0x1p53, least = std::is_signed_v<T> ? -bound : -1;
    expect(std::same_as<T, double> || (x == std::trunc(x) && least < x && x < bound), "a whole index");
    value = static_cast<T>(x);
  } else if constexpr (std::same_as<T, ArcVertex>) {
    expect(json.is_array() && json.size() == 3, "a vertex like [x, y, bulge]");
    value = {{from_json<double>(json[0]), from_json<double>(json[1])}, from_json<double>(json[2])};
  } else if constexpr (requires { value.shell; }) {
    value.holes = from_json<decltype(value.holes)>(json);
    if (!value.holes.empty()) value.shell = std::move(value.holes[0]), value.holes.erase(value.holes.begin());
  } else if constexpr (requires { value.clear(); }) {
    expect(json.is_array(),
           json.is_object() ? "a list, not an object; of GeoJSON, give only the coordinates" : "a list");
    value.reserve(json.size());
    for (const Json& item : json) value.push_back(from_json<typename T::value_type>(item));
  } else {
    if (!json.is_array() || json.size() != value.size())
      throw InvalidInput(std::same_as<T, Point>
                             ? "expected a vertex like [x, y], nested as the subject has it"
                         : std::same_as<T, Triangles::value_type>
                             ? "expected a triangle like [i, j, k]"
                             : "expected a list of " + std::to_string(value.size()) + " items");
    for (std::size_t i = 0; i < value.size(); ++i) value[i] = from_json<typename T::value_type>(json[i]);
  }
  return value;
}

}  // namespace perturb::detail
