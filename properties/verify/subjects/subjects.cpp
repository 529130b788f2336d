#include "subjects/subjects.hpp"

#include <algorithm>

namespace perturb::detail {

constexpr std::array all_subjects{
    &erased<struct Delaunay>,    &erased<struct Triangulate>, &erased<struct PolygonBooleans>,
    &erased<struct ArcBooleans>, &erased<struct Constrained>, &erased<struct VoronoiCells>,
    &erased<struct Offsetting>,  &erased<struct PlaneHull>,   &erased<struct SpaceHull>,
    &erased<struct Locating>,    &erased<struct SegmentPair>, &erased<struct Validating>,
};

std::span<const AnySubject* const> subjects() {
  static const auto all = std::apply([](auto... make) { return std::array{make()...}; }, all_subjects);
  return all;
}

const AnySubject* subject_named(std::string_view name) {
  const auto found = std::ranges::find(subjects(), name, &AnySubject::name);
  return found != subjects().end() ? *found : nullptr;
}

}  // namespace perturb::detail
