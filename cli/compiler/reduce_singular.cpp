#include "reduce_singular.hpp"

#include <sstream>

#include <formats/numbers.hpp>
#include <formats/strings.hpp>

#include "engine/text.hpp"

namespace perturb::cli {
namespace {

/// Later roots come first in the ordering, so the squares lead their relations, which are then a Gröbner
/// basis. With positive leading coefficients in the factors, the constant has the sign of the whole's.
constexpr std::string_view singular_preamble = R"(short = 0;
ideal squares;
attrib(squares, "isSB", 1);
proc factors(poly f) {
  print((leadcoef(f) > 0) - (leadcoef(f) < 0));
  if (deg(f) < 1) { return(ideal(0)); }
  list found = factorize(f, 2);
  ideal each = found[1];
  for (int i = 1; i <= ncols(each); i++) {
    each[i] = cleardenom(each[i]);
    print(string(found[2][i]) + " " + string(each[i]));
  }
  return(each);
}
)";

[[noreturn]] void throw_garbled(std::string_view text) {
  throw InvalidInput("Singular gave an answer that cannot be read: " +
                     perturb::detail::excerpt(std::string(text)));
}

int small_integer(std::string_view text) {
  const std::optional<long long> value = detail::parse_integer(text);
  return value && std::abs(*value) < 1 << 16 ? static_cast<int>(*value) : (throw_garbled(text), 0);
}

}  // namespace

Singular::Singular(int variables, int roots, double seconds) : seconds_(seconds) {
  // A reduction that explodes must not take the machine's memory with it.
  if (process_.is_child())
    process_.execute("ulimit -v 4000000 2>/dev/null; exec Singular -q -t --no-rc --no-warn --no-stdlib");
  std::string names;
  for (int k = roots; k >= 0; --k) names += written('r', k, ',');
  for (int i = 0; i < variables; ++i) names += written('x', i, ',');
  process_.unsent =
      written("ring all = 0, (", names, "spare), (lp(", roots + 1, "), dp);\n", singular_preamble);
  hear();
}

std::vector<std::string> Singular::hear() {
  constexpr std::string_view mark = "end of answer\n";
  process_.unsent += "print(\"end of answer\");\n";
  while (!process_.heard.ends_with(mark)) {
    if (perturb::detail::now() > end_)
      throw InvalidInput(written("the reduction was stopped after ", seconds_, " s; --seconds allows more"));
    if (process_.listen()) continue;
    const int status = process_.end();
    if (status == 127 << 8)
      throw InvalidInput("reduce needs the program Singular, which is in Debian's package singular-ui");
    const bool full = (process_.heard + process_.errors).find("no more memory") != std::string::npos;
    throw InvalidInput(full ? "the reduction was stopped, since it needs more than 4 GB"
                            : "Singular " + perturb::detail::describe_exit(status));
  }
  std::istringstream heard(std::exchange(process_.heard, ""));
  std::vector<std::string> lines;
  for (std::string line; std::getline(heard, line);) {
    if (detail::trim(line).starts_with('?'))
      throw InvalidInput("Singular failed: " + perturb::detail::excerpt(line));
    lines.push_back(std::move(line));
  }
  lines.pop_back();
  return lines;
}

std::string Singular::define(const std::string& expression) {
  std::string name = written('p', ++names_);
  process_.unsent += written("poly ", name, " = reduce(poly(", expression, "), squares);\n");
  return name;
}

std::string Singular::adjoin(const std::string& radicand) {
  std::string name = written('r', roots_++);
  process_.unsent +=
      written("squares[", roots_, "] = ", name, "^2 - ", radicand, "; attrib(squares, \"isSB\", 1);\n");
  return name;
}

Singular::Factors Singular::factor(const std::string& expression) {
  const std::string whole = define(expression), name = written('f', ++names_);
  process_.unsent += written("ideal ", name, " = factors(", whole, ");\n");
  const std::vector<std::string> lines = hear();
  Factors result{small_integer(lines.empty() ? "" : lines[0]), {}};
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const std::size_t space = lines[i].find(' ');
    result.irreducible.push_back(
        {written(name, '[', i, ']'), lines[i].substr(space + 1), small_integer(lines[i].substr(0, space))});
  }
  return result;
}

Procedure::Polynomial Singular::parse(std::string_view text) {
  Procedure::Polynomial polynomial;
  for (std::string_view rest = text; !rest.empty();) {
    Procedure::Monomial& term = polynomial.emplace_back();
    term.negative = detail::consume(rest, "-");
    if (!term.negative && !detail::consume(rest, "+") && polynomial.size() > 1) throw_garbled(text);
    term.digits = detail::take_while(rest, detail::is_digit);
    for (bool more = term.digits.empty() || detail::consume(rest, "*"); more;
         more = detail::consume(rest, "*")) {
      const bool root = detail::consume(rest, "r");
      if (!root && !detail::consume(rest, "x")) throw_garbled(text);
      const int index = small_integer(detail::take_while(rest, detail::is_digit));
      const int exponent =
          detail::consume(rest, "^") ? small_integer(detail::take_while(rest, detail::is_digit)) : 1;
      term.powers.emplace_back(root ? -1 - index : index, exponent);
    }
    if (term.digits.empty()) term.digits = "1";
  }
  return polynomial;
}

}  // namespace perturb::cli
