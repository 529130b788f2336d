// A Boolean of two valid operands, either of which may be empty: on polygons, and on polygons with arcs. With
// a fill rule, the operands are loose rings instead.
#include <perturb/arcs.hpp>
#include <perturb/polygons.hpp>

#include "subjects/subject.hpp"

namespace perturb::detail {

template <class Shape>
struct Booleans {
  using Input = BooleanInput<Shape>;
  using Answer = std::vector<Shape>;
  static constexpr bool arcs = std::same_as<Shape, ArcPolygon>;

  static Input input_of(Op op, const Regions& operands, std::optional<Fill> fill = {}) {
    if constexpr (arcs) return {op, operands[0], operands[1], fill};
    if constexpr (!arcs) return {op, straight(operands[0]), straight(operands[1]), fill};
  }
  static Input draw(Supply& supply) {
    const auto op = static_cast<Op>(supply.choices.below(4));
    return input_of(op, supply.contract.fill ? supply.loose_rings(2) : supply.regions(2, arcs),
                    supply.contract.fill);
  }
  static Input decode(const Space& space, Choices& choices) {
    const auto op = static_cast<Op>(choices.below(4));
    return input_of(op, outlines_in(space, choices, 2, arcs));
  }

  /// An arc must not leave the range of doubles.
  static bool is_valid(Input input) {
    const auto& [op, a, b, fill] = input;
    const auto is_loose = [](const Shape& ring) {
      return !arcs && ring.shell.size() >= 3 && ring.holes.empty();
    };
    if (fill) return std::ranges::all_of(a, is_loose) && std::ranges::all_of(b, is_loose);
    return (!arcs || Parts(input).magnitude() < 0x1p1000) && !validity(curved(a)) && !validity(curved(b));
  }

  static Answer solve(const Input& input) {
    const auto& [op, a, b, fill] = input;
    return boolean(op, rings_of(a), rings_of(b), {.fill = fill.value_or(Fill::nonzero)});
  }
  static Faults judge(const Contract& contract, const Input& input, const Answer& answer) {
    const auto& [op, a, b, fill] = input;
    return judge_clipping(contract, {op, curved(a), curved(b), fill}, curved(answer), arcs);
  }
};

struct PolygonBooleans : Booleans<Polygon> {
  static constexpr Facts facts{
      .name = "polygons",
      .keys = {"op", "a", "b", "fill"},
      .easy_question =
          R"({"op": "union", "a": [[[[1, 1], [9, 2], [4, 8], [1, 1]]]], "b": [[[[21, 3], [29, 4], [24, 10], [21, 3]]]]})",
      .rounds = true,
      .of_polygons = true};
};

struct ArcBooleans : Booleans<ArcPolygon> {
  static constexpr Facts facts{
      .name = "arcs",
      .keys = {"op", "a", "b", "fill"},
      .easy_question =
          R"({"op": "union", "a": [[[[1, 1, 0], [9, 2, 0.25], [4, 8, 0]]]], "b": [[[[21, 3, 0], [29, 4, 0], [24, 10, 0]]]]})",
      .cases = 1000,
      .rounds = true,
      .of_polygons = true,
      .largest = 100'000};
};

template const AnySubject* erased<PolygonBooleans>();
template const AnySubject* erased<ArcBooleans>();

}  // namespace perturb::detail
