#include "arcs/necks.hpp"

#include <algorithm>
#include <iterator>
#include <optional>

#include "common/box_tree.hpp"

namespace perturb::detail {
namespace {

// A tiny stroke has no reliable direction, so every question about a curve goes to the input edge.
class Necks {
 public:
  Necks(Outline& outline, const std::function<Arc(Index)>& carrier, double tolerance)
      : outline_(outline),
        carrier_(carrier),
        tolerance_(tolerance),
        strokes_at_(outline.points.size()),
        pinned_(strokes_at_.size()) {
    std::fill_n(pinned_.begin(), outline.input_points, true);
    for (Index s = 0; s < outline.strokes.size(); ++s) {
      for (const Index end : {outline.strokes[s].start, outline.strokes[s].end}) {
        if (!pinned_[end]) strokes_at_[end].push_back(s);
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
  Arc arc(Index s) const { return outline_.arc(outline_.strokes[s]); }
  Arc edge(Index s) const { return carrier_(outline_.strokes[s].source / 2); }
  Index far_end(Index s, Index end) const {
    return outline_.strokes[s].start ^ outline_.strokes[s].end ^ end;
  }

  bool is_cusp_or_contact(Index vertex) const {
    const std::vector<Index>& strokes = strokes_at_[vertex];
    if (strokes.size() != 2) return strokes.size() > 2;
    const auto heading = [&](Index s) {
      return (outline_.strokes[s].start == vertex ? arc(s) : arc(s).reversed()).heading();
    };
    return length(heading(strokes[0]) - heading(strokes[1])) < 0.25;
  }

  /// The other vertices that may lie on all curves through this one, in order.
  std::vector<Index> targets_of(Index vertex) {
    if (!tree_of_points_) {
      std::ranges::sort(used_);
      used_.erase(std::unique(used_.begin(), used_.end()), used_.end());
      tree_of_points_.emplace(used_.size(), [&](Index i) { return Box{point(used_[i]), point(used_[i])}; });
    }
    std::vector<Arc> edges;
    double reach = 0;
    for (const Index s : strokes_at_[vertex]) {
      edges.push_back(edge(s));
      reach = std::max(reach, arc(s).chord() / 4);
    }
    const Box around = Box{point(vertex), point(vertex)}.grown(reach);
    const auto wanted = [&](const Box& box) {
      return box.meets(around) &&
             std::ranges::all_of(edges, [&](const Arc& e) { return e.may_pass_near(box, tolerance_); });
    };
    std::vector<Index> found;
    tree_of_points_->search(wanted, [&](Index i) {
      if (used_[i] != vertex && (pinned_[used_[i]] || !strokes_at_[used_[i]].empty()))
        found.push_back(used_[i]);
    });
    std::ranges::sort(found);
    return found;
  }

  Arc way(Index vertex, Index target) const {
    const Point &p = point(vertex), &q = point(target);
    const Arc curve = edge(strokes_at_[vertex][0]);
    const Arc one(p, q, curve.bulge_between(p, q)), other(p, q, -one.bulge());
    return std::abs(curve.offset(one.middle())) <= std::abs(curve.offset(other.middle())) ? one : other;
  }

  /// Whether all its curves, and at least one of its edges, go on to the target.
  bool can_slide(Index vertex, Index target) const {
    const Point middle = way(vertex, target).middle();
    bool covered = false;
    for (const Index s : strokes_at_[vertex]) {
      const Arc e = edge(s);
      if (!(std::abs(e.offset(middle)) <= tolerance_ && std::abs(e.offset(point(target))) <= tolerance_))
        return false;
      covered |= e.distance(middle) <= tolerance_ && e.distance(point(target)) <= tolerance_;
    }
    return covered;
  }

  /// The vertex, and those that it would pass on the way, which are joined to it or on its curves. Nothing
  /// unless they all can slide, and by the same way.
  std::vector<Index> group_for(Index vertex, Index target, const std::vector<Index>& on_its_curves) const {
    const auto passes = [&](Index from, Index other) {
      return between(point(other), point(from)).dot(between(point(other), point(target))) < 0;
    };
    const Arc curve = edge(strokes_at_[vertex][0]);
    std::vector<Index> group{vertex};
    std::ranges::copy_if(on_its_curves, std::back_inserter(group),
                         [&](Index i) { return passes(vertex, i); });
    for (std::size_t i = 0; i < group.size(); ++i) {
      const Index member = group[i];
      if (pinned_[member] || !can_slide(member, target)) return {};
      if (std::abs(curve.offset(way(member, target).middle())) > 2 * tolerance_) return {};
      for (const Index s : strokes_at_[member]) {
        const Index next = far_end(s, member);
        if (passes(member, next) && std::ranges::count(group, next) == 0) group.push_back(next);
      }
    }
    return group;
  }

  BoxTree& tree_of_strokes() {
    if (!tree_of_strokes_)
      tree_of_strokes_.emplace(outline_.strokes.size(), [&](Index s) { return arc(s).box(); });
    return *tree_of_strokes_;
  }

  /// Whether another stroke runs across the way.
  bool is_blocked(Index vertex, Index target) {
    const Arc neck = way(vertex, target);
    const Box around = neck.box().grown(tolerance_);
    bool blocked = false;
    const auto examine = [&](Index s) {
      const auto [low, high] = edge(s).offsets(neck);
      blocked =
          low < -2 * tolerance_ && high > 2 * tolerance_ && arc(s).distance(neck.middle()) < neck.chord();
    };
    tree_of_strokes().search([&](const Box& box) { return !blocked && box.meets(around); }, examine);
    return blocked;
  }

  void slide(Index vertex, Index target) {
    for (const Index s : std::exchange(strokes_at_[vertex], {})) {
      Stroke& stroke = outline_.strokes[s];
      const Point halfway = arc(s).middle();
      (stroke.start == vertex ? stroke.start : stroke.end) = target;
      const Point &from = point(stroke.start), &to = point(stroke.end);
      // A stroke may now be a little more than a half circle, which `bulge_between` cannot tell.
      stroke.bulge = std::abs(stroke.bulge) > 0.5
                         ? bulge_through(from, halfway, to)
                         : edge(s).bulge_between(from, to) * (stroke.source % 2 != 0 ? 1 : -1);
      tree_of_strokes().widen(s, point(vertex), arc(s).box());
    }
  }

  Outline& outline_;
  const std::function<Arc(Index)>& carrier_;
  double tolerance_;
  std::vector<std::vector<Index>> strokes_at_;  ///< by vertex, while it may slide
  std::vector<bool> pinned_;                    ///< input vertices and earlier targets
  std::vector<Index> used_;
  std::optional<BoxTree> tree_of_points_, tree_of_strokes_;  ///< Most drawings need neither.
};

}  // namespace

void close_necks(Outline& outline, const std::function<Arc(Index)>& carrier, double tolerance) {
  Necks necks(outline, carrier, tolerance);
  for (auto vertex = static_cast<Index>(outline.points.size()); vertex-- > 0;) necks.close(vertex);
  std::erase_if(outline.strokes, [](const Stroke& stroke) { return stroke.start == stroke.end; });
}

}  // namespace perturb::detail
