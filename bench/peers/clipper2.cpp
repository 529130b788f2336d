#include <clipper2/clipper.h>

#include "on_grid.hpp"

namespace perturb::peers {

Task clipper2_boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b) {
  using namespace Clipper2Lib;
  const auto clip = [op](const Paths64& subject, const Paths64& other, double /*scale*/) {
    constexpr std::array types{ClipType::Union, ClipType::Intersection, ClipType::Difference, ClipType::Xor};
    return BooleanOp(types[static_cast<int>(op)], FillRule::NonZero, subject, other);
  };
  return task_on_grid<Paths64>(a, b, clip, [](const Path64& path) { return Area(path); });
}

Task clipper2_offset(const std::vector<Ring>& rings, double distance) {
  using namespace Clipper2Lib;
  const auto inflate = [distance](const Paths64& paths, const Paths64& /*none*/, double scale) {
    return InflatePaths(paths, distance * scale, JoinType::Round, EndType::Polygon);
  };
  return task_on_grid<Paths64>(rings, {}, inflate, [](const Path64& path) { return Area(path); });
}

}  // namespace perturb::peers
