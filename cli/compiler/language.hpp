// What differs between the languages of `emit`, and how a user's words are made safe for them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace perturb::cli {

enum class Language { c, js };

/// Those files of runtime/ with these stems, as one text that includes and exports none of them.
std::string runtime_of(Language language, const std::vector<std::string>& stems);

/// Throws `InvalidInput` unless an emitted function can have this name.
void require_function_name(Language language, const std::string& name);
/// A formula file's stem, with an underscore for each character that an identifier cannot have.
std::string function_name_from(std::string_view stem);
/// A site's name, such that it is no keyword, macro or other name in an emitted function.
std::string parameter_name(const std::string& site);

/// A block comment. Nothing in the text can end it, or make a compiler warn of it.
std::string comment_of(std::string_view text);

}  // namespace perturb::cli
