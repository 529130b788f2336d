#include "outcome.hpp"

#include <charconv>
#include <cmath>

namespace perturb::detail {

Outcome outcome_of(const Question& question, Probe* probe, const Sites& sites) {
  using enum Outcome::Kind;
  try {
    return {value, question(probe, sites)};
  } catch (const Mishap& error) {
    return {other_error, 0, 0, error.what(), error.defect};
  } catch (const IdenticallyZero& error) {
    return {identically_zero, 0, 0, error.what()};
  } catch (const InfiniteLimit& error) {
    return {infinite_limit, 0, 0, error.what()};
  } catch (const InvalidInput& error) {
    return {invalid_input, 0, 0, error.what()};
  } catch (const std::exception& error) {
    return {other_error, 0, 0, error.what()};
  } catch (...) {
    return {other_error, 0, 0, "not a std::exception"};
  }
}

std::string to_string(const Outcome& outcome) {
  if (outcome.has_value()) return decimal(outcome.value);
  if (outcome.mishap) return outcome.message;
  constexpr const char* names[] = {"IdenticallyZero", "InfiniteLimit", "InvalidInput", "an exception"};
  const std::string name = names[static_cast<int>(outcome.kind) - 1];
  return outcome.message.empty() ? name : name + " (" + outcome.message + ")";
}

std::string describe(const std::string& who, const Outcome& said, const Outcome& expected,
                     const std::optional<Audit>& audit) {
  std::string details = who + ": " + to_string(said) + "\nright answer: " + to_string(expected);
  if (expected.level > 0) details += " at level " + std::to_string(expected.level);
  return audit ? details + "\nrungs: " + to_string(*audit) : details;
}

std::string number_text(double value) {
  if (value == 0 && std::signbit(value)) return "-0.0";
  if (std::abs(value) < 0x1p63) {
    return value == std::trunc(value) ? std::to_string(static_cast<std::int64_t>(value)) : decimal(value);
  }
  char buffer[32];
  return {buffer, std::to_chars(buffer, std::end(buffer), value, std::chars_format::scientific).ptr};
}

std::string json_string(std::string_view text) {
  std::string result = "\"";
  for (const char c : text) {
    if (static_cast<unsigned char>(c) < 0x20) {
      result.append(c < 16 ? "\\u000" : "\\u001") += "0123456789abcdef"[c % 16];
    } else {
      result.append(c == '"' || c == '\\' ? "\\" : "") += c;
    }
  }
  return result + '"';
}

std::string xml_text(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (std::string_view("<>&\"").find(c) != std::string_view::npos) {
      result.append("&#").append(std::to_string(c)) += ';';
    } else {
      result +=
          static_cast<unsigned char>(c) < 0x20 && c != '\n' ? ' ' : c;  // XML has no control characters.
    }
  }
  return result;
}

std::string decimal(double value) {
  char buffer[32];
  return {buffer, std::to_chars(buffer, std::end(buffer), value).ptr};
}

std::string hex_float(double value) {
  char buffer[32];
  char* end = std::to_chars(buffer, std::end(buffer), std::abs(value), std::chars_format::hex).ptr;
  return std::string(std::signbit(value) ? "-0x" : "0x").append(buffer, end);
}

}  // namespace perturb::detail
