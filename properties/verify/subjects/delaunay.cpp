// The Delaunay triangulation of points, which may be few, repeated or collinear.
#include <perturb/delaunay.hpp>

#include "subjects/subject.hpp"

namespace perturb::detail {

struct Delaunay {
  using Input = std::tuple<Ring>;
  using Answer = Triangles;
  static constexpr Facts facts{"delaunay", {"points"}, R"({"points": [[1, 1], [9, 2], [4, 8], [5, 4]]})"};

  static Input draw(Supply& supply) { return {supply.points()}; }
  static Input decode(const Space& space, Choices& choices) {
    choices.below(4);  // Saved inputs start with a choice that only the Booleans use.
    return {point_set_in(space, choices)};
  }
  static bool is_valid(const Input& /*input*/) { return true; }

  static Triangles solve(const Input& input) { return widened(delaunay(std::get<Ring>(input)).triangles); }
  static Faults judge(const Contract& /*contract*/, const Input& input, const Triangles& answer) {
    return judge_delaunay(std::get<Ring>(input), {}, answer);
  }
};

template const AnySubject* erased<Delaunay>();

}  // namespace perturb::detail
