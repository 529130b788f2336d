#include "axes.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <formats/strings.hpp>

namespace perturb::cli::detail {
namespace {

constexpr std::size_t systems = 4;

/// Numbers the axes in pairs: 0 and 1 are x and y, 2 and 3 longitude and latitude, 4 and 5 easting and
/// northing.
std::optional<std::size_t> axis_named(std::string_view word) {
  if (is_one_of(word, {"x", "xcoord"})) return 0;
  if (is_one_of(word, {"y", "ycoord"})) return 1;
  if (is_one_of(word, {"lon", "long", "lng", "longitude"})) return 2;
  if (is_one_of(word, {"lat", "latitude"})) return 3;
  if (is_one_of(word, {"easting", "eastings", "east"})) return 4;
  if (is_one_of(word, {"northing", "northings", "north"})) return 5;
  return std::nullopt;
}

/// The name without its unit in brackets.
std::string_view stem(std::string_view name) {
  return trim(name.substr(0, std::min(name.find_first_of("(["), name.find("\uFF08"))));
}

/// Splits a name into words in lower case. A capital letter starts a new word too, as in startLat.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  for (name = stem(name); !name.empty();) {
    take_while(name, [](char c) { return !is_letter(c) && (c & 0x80) == 0; });
    std::string& word = words.emplace_back(lower(take_while(name, is_upper)));
    word += take_while(name, [](char c) { return (is_letter(c) && !is_upper(c)) || (c & 0x80) != 0; });
  }
  return words;
}

std::optional<std::size_t> axis_within(std::string_view name) {
  // Surveyors write E and N, which are too short to count as part of a name.
  if (is_one_of(stem(name), {"E", "e"})) return 6;
  if (is_one_of(stem(name), {"N", "n"})) return 7;
  for (const std::string& word : words_of(name)) {
    if (const auto axis = axis_named(word)) return axis;
  }
  return std::nullopt;
}

/// A name like vel_x or wind_east may be a component of some other vector, unless its other words speak of a
/// position.
bool may_be_no_position(std::string_view name) {
  std::vector<std::string> rest = words_of(name);
  return std::erase_if(rest, [](const std::string& word) { return is_one_of(word, {"x", "east"}); }) > 0 &&
         !std::ranges::all_of(rest, [](const std::string& word) {
           return word.starts_with("coord") ||
                  is_one_of(word, {"", "point", "pos", "position", "location", "centroid", "center", "centre",
                                   "utm", "m", "mm", "ft"});
         });
}

std::optional<std::size_t> whole_axis(std::string_view name) { return axis_named(lower(stem(name))); }

/// Finds the column of heights. The names "h" and "height" are tried last, since they may give the size of a
/// tree or a mast.
std::optional<std::size_t> find_height(std::span<const std::string_view> names) {
  std::vector<std::string> words;
  for (const std::string_view name : names) {
    std::string& word = words.emplace_back(lower(stem(name)));
    std::ranges::replace(word, ' ', '_');
    if (word.ends_with("_m") || word.ends_with("_ft")) word.resize(word.rfind('_'));
  }
  for (const auto* height : {"z", "zcoord", "point_z", "elevation", "elev", "ele", "altitude", "alt", "rl",
                             "orthometric_height", "ellipsoidal_height", "h", "height"}) {
    if (const auto found = std::ranges::find(words, height); found != words.end())
      return found - words.begin();
  }
  return std::nullopt;
}

}  // namespace

std::optional<Axes> find_axes(std::span<const std::string_view> names) {
  for (const auto axis_of : {whole_axis, axis_within}) {
    std::array<std::vector<std::size_t>, 2 * systems> columns;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (const auto axis = axis_of(names[i])) columns[*axis].push_back(i);
    }
    std::optional<Axes> found;
    for (std::size_t system = 0; system < systems; ++system) {
      const auto &xs = columns[2 * system], &ys = columns[2 * system + 1];
      if (!xs.empty() && !ys.empty()) found = Axes{xs[0], ys[0], found || xs.size() + ys.size() > 2};
    }
    if (!found) continue;
    found->z = find_height(names);
    found->is_doubtful = may_be_no_position(names[found->x]);
    return found;
  }
  return std::nullopt;
}

bool names_an_axis(std::string_view name) { return whole_axis(name).has_value(); }

}  // namespace perturb::cli::detail
