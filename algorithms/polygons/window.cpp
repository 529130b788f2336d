#include "polygons/window.hpp"

#include "common/box.hpp"

namespace perturb::detail {
namespace {

/// The ring's box, whose high x is infinite if any coordinate is not finite.
Box box_of(const Ring& ring) {
  Box box;
  Point nothing{};
  for (const Point& point : ring) {
    box.add(point);
    nothing = {nothing[0] + point[0] * 0, nothing[1] + point[1] * 0};
  }
  if (nothing != Point{}) box.high[0] = Box::infinity;
  return box;
}

/// The sides of the box beyond which the point lies, as in Cohen and Sutherland's clipping.
unsigned outcode(const Box& box, const Point& p) {
  return (p[0] < box.low[0] ? 1 : 0) | (p[0] > box.high[0] ? 2 : 0) | (p[1] < box.low[1] ? 4 : 0) |
         (p[1] > box.high[1] ? 8 : 0);
}

Ring shortened(const Ring& ring, const Box& window) {
  Ring kept{ring[0]};
  unsigned last = outcode(window, ring[0]), here = outcode(window, ring[1 % ring.size()]);
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const unsigned next = outcode(window, ring[i + 1 < ring.size() ? i + 1 : 0]);
    if ((last & here & next) == 0) kept.push_back(ring[i]), last = here;
    here = next;
  }
  return kept;
}

}  // namespace

std::optional<Cropped> crop(Op op, std::span<const Ring* const> rings, std::size_t of_a, const Probe* probe) {
  std::size_t vertices = 0;
  for (const Ring* ring : rings) vertices += ring->size();
  if ((op != Op::intersect && op != Op::subtract) || (vertices < 64 && !checking(probe))) return std::nullopt;
  std::vector<Box> boxes;
  boxes.reserve(rings.size());
  for (const Ring* ring : rings) {
    if (boxes.emplace_back(box_of(*ring)).high[0] == Box::infinity) return std::nullopt;
  }
  Cropped result{RingList(rings.size()), {Ring()}, vertices};
  std::ranges::copy(rings, result.rings.begin());
  // What is cropped may be wrong outside its window, but stays within its own box. So each operand's box
  // serves as the other's window, provided that the second is taken after the first was cropped.
  const auto crop_operand = [&](bool first) {
    Box window;
    for (std::size_t i = 0; i < rings.size(); ++i) {
      if ((i < of_a) != first && !boxes[i].empty()) window.add(boxes[i].low), window.add(boxes[i].high);
    }
    for (std::size_t i = first ? 0 : of_a; i < (first ? of_a : rings.size()); ++i) {
      if (boxes[i].empty() || (outcode(window, boxes[i].low) | outcode(window, boxes[i].high)) == 0) continue;
      const Ring& ring = boxes[i].meets(window) ? result.shortened.emplace_back(shortened(*rings[i], window))
                                                : result.shortened[0];
      vertices -= rings[i]->size() - ring.size();
      result.rings[i] = &ring;
      boxes[i] = box_of(ring);
    }
  };
  if (op == Op::intersect) crop_operand(true);
  crop_operand(false);
  const std::size_t saved = result.vertices - vertices;
  return saved > (checking(probe) ? 0 : result.vertices / 8) ? std::optional(std::move(result))
                                                             : std::nullopt;
}

}  // namespace perturb::detail
