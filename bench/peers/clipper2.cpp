#include <clipper2/clipper.h>

#include "on_grid.hpp"

namespace perturb::peers {

Task clipper2_boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b) {
  using namespace Clipper2Lib;
  const auto clip = [op](const Paths64& subject, const Paths64& other) {
    constexpr std::array types{ClipType::Union, ClipType::Intersection, ClipType::Difference, ClipType::Xor};
    return BooleanOp(types[static_cast<int>(op)], FillRule::NonZero, subject, other);
  };
  return task_on_grid<Paths64>(a, b, clip, [](const Path64& path) { return Area(path); });
}

}  // namespace perturb::peers
