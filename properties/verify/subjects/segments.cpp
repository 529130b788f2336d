// What two segments share: nothing, a point or a stretch. That is judged exactly. A point may be anywhere
// within the tolerance of both, since where they are nearly parallel the least rounding moves it far.
#include "subjects/subject.hpp"

namespace perturb::detail {

struct SegmentPair {
  using Input = std::tuple<Ends, Ends>;
  using Answer = std::variant<bool, Ring>;
  static constexpr Facts facts{.name = "segments",
                               .keys = {"a", "b"},
                               .easy_question = R"({"a": [[1, 1], [9, 5]], "b": [[2, 6], [7, 1]]})",
                               .cases = 10'000,
                               .rounds = true,
                               .largest = 0};

  static Input draw(Supply& supply) {
    Choices& choices = supply.choices;
    const Ring points = supply.points();
    if (points.empty()) return {};
    const std::size_t i = choices.below(points.size());
    const Ends a{points[i], points[(i + 1) % points.size()]};
    Ends b{};
    for (Point& p : b) p = choices.one_in(2) ? choices.among(points) : supply.point_near({a[0], a[1]});
    if (supply.order.is_spoiled) b[1] = b[0];
    return choices.one_in(2) ? Input{a, b} : Input{b, a};
  }
  static bool is_valid(const Input& input) {
    const auto& [a, b] = input;
    return a[0] != a[1] && b[0] != b[1];
  }

  static Answer solve(const Input& input) {
    const auto& [a, b] = input;
    const auto side = [](const Ends& line, const Point& p) { return sign_at(orient2d, line[0], line[1], p); };
    if (side(a, b[0]) == 0 && side(a, b[1]) == 0) {
      const Point start = std::max(std::ranges::min(a), std::ranges::min(b)),
                  end = std::min(std::ranges::max(a), std::ranges::max(b));
      return start < end ? Ring{start, end} : start == end ? Ring{start} : Ring{};
    }
    if (side(a, b[0]) == side(a, b[1]) || side(b, a[0]) == side(b, a[1])) return Ring{};
    return Ring{segment_intersection({0, a[0]}, {1, a[1]}, {2, b[0]}, {3, b[1]})};
  }

  static Faults judge(const Contract& contract, const Input& input, const Answer& answer) {
    const auto& [a, b] = input;
    const Ring truth = std::get<Ring>(solve(input));
    const std::array<std::string, 3> parts{"nothing", "a point", "a stretch"};
    const std::string fact = "they share " + parts[truth.size()] + ", not ";
    if (const bool* meet = std::get_if<bool>(&answer)) {
      if (*meet != truth.empty()) return {};
      return {{Defect::wrong_answer, {fact + (*meet ? "something" : "nothing"), truth}}};
    }
    Ring said = std::get<Ring>(answer);
    if (said.size() > 2 || !std::ranges::all_of(said, [](const Point& p) { return check::all_finite(p); }))
      return {{Defect::invalid_output, {"there are over two points, or a number is not finite"}}};
    if (said.size() == 2 && said[0] == said[1]) said.pop_back();
    if (said.size() != truth.size()) return {{Defect::wrong_answer, {fact + parts[said.size()], truth}}};

    check::Bounds bounds;
    for (const Point& p : {a[0], a[1], b[0], b[1]}) bounds.add(p);
    const double tolerance = tolerance_for(
        contract, bounds, std::ranges::all_of(said, [](const Point& p) { return is_whole(p); }));
    const auto is_near = [&](const Point& p, const Point& from, const Point& to) {
      return is_within(Exact(tolerance), check::Metric::round,
                       {check::position_of(from), check::position_of(to)}, check::position_of(p));
    };
    const auto are_ends = [&](const Point& p, const Point& q) {
      return is_near(p, truth[0], truth[0]) && is_near(q, truth[1], truth[1]);
    };
    Faults faults;
    if (said.size() == 1 && !(is_near(said[0], a[0], a[1]) && is_near(said[0], b[0], b[1])))
      add_fault(faults, Defect::wrong_region, Fault{"the point is not on both segments", said}, tolerance);
    if (said.size() == 2 && !are_ends(said[0], said[1]) && !are_ends(said[1], said[0]))
      add_fault(faults, Defect::wrong_region, Fault{"the stretch has other ends", truth}, tolerance);
    return faults;
  }
};

template const AnySubject* erased<SegmentPair>();

}  // namespace perturb::detail
