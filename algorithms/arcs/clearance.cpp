// Let consecutive edges part at their joint, and all others stay apart, by a margin of 64 tolerances. Then
// the rings are simple and disjoint. Rounding moved the exact boundary by far less, so they also turn and
// nest as it does. Nothing is near enough to be welded, bent or cancelled, and there is no cusp. What is left
// to ask is whether edges can be joined, and whether a sweep would list the rings as they stand.
#include "arcs/clearance.hpp"

#include <span>

#include "arcs/edges.hpp"
#include "arcs/join.hpp"
#include "arcs/separation.hpp"
#include "common/radix_sort.hpp"

namespace perturb::detail {
namespace {

/// A sweep starts a ring at its lowest point, or at the next vertex if that point is inside an edge. Returns
/// its height if that is so of this ring, by the margin.
std::optional<double> height_of_start(std::span<const Arc> ring, double margin) {
  const Vector<double> direction{Edges::usual_up[0], Edges::usual_up[1]},
      up = (1 / length(direction)) * direction;
  const auto turned = [&](const Point& p) { return Point{between({}, p).cross(up), between({}, p).dot(up)}; };
  double start = Box::infinity, others = Box::infinity;
  for (const Arc* before = &ring.back(); const Arc& arc : ring) {
    const double arriving = before->normal_at(arc.from()).cross(up),
                 leaving = arc.normal_at(arc.from()).cross(up);
    // An edge that is level at an end would make the sweep choose another direction.
    if (!(std::min(std::abs(arriving), std::abs(leaving)) > least_margin)) return std::nullopt;
    double& lowest = &arc == ring.data() ? start : others;
    if (arriving < 0 && leaving > 0) lowest = std::min(lowest, turned(arc.from())[1]);
    if (arriving > 0 && before->normal_at(before->from()).cross(up) < 0)
      lowest =
          std::min(lowest, Arc(turned(before->from()), turned(arc.from()), before->bulge()).box().low[1]);
    before = &arc;
  }
  return start + margin < others ? std::optional(start) : std::nullopt;
}

/// Tries the pairs whose boxes overlap in x. Gives up where those are so many that a sweep would cost less.
bool others_are_apart(const Outline& outline, std::span<const Arc> arcs, double margin) {
  SmallVector<Box, 64> boxes(arcs.size()), sorted(arcs.size());
  Box all;
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    boxes[i] = arcs[i].box().grown(margin);
    all.add(boxes[i].low), all.add(boxes[i].high);
  }
  const Quantizer column(all, 0, 0xffffffff);
  SmallVector<std::uint64_t, 64> order(arcs.size());
  for (Index i = 0; i < arcs.size(); ++i) order[i] = keyed(column(boxes[i].low[0]), i);
  sort_keyed(order);
  for (std::size_t i = 0; i < arcs.size(); ++i) sorted[i] = boxes[index_of(order[i])];
  for (std::size_t i = 0, pairs = 0; i < arcs.size(); ++i) {
    const std::uint64_t last = keyed(column(sorted[i].high[0]), no_index);
    std::size_t j = i + 1;
    for (; j < arcs.size() && order[j] <= last; ++j) {
      if (!sorted[i].meets(sorted[j])) continue;
      const Index a = index_of(order[i]), b = index_of(order[j]);
      const Outline::Edge &p = outline.edges[a], &q = outline.edges[b];
      // A ring passes each point once.
      const bool follow = p.ring == q.ring && (p.end == q.start || q.end == p.start);
      if (!follow && !are_apart(arcs[a], arcs[b], margin)) return false;
    }
    if ((pairs += j - i) > 32 * (i + 32)) return false;
  }
  return true;
}

}  // namespace

bool is_already_clean(const Outline& outline) {
  const double margin = 64 * outline.frame.tolerance + least_margin;
  SmallVector<Arc, 64> arcs;
  // Shells come in the order of their lowest points, and so do the holes of each.
  double last_shell = -Box::infinity, last_ring = last_shell;
  for (Index ring = 0; ring < outline.polygon_of.size(); ++ring) {
    const std::size_t first = arcs.size();
    while (arcs.size() < outline.edges.size() && outline.edges[arcs.size()].ring == ring)
      arcs.push_back(outline.arc(outline.edges[arcs.size()]));
    const std::span<const Arc> edges = std::span(arcs).subspan(first);
    for (const Arc* before = &edges.back(); const Arc& arc : edges) {
      if (!part_at_joint(*before, arc, margin) || join(*before, arc, outline.frame.tolerance)) return false;
      before = &arc;
    }
    const bool is_shell = ring == 0 || outline.polygon_of[ring] != outline.polygon_of[ring - 1];
    const std::optional<double> height = height_of_start(edges, margin);
    if (!height || !(*height > (is_shell ? last_shell : last_ring) + margin)) return false;
    last_ring = *height;
    if (is_shell) last_shell = *height;
  }
  return arcs.empty() || others_are_apart(outline, arcs, margin);
}

}  // namespace perturb::detail
