// What the trials share: choosing options, writing the input as C++, and turning faults into findings.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <perturb/arcs.hpp>
#include <perturb/polygons.hpp>

#include <perturb/detail/choices.hpp>
#include "algorithms/shrink.hpp"
#include "trials.hpp"

namespace perturb::trials {

using detail::Choices;

/// How the ladder is run.
struct Steering {
  explicit Steering(Choices& bytes);

  /// The probe to pass on. Null now and then, because that is the path that users take.
  Probe* applied_to(Probe& probe) const;
  std::string source() const;
  /// How much it slows an algorithm down on degenerate input.
  double cost(bool perturbed) const;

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

/// Deals the rings of one of `gen::drawings` to two operands, within the allowance.
std::array<std::vector<ArcRing>, 2> draw_operands(Choices& bytes, const BooleanChoices& choices,
                                                  std::size_t allowance);

/// How much it slows exact arithmetic down if some coordinates are far from 1.
double cost_of_range(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b = {});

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

/// When checking, even the smallest input is divided into slabs.
template <class AnyRing, class Result>
void require_same_on_threads(Op op, const std::vector<AnyRing>& a, const std::vector<AnyRing>& b,
                             BooleanOptions options, int threads, const Result& result) {
  options.threads = threads;
  if (threads > 1 && detail::checking(options.probe))
    require(boolean(op, a, b, options) == result, "threads change nothing");
}

/// Selects the decoder that uses `gen::drawings`.
struct Drawn {};

detail::Problem shapes_of(const std::vector<ArcRing>& a, const std::vector<ArcRing>& b = {});

/// Whether the messages agree up to their first number.
bool are_alike(const Fault& a, const Fault& b);

template <class Case>
std::optional<Finding> finding_in(Case input, Probe& probe) {
  try {
    input.check(probe);
    return std::nullopt;
  } catch (const Broken& broken) {
    return Finding(input.scene(), broken.fault);
  } catch (const std::exception& error) {
    return Finding(input.scene(), {std::string("it threw: ") + error.what()});
  }
}

/// A `Case` is made from choices and the tags, and has `scene()`, `cost()` and `check(probe)`. One that has
/// `reshape(shapes)` is shrunk.
template <class Case, class... Tag>
constexpr Trial trial_of(std::string_view name) {
  using Bytes = std::span<const std::uint8_t>;
  constexpr auto case_of = [](Bytes data) {
    Choices bytes = Choices::padded(data);
    return Case(bytes, Tag{}...);
  };
  using CaseOf = decltype(case_of);
  const auto run = [](Bytes data, Probe& probe) {
    if (const std::optional<Finding> finding = finding_in(CaseOf{}(data), probe)) throw *finding;
  };
  const auto run_and_shrink = [](Bytes data, Probe& probe) {
    Case input = CaseOf{}(data);
    std::optional<Finding> least = finding_in(input, probe);
    if (!least) return;
    if constexpr (requires { input.reshape(detail::Problem{}); }) {
      const auto fails = [&](const detail::Problem& shapes) {
        input.reshape(shapes);
        const std::optional<Finding> again = finding_in(input, probe);
        return again && are_alike(again->fault, least->fault) && (least = again);
      };
      detail::shrink(least->scene.shapes, fails);
    }
    throw *least;
  };
  return {name, run, run_and_shrink, [](Bytes data) { return CaseOf{}(data).scene(); },
          [](Bytes data) { return CaseOf{}(data).cost(); }};
}

}  // namespace perturb::trials
