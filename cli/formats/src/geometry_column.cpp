// Tables with a column of WKT or WKB, as GIS programs and databases export them.
#include <algorithm>

#include <formats/strings.hpp>

#include "axes.hpp"
#include "readers.hpp"
#include "table_layout.hpp"

namespace perturb::cli::detail {
namespace {

/// A separator inside WKT would leave a bracket open. A long number with leading zeros has no type.
bool is_geometry(std::string_view cell) {
  std::string_view rest = cell;
  if (const std::string_view digits = take_wkb(rest); !digits.empty())
    return rest.empty() && digits.size() % 2 == 0 && (digits.size() >= 42 || digits.ends_with("00000000")) &&
           digits.substr(2, 8) != "00000000";
  return looks_like_wkt(cell) && (std::ranges::any_of(cell, is_digit) || lower(cell).ends_with("empty")) &&
         std::ranges::count(cell, '(') == std::ranges::count(cell, ')');
}

/// In WKB, a line of two positions already has 41 bytes.
bool is_geometry_with_edges(std::string_view cell) {
  std::string_view rest = cell;
  return is_geometry(cell) &&
         (take_wkb(rest).empty() ? lower(cell).find("point") == npos : cell.size() >= 82);
}

bool is_null(std::string_view cell) {
  return is_one_of(lower(cell), {"", "null", "none", "nan", "na", "\\n"});
}

/// The rule and the count that psql prints.
bool is_decoration(std::string_view line) {
  return line.find_first_not_of("-+") == npos ||
         (line.starts_with('(') && (line.ends_with(" row)") || line.ends_with(" rows)")));
}

struct Column {
  char separator;
  std::size_t index;
  bool has_rival;
  Row header = {};         ///< without fields if there is none
  std::size_t titles = 0;  ///< rows above that
};

/// For a table whose first rows hold no geometry, such as the export of an empty layer.
std::optional<Column> column_by_name(const Row& header, char separator) {
  const auto name = std::ranges::find_if(header.fields, [](std::string_view field) {
    return is_one_of(lower(field), {"wkt", "wkb", "geom", "geometry", "the_geom", "wkb_geometry"});
  });
  if (name == header.fields.end()) return std::nullopt;
  return Column{separator, static_cast<std::size_t>(name - header.fields.begin()), false, header};
}

/// The header is the last row above the first geometry with a name in its place. Damaged geometry is no name.
/// Points and edges may be numbers in other columns, so for them a name is not enough.
std::optional<Column> find_column(const Text& text, std::string_view body, char separator, Wanted wanted) {
  Rows rows(text, body, separator);
  std::vector<Row> above;
  for (Row row; above.size() < sampled_rows && rows.next(row);) {
    if (row.is_comment || is_decoration(row.line)) continue;
    auto cell = wanted == Wanted::points ? row.fields.end()
                                         : std::ranges::find_if(row.fields, is_geometry_with_edges);
    if (cell == row.fields.end()) cell = std::ranges::find_if(row.fields, is_geometry);
    if (cell == row.fields.end()) {
      above.push_back(row);
      continue;
    }
    Column column{separator, static_cast<std::size_t>(cell - row.fields.begin()),
                  std::ranges::count_if(row.fields, is_geometry) > 1};
    for (std::size_t i = 0; i < above.size(); ++i) {
      const std::string_view name = above[i][column.index];
      if (std::ranges::count_if(name, is_digit) > (name.find('(') == npos ? 9 : 1)) break;
      if (!is_null(name)) column.header = above[i], column.titles = i;
    }
    return column;
  }
  if (above.empty() || (above.size() > 1 && (wanted == Wanted::points || wanted == Wanted::edges)))
    return std::nullopt;
  return column_by_name(above[0], separator);
}

}  // namespace

bool read_geometry_column(Text& text, Geometries& into) {
  std::string_view body = text.all();
  std::string_view separators = "\t;|,";
  if (std::string_view rest = body, line = take_line(rest);
      lower(line.substr(0, 4)) == "sep=" && line.size() > 4)
    body = rest, separators = line.substr(4, 1);
  // A separator that is not in the file still finds a table of one column, so the widest reading wins.
  std::optional<Column> column;
  for (const char separator : separators) {
    if (separator != separators.back() && body.substr(0, 1 << 20).find(separator) == npos) continue;
    const std::optional<Column> found = find_column(text, body, separator, into.wanted);
    if (found && (!column || found->header.width() > column->header.width())) column = found;
  }
  if (!column || (into.wanted == Wanted::points && find_axes(column->header.fields))) return false;
  if (column->has_rival)
    text.warn("took column " + std::to_string(column->index + 1) + " as the geometry; there is another");

  if (column->titles > 0) {
    text.warn("skipped " + counted(column->titles, "line") + " above " + in_quotes(column->header.line));
    body.remove_prefix(column->header.line.data() - body.data());
  }

  Rows rows(text, body, column->separator);
  bool has_rows = false;
  for (Row row; rows.next(row);) {
    const std::string_view cell = row[column->index];
    if (row.line == column->header.line || (row.is_comment && !is_geometry(cell))) continue;
    if (is_decoration(row.line)) continue;
    has_rows = true;
    if (row.has_open_quote) text.fail(row.line.data(), "a quote is never closed; is the file cut off?");
    if (row.fields.size() <= column->index)
      text.fail(row.line.data(), "a short row: it has no column " + std::to_string(column->index + 1));
    if (row.is_comment) {
      text.warn("skipped the comment " + in_quotes(row.line) + ", which has the form of a row");
    } else if (is_null(cell)) {
      ++into.without_geometry;
    } else {
      read_wkt(text, cell, into);
      into.with_properties += std::ranges::count(row.fields, false, &std::string_view::empty) > 1;
    }
  }
  if (!has_rows) text.warn("the table has no rows");
  return true;
}

}  // namespace perturb::cli::detail
