// Boxes choose the pairs of contours, and the library's Booleans judge them. So a crossing at a vertex or
// along a shared edge counts, and a tangency does not.
#include "geometry/crossing.hpp"

#include <algorithm>
#include <cstdint>

#include <perturb/arcs.hpp>
#include <perturb/jitter.hpp>

#include "common/box_tree.hpp"
#include "common/input.hpp"
#include "geometry/extent.hpp"

namespace perturb::cli {
namespace {

using perturb::detail::BoxTree;
using perturb::detail::describe;
using perturb::detail::for_each_edge;

/// Whether the interiors overlap.
bool overlap(const Box& a, const Box& b) {
  return a.low[0] < b.high[0] && b.low[0] < a.high[0] && a.low[1] < b.high[1] && b.low[1] < a.high[1];
}

bool within(const Box& inner, const Box& outer) {
  return outer.low[0] < inner.low[0] && inner.high[0] < outer.high[0] && outer.low[1] < inner.low[1] &&
         inner.high[1] < outer.high[1];
}

struct Contour {
  std::vector<ArcRing> operand;  ///< one ring
  std::vector<Box> edges = {};
  Box box = {};

  explicit Contour(const ArcRing& ring) : operand{ring} {
    for_each_edge(ring, [&](const ArcVertex& from, Point to) {
      edges.push_back(ScaledEdge(from, to).box());
      box.add(edges.back().low);
      box.add(edges.back().high);
    });
  }

  std::string name() const { return "the contour from " + describe(operand[0][0].point); }

  /// Whether the other's box is within this one, and no edge enters it.
  bool surrounds(const Contour& other) const {
    return within(other.box, box) &&
           std::ranges::none_of(edges, [&](const Box& edge) { return overlap(edge, other.box); });
  }

  bool crosses_itself() const {
    const auto covers = [&](Fill fill, int times) {
      return !boolean(Op::unite, operand, {}, {.fill = fill, .at_least = times}).empty();
    };
    // Two arcs between the same ends meet nowhere else.
    return edges.size() > 2 &&
           (covers(Fill::nonzero, 2) || (covers(Fill::negative, 1) && covers(Fill::positive, 1)));
  }
};

std::optional<std::string> compare(const Contour& p, const Contour& q) {
  if (boolean(Op::intersect, p.operand, q.operand).empty()) return std::nullopt;
  const auto leaves = [](const Contour& a, const Contour& b) {
    return within(b.box, a.box) || !boolean(Op::subtract, a.operand, b.operand).empty();
  };
  const bool p_leaves_q = leaves(p, q);
  if (p_leaves_q != leaves(q, p)) return std::nullopt;
  return p.name() + (p_leaves_q ? " crosses " : " coincides with ") + q.name();
}

/// A jitter of a few hundred ulps keeps every deeper crossing, even at a vertex, but may also turn a touch
/// into one. The symbolic perturbation would take a millisecond for each of many concentric circles.
std::optional<std::string> find_contact(const std::vector<ArcRing>& rings) {
  Box box;
  for (const ArcRing& ring : rings) {
    for (const ArcVertex& vertex : ring) box.add(vertex.point);
  }
  try {
    boolean(Op::unite, jitter(rings, 0x1p-44 * box.magnitude()), {}, {.max_crossings = 0});
    return std::nullopt;
  } catch (const LimitExceeded&) {
    return "some contours touch or cross";
  } catch (const InvalidInput&) {
    return "contours this large may cross";
  }
}

/// Marks the contours that only go round others which share cuts. `tree` holds the lowest corners of `boxes`.
void mark_frames(const std::vector<ArcRing>& rings, const std::vector<Box>& boxes, const BoxTree& tree,
                 double gap, std::vector<bool>& is_copy) {
  // In edges. Few contours are touched from within on all four sides, unless they nest deeply.
  std::int64_t budget = 200'000;
  for (const ArcRing& ring : rings) budget += 4 * std::ssize(ring);
  for (std::size_t i = 0; i < rings.size() && budget > 0; ++i) {
    const double near = std::min(gap, boxes[i].extent() / 1000);
    if (is_copy[i] || !(near > 0)) continue;
    const Box around = boxes[i].grown(near);
    Box spanned;
    const auto inner_from = [&](const Box& corners) {
      std::vector<ArcRing> inner;
      tree.search([&](const Box& box) { return box.meets(corners); },
                  [&](std::size_t j) {
                    if (j == i) return;
                    budget -= std::ssize(rings[j]);
                    if (is_copy[j] || !within(boxes[j], around)) return;
                    inner.push_back(rings[j]);
                    spanned.add(boxes[j].low), spanned.add(boxes[j].high);
                  });
      return inner;
    };
    if (inner_from({around.low, {boxes[i].low[0] + near, boxes[i].high[1] - near}}).empty()) continue;
    const std::vector<ArcRing> inner = inner_from(around);
    if (!within(boxes[i], spanned.grown(near))) continue;
    const BooleanOptions options{.fill = Fill::evenodd, .snap = near};
    const std::vector<ArcPolygon> whole = boolean(Op::unite, inner, {}, options);
    is_copy[i] = whole.size() == 1 && boolean(Op::exclusive_or, std::vector<ArcRing>{rings[i]},
                                              std::vector<ArcRing>{whole[0].shell}, options)
                                          .empty();
  }
}

}  // namespace

std::vector<ArcRing> remove_copies(std::vector<ArcRing>& rings, double gap) {
  std::vector<Box> boxes;
  for (const ArcRing& ring : rings) boxes.push_back(Contour(ring).box);
  const BoxTree tree(boxes.size(), [&](std::size_t i) { return Box{boxes[i].low, boxes[i].low}; });
  std::vector<bool> is_copy(rings.size());
  // Contours that differ but have one box are rare. Past so many, the warning of crossings must do.
  for (std::size_t i = 0, misses = 0; i < rings.size() && misses < 10'000; ++i) {
    const double near = std::min(gap, boxes[i].extent() / 1000);
    if (is_copy[i] || !(near >= 0)) continue;
    const auto is_near = [&](const Box& box, const Point& corner) {
      return box.meets(Box{corner, corner}.grown(near));
    };
    tree.search([&](const Box& box) { return is_near(box, boxes[i].low); },
                [&](std::size_t j) {
                  if (j <= i || is_copy[j] || !is_near({boxes[j].high, boxes[j].high}, boxes[i].high)) return;
                  is_copy[j] = rings[i] == rings[j] ||
                               boolean(Op::exclusive_or, std::vector<ArcRing>{rings[i]},
                                       std::vector<ArcRing>{rings[j]}, {.fill = Fill::evenodd, .snap = near})
                                   .empty();
                  misses += is_copy[j] ? 0 : 1;
                });
  }
  mark_frames(rings, boxes, tree, gap, is_copy);
  std::vector<ArcRing> kept, copies;
  for (std::size_t i = 0; i < rings.size(); ++i) (is_copy[i] ? copies : kept).push_back(std::move(rings[i]));
  rings = std::move(kept);
  return copies;
}

std::optional<std::string> find_crossing(const std::vector<ArcRing>& rings) {
  // Work is counted in comparisons of boxes, of which an edge in a Boolean costs about this many.
  constexpr std::int64_t edge_cost = 500;
  std::int64_t budget = 200'000 * edge_cost;
  std::vector<Contour> contours;
  for (const ArcRing& ring : rings) {
    if (!ring.empty()) contours.emplace_back(ring);
    budget += 16 * edge_cost * std::ssize(ring);
  }
  const BoxTree tree(contours.size(), [&](std::size_t i) { return contours[i].box; });
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < contours.size(); ++i) {
    const Contour& p = contours[i];
    if (p.crosses_itself()) return p.name() + " crosses itself";
    others.clear();
    tree.search([&](const Box& box) { return --budget, overlap(box, p.box); },
                [&](std::size_t j) { others.push_back(j); });
    std::ranges::sort(others);
    for (const std::size_t j : others) {
      const Contour& q = contours[j];
      if (budget < 0) return find_contact(rings);
      if (j <= i) continue;
      const std::int64_t edges = std::ssize(p.edges) + std::ssize(q.edges);
      budget -= edges;
      if (p.surrounds(q) || q.surrounds(p)) continue;
      budget -= edges * edge_cost;
      if (auto found = compare(p, q)) return found;
    }
  }
  return std::nullopt;
}

}  // namespace perturb::cli
