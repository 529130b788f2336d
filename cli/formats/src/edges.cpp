// Reading edges as pairs of indices.
#include <cmath>

#include <formats/numbers.hpp>
#include <formats/strings.hpp>

#include "readers.hpp"
#include "table_rows.hpp"

namespace perturb::cli::detail {

std::optional<std::uint32_t> as_index(double number) {
  if (number < 0 || number > max_delaunay_points || number != std::floor(number)) return std::nullopt;
  return static_cast<std::uint32_t>(number);
}

std::vector<MeshEdge> read_pairs(Text& text) {
  Row row;
  for (Rows rows(text, text.all(), ' '); rows.next(row) && row.is_comment;) continue;
  const std::size_t mark = row.line.substr(0, row.line.find('#')).find_first_of(",;");
  Rows rows(text, text.all(), mark == npos ? ' ' : row.line[mark]);
  const auto is_word = [](std::string_view field) {
    return !field.empty() && parse_number(field).kind == Number::malformed && !is_digit(field[0]);
  };
  std::vector<MeshEdge> pairs;
  for (bool is_first = true; rows.next(row);) {
    if (row.is_comment || (std::exchange(is_first, false) && is_word(row[0]) && is_word(row[1]))) continue;
    if (row.width() != 2)
      text.fail(row.line.data(), "an edge is two indices, but this row has " + counted(row.width(), "field"));
    const auto index = [&](std::string_view field) {
      const std::optional<std::uint32_t> value = as_index(text.number(field));
      if (!value) text.fail(field.data(), in_quotes(field) + " is not the index of a point, counted from 0");
      return *value;
    };
    pairs.push_back({index(row[0]), index(row[1])});
    text.reached(row.line.data());
  }
  return pairs;
}

}  // namespace perturb::cli::detail
