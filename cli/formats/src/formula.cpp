#include <formats/formula.hpp>

#include <charconv>

#include <formats/strings.hpp>

#include "formula_builder.hpp"
#include "predicates/laws.hpp"

namespace perturb::cli {
namespace {

using namespace detail;
using perturb::detail::Law;

class Parser {
 public:
  explicit Parser(const Text& text) : text_(text), rest_(text.all()), build_(text) {}

  FormulaFile file() {
    skip_lines();
    if (const char* at = here(); lower(word()) != "sites")
      text_.fail(at, "expected a first line like \"sites a:2 b:2\"");
    do {
      declare_site();
    } while (!ends_line());
    for (skip_lines(); declare_law() || define_part();) skip_lines();
    if (rest_.empty()) text_.fail(here(), "the file must end with the formula");
    const char* start = here();
    const int result = number(start, statement(), "the formula");
    for (skip_lines(); declare_law();) skip_lines();
    if (!rest_.empty())
      text_.fail(here(),
                 "the formula must come last; name a part with \"name = ...\", or end a line with its "
                 "operator to go on");
    if (!unused_.empty()) {
      const auto& [name, at] = *unused_.begin();
      text_.fail(at, in_quotes(name) + " is never used; to go on with it, end its line with the operator");
    }
    file_.program = build_.finish(result);
    file_.text = text_.all();
    return file_;
  }

 private:
  using Kind = Instruction::Kind;
  using Vector = FormulaBuilder::Vector;

  /// A number or a vector. A vector of one coordinate is not a number.
  struct Value {
    Vector parts;
    bool is_vector = false;

    std::string shape() const {
      return is_vector ? "a vector of " + std::to_string(parts.size()) : "a number";
    }
  };

  /// Skips blanks and a comment, and returns the position. Within brackets, it skips the ends of lines too.
  const char* here() {
    while (true) {
      rest_.remove_prefix(
          rest_.empty() ? 0 : (trim(rest_).empty() ? rest_.size() : trim(rest_).data() - rest_.data()));
      if (rest_.starts_with('#')) take_while(rest_, [](char c) { return c != '\n'; });
      if (brackets_ == 0 || !consume(rest_, "\n")) return rest_.data();
    }
  }
  bool take(std::string_view token) { return here(), consume(rest_, token); }
  bool ends_line() { return take("\n") || rest_.empty(); }
  void skip_lines() {
    while (take("\n")) continue;
  }

  [[noreturn]] void expected(const std::string& what) {
    const char* at = here();
    std::size_t size = 1;
    while (size < rest_.size() && is_utf8_tail(rest_[size])) ++size;
    const bool ended = rest_.empty() || rest_[0] == '\n';
    const std::string hint = rest_.starts_with('*') ? "; a power is written with ^"
                             : rest_.starts_with('.')
                                 ? "; constants are integers or quotients, and coordinates are like a[0]"
                                 : "";
    text_.fail(at, "expected " + what + ", not " +
                       (ended ? "the end of the line" : in_quotes(rest_.substr(0, size))) + hint);
  }

  std::string word() {
    here();
    if (rest_.empty() || is_digit(rest_[0])) return "";
    return std::string(take_while(rest_, [](char c) { return is_letter(c) || is_digit(c) || c == '_'; }));
  }

  std::int64_t whole(const std::string& what) {
    const char* at = here();
    const std::string_view digits = take_while(rest_, is_digit);
    if (digits.empty()) expected(what);
    std::int64_t value = 0;
    if (std::from_chars(at, at + digits.size(), value).ec != std::errc())
      text_.fail(at, "an integer must fit 64 bits");
    return value;
  }

  /// After an opening bracket at `at`: calls `read`, and takes the closing one.
  template <class Read>
  void enclosed(const char* at, std::string_view closing, const std::string& others, const Read& read) {
    build_.limit(at, ++brackets_, max_formula_nesting, "nested brackets");
    read();
    if (here(), rest_.empty()) text_.fail(at, "this bracket is not closed");
    if (!take(closing)) expected(others + " or " + in_quotes(closing));
    --brackets_;
  }

  void require_new(const char* at, const std::string& name) const {
    if (named_.contains(name)) text_.fail(at, in_quotes(name) + " is named twice");
  }

  int number(const char* at, const Value& value, const std::string& what) const {
    if (value.is_vector)
      text_.fail(at, what + " must be a number, not " + value.shape() + "; a coordinate is like a[0]");
    return value.parts[0];
  }

  void declare_site() {
    const char* at = here();
    const std::string name = word();
    if (name.empty()) expected("a site like a:2");
    require_new(at, name);
    if (!take(":")) expected("a colon and the site's size");
    const std::int64_t size = whole("the site's size");
    if (size == 0) text_.fail(at, "a site needs a coordinate");
    build_.limit(at, static_cast<double>(size) + count_, max_formula_coordinates, "coordinates");
    build_.limit(at, static_cast<double>(named_.size() + 1), max_formula_sites, "sites");
    Value& site = named_[name] = {{}, true};
    while (std::ssize(site.parts) < size) site.parts.push_back(build_.coordinate(count_++));
    file_.names.push_back(name);
    file_.sizes.push_back(static_cast<int>(size));
  }

  /// A site's name or number in a law about two sites, and otherwise a number.
  int law_argument(bool is_site) {
    const char* at = here();
    if (const std::string name = is_site ? word() : ""; !name.empty()) {
      const auto site = std::ranges::find(file_.names, name);
      if (site == file_.names.end()) text_.fail(at, "no site is named " + in_quotes(name));
      return static_cast<int>(site - file_.names.begin());
    }
    const std::int64_t value = whole(is_site ? "a site" : "a whole number");
    build_.limit(at, static_cast<double>(value), max_formula_coordinates, "on a law's argument");
    return static_cast<int>(value);
  }

  bool declare_law() {
    using enum Law::Kind;
    const std::string_view start = rest_;
    const auto& names = perturb::detail::law_names;
    const auto name = std::ranges::find(names, word());
    const char* bracket = here();
    if (name == names.end() || !take("(")) return rest_ = start, false;
    Law law{static_cast<Law::Kind>(name - names.begin()), {}};
    const bool of_sites = law.kind == symmetric || law.kind == antisymmetric;
    enclosed(bracket, ")", "a comma", [&] {
      if (here(), rest_.starts_with(')')) return;
      do {
        law.arguments.push_back(law_argument(of_sites));
      } while (take(","));
    });
    if (!ends_line()) expected("the end of the line");
    if (law.kind == translation && law.arguments.empty()) law.arguments = {std::ranges::min(file_.sizes)};
    const std::size_t wanted = of_sites ? 2 : law.kind == translation ? 1 : 0;
    if (law.kind != scaling && law.arguments.size() != wanted)
      text_.fail(start.data(), std::string(*name) + " takes " + counted(wanted, "argument"));
    try {
      validate(law, perturb::detail::Space(file_.sizes, {}));
    } catch (const InvalidInput& error) {
      text_.fail(start.data(), error.what());
    }
    file_.laws.push_back(std::move(law));
    return true;
  }

  bool define_part() {
    const std::string_view start = rest_;
    const std::string name = word();
    if (name.empty() || !take("=")) return rest_ = start, false;
    require_new(start.data(), name);
    named_.emplace(name, statement());
    unused_[name] = start.data();
    return true;
  }

  Value statement() {
    Value value = sum();
    if (!ends_line()) expected("an operator or the end of the line");
    return value;
  }

  /// The operator is at `at`. A number goes with each coordinate of a vector.
  Value combine(const char* at, Kind kind, const Value& a, const Value& b) {
    const bool fits = kind == Kind::multiply ? !(a.is_vector && b.is_vector)
                      : kind == Kind::divide ? !b.is_vector
                                             : a.shape() == b.shape();
    if (!fits)
      text_.fail(at, in_quotes({at, 1}) + " cannot join " + a.shape() + " and " + b.shape() +
                         (kind == Kind::multiply ? "; use dot or cross" : ""));
    Value result{{}, a.is_vector || b.is_vector};
    for (std::size_t i = 0; i < std::max(a.parts.size(), b.parts.size()); ++i)
      result.parts.push_back(
          build_.apply(at, kind, a.parts[a.is_vector ? i : 0], b.parts[b.is_vector ? i : 0]));
    return result;
  }

  /// A line that ends with an operator goes on.
  Value sum() {
    Value value = product();
    for (const char* at = here(); take("+") || take("-"); at = here())
      value = combine(at, *at == '+' ? Kind::add : Kind::subtract, value, (skip_lines(), product()));
    return value;
  }

  Value product() {
    Value value = factor();
    for (const char* at = here(); take("*") || take("/"); at = here())
      value = combine(at, *at == '*' ? Kind::multiply : Kind::divide, value, (skip_lines(), factor()));
    return value;
  }

  /// -x^2 is -(x^2).
  Value factor() {
    const char* start = here();
    bool negative = false;
    for (const char* at = start; take("+") || take("-"); at = here()) negative ^= *at == '-';
    Value value = subscripted();
    if (const char* at = here(); take("^")) {
      const int base = number(at, value, "the base of a power");
      const std::int64_t exponent = whole("a whole exponent");
      if (exponent == 0) value = {{build_.constant(1)}};
      for (std::int64_t i = 1; i < exponent; ++i) value = combine(at, Kind::multiply, value, {{base}});
      if (at = here(); take("^")) text_.fail(at, "a power of a power needs brackets");
    }
    for (int& part : value.parts) part = negative ? build_.apply(start, Kind::negate, part, part) : part;
    return value;
  }

  Value subscripted() {
    const char* at = here();
    Value value = primary();
    const std::string_view written(at, rest_.data() - at);
    for (const char* bracket = here(); take("["); bracket = here()) {
      if (!value.is_vector) text_.fail(bracket, "a number has no coordinates");
      const std::int64_t axis = whole("the number of a coordinate");
      if (axis >= std::ssize(value.parts))
        text_.fail(at, (named_.contains(std::string(trim(written))) ? printable(trim(written)) : "this") +
                           " has " + counted(value.parts.size(), "coordinate") + ", counted from 0");
      if (!take("]")) expected("\"]\"");
      value = {{value.parts[axis]}};
    }
    return value;
  }

  Value primary() {
    const char* at = here();
    Value value;
    if (take("(")) return enclosed(at, ")", "an operator", [&] { value = sum(); }), value;
    if (take("[")) {
      enclosed(at, "]", "an operator, a comma", [&] {
        do {
          const char* start = here();
          value.parts.push_back(number(start, sum(), "a vector's coordinate"));
        } while (take(","));
      });
      return {value.parts, true};
    }
    const std::string name = word();
    if (name.empty()) return {{build_.constant(whole("an integer, a name or a bracket"))}};
    // Only a bracket makes a name a function, so a part may be called det.
    if (const char* bracket = here(); take("(")) return call(at, name, bracket);
    unused_.erase(name);
    const auto found = named_.find(name);
    if (found == named_.end()) text_.fail(at, "no site or earlier part is named " + in_quotes(name));
    return found->second;
  }

  Value call(const char* at, const std::string& name, const char* bracket) {
    if (name != "sqrt" && name != "dot" && name != "cross" && name != "det")
      text_.fail(at, "no function is named " + in_quotes(name) + "; there are sqrt, dot, cross and det" +
                         (named_.contains(name) ? ", and a product is written with *" : ""));
    std::vector<Vector> rows;
    std::size_t vectors = 0;
    std::string given;
    enclosed(bracket, ")", "an operator, a comma", [&] {
      do {
        const Value argument = sum();
        rows.push_back(argument.parts);
        vectors += argument.is_vector && argument.parts.size() == rows[0].size();
        if (rows.size() <= 5) add_to_list(given, rows.size() < 5 ? argument.shape() : "...");
      } while (take(","));
    });
    const auto require = [&](bool fits, const std::string& wanted) {
      if (!fits) text_.fail(at, name + " takes " + wanted + ", not " + given);
    };
    const std::size_t size = rows[0].size();
    const bool pair = rows.size() == 2 && vectors == 2;
    if (name == "sqrt") {
      require(rows.size() == 1 && vectors == 0, "one number");
      return {{build_.apply(at, Kind::root, rows[0][0], rows[0][0])}};
    }
    if (name == "dot")
      return require(pair, "two vectors of one size"), Value{{build_.dot(at, rows[0], rows[1])}};
    if (name == "cross") {
      require(pair && (size == 2 || size == 3), "two vectors of 2, or two of 3");
      return {build_.cross(at, rows[0], rows[1]), size == 3};
    }
    require(vectors == rows.size() && size == vectors, "as many vectors as each has coordinates");
    return {{build_.det(at, rows)}};
  }

  const Text& text_;
  std::string_view rest_;
  FormulaBuilder build_;
  FormulaFile file_;
  std::map<std::string, Value> named_;         ///< sites and parts
  std::map<std::string, const char*> unused_;  ///< parts, which a misplaced line end may have cut off
  int count_ = 0, brackets_ = 0;
};

}  // namespace

FormulaFile read_formula(Source source) {
  if (source.bytes.size() > max_formula_bytes)
    throw FileError(source.name, 0,
                    "larger than the limit of " + std::to_string(max_formula_bytes >> 10) + " KiB");
  const Text text(std::move(source), {}, true);
  return Parser(text).file();
}

perturb::detail::Subject subject_of(const FormulaFile& file) {
  using enum Instruction::Kind;
  using perturb::detail::Operation;
  std::vector<perturb::detail::Symbol> v;
  for (const auto& [kind, a, b, value] : file.program) {
    switch (kind) {
      case constant: v.emplace_back(value); break;
      case coordinate: v.emplace_back(Operation::variable, value); break;
      case add: v.push_back(v[a] + v[b]); break;
      case subtract: v.push_back(v[a] - v[b]); break;
      case multiply: v.push_back(v[a] * v[b]); break;
      case negate: v.push_back(-v[a]); break;
      case divide: v.push_back(v[a] / v[b]); break;
      case root: v.push_back(sqrt(v[a])); break;
    }
  }
  perturb::detail::Subject subject = perturb::detail::subject_of(file.sizes, v.back());
  subject.laws = file.laws;
  return subject;
}

}  // namespace perturb::cli
