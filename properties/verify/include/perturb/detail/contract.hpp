// What an AlgorithmVerifier hands to the compiled harness.
#pragma once

#include <any>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <variant>
#include <vector>

#include <perturb/boolean.hpp>
#include <perturb/verify/settings.hpp>

namespace perturb {

/// What a library's contract may exclude. docs/judging.md defines each.
enum class Feature { holes, touching, collinear, repeats };

namespace detail {

using Triangles = std::vector<std::array<std::int64_t, 3>>;
using Point3 = std::array<double, 3>;
using Ends = std::array<Point, 2>;
using IndexPairs = std::vector<std::array<std::uint32_t, 2>>;
/// The lowest and the highest corner of a box.
struct Corners : Ends {};

/// With a fill rule, each polygon is one loose ring.
template <class Shape>
using BooleanInput = std::tuple<Op, std::vector<Shape>, std::vector<Shape>, std::optional<Fill>>;

enum class Validity { self_touching, up_to_rounding, as_written };

/// The user's own geometry.
struct Fixture {
  std::string name;
  std::vector<Point3> points = {};  ///< if empty, the polygons' vertices serve
  std::vector<ArcPolygon> polygons = {};
};

/// A candidate for one of the subjects, and what it is held to.
struct Contract : Terms {
  Contract() { domain = {0x1p-20, 0x1p24}; }

  std::string subject;
  /// Each holds a `std::function<Answer(const Input&)>` in the subject's types, unless there is a command.
  std::any function, baseline_function;
  std::optional<std::string> baseline_command;
  std::optional<double> tolerance;
  Validity validity = Validity::up_to_rounding;
  std::vector<Defect> waived;

  std::optional<int> size;
  std::vector<Feature> without;
  bool invalid = false;
  std::optional<Fill> fill;
  std::vector<Fixture> fixtures;
};

/// Starts the commands, if there are any. Throws `InvalidInput` for settings that make no sense.
Check check_of(const Contract& contract);
std::vector<ArcPolygon> curved(const std::vector<Polygon>& polygons);

}  // namespace detail
}  // namespace perturb
