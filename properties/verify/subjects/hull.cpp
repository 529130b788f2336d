// The convex hull of points in the plane, as indices round it. The points may be few, repeated or collinear.
#include <perturb/delaunay.hpp>

#include "subjects/mesh.hpp"
#include "subjects/subject.hpp"

namespace perturb::detail {

struct PlaneHull {
  using Input = std::tuple<Ring>;
  using Answer = std::vector<std::int64_t>;
  static constexpr Facts facts{"hull", {"points"}, R"({"points": [[1, 1], [9, 2], [4, 8], [5, 4]]})"};

  static Input draw(Supply& supply) { return {supply.points()}; }
  static bool is_valid(const Input& /*input*/) { return true; }

  static Answer solve(const Input& input) {
    const Ring& points = std::get<Ring>(input);
    const std::vector<std::uint32_t> hull = delaunay(points).hull;
    if (!hull.empty() || points.empty()) return {hull.begin(), hull.end()};
    const auto [low, high] = std::ranges::minmax_element(points);
    return *low == *high ? Answer{0} : Answer{low - points.begin(), high - points.begin()};
  }

  // The answer's ranks along the true boundary must go round once, or out and back if all are collinear.
  static Faults judge(const Contract& /*contract*/, const Input& input, const Answer& answer) {
    using check::Index;
    const Ring& points = std::get<Ring>(input);
    const check::Places places(points);
    std::vector<Index> corners = check::convex_hull(points, places.sorted, 1),
                       rank(points.size(), check::none);
    const bool is_line = corners.size() < 3;
    if (places.sorted.size() == 1) corners = places.sorted;
    const std::vector<Index> boundary =
        is_line ? places.sorted : check::convex_hull(points, places.sorted, 0);
    for (Index i = 0; i < boundary.size(); ++i) rank[boundary[i]] = i;

    Faults faults;
    std::vector<Index> ranks;
    std::vector<bool> is_listed(boundary.size());
    for (const std::int64_t i : answer) {
      const auto name = [&] { return "the point " + std::to_string(i); };
      if (!places.has(i)) {
        check::note_once(faults, Defect::invalid_output, [&] { return Fault{name() + " does not exist"}; });
      } else if (const Index place = rank[places.first_copy[i]]; place == check::none) {
        check::note_once(faults, Defect::wrong_region,
                         [&] { return Fault{name() + " is inside the hull", {points[i]}}; });
      } else {
        is_listed[ranks.emplace_back(place)] = true;
      }
    }
    for (const Index i : corners) {
      if (is_listed[rank[i]]) continue;
      faults.push_back(
          {Defect::missing_point, {"the corner " + std::to_string(i) + " is left out", {points[i]}}});
      break;
    }
    if (answer.size() > 2 && std::ranges::adjacent_find(answer) != answer.end())
      faults.push_back({Defect::invalid_output, {"an index follows itself"}});
    std::vector<bool> rises;
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      if (const Index next = ranks[(i + 1) % ranks.size()]; next != ranks[i])
        rises.push_back(next > ranks[i]);
    }
    std::ptrdiff_t up = 0, turns = 0;
    for (std::size_t i = 0; i < rises.size(); ++i)
      up += rises[i] ? 1 : 0, turns += rises[i] != rises[(i + 1) % rises.size()];
    if (is_line ? turns > 2 : std::min(up, std::ssize(rises) - up) > 1)
      faults.push_back({Defect::invalid_output, {"the points do not go once round the hull"}});
    return faults;
  }
};

template const AnySubject* erased<PlaneHull>();

}  // namespace perturb::detail
