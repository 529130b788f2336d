// Boxes choose the pairs of contours, and the library's Booleans judge them. So a crossing at a vertex or
// along a shared edge counts, and a tangency does not.
#include "geometry/crossing.hpp"

#include <algorithm>
#include <cstdint>

#include <perturb/arcs.hpp>

#include "common/input.hpp"
#include "geometry/extent.hpp"

namespace perturb::cli {
namespace {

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

  /// Whether an edge may enter the other's box.
  bool approaches(const Contour& other) const {
    return std::ranges::any_of(edges, [&](const Box& edge) { return overlap(edge, other.box); });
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

/// The perturbation keeps every crossing, but may also turn a touch into one.
std::optional<std::string> find_contact(const std::vector<ArcRing>& rings) {
  try {
    boolean(Op::unite, rings, {}, {.perturbed = true, .max_crossings = 0});
    return std::nullopt;
  } catch (const LimitExceeded&) {
    return "some contours touch or cross";
  }
}

}  // namespace

std::optional<std::string> find_crossing(const std::vector<ArcRing>& rings) {
  // Work is counted in comparisons of boxes, of which an edge in a Boolean costs about this many.
  constexpr std::int64_t edge_cost = 500;
  std::int64_t budget = 200'000 * edge_cost;
  std::vector<Contour> contours;
  for (const ArcRing& ring : rings) {
    if (!ring.empty()) contours.emplace_back(ring);
    budget += 16 * edge_cost * std::ssize(ring);
  }
  std::ranges::stable_sort(contours, {}, [](const Contour& contour) { return contour.box.low[0]; });

  for (auto p = contours.begin(); p != contours.end(); ++p) {
    if (p->crosses_itself()) return p->name() + " crosses itself";
    for (auto q = p + 1; q != contours.end() && q->box.low[0] < p->box.high[0]; ++q) {
      if (--budget < 0) return find_contact(rings);
      if (!overlap(p->box, q->box)) continue;
      const std::int64_t edges = std::ssize(p->edges) + std::ssize(q->edges);
      budget -= edges;
      if (!p->approaches(*q) && within(q->box, p->box)) continue;
      budget -= edges * edge_cost;
      if (auto found = compare(*p, *q)) return found;
    }
  }
  return std::nullopt;
}

}  // namespace perturb::cli
