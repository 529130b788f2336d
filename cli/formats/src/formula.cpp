#include <formats/formula.hpp>

#include <charconv>
#include <cmath>
#include <map>

#include <formats/strings.hpp>

#include "text.hpp"

namespace perturb::cli {
namespace {

using namespace detail;
using perturb::detail::Symbol;
using perturb::detail::Term;

/// The ladder's record is kept beside the harness's only so that what it refuses is refused here, with a
/// place.
struct Value {
  Symbol symbol;
  Term term;
  int degree = 0;
  double bits = 0;
};

class Parser {
 public:
  explicit Parser(const Text& text) : text_(text), rest_(text.all()) {}

  FormulaFile file() {
    skip_lines();
    if (const char* at = here(); lower(word()) != "sites")
      text_.fail(at, "expected a first line like \"sites a:2 b:2\"");
    do {
      declare_site();
    } while (!ends_line());
    std::vector<Symbol> variables = perturb::detail::variables(count_);
    for (std::size_t s = 0, i = 0; s < file_.sizes.size(); ++s) {
      for (int axis = 0; axis < file_.sizes[s]; ++axis)
        sites_[file_.names[s]].push_back({variables[i++], tape_.coordinate(axis), 1});
    }
    for (skip_lines(); define_part();) skip_lines();
    if (rest_.empty()) text_.fail(here(), "the file must end with the polynomial");
    file_.polynomial = statement().symbol;
    skip_lines();
    if (!rest_.empty())
      text_.fail(here(),
                 "the polynomial must come last; name a part with \"name = ...\", or end a line with its "
                 "operator to go on");
    if (!unused_.empty()) {
      const auto& [name, at] = *unused_.begin();
      text_.fail(at, in_quotes(name) + " is never used; to go on with it, end its line with the operator");
    }
    return file_;
  }

 private:
  void limit(const char* at, double amount, int most, const std::string& what) const {
    if (amount > most) text_.fail(at, "this passes the limit of " + std::to_string(most) + ' ' + what);
  }

  /// After blanks and a comment. Within brackets, a line's end is a blank too.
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
    const std::string hint = rest_.starts_with('/')   ? "; a polynomial cannot divide"
                             : rest_.starts_with('*') ? "; a power is written with ^"
                             : rest_.starts_with('.')
                                 ? "; constants are integers, and coordinates are like a[0]"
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

  void require_new(const char* at, const std::string& name) const {
    if (sites_.contains(name) || parts_.contains(name)) text_.fail(at, in_quotes(name) + " is named twice");
  }

  void declare_site() {
    const char* at = here();
    const std::string name = word();
    if (name.empty()) expected("a site like a:2");
    require_new(at, name);
    if (!take(":")) expected("a colon and the site's size");
    const std::int64_t size = whole("the site's size");
    if (size == 0) text_.fail(at, "a site needs a coordinate");
    limit(at, static_cast<double>(size) + count_, max_formula_coordinates, "coordinates");
    limit(at, static_cast<double>(sites_.size() + 1), max_formula_sites, "sites");
    sites_[name];
    file_.names.push_back(name);
    count_ += file_.sizes.emplace_back(static_cast<int>(size));
  }

  bool define_part() {
    const std::string_view start = rest_;
    const std::string name = word();
    if (name.empty() || !take("=")) return rest_ = start, false;
    require_new(start.data(), name);
    parts_.emplace(name, statement());
    unused_[name] = start.data();
    return true;
  }

  Value statement() {
    Value value = sum();
    if (!ends_line()) expected("an operator or the end of the line");
    return value;
  }

  Value combine(const char* at, char operation, const Value& a, const Value& b) {
    limit(at, ++operations_, max_formula_operations, "operations");
    Value result{{},
                 {},
                 std::max(a.degree, b.degree),
                 std::max(a.bits, b.bits) + std::log2(1 + std::exp2(-std::abs(a.bits - b.bits)))};
    try {
      if (operation == '*')
        result = {a.symbol * b.symbol, a.term * b.term, a.degree + b.degree, a.bits + b.bits};
      if (operation == '+') result.symbol = a.symbol + b.symbol, result.term = a.term + b.term;
      if (operation == '-') result.symbol = a.symbol - b.symbol, result.term = a.term - b.term;
    } catch (const InvalidInput& error) {
      text_.fail(at, error.what());
    }
    limit(at, result.degree, max_formula_degree, "on the degree");
    limit(at, result.bits, max_formula_coefficient_bits, "bits in a coefficient");
    return result;
  }

  static Value constant(std::int64_t value) {
    return {value, value, 0, std::log2(std::max(static_cast<double>(value), 1.0))};
  }

  /// A line that ends with an operator goes on.
  Value sum() {
    Value value = product();
    for (const char* at = here(); take("+") || take("-"); at = here())
      value = combine(at, *at, value, (skip_lines(), product()));
    return value;
  }

  Value product() {
    Value value = factor();
    for (const char* at = here(); take("*"); at = here())
      value = combine(at, '*', value, (skip_lines(), factor()));
    return value;
  }

  /// -x^2 is -(x^2).
  Value factor() {
    const char* start = here();
    bool negative = false;
    for (const char* at = start; take("+") || take("-"); at = here()) negative ^= *at == '-';
    Value value = primary();
    if (const char* at = here(); take("^")) {
      const Value base = value;
      const std::int64_t exponent = whole("a whole exponent");
      if (exponent == 0) value = constant(1);
      for (std::int64_t i = 1; i < exponent; ++i) value = combine(at, '*', value, base);
      if (at = here(); take("^")) text_.fail(at, "a power of a power needs brackets");
    }
    return negative ? combine(start, '-', constant(0), value) : value;
  }

  Value primary() {
    const char* at = here();
    if (take("(")) {
      limit(at, ++brackets_, max_formula_nesting, "nested brackets");
      Value value = sum();
      if (here(), rest_.empty()) text_.fail(at, "this bracket is not closed");
      if (!take(")")) expected("an operator or \")\"");
      --brackets_;
      return value;
    }
    const std::string name = word();
    if (name.empty()) return constant(whole("an integer, a name or \"(\""));
    unused_.erase(name);
    if (const auto part = parts_.find(name); part != parts_.end()) return part->second;
    const auto site = sites_.find(name);
    if (site == sites_.end()) text_.fail(at, "no site or earlier part is named " + in_quotes(name));
    if (!take("[")) expected("a coordinate like " + printable(name) + "[0]");
    const std::int64_t axis = whole("the number of a coordinate");
    if (axis >= std::ssize(site->second))
      text_.fail(at,
                 printable(name) + " has " + counted(site->second.size(), "coordinate") + ", counted from 0");
    if (!take("]")) expected("\"]\"");
    return site->second[axis];
  }

  const Text& text_;
  std::string_view rest_;
  FormulaFile file_;
  perturb::detail::Tape tape_;
  std::map<std::string, std::vector<Value>> sites_;
  std::map<std::string, Value> parts_;
  std::map<std::string, const char*> unused_;  ///< parts, which a misplaced line end may have cut off
  int count_ = 0, brackets_ = 0, operations_ = 0;
};

}  // namespace

FormulaFile read_formula(Source source) {
  if (source.bytes.size() > max_formula_bytes)
    throw FileError(source.name, 0,
                    "larger than the limit of " + std::to_string(max_formula_bytes >> 10) + " KiB");
  const Text text(std::move(source), {}, true);
  return Parser(text).file();
}

}  // namespace perturb::cli
