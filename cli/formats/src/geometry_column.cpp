// Tables with a column of WKT or WKB, as GIS programs and databases export them.
#include <algorithm>
#include <map>

#include <formats/strings.hpp>

#include "axes.hpp"
#include "readers.hpp"
#include "table_layout.hpp"

namespace perturb::cli::detail {
namespace {

/// Whether a cell holds a whole geometry. WKT that was split at the wrong separator has unbalanced brackets,
/// and a long number with leading zeros would be WKB of type 0.
bool is_geometry(std::string_view cell) {
  std::string_view rest = cell;
  if (const std::string_view digits = take_wkb(rest); !digits.empty())
    return rest.empty() && digits.size() % 2 == 0 && (digits.size() >= 42 || digits.ends_with("00000000")) &&
           digits.substr(2, 8) != "00000000";
  return looks_like_wkt(cell) && (std::ranges::any_of(cell, is_digit) || lower(cell).ends_with("empty")) &&
         std::ranges::count(cell, '(') == std::ranges::count(cell, ')');
}

/// Whether the geometry in a cell is more than points. In WKB, the shortest line takes 41 bytes, which is
/// more than any one point.
bool has_edges(std::string_view cell) {
  std::string_view rest = cell;
  return take_wkb(rest).empty() ? lower(cell.substr(0, cell.find('('))).find("point") == npos
                                : cell.size() >= 82;
}

bool names_geometry(std::string_view name) {
  return is_one_of(lower(name), {"wkt", "wkb", "geom", "geometry", "the_geom", "wkb_geometry"});
}

bool is_null(std::string_view cell) {
  return is_one_of(lower(cell), {"", "null", "none", "nan", "na", "\\n"});
}

struct Column {
  char separator;
  std::size_t index;
  bool has_edges, has_rival;
  Row header = {};  ///< without fields if there is none
};

/// Finds the header among the rows above the first geometry: the one that gives the column a name like
/// "geom", or else the last with any text there. A cell with many digits is taken for damaged geometry, and
/// ends the search.
const Row* header_of(const std::vector<Row>& above, std::size_t column) {
  const Row* header = nullptr;
  for (const Row& row : above) {
    const std::string_view name = row[column];
    if (names_geometry(name)) return &row;
    if (std::ranges::count_if(name, is_digit) > (name.find('(') == npos ? 9 : 1)) break;
    if (!is_null(name)) header = &row;
  }
  return header;
}

/// Picks among the columns that hold geometry: the one that the user chose, or else one with the wanted kind
/// of geometry, preferring a name like "geom".
std::optional<Column> find_column(const Text& text, std::string_view body, char separator,
                                  std::string_view chosen, Wanted wanted) {
  Rows rows(text, body, separator);
  std::vector<Row> above;
  std::map<std::size_t, bool> edges_in;
  Row row;
  for (std::size_t count = 0; count < sampled_rows && rows.next(row);) {
    if (row.is_comment) continue;
    ++count;
    for (std::size_t i = 0; i < row.fields.size(); ++i) {
      if (is_geometry(row[i])) edges_in[i] |= has_edges(row[i]);
    }
    if (edges_in.empty()) above.push_back(row);
  }
  // If all sampled rows lack their geometry, the header may still name its column. That is not trusted when
  // points or edges are wanted, since those may be numbers in other columns.
  if (edges_in.empty() && !above.empty() &&
      (above.size() == 1 || wanted == Wanted::shapes || wanted == Wanted::paths)) {
    const auto name = std::ranges::find_if(above[0].fields, names_geometry);
    if (name != above[0].fields.end()) edges_in[name - above[0].fields.begin()] = true;
  }
  std::optional<Column> best;
  for (int best_rank = -1; const auto& [index, edges] : edges_in) {
    const Row* found = header_of(above, index);
    const Row header = found ? *found : Row();
    if (!chosen.empty() && lower(header[index]) != lower(chosen) && std::to_string(index + 1) != chosen)
      continue;
    const int rank = (edges != (wanted == Wanted::points) ? 2 : 0) + (names_geometry(header[index]) ? 1 : 0);
    if (rank == best_rank) best->has_rival = true;
    if (rank > best_rank) best_rank = rank, best = {separator, index, edges, false, header};
  }
  return best;
}

}  // namespace

bool read_geometry_column(Text& text, std::string_view chosen, Geometries& into) {
  std::string_view body = text.all();
  const std::string_view stated = take_separator(body), separators = stated.empty() ? "\t;,|" : stated;
  // A separator that is not in the file still finds a table of one column, so the widest reading wins.
  std::optional<Column> column;
  for (const char separator : separators) {
    if (separator != separators.back() && body.substr(0, 1 << 20).find(separator) == npos) continue;
    const std::optional<Column> found = find_column(text, body, separator, chosen, into.wanted);
    if (found && (!column || found->header.width() > column->header.width())) column = found;
  }
  if (!column && !chosen.empty() && into.wanted != Wanted::edges)
    text.fail(nullptr, "no column " + in_quotes(chosen) + " holds geometry");
  if (!column) return false;
  // A name that only holds an axis, like the pop_x of a merged table, yields to a column of points.
  const std::optional<Axes> axes = find_axes(column->header.fields);
  if (into.wanted == Wanted::points && chosen.empty() && axes && (!axes->is_doubtful || column->has_edges))
    return false;
  if (column->has_rival)
    text.doubt(doubts::columns, column->header.line.data(),
               "column " + std::to_string(column->index + 1) +
                   " is not the only one of geometry; choose with --geometry");
  if (!column->header.fields.empty()) body.remove_prefix(column->header.line.data() - body.data());

  Rows rows(text, body, column->separator);
  for (Row row; rows.next(row);) {
    const std::string_view cell = row[column->index];
    if (row.line == column->header.line || (row.is_comment && !is_geometry(cell))) continue;
    if (row.has_open_quote) text.fail(row.line.data(), "a quote is never closed; is the file cut off?");
    if (row.fields.size() <= column->index)
      text.fail(row.line.data(), "a short row: it has no column " + std::to_string(column->index + 1));
    if (row.is_comment) {
      doubt_comment(text, row);
    } else if (is_null(cell)) {
      ++into.without_geometry;
    } else {
      read_wkt(text, cell, into);
      into.with_properties += std::ranges::count(row.fields, false, &std::string_view::empty) > 1;
    }
  }
  return true;
}

}  // namespace perturb::cli::detail
