// Kinds of option on the command line.
#pragma once

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "arguments.hpp"

namespace perturb::cli {

/// An option whose value is `parse(name, text)`.
template <class Value, class Parse>
CLI::Option* add_parsed(CLI::App& verb, const std::string& name, Value& value, Parse parse,
                        const std::string& help) {
  const auto assign = [&value, name, parse](const std::string& text) { value = parse(name, text); };
  return verb.add_option_function<std::string>(name, assign, help)->type_name("N");
}

/// An option that takes one of some words, in the order of an enumeration.
template <class Enum>
void add_choice(CLI::App& verb, const std::string& name, const std::vector<std::string>& words,
                const std::function<void(Enum)>& choose) {
  std::string list;
  for (const std::string& word : words)
    list += (list.empty() ? "" : word == words.back() ? " or " : ", ") + word;
  const auto parse = [=](const std::string& text) {
    const auto found = std::ranges::find(words, text);
    if (found == words.end()) reject(name, text, list);
    choose(static_cast<Enum>(found - words.begin()));
  };
  verb.add_option_function<std::string>(name, parse, list)->type_name("KIND");
}

}  // namespace perturb::cli
