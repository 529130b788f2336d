// Triangles that tile a valid polygon. Indices count through its shell and then its holes.
#include <perturb/polygons.hpp>
#include <perturb/triangulate.hpp>

#include "subjects/subject.hpp"

namespace perturb::detail {

struct Triangulate {
  using Input = std::tuple<Polygon>;
  using Answer = Triangles;
  static constexpr Facts facts{
      "triangulate", {"polygon"}, R"({"polygon": [[[1, 1], [9, 2], [8, 7], [2, 9]]]})"};

  static Input draw(Supply& supply) { return {supply.polygon()}; }
  static Input decode(const Space& space, Choices& choices) {
    choices.below(4);  // Saved inputs start with a choice that only the Booleans use.
    return {largest_of(straight(outlines_in(space, choices, 1, false)[0]))};
  }
  static bool is_valid(const Input& input) { return !check_valid({std::get<Polygon>(input)}); }

  static Triangles solve(const Input& input) {
    return widened(triangulate(std::vector{std::get<Polygon>(input)}).triangles);
  }
  static Faults judge(const Contract& /*contract*/, const Input& input, const Triangles& answer) {
    return judge_triangulation(std::get<Polygon>(input), answer);
  }
};

template const AnySubject* erased<Triangulate>();

}  // namespace perturb::detail
