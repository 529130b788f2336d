#include "arcs/necks.hpp"

#include <algorithm>
#include <iterator>
#include <optional>

#include "common/box_tree.hpp"

namespace perturb::detail {
namespace {

// A tiny half-edge has no reliable direction, so every question about a support goes to the input edge.
class Necks {
 public:
  Necks(Outline& outline, const std::function<Arc(Index)>& input_edge, double tolerance)
      : outline_(outline),
        input_edge_(input_edge),
        tolerance_(tolerance),
        half_edges_at_(outline.points.size()),
        pinned_(half_edges_at_.size()) {
    std::fill_n(pinned_.begin(), outline.input_points, true);
    for (Index s = 0; s < outline.half_edges.size(); ++s) {
      for (const Index end : {outline.half_edges[s].start, outline.half_edges[s].end}) {
        if (!pinned_[end]) half_edges_at_[end].push_back(s);
        used_.push_back(end);
      }
    }
  }

  /// Input vertices come first as targets, so a result that is fed back keeps its own.
  void close(Index vertex) {
    if (pinned_[vertex] || !is_cusp_or_contact(vertex)) return;
    const std::vector<Index> targets = targets_of(vertex);
    for (const Index target : targets) {
      const std::vector<Index> sliding = group_for(vertex, target, targets);
      if (sliding.empty() || is_blocked(vertex, target)) continue;
      for (const Index member : sliding) slide(member, target);
      pinned_[target] = true;
      return;
    }
  }

 private:
  const Point& point(Index i) const { return outline_.points[i]; }
  Arc arc(Index s) const { return outline_.arc(outline_.half_edges[s]); }
  Arc edge(Index s) const { return input_edge_(outline_.half_edges[s].source / 2); }
  Index far_end(Index s, Index end) const {
    return outline_.half_edges[s].start ^ outline_.half_edges[s].end ^ end;
  }

  bool is_cusp_or_contact(Index vertex) const {
    const std::vector<Index>& half_edges = half_edges_at_[vertex];
    if (half_edges.size() != 2) return half_edges.size() > 2;
    const auto heading = [&](Index s) {
      return (outline_.half_edges[s].start == vertex ? arc(s) : arc(s).reversed()).heading();
    };
    return length(heading(half_edges[0]) - heading(half_edges[1])) < 0.25;
  }

  /// The other vertices that may lie on all supports through this one, in order.
  std::vector<Index> targets_of(Index vertex) {
    if (!tree_of_points_) {
      std::ranges::sort(used_);
      used_.erase(std::unique(used_.begin(), used_.end()), used_.end());
      tree_of_points_.emplace(used_.size(), [&](Index i) { return Box{point(used_[i]), point(used_[i])}; });
    }
    std::vector<Arc> edges;
    double radius = 0;
    for (const Index s : half_edges_at_[vertex]) {
      edges.push_back(edge(s));
      radius = std::max(radius, arc(s).chord() / 4);
    }
    const Box around = Box{point(vertex), point(vertex)}.grown(radius);
    const auto wanted = [&](const Box& box) {
      return box.meets(around) &&
             std::ranges::all_of(edges, [&](const Arc& e) { return e.may_pass_near(box, tolerance_); });
    };
    std::vector<Index> found;
    tree_of_points_->search(wanted, [&](Index i) {
      if (used_[i] != vertex && (pinned_[used_[i]] || !half_edges_at_[used_[i]].empty()))
        found.push_back(used_[i]);
    });
    std::ranges::sort(found);
    return found;
  }

  Arc way(Index vertex, Index target) const {
    const Point &p = point(vertex), &q = point(target);
    const Arc support = edge(half_edges_at_[vertex][0]);
    const Arc one(p, q, support.bulge_between(p, q)), other(p, q, -one.bulge());
    return std::abs(support.offset(one.middle())) <= std::abs(support.offset(other.middle())) ? one : other;
  }

  /// Whether all its supports, and at least one of its edges, go on to the target.
  bool can_slide(Index vertex, Index target) const {
    const Point middle = way(vertex, target).middle();
    bool covered = false;
    for (const Index s : half_edges_at_[vertex]) {
      const Arc e = edge(s);
      if (!(std::abs(e.offset(middle)) <= tolerance_ && std::abs(e.offset(point(target))) <= tolerance_))
        return false;
      covered |= e.distance(middle) <= tolerance_ && e.distance(point(target)) <= tolerance_;
    }
    return covered;
  }

  /// The vertex, and those that it would pass on the way, which are joined to it or on its supports. Nothing
  /// unless they all can slide, and by the same way.
  std::vector<Index> group_for(Index vertex, Index target, const std::vector<Index>& on_its_supports) const {
    const auto passes = [&](Index from, Index other) {
      return between(point(other), point(from)).dot(between(point(other), point(target))) < 0;
    };
    const Arc support = edge(half_edges_at_[vertex][0]);
    std::vector<Index> group{vertex};
    std::ranges::copy_if(on_its_supports, std::back_inserter(group),
                         [&](Index i) { return passes(vertex, i); });
    for (std::size_t i = 0; i < group.size(); ++i) {
      const Index member = group[i];
      if (pinned_[member] || !can_slide(member, target)) return {};
      if (std::abs(support.offset(way(member, target).middle())) > 2 * tolerance_) return {};
      for (const Index s : half_edges_at_[member]) {
        const Index next = far_end(s, member);
        if (passes(member, next) && std::ranges::count(group, next) == 0) group.push_back(next);
      }
    }
    return group;
  }

  BoxTree& tree_of_half_edges() {
    if (!tree_of_half_edges_)
      tree_of_half_edges_.emplace(outline_.half_edges.size(), [&](Index s) { return arc(s).box(); });
    return *tree_of_half_edges_;
  }

  /// Whether another half-edge runs across the way.
  bool is_blocked(Index vertex, Index target) {
    const Arc neck = way(vertex, target);
    const Box around = neck.box().grown(tolerance_);
    bool blocked = false;
    const auto examine = [&](Index s) {
      const auto [low, high] = edge(s).offsets(neck);
      blocked =
          low < -2 * tolerance_ && high > 2 * tolerance_ && arc(s).distance(neck.middle()) < neck.chord();
    };
    tree_of_half_edges().search([&](const Box& box) { return !blocked && box.meets(around); }, examine);
    return blocked;
  }

  void slide(Index vertex, Index target) {
    for (const Index s : std::exchange(half_edges_at_[vertex], {})) {
      RoundedHalfEdge& half_edge = outline_.half_edges[s];
      const Point halfway = arc(s).middle();
      (half_edge.start == vertex ? half_edge.start : half_edge.end) = target;
      const Point &from = point(half_edge.start), &to = point(half_edge.end);
      // A half-edge may now be a little more than a half circle, which `bulge_between` cannot tell.
      half_edge.bulge = std::abs(half_edge.bulge) > 0.5
                            ? bulge_through(from, halfway, to)
                            : edge(s).bulge_between(from, to) * (half_edge.source % 2 != 0 ? 1 : -1);
      tree_of_half_edges().widen(s, point(vertex), arc(s).box());
    }
  }

  Outline& outline_;
  const std::function<Arc(Index)>& input_edge_;
  double tolerance_;
  std::vector<std::vector<Index>> half_edges_at_;  ///< by vertex, while it may slide
  std::vector<bool> pinned_;                       ///< input vertices and earlier targets
  std::vector<Index> used_;
  std::optional<BoxTree> tree_of_points_, tree_of_half_edges_;  ///< Most drawings need neither.
};

}  // namespace

void close_necks(Outline& outline, const std::function<Arc(Index)>& input_edge, double tolerance) {
  Necks necks(outline, input_edge, tolerance);
  for (auto vertex = static_cast<Index>(outline.points.size()); vertex-- > 0;) necks.close(vertex);
  std::erase_if(outline.half_edges,
                [](const RoundedHalfEdge& half_edge) { return half_edge.start == half_edge.end; });
}

}  // namespace perturb::detail
