#include "outcome.hpp"

#include <charconv>
#include <cmath>

namespace perturb::detail {

Outcome outcome_of(const Question& question, Probe* probe, const Sites& sites) {
  using enum Outcome::Kind;
  try {
    return {value, question(probe, sites)};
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
  constexpr const char* names[] = {"IdenticallyZero", "InfiniteLimit", "InvalidInput", "an exception"};
  const std::string name = names[static_cast<int>(outcome.kind) - 1];
  return outcome.message.empty() ? name : name + " (" + outcome.message + ")";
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
