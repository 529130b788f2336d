#include "syntax.hpp"

#include <formats/strings.hpp>

#include "engine/text.hpp"
#include "filter.hpp"

namespace perturb::cli {

constexpr std::size_t longest_statement = 104;

std::string with_commas(const Texts& texts) { return perturb::detail::joined(texts, std::identity()); }

std::string indented(std::string_view lines) {
  std::string result;
  while (!lines.empty()) result.append("  ").append(detail::take_line(lines)) += '\n';
  return result;
}

std::string statement(std::string_view text) {
  std::string result = "  ";
  while (text.size() > longest_statement) {
    std::size_t at = text.npos;
    for (const char* gap : {"&& ", "|| ", ", ", "+ "}) {
      if (at == text.npos) at = text.rfind(gap, longest_statement);
    }
    if (at == text.npos) break;
    at = text.find(' ', at);
    result.append(text.substr(0, at)) += "\n      ";
    text.remove_prefix(at + 1);
  }
  return result.append(text) + '\n';
}

std::string return_if(const std::string& condition, const std::string& result) {
  const std::string head = "if (" + condition + ')', tail = "return " + result + ';';
  return head.size() + tail.size() < longest_statement ? statement(head + ' ' + tail)
                                                       : statement(head) + indented(statement(tail));
}

Syntax::Syntax(const FormulaFile& file, Language language, std::string function_name)
    : is_c(language == Language::c), name(std::move(function_name)) {
  for (const std::string& site : file.names) sites.push_back(parameter_name(site));
  coordinates = coordinate_names(sites, file.sizes);
}

std::string Syntax::runtime_name(std::string_view words) const {
  std::string result = either("perturb_", "");
  for (std::size_t i = 0; i < words.size(); ++i)
    result += words[i] != ' ' ? words[i] : is_c ? '_' : static_cast<char>(words[++i] - 'a' + 'A');
  return result;
}

std::string Syntax::open(const std::string& qualifiers, const std::string& function,
                         const std::string& before, const std::string& after) const {
  const auto parameter = [&](const std::string& site) { return either("const double* ", "") + site; };
  const std::string parameters = before + perturb::detail::joined(sites, parameter) + after;
  return statement(qualifiers + either("int ", "function ") + function + '(' + parameters + ") {").substr(2);
}

std::string Syntax::define(const std::string& type, const std::string& definition) const {
  return statement("const " + either(type + ' ', "") + definition + ';');
}

std::string Syntax::mention_sites() const {
  const auto mention = [](const std::string& site) { return "(void)" + site; };
  return either(statement(perturb::detail::joined(sites, mention) + ';'), "");
}

std::string Syntax::literal(double value) const {
  return is_c ? perturb::detail::hex_float(value) : perturb::detail::decimal(value);
}

}  // namespace perturb::cli
