#include "subjects/mesh.hpp"

namespace perturb::detail::check {

std::vector<Index> convex_hull(const Ring& points, std::vector<Index> sorted, int least_turn) {
  std::vector<Index> hull;
  for (int side = 0; side < 2 && !sorted.empty(); ++side, std::ranges::reverse(sorted)) {
    for (const std::size_t start = hull.size(); const Index i : sorted) {
      while (hull.size() > start + 1 &&
             sign_at(orient2d, points[hull[hull.size() - 2]], points[hull.back()], points[i]) < least_turn)
        hull.pop_back();
      hull.push_back(i);
    }
    hull.pop_back();
  }
  return hull;
}

void note_once(Faults& faults, Defect defect, const std::function<Fault()>& fault) {
  if (std::ranges::count(faults, defect, &Faults::value_type::first) == 0)
    faults.emplace_back(defect, fault());
}

std::string triangle_named(const std::array<std::int64_t, 3>& corners) {
  std::string name = "the triangle";
  for (const std::int64_t i : corners) name.append(" ") += std::to_string(i);
  return name;
}

std::vector<Side> pair_sides(const std::vector<Face>& faces,
                             const std::function<void(const Side&, const Side&)>& paired) {
  std::vector<Side> sides, unpaired;
  sides.reserve(3 * faces.size());
  for (const auto& [a, b, c] : faces) sides.insert(sides.end(), {{a, b, c}, {b, c, a}, {c, a, b}});
  const auto key = [](const Side& s) {
    return s.from < s.to ? std::uint64_t{s.from} << 32 | s.to : std::uint64_t{s.to} << 32 | s.from;
  };
  std::sort(sides.begin(), sides.end(), [&](const Side& a, const Side& b) { return key(a) < key(b); });
  for (const Side& side : sides) {
    if (unpaired.empty() || unpaired.back().from != side.to || unpaired.back().to != side.from) {
      unpaired.push_back(side);
    } else {
      paired(unpaired.back(), side), unpaired.pop_back();
    }
  }
  return unpaired;
}

}  // namespace perturb::detail::check
