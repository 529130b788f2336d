// What the trials share: choosing options, writing the input as C++, and turning faults into findings.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <perturb/arcs.hpp>

#include "verify/inputs/choices.hpp"
#include "trials.hpp"

namespace perturb::trials {

using detail::Choices;

/// How the ladder is run.
struct Steering {
  explicit Steering(Choices& bytes);

  /// The probe to pass on. Null now and then, because that is the path that users take.
  Probe* applied_to(Probe& probe) const;
  std::string source() const;

  bool watched, crippled, checked;
};

struct BooleanChoices {
  explicit BooleanChoices(Choices& bytes);

  /// Like `boolean(Op::unite, a, b, {...});`, after `operands`.
  std::string source(const std::string& operands, const std::string& function) const;

  /// Whether ties go to the black box, which can take milliseconds each. Such inputs are kept small.
  bool costly() const { return options.perturbed && (steering.crippled || steering.checked); }

  Op op;
  BooleanOptions options;
  Steering steering;
};

std::string source_of(double number);
std::string source_of(const Point& point);
std::string source_of(const ArcVertex& vertex);
std::string source_of(const Polygon& polygon);
std::string source_of(const CircleArc& arc);

template <class T>
std::string source_of(const std::vector<T>& items) {
  std::string text;
  for (const T& item : items) text.append(text.empty() ? "" : ", ").append(source_of(item));
  return '{' + text + "}";
}

/// Declarations of `a` and `b`.
template <class T>
std::string operands(const std::string& type, const std::vector<T>& a, const std::vector<T>& b) {
  const std::string start = "const std::vector<" + type + "> ";
  return start + "a = " + source_of(a) + ";\n" + start + "b = " + source_of(b) + ";\n";
}

/// Thrown by the two functions below, and caught by `judge`.
struct Broken : Error {
  explicit Broken(Fault found) : Error(found.message), fault(std::move(found)) {}
  Fault fault;
};

inline void require(bool holds, const char* law) {
  if (!holds) throw Broken({std::string("a law is broken: ") + law});
}

inline void require_no(const std::optional<Fault>& fault, const char* context) {
  if (fault) throw Broken({context + (": " + fault->message), fault->where});
}

/// A `Case` is made from bytes, and has `scene()` and `check(probe)`.
template <class Case>
constexpr Trial trial_of(std::string_view name) {
  const auto decode = [](std::span<const std::uint8_t> data) {
    Choices bytes = Choices::padded(data);
    return Case(bytes).scene();
  };
  const auto run = [](std::span<const std::uint8_t> data, Probe& probe) {
    Choices bytes = Choices::padded(data);
    Case input(bytes);
    try {
      input.check(probe);
    } catch (const Broken& broken) {
      throw Finding(input.scene(), broken.fault);
    } catch (const std::exception& error) {
      throw Finding(input.scene(), {std::string("it threw: ") + error.what()});
    }
  };
  return {name, run, decode};
}

}  // namespace perturb::trials
