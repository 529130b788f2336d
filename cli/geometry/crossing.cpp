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
#include "geometry/gaps.hpp"
#include "geometry/resolution.hpp"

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

  /// Whether the other's box is within this one's, and no edge of this contour enters it.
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
  for (const auto& [inner, outer] : {std::pair(&p, &q), {&q, &p}}) {
    if (within(outer->box, inner->box) || !boolean(Op::subtract, inner->operand, outer->operand).empty())
      continue;
    // Any length of boundary that the two share is missing from the perimeter of their difference.
    const double both = perimeter(p.operand[0]) + perimeter(q.operand[0]);
    double left = 0;
    perturb::detail::for_each_ring(boolean(Op::subtract, outer->operand, inner->operand),
                                   [&](const ArcRing& ring) { left += perimeter(ring); });
    if (!(both - left > perimeter(inner->operand[0]) / 1000)) return std::nullopt;
    return inner->name() + " runs along the inside of " + outer->name();
  }
  return p.name() + " crosses " + q.name();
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

}  // namespace

std::optional<std::string> remove_copies(std::vector<ArcRing>& rings, double gap) {
  std::vector<Box> boxes;
  for (const ArcRing& ring : rings) boxes.push_back(Contour(ring).box);
  const BoxTree tree(boxes.size(), [&](std::size_t i) { return Box{boxes[i].low, boxes[i].low}; });
  std::vector<bool> is_copy(rings.size());
  std::optional<std::string> frame;
  // The budget counts edges. Few contours are touched from within on all four sides, unless they nest deeply.
  std::int64_t budget = 200'000;
  for (const ArcRing& ring : rings) budget += 8 * std::ssize(ring);
  for (std::size_t i = rings.size(); i-- > 0 && budget > 0;) {
    const double noise = 0x1p-44 * boxes[i].magnitude(),
                 near = std::max(std::min(gap, boxes[i].extent() / 1000), noise);
    if (!std::isfinite(near)) continue;
    const Box around = boxes[i].grown(near);
    Box spanned;
    const auto inner_from = [&](const Box& corners) {
      std::vector<ArcRing> inner;
      tree.search([&](const Box& box) { return !is_copy[i] && box.meets(corners); },
                  [&](std::size_t j) {
                    if (j == i || is_copy[j] || !within(boxes[j], around)) return;
                    budget -= std::ssize(rings[j]);
                    is_copy[i] = is_copy[i] || rings[j] == rings[i];
                    inner.push_back(counterclockwise(rings[j]));
                    spanned.add(boxes[j].low), spanned.add(boxes[j].high);
                  });
      return inner;
    };
    if (inner_from({around.low, {boxes[i].low[0] + near, around.high[1]}}).empty()) continue;
    const std::vector<ArcRing> inner = inner_from(around);
    if (is_copy[i] || !within(boxes[i], spanned.grown(near))) continue;
    is_copy[i] =
        std::ranges::any_of(boolean(Op::unite, inner, {}, {.snap = near}), [&](const ArcPolygon& whole) {
          return boolean(Op::exclusive_or, std::vector<ArcRing>{rings[i]}, {whole.shell}, {.snap = near})
              .empty();
        });
    if (is_copy[i] && (within(spanned.grown(noise), boxes[i]) || within(boxes[i].grown(noise), spanned)))
      is_copy[i] = false,
      frame = Contour(rings[i]).name() + " may be a copy of another, or the side of a thin frame";
  }
  std::vector<ArcRing> kept;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    if (!is_copy[i]) kept.push_back(std::move(rings[i]));
  }
  rings = std::move(kept);
  return frame;
}

std::optional<Point> find_stray_hole(const ArcPolygon& polygon, std::uint64_t max_crossings) {
  if (polygon.holes.empty()) return std::nullopt;
  std::vector<ArcRing> holes;
  std::ranges::transform(polygon.holes, std::back_inserter(holes), counterclockwise);
  const std::vector<ArcPolygon> outside =
      boolean(Op::subtract, holes, {polygon.shell}, {.max_crossings = max_crossings});
  return outside.empty() ? std::nullopt : std::optional(outside[0].shell[0].point);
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
