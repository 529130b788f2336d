// What the algorithms' properties share. Any bytes decode to a small, mostly degenerate input, to options,
// and to one law to try on top of the public checker. corpus/fuzz holds past findings as such bytes, so a
// test pins the decoders.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <perturb/arcs.hpp>
#include <perturb/polygons.hpp>

#include "checks/ours.hpp"
#include "generators/rings.hpp"
#include "generators/shrink.hpp"
#include "subjects/picture.hpp"

namespace perturb::checks {

using detail::Choices;

/// How the ladder is run.
struct Steering {
  explicit Steering(Choices& bytes);

  /// The probe to pass on. Null now and then, because that is the path that users take.
  Probe* applied_to(Probe& probe) const;
  /// The same, but never null where ties go to the black box, so that the probe's budget applies.
  Probe* metering(Probe& probe) const;
  std::string source() const;
  /// The factor by which this steering slows an algorithm down on degenerate input.
  double cost(bool perturbed) const;

  bool watched, crippled, checked;
};

/// Thrown through an algorithm by a probe whose budget is spent.
struct TooCostly {};

/// A probe that throws `TooCostly` before the black box does more than this much work on this thread. A
/// million units take about a third of a second.
Probe probe_with_budget(double work);

/// A few coinciding arcs can have thousands of ties of degree 80, which take minutes in the black box under a
/// sanitizer. A fuzzer would report a hang, so it gives such an input up. Other builds finish every input.
#ifdef PERTURB_FUZZING
inline constexpr double black_box_budget = 1e6;
#else
inline constexpr double black_box_budget = INFINITY;
#endif

/// Whether a number, or one of those of a point or a vertex, is far from 1.
template <class T>
bool is_extreme(const T& value) {
  if constexpr (std::is_same_v<T, double>) {
    return value != 0 && std::abs(std::ilogb(value)) > 200;
  } else {
    const auto& [first, second] = value;
    return is_extreme(first) || is_extreme(second);
  }
}

/// The factor by which coordinates that are far from 1 slow exact arithmetic down.
template <class Vertex>
double cost_of_range(const std::vector<std::vector<Vertex>>& rings) {
  const auto has_extremes = [](const auto& ring) { return std::ranges::any_of(ring, is_extreme<Vertex>); };
  return std::ranges::any_of(rings, has_extremes) ? 4 : 1;
}

inline void require(bool holds, const char* law) {
  if (!holds) throw Fault{std::string("a law is broken: ") + law};
}

inline void require_no(const std::optional<Fault>& fault, const char* context) {
  if (fault) throw Fault{context + (": " + fault->message), fault->where};
}

/// Selects the decoder that uses `gen::drawings`.
struct Drawn {};

inline void add_to(detail::Picture& picture, const Ring& points) { picture.mesh.points = points; }
inline void add_to(detail::Picture& picture, const std::vector<ArcRing>& rings) {
  picture.inputs.push_back({picture.inputs.empty() ? "a" : "b", rings});
}
inline void add_to(detail::Picture& picture, const std::vector<Ring>& rings) {
  add_to(picture, detail::with_bulges(rings));
}

/// A `Case` is made from choices and the tags. It has `source()`, `cost()`, `check(probe)`, which throws a
/// `Fault`, and a tuple of `shapes()`. They are shrunk if they are references.
template <class Case, class... Tag>
Property<Case> property_of() {
  const auto decode = [](detail::Bytes data) {
    Choices bytes = Choices::padded(data);
    return Case(bytes, Tag{}...);
  };
  const auto judge = [](Case input, Verdict& verdict) {
    Probe probe = probe_with_budget(black_box_budget);
    try {
      input.check(probe);
    } catch (const TooCostly&) {
      verdict.skip();
    } catch (const Fault& fault) {
      detail::Picture picture;
      const auto shapes = input.shapes();
      std::apply([&](const auto&... each) { (add_to(picture, each), ...); }, shapes);
      mark(picture, fault);
      verdict.fail({.what = fault.message, .picture = svg_of(picture)});
    }
    verdict.count(probe);
  };
  Property property([=](Choices& choices) { return decode(choices.rest()); }, judge);
  property.described_by([](const Case& input, Failure& failure) { failure.source = input.source(); });
  if constexpr (std::is_reference_v<std::tuple_element_t<0, decltype(decode({}).shapes())>>) {
    property.shrunk_by([](Case input, const auto& fails) {
      detail::shrink_shapes(std::apply([](auto... each) { return std::make_tuple(each...); }, input.shapes()),
                            [&](const auto& shapes) { return input.shapes() = shapes, fails(input); });
    });
  }
  return ours(property, 200, [=](detail::Bytes data) { return decode(data).cost(); });
}

}  // namespace perturb::checks
