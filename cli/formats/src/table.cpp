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
  /// Unless the decimal mark is given, a cell like 1,234.5 among the first rows settles that 1,234 is whole.
  Cells(Text& text, const Layout& layout, char decimal_mark)
      : text_(text),
        thousands_mark_(decimal_mark == ','   ? '.'
                        : decimal_mark == '.' ? ','
                                              : '\0') {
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
    has_whole_ |= !number.decimal_mark;
    if (!number.decimal_mark) return number.value;
    if (!mark_) mark_ = number.decimal_mark, first_ = cell;
    if (number.decimal_mark != mark_) {
      text_.fail(cell.data(), in_quotes(cell) + " and " + in_quotes(first_) + " on line " +
                                  std::to_string(text_.line_of(first_.data())) +
                                  " mix decimal commas and decimal points");
    }
    is_certain_ = is_certain_ || thousands_mark_ || parse_cell(cell, mark_).decimal_mark == mark_;
    is_padded_ |= cell.ends_with('0');
    return number.value;
  }

  /// Infinite if the cell is no number, so that a column of such cells does not pass for a plane.
  double height(std::string_view cell) {
    return parse_cell(cell, thousands_mark_).kind == Number::finite ? read(cell) : HUGE_VAL;
  }

  /// Raises a doubt if the mark in numbers like 1.200 may separate thousands. A comma is taken for decimal
  /// between semicolons, and a point elsewhere. But 1.200 beside 950 is doubtful, since a program that pads
  /// fractions would have written 950.000.
  void check_marks(char separator) const {
    const bool is_usual = mark_ == ','
                              ? separator == ';'
                              : separator == ',' || (separator != ';' && !(is_padded_ && has_whole_));
    if (!mark_ || is_certain_ || is_usual) return;
    text_.doubt(doubts::decimals, first_.data(),
                std::string(mark_ == ',' ? "the comma in " : "the point in ") + in_quotes(first_) +
                    " may mark decimals or thousands; pass --decimal-comma or --decimal-point");
  }

 private:
  Text& text_;
  std::string_view first_;
  char thousands_mark_, mark_ = 0;
  bool is_certain_ = false, is_padded_ = false, has_whole_ = false;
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

/// Whether the column read as x may really be point numbers. It may if it has whole numbers that rise. Except
/// in an .xyz file, it also may if two of these hold: they are positive, they are distinct, y has fractions.
bool may_be_numbered(const std::vector<Point>& points, bool is_xyz) {
  std::vector<double> xs;
  bool has_fractions = false;
  for (const auto& [x, y] : points) {
    if (x != std::floor(x)) return false;
    xs.push_back(x), has_fractions |= y != std::floor(y);
  }
  const auto rises = [&] { return std::ranges::adjacent_find(xs, std::greater_equal()) == xs.end(); };
  if (xs.size() < 3 || is_xyz || rises()) return xs.size() >= 3 && rises();
  std::ranges::sort(xs);
  return xs[0] > 0 ? has_fractions || rises() : has_fractions && rises();
}

}  // namespace

Drawing read_table(Text& text, const ReadOptions& options) {
  const Layout layout = find_layout(text, options.columns);
  const std::size_t x = layout.axes.x, y = layout.axes.y;
  Drawing drawing;
  std::vector<Point>& points = drawing.points;
  Cells cells(text, layout, options.decimal_mark);
  std::string_view last_label;
  bool units_may_follow = !layout.header.fields.empty();

  Rows rows(text, layout.body, layout.separator);
  for (Row row; rows.next(row);) {
    if (row.is_comment) {
      if (row.width() <= layout.width && looks_numeric(row[x]) && looks_numeric(row[y]))
        doubt_comment(text, row);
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

  cells.check_marks(layout.separator);
  if (is_one_of(lower(last_label), {"total", "totals", "grand total", "sum", "average", "mean"})) {
    text.fail(last_label.data(), "the last row, " + in_quotes(last_label) +
                                     ", looks like a summary and not a point; remove or rename it");
  }
  if (!layout.count.empty() && parse_integer(layout.count) != static_cast<long long>(points.size())) {
    text.fail(layout.count.data(), "a short row, or a wrong count: " + counted(points.size(), "point") +
                                       " below " + in_quotes(layout.count));
  }
  if (layout.guessed && may_be_numbered(points, lower(text.name()).ends_with(".xyz")))
    text.doubt(
        doubts::columns, layout.body.data(),
        "column " + std::to_string(x + 1) + " may be x, or the numbers of the points" + ask_for_columns);
  return drawing;
}

}  // namespace perturb::cli::detail
