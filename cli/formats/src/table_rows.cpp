#include "table_rows.hpp"

#include <optional>

#include <formats/numbers.hpp>
#include <formats/strings.hpp>

namespace perturb::cli::detail {
namespace {

/// Removes a comment marker. The errors that spreadsheets leave in cells are not comments.
bool take_comment_marker(std::string_view& line) {
  if (line.starts_with('#')) {
    for (const auto* error : {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NUM!", "#NAME?", "#NULL!"}) {
      if (line.starts_with(error)) return false;
    }
  }
  return consume(line, "#") || consume(line, "//") || consume(line, "%");
}

/// The rule and the count that psql prints.
bool is_decoration(std::string_view line) {
  return (line.starts_with("---") && line.find_first_not_of("-+") == npos) ||
         (line.starts_with('(') && (line.ends_with(" row)") || line.ends_with(" rows)")) &&
          parse_integer(line.substr(1, line.rfind(' ') - 1)));
}

bool ends_field(char c, char separator) {
  return c == separator || c == '\n' || (separator == ' ' && c == '\t');
}

void skip_padding(std::string_view& rest, char separator) {
  take_while(rest, [&](char c) { return c == ' ' || (c == '\t' && separator != '\t'); });
}

/// Removes a field in quotes. If text follows the closing quote, the quotes are just part of a plain field.
/// Between tabs, so are quotes that would span several rows, since databases do not escape quotes there.
std::optional<std::string_view> take_quoted(std::string_view& rest, char separator, Row& row) {
  if (!rest.starts_with('"')) return std::nullopt;
  auto close = rest.find('"', 1);
  while (close != npos && rest.substr(close).starts_with("\"\"")) close = rest.find('"', close + 2);
  if (close == npos) {
    row.has_open_quote = separator != '\t' || !rest.ends_with('\n');
    return std::nullopt;
  }
  const auto field = rest.substr(1, close - 1);
  if (separator == '\t' && field.find('\t') != npos && field.find('\n') != npos) return std::nullopt;
  auto after = rest.substr(close + 1);
  if (separator != ' ') skip_padding(after, separator);
  if (!after.empty() && !ends_field(after[0], separator)) return std::nullopt;
  rest = after;
  return field;
}

}  // namespace

void doubt_comment(Text& text, const Row& row) {
  text.doubt(doubts::comments, row.line.data(),
             in_quotes(row.line) + " may be a comment or data; to read it, put its first field in quotes");
}

void Rows::split(std::string_view& rest, char separator, Row& row) const {
  for (bool more = true; more;) {
    skip_padding(rest, separator);
    if (row.fields.size() == max_columns) {
      text_.fail(row.line.data(), "a row has more fields than the limit of " + std::to_string(max_columns));
    }
    auto field = take_quoted(rest, separator, row);
    const bool plain = !field;
    if (plain) {
      if (separator == ' ' && (rest.empty() || rest[0] == '\n' || (rest[0] == '#' && !row.fields.empty()))) {
        take_line(rest);
        return;
      }
      field = take_while(rest, [&](char c) { return !ends_field(c, separator); });
    }
    more = !rest.empty() && rest[0] != '\n';
    if (!rest.empty()) rest.remove_prefix(1);
    if (plain && !more && separator != ' ')
      field = field->substr(0, field->find(" #"));  // a trailing comment
    row.fields.push_back(trim(*field));
  }
}

bool Rows::next(Row& row) {
  while (!rest_.empty()) {
    auto after_line = rest_;
    row.line = take_line(after_line);
    row.fields.clear();
    row.has_open_quote = false;
    auto content = trim(row.line);
    row.is_comment = take_comment_marker(content);
    // Typed tables mix tabs and spaces.
    const char separator = separator_ == '\t' && row.line.find('\t') == npos ? ' ' : separator_;
    split(row.is_comment ? content : rest_, separator, row);
    if (row.is_comment) rest_ = after_line;
    if (row.width() > 0 && !is_decoration(row.line)) return true;
  }
  return false;
}

}  // namespace perturb::cli::detail
