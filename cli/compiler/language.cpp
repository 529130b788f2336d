#include "language.hpp"

#include <map>

#include <formats/strings.hpp>
#include <perturb/error.hpp>

namespace perturb::cli {
namespace {

const std::map<std::string, std::string_view> runtime_files{
#include "runtime.inc"
};

// The keywords of C and C++, and the names that the standard headers of the run-time declare or that
// compilers predefine. Those of <math.h> are also taken with an f or an l after them.
constexpr std::string_view taken_in_c =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t "
    "class"
    " co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue "
    "decltype"
    " default delete do double dynamic_cast else enum explicit export extern false float for friend goto if "
    "inline"
    " int long main mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected "
    "public"
    " register reinterpret_cast requires restrict return short signed sizeof static static_assert "
    "static_cast std"
    " struct switch template this thread_local throw true try typedef typeid typename typeof union unsigned "
    "using"
    " virtual void volatile while xor xor_eq linux unix NULL NAN INFINITY abort abs atexit atof atoi atol "
    "bsearch"
    " calloc div exit free getenv index labs ldiv malloc memchr memcmp memcpy memmove memset qsort rand "
    "random"
    " realloc rindex select srand strcat strchr strcmp strcpy strlen strstr strtod strtol system ";
constexpr std::string_view taken_by_math =
    " acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp2 expm1 fabs fdim "
    "finite"
    " floor fma fmax fmin fmod fpclassify frexp gamma hypot ilogb isfinite isgreater isgreaterequal isinf "
    "isless"
    " islessequal islessgreater isnan isnormal isunordered j0 j1 jn ldexp lerp lgamma log log10 log1p log2 "
    "logb"
    " lrint lround modf nan nearbyint nextafter pow remainder remquo rint round scalbn signbit sin sinh sqrt "
    "tan"
    " tanh tgamma trunc y0 y1 yn ";
// The reserved words of a module, the globals that the run-time uses, and the names of the stages.
constexpr std::string_view taken_in_js =
    " arguments await break case catch class const continue debugger default delete do else enum eval export"
    " extends false finally for function if implements import in instanceof interface let new null package "
    "private"
    " protected public return static super switch then this throw true try typeof undefined var void while "
    "with"
    " yield ArrayBuffer BigInt DataView Infinity Math NaN Number formula roundsNothing quickStage "
    "exactStage ";

bool is_in_name(char c) { return detail::is_letter(c) || detail::is_digit(c) || c == '_'; }

bool is_taken(Language language, const std::string& name) {
  const auto is_in = [](std::string_view text, const std::string& before, const std::string& word) {
    for (auto at = text.find(before + word); at != text.npos; at = text.find(before + word, at + 1)) {
      if (!is_in_name(text[at + before.size() + word.size()])) return true;
    }
    return false;
  };
  if (language == Language::c) {
    const bool suffixed = name.size() > 1 && (name.ends_with('f') || name.ends_with('l'));
    return name.starts_with('_') || detail::lower(name).starts_with("perturb_") ||
           is_in(taken_in_c, " ", name) || is_in(taken_by_math, " ", name) ||
           (suffixed && is_in(taken_by_math, " ", name.substr(0, name.size() - 1)));
  }
  const std::string all = runtime_of(language, {"doubles", "balls", "pairs", "exact", "ties"});
  return is_in(taken_in_js, " ", name) || is_in(all, "\nfunction ", name) || is_in(all, "\nconst ", name) ||
         is_in(all, "\nclass ", name);
}

}  // namespace

std::string runtime_of(Language language, const std::vector<std::string>& stems) {
  std::string result;
  for (const std::string& stem : stems) {
    const auto file = runtime_files.find(stem + (language == Language::c ? ".h" : ".mjs"));
    if (file == runtime_files.end()) continue;  // JavaScript has big integers of its own.
    result += '\n';
    for (std::string_view rest = file->second; !rest.empty();) {
      std::string_view line = detail::take_line(rest);
      detail::consume(line, "export ");
      if (line.starts_with("#include \"") || line.starts_with("import ")) continue;
      if (!line.empty() || !result.ends_with("\n\n")) result.append(line) += '\n';
    }
  }
  return result;
}

void require_function_name(Language language, const std::string& name) {
  const bool is_name = !name.empty() && !detail::is_digit(name[0]) && std::ranges::all_of(name, is_in_name);
  if (!is_name || is_taken(language, name)) {
    throw InvalidInput("the function cannot be named " + detail::in_quotes(name) + ", which " +
                       (!is_name                  ? "is not a letter and then letters, digits or underscores"
                        : language == Language::c ? "is taken in C or C++"
                                                  : "is taken in JavaScript") +
                       "; choose another with --name");
  }
}

std::string function_name_from(std::string_view stem) {
  std::string name;
  for (const char c : stem) {
    if (!detail::is_utf8_tail(c)) name += is_in_name(c) ? c : '_';
  }
  return name;
}

std::string parameter_name(const std::string& site) {
  return site.size() == 1 && site[0] >= 'a' && site[0] <= 'z' ? site : "site_" + site;
}

std::string comment_of(std::string_view text) {
  std::string result = "/*\n";
  while (!text.empty()) {
    std::string line = " * ";
    for (const char c : detail::take_line(text)) {
      // These would end the comment, seem to start one, begin a trigraph, or end a script in a web page.
      const std::string pair{line.back(), c};
      if (detail::is_one_of(pair, {"*/", "/*", "??", "</", "<!"})) line += ' ';
      line += c == '\t' ? ' ' : detail::is_control(c) ? '.' : c;
      // U+2028 to U+202E and U+2066 to U+2069 break the line, or turn the direction of what follows.
      const std::string_view last = std::string_view(line).substr(line.size() - 3);
      if ((last >= "\xe2\x80\xa8" && last <= "\xe2\x80\xae") ||
          (last >= "\xe2\x81\xa6" && last <= "\xe2\x81\xa9"))
        line.replace(line.size() - 3, 3, ".");
    }
    line.erase(line.find_last_not_of(' ') + 1);
    result += line + (line.ends_with('\\') ? ".\n" : "\n");
  }
  return result + " */\n";
}

}  // namespace perturb::cli
