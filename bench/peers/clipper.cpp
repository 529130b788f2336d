#include <polyclipping/clipper.hpp>

#include "on_grid.hpp"

namespace perturb::peers {

Task clipper_boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b) {
  using namespace ClipperLib;
  const auto clip = [op](const Paths& subject, const Paths& other, double /*scale*/) {
    constexpr std::array types{ctUnion, ctIntersection, ctDifference, ctXor};
    Clipper clipper;
    clipper.AddPaths(subject, ptSubject, true);
    clipper.AddPaths(other, ptClip, true);
    Paths result;
    clipper.Execute(types[static_cast<int>(op)], result, pftNonZero, pftNonZero);
    return result;
  };
  return task_on_grid<Paths>(a, b, clip, [](const Path& path) { return Area(path); });
}

}  // namespace perturb::peers
