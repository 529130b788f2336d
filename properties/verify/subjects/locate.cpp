// Whether a point is inside a valid polygon, on its boundary, or outside.
#include <perturb/polygons.hpp>

#include "subjects/subject.hpp"

namespace perturb::detail {

struct Locating {
  using Input = std::tuple<Polygon, Point>;
  using Answer = std::variant<bool, int>;
  static constexpr Facts facts{
      .name = "locate",
      .keys = {"polygon", "point"},
      .easy_question = R"({"polygon": [[[1, 1], [9, 2], [8, 7], [2, 9]]], "point": [5, 4]})",
      .cases = 5000,
      .extra_points = 1};

  static Input draw(Supply& supply) {
    const Polygon polygon = supply.polygon();
    return {polygon, supply.point_near(vertices_of({polygon}))};
  }
  static bool is_valid(const Input& input) { return !check_valid({std::get<Polygon>(input)}); }

  static Answer solve(const Input& input) {
    int turns = 0;
    for (const Ring& ring : rings_of(std::vector{std::get<Polygon>(input)})) {
      const std::optional<int> winding = winding_number(ring, std::get<Point>(input));
      if (!winding) return 0;
      turns += *winding;
    }
    return turns != 0 ? 1 : -1;
  }

  static Faults judge(const Contract& /*contract*/, const Input& input, const Answer& answer) {
    const int truth = std::get<int>(solve(input));
    const bool* is_inside = std::get_if<bool>(&answer);
    const int said = is_inside == nullptr ? std::get<int>(answer) : *is_inside ? 1 : -1;
    if (said == truth || (is_inside != nullptr && truth == 0)) return {};
    if (said < -1 || said > 1) return {{Defect::invalid_output, {"the answer is not -1, 0 or 1"}}};
    const std::array<std::string, 3> places{"outside", "on the boundary", "inside"};
    return {{Defect::wrong_answer,
             {"the point is " + places[truth + 1] + ", not " + places[said + 1], {std::get<Point>(input)}}}};
  }
};

template const AnySubject* erased<Locating>();

}  // namespace perturb::detail
