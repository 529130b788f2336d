// Reading the rows of a point table. A row that does not fit the layout is refused, never skipped.
#include <algorithm>
#include <string>
#include <utility>

#include <formats/numbers.hpp>
#include <formats/strings.hpp>

#include "readers.hpp"
#include "table_layout.hpp"

namespace perturb::cli::detail {
namespace {

/// Reads coordinates, and makes sure that the whole table agrees on what a comma and a point mean.
class Cells {
 public:
  /// A cell like 1,234.5 among the first rows settles that 1,234 is a whole number.
  Cells(const Text& text, const Layout& layout) : text_(text) {
    Rows rows(text, layout.body, layout.separator);
    Row row;
    for (std::size_t i = 0; i < sampled_rows && !thousands_mark_ && rows.next(row); ++i) {
      if (row.is_comment) continue;
      thousands_mark_ = std::max(parse_cell(row[layout.axes.x]).thousands_mark,
                                 parse_cell(row[layout.axes.y]).thousands_mark);
    }
  }

  double read(std::string_view cell) {
    const Number number = parse_cell(cell, thousands_mark_);
    if (number.kind != Number::finite) text_.fail(cell.data(), complaint(cell, number));
    if (!number.decimal_mark) return number.value;
    if (!mark_) mark_ = number.decimal_mark, first_ = cell;
    if (number.decimal_mark != mark_) {
      text_.fail(cell.data(), in_quotes(cell) + " and " + in_quotes(first_) + " on line " +
                                  std::to_string(text_.line_of(first_.data())) +
                                  " mix decimal commas and decimal points");
    }
    certain_ |= !number.may_be_thousands;
    points_are_certain_ = points_are_certain_ || parse_cell(cell, '.').decimal_mark == '.';
    return number.value;
  }

  void refuse_doubtful_commas() const {
    if (!mark_ || certain_) return;
    text_.fail(first_.data(), "the comma in " + in_quotes(first_) +
                                  " may mark decimals or thousands; pass --decimal-comma, or remove it");
  }

  /// Where semicolons part the cells, points often part the thousands.
  std::optional<std::string_view> doubtful_point() const {
    return mark_ == '.' && !points_are_certain_ ? std::optional(first_) : std::nullopt;
  }

  /// A height that is not a number is missing.
  double height(std::string_view cell) {
    const Number number = parse_cell(cell, thousands_mark_);
    if (number.kind != Number::finite && std::ranges::any_of(cell, is_digit)) unread_height = cell;
    return number.kind == Number::finite ? number.value : NAN;
  }

  std::string_view unread_height;  ///< the last that had a digit

 private:
  const Text& text_;
  std::string_view first_;
  char mark_ = 0, thousands_mark_ = 0;
  bool certain_ = false, points_are_certain_ = false;
};

bool is_unit(std::string_view field) {
  if (field.starts_with('(') || field.starts_with('['))
    return std::none_of(field.begin(), field.end(), is_digit);
  const std::string word = lower(field);
  return word.starts_with("deg") || word.starts_with("meter") || word.starts_with("metre") ||
         is_one_of(word,
                   {"-", "m", "mm", "cm", "km", "um", "µm", "nm", "in", "ft", "feet", "px", "°", "rad"});
}

/// A lost or an extra separator shifts the columns. Only text at the end of a row may come and go.
void check_width(const Text& text, const Layout& layout, const Row& row) {
  if (row.has_open_quote) text.fail(row.line.data(), "a quote is never closed; is the file cut off?");
  if (row.fields.size() < layout.numbers_end) {
    text.fail(row.line.data(), "a short row: " + counted(row.fields.size(), "field") + " where " +
                                   std::to_string(std::max(layout.width, layout.numbers_end)) +
                                   " are expected");
  }
  if (row.width() <= layout.width) return;
  const bool after_numbers = layout.separator == ' ' || layout.numbers_end == layout.width;
  const auto surplus = row.fields.begin() + static_cast<std::ptrdiff_t>(layout.width);
  const bool in_label =
      layout.separator == ' ' && layout.numbers_end < layout.width && !looks_numeric(row[layout.numbers_end]);
  if (in_label || (after_numbers && std::none_of(surplus, row.fields.end(), looks_numeric))) return;
  text.fail(row.line.data(), "a long row: " + counted(row.width(), "field") + " where " +
                                 std::to_string(layout.width) +
                                 " are expected; is a separator inside a value?");
}

/// Whether x is whole numbers that rise.
bool counts_up(const std::vector<Point>& points) {
  const auto breaks = [](const Point& a, const Point& b) {
    return b[0] <= a[0] || a[0] != std::floor(a[0]) || b[0] != std::floor(b[0]);
  };
  return points.size() > 2 && std::adjacent_find(points.begin(), points.end(), breaks) == points.end();
}

}  // namespace

Drawing read_table(Text& text, const ReadOptions& options) {
  const Layout layout = find_layout(text, options.columns);
  const std::size_t x = layout.axes.x, y = layout.axes.y;
  Drawing drawing;
  std::vector<Point>& points = drawing.points;
  Cells cells(text, layout);
  std::string_view last_label;
  std::size_t commented_rows = 0;
  bool units_may_follow = !layout.header.fields.empty();

  Rows rows(text, layout.body, layout.separator);
  for (Row row; rows.next(row);) {
    if (row.is_comment) {
      // "#7,1,2" may be a point whose name starts with #.
      commented_rows += row.width() <= layout.width && looks_numeric(row[x]) && looks_numeric(row[y]);
    } else if (std::exchange(units_may_follow, false) && is_unit(row[x]) && is_unit(row[y])) {
      text.warn("skipped the row of units " + in_quotes(row.line));
    } else if (row.line != layout.header.line) {  // joined files repeat their header
      check_width(text, layout, row);
      points.push_back({cells.read(row[x]), cells.read(row[y])});
      if (layout.axes.z) drawing.heights.push_back(cells.height(row[*layout.axes.z]));
      last_label = row[0];
      text.reached(row.line.data());
    }
  }

  if (layout.separator != ';' && !options.decimal_comma) cells.refuse_doubtful_commas();
  if (is_one_of(lower(last_label), {"total", "totals", "grand total", "sum", "average", "mean"})) {
    text.fail(last_label.data(), "the last row, " + in_quotes(last_label) +
                                     ", looks like a summary and not a point; remove or rename it");
  }
  if (!layout.count.empty() && parse_integer(layout.count) != static_cast<long long>(points.size())) {
    text.fail(layout.count.data(), "a short row, or a wrong count: " + counted(points.size(), "point") +
                                       " below " + in_quotes(layout.count));
  }
  if (layout.guessed && counts_up(points)) {
    text.fail(layout.body.data(),
              "column " + std::to_string(x + 1) +
                  " counts up, so it may be x or a row number; choose x and y with --columns");
  }
  if (!cells.unread_height.empty())
    text.warn("skipped heights that are not plain numbers, such as " + in_quotes(cells.unread_height));
  if (commented_rows)
    text.warn("skipped " + counted(commented_rows, "comment") + " in the form of a row of data");
  if (const auto cell = cells.doubtful_point(); cell && layout.separator == ';')
    text.warn("read " + in_quotes(*cell) +
              " as a fraction, but its point may mark thousands; if so, remove the points");
  return drawing;
}

}  // namespace perturb::cli::detail
