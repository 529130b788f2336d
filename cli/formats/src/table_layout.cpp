#include "table_layout.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <formats/numbers.hpp>
#include <formats/output.hpp>
#include <formats/strings.hpp>

namespace perturb::cli::detail {
namespace {

/// The first rows, split at one separator. A row "counts" if it has two numbers.
struct Sample {
  char separator = ' ';
  std::vector<Row> rows = {};
  std::size_t counting = 0;
  std::size_t with_stray_commas = 0;      ///< counting rows with a comma outside their numbers
  std::size_t width = 0;                  ///< the commonest
  std::vector<std::size_t> numeric = {};  ///< the columns with a number in most counting rows
  std::size_t numbers_end = 0;            ///< past the last column that no row may lack

  bool is_numeric(std::size_t column) const {
    return std::binary_search(numeric.begin(), numeric.end(), column);
  }
  bool is_data(const Row& row) const {
    return !row.is_comment && !numeric.empty() && row.width() == width &&
           std::all_of(numeric.begin(), numeric.end(), [&](std::size_t i) { return looks_numeric(row[i]); });
  }
};

Sample take_sample(const Text& text, std::string_view body, char separator) {
  Sample sample = {separator};
  std::map<std::size_t, std::size_t> numbers_in_column;
  std::map<std::size_t, std::array<std::size_t, 2>> rows_of_width;  // counting rows, then all
  Rows rows(text, body, separator);
  for (Row row; sample.rows.size() < sampled_rows && rows.next(row);) {
    // Of a long run of comments, only the end can hold the names of the columns.
    if (row.is_comment && sample.rows.size() > sampled_rows / 2 && sample.rows.back().is_comment) {
      sample.rows.pop_back();
    }
    sample.rows.push_back(row);
    if (row.is_comment) continue;
    ++rows_of_width[row.width()][1];
    if (std::count_if(row.fields.begin(), row.fields.end(), looks_numeric) < 2) continue;
    if (separator == '\t' && row.line.find('\t') == npos) continue;
    ++sample.counting;
    ++rows_of_width[row.width()][0];
    bool stray_comma = false;
    for (std::size_t i = 0; i < row.fields.size(); ++i) {
      const bool numeric = looks_numeric(row[i]);
      numbers_in_column[i] += numeric;
      stray_comma |= !numeric && row[i].find(',') != npos;
    }
    sample.with_stray_commas += stray_comma;
  }
  for (const auto& [column, count] : numbers_in_column) {
    if (2 * count > sample.counting) sample.numeric.push_back(column);
    // Between spaces, a missing field shifts the row without a trace. So the column after the numbers is
    // required too if exactly half of the rows have a number there.
    const bool tie_counts = separator == ' ' && column == sample.numbers_end;
    if (2 * count + tie_counts > sample.counting) sample.numbers_end = column + 1;
  }
  std::array<std::size_t, 2> most = {};
  for (const auto& [width, count] : rows_of_width) {
    if (count >= most) most = count, sample.width = width;
  }
  return sample;
}

/// One sample for each possible separator, the likeliest first.
std::vector<Sample> take_samples(const Text& text, std::string_view body) {
  if (const std::string_view stated = take_separator(body); !stated.empty())
    return {take_sample(text, body, stated[0])};
  std::vector<Sample> samples;
  for (const char separator : {'\t', ';', '|', ','}) {
    if (body.find(separator) != npos) samples.push_back(take_sample(text, body, separator));
  }
  samples.push_back(take_sample(text, body, ' '));
  // "1,5 2,5" has decimal commas; "1,5,Route 66 2" has not.
  if (samples.size() > 1 && samples.back().counting > 2 * samples.back().with_stray_commas) {
    if (Sample& before = samples[samples.size() - 2]; before.separator == ',')
      std::swap(before, samples.back());
  }
  std::size_t most = 0;
  for (const Sample& sample : samples) most = std::max(most, sample.counting);
  std::stable_partition(samples.begin(), samples.end(),
                        [&](const Sample& s) { return 2 * s.counting > most; });
  return samples;
}

/// The two or three parts of --columns.
class Request {
 public:
  Request(const Text& text, std::string_view columns) : given_(!columns.empty()) {
    std::set<std::string> distinct;
    for (bool more = given_; more; more = consume(columns, ",")) {
      parts_.push_back(trim(take_while(columns, [](char c) { return c != ','; })));
      const long long number = parse_integer(parts_.back()).value_or(1);
      if (!parts_.back().empty() && number >= 1 && std::cmp_less_equal(number, max_columns))
        distinct.insert(lower(parts_.back()));
    }
    if (given_ && (distinct.size() != parts_.size() || parts_.size() < 2 || parts_.size() > 3))
      text.fail(nullptr,
                "--columns takes two different names or numbers from 1, such as lon,lat or 2,3, and may add "
                "the height's");
  }

  bool given() const { return given_; }

  /// The columns, if they can be told from this row. A request by number needs no row.
  std::optional<Axes> axes_in(const std::vector<std::string_view>& names) const {
    if (!given_) return find_axes(names);
    std::array<std::vector<std::size_t>, 3> found;
    for (std::size_t axis = 0; axis < parts_.size(); ++axis) {
      const auto number = parse_integer(parts_[axis]);
      if (number) found[axis].push_back(*number - 1);
      for (std::size_t i = 0; !number && i < names.size(); ++i) {
        if (lower(names[i]) == lower(parts_[axis])) found[axis].push_back(i);
      }
      if (found[axis].empty()) return std::nullopt;
    }
    return Axes{found[0][0], found[1][0], found[0].size() + found[1].size() > 2,
                found[2].empty() ? std::nullopt : std::optional(found[2][0])};
  }

 private:
  bool given_;
  std::vector<std::string_view> parts_;
};

std::string_view from(const Text& text, const char* start) {
  return text.all().substr(start - text.all().data());
}

Layout layout_of(const Sample& sample, Axes axes) {
  const std::size_t end = std::max({axes.x + 1, axes.y + 1, sample.numbers_end});
  return {.separator = sample.separator, .axes = axes, .width = sample.width, .numbers_end = end};
}

/// Whether a row with the names of x and y is the header, and not prose that happens to hold them.
bool fits(const Sample& sample, const Row& header, Axes axes) {
  const bool on_numbers = sample.is_numeric(axes.x) && sample.is_numeric(axes.y);
  if (header.width() == sample.width) return on_numbers || !header.is_comment;
  if (header.is_comment) return false;
  return header.width() < sample.width ? on_numbers : sample.separator != ' ' && sample.width > 1;
}

/// Whether a row above the data says that the columns guessed for x and y may be the wrong ones.
bool contradicts(const Row& row, const Layout& guess) {
  if (const auto named = find_axes(row.fields)) return named->x != guess.axes.x || named->y != guess.axes.y;
  if (row.width() == guess.width)
    return !lower(row[guess.axes.x]).ends_with('x') || !lower(row[guess.axes.y]).ends_with('y');
  return row.width() > guess.width && std::ranges::any_of(row.fields, names_an_axis);
}

/// Turns the words of a header between spaces into column names. Units, as in "x (m) y (m)", are dropped.
/// Words one space apart, as in "Point ID  X  Y", become one name if only that puts x and y over columns of
/// numbers.
std::vector<std::string_view> names_between_spaces(const Sample& sample, std::vector<std::string_view> words,
                                                   const Request& request) {
  std::erase_if(words, [](std::string_view word) { return word.starts_with('(') || word.starts_with('['); });
  std::vector<std::string_view> phrases;
  for (const std::string_view word : words) {
    const char* end = phrases.empty() ? nullptr : phrases.back().data() + phrases.back().size();
    if (end != nullptr && word.data() - end == 1 && *end == ' ') {
      phrases.back() = {phrases.back().data(), phrases.back().size() + 1 + word.size()};
    } else {
      phrases.push_back(word);
    }
  }
  const auto are_over_numbers = [&](const std::optional<Axes>& axes) {
    return axes && sample.is_numeric(axes->x) && sample.is_numeric(axes->y) &&
           sample.is_numeric(axes->z.value_or(axes->x));
  };
  return !are_over_numbers(request.axes_in(words)) && are_over_numbers(request.axes_in(phrases)) ? phrases
                                                                                                 : words;
}

/// Finds the layout from a header: the last row above the data that names x and y and fits the data. It may
/// be a comment, as NumPy writes it.
std::optional<Layout> named_layout(const Text& text, const Sample& sample, const Request& request) {
  std::optional<Layout> layout;
  for (auto row = sample.rows.begin(); row != sample.rows.end() && !sample.is_data(*row); ++row) {
    if (layout && layout->header.is_comment && !row->is_comment) layout.reset();
    if (layout && !layout->header.is_comment && row->is_comment) continue;
    Row header = *row;
    if (sample.separator == ' ') header.fields = names_between_spaces(sample, row->fields, request);
    const auto axes = request.axes_in(header.fields);
    if (!axes || !fits(sample, header, *axes)) continue;
    if (layout && !layout->header.is_comment) {
      // Rows between two headers would be lost, so the first one stands unless the second follows at once.
      if (row[-1].line.data() != layout->header.line.data()) break;
    }
    layout = layout_of(sample, *axes);
    layout->body =
        from(text, row + 1 == sample.rows.end() ? text.all().data() + text.all().size() : row[1].line.data());
    layout->width = std::max(header.width(), std::min(header.fields.size(), sample.width));
    layout->numbers_end = std::max({std::min(layout->numbers_end, layout->width), axes->x + 1, axes->y + 1});
    layout->header = std::move(header);
  }
  return layout;
}

/// Without names to go by: the columns given by number, or else the first two that hold numbers.
Layout unnamed_layout(Text& text, const Sample& sample, const std::optional<Axes>& given) {
  const bool has_numbers = sample.numeric.size() >= 2;
  const Axes axes = given ? *given : has_numbers ? Axes{sample.numeric[0], sample.numeric[1]} : Axes{};
  Layout layout = layout_of(sample, axes);
  layout.guessed = !given && sample.numeric.size() > 2;
  if (layout.guessed) layout.axes.z = sample.numeric[2];

  // A damaged first row must not pass for a title, so one number in the right place makes a row data.
  const Row* above = nullptr;
  for (const Row& row : sample.rows) {
    if (row.is_comment &&
        !(row.width() == sample.width && looks_numeric(row[axes.x]) && looks_numeric(row[axes.y])))
      continue;
    if (row.width() == 1 && sample.width > 1 && layout.count.empty() && parse_integer(row[0])) {
      layout.count = row[0];
    } else if (looks_numeric(row[axes.x]) || (looks_numeric(row[axes.y]) && row.width() == sample.width)) {
      layout.body = from(text, row.line.data());
      break;
    } else {
      if (!given && has_numbers && contradicts(row, layout))
        text.doubt(doubts::columns, row.line.data(),
                   "cannot tell x and y from the names " + listing(row.fields) + ask_for_columns);
      above = &row;
    }
  }
  if (layout.body.empty() && above)
    text.fail(above->line.data(), "expected rows of x and y, found " + in_quotes(above->line));
  // Only x y and x y z are customary. Surveyors put a name first, and often the northing before the easting.
  const bool is_plain = !layout.guessed || sample.width == 3 || lower(text.name()).ends_with(".xyz");
  if (!given && (!is_plain || axes.y != 1))
    text.doubt(doubts::columns, layout.body.data(),
               written("nothing says that columns ", axes.x + 1, " and ", axes.y + 1, " of ", sample.width,
                       " are x and y", ask_for_columns));
  return layout;
}

}  // namespace

bool looks_numeric(std::string_view field) { return parse_cell(field).kind != Number::malformed; }

std::string_view take_separator(std::string_view& body) {
  const bool is_stated = lower(body.substr(0, 4)) == "sep=" && body.find('\n') > 4 && body.size() > 4;
  return is_stated ? take_line(body).substr(4, 1) : "";
}

Layout find_layout(Text& text, std::string_view columns) {
  const Request request(text, columns);
  const std::vector<Sample> samples = take_samples(text, text.all());
  const auto by_number = request.given() ? request.axes_in({}) : std::nullopt;
  if (by_number) return unnamed_layout(text, samples[0], by_number);

  for (const Sample& sample : samples) {
    const auto layout = named_layout(text, sample, request);
    if (!layout) continue;
    const Row& header = layout->header;
    if (layout->axes.ambiguous) {
      text.fail(header.line.data(),
                "more than one pair of columns fits among " + listing(header.fields) + ask_for_columns);
    }
    if (layout->axes.is_doubtful && sample.numeric.size() > (layout->axes.z ? 3 : 2))
      text.doubt(doubts::columns, header.line.data(),
                 in_quotes(header[layout->axes.x]) + " may not be a position" + ask_for_columns);
    return *layout;
  }
  if (request.given()) {
    const auto& rows = samples[0].rows;
    const auto data =
        std::find_if(rows.begin(), rows.end(), [&](const Row& row) { return samples[0].is_data(row); });
    const bool has_header = data != rows.begin() && data != rows.end();
    text.fail(
        has_header ? data[-1].line.data() : nullptr,
        "there are no columns " + in_quotes(columns) +
            (has_header ? " among " + listing(data[-1].fields) : "; without a header, give their numbers"));
  }
  return unnamed_layout(text, samples[0], std::nullopt);
}

}  // namespace perturb::cli::detail
