#include "check/arc_comparison.hpp"

#include <map>

#include "check/truth.hpp"

namespace perturb::detail::check {
namespace {

/// The curve of a segment of the true boundary, running the boundary's way.
Equation<Interval> directed(const Curves& input, const Segment& s) {
  const Equation<Interval>& curve = input.estimate_of_curve(s.curve);
  return s.sense * s.weight.first > 0 ? curve : curve.reversed();
}

// With d a quarter of the distance, the true boundary is deformed in two steps. Neither takes a point of it
// farther than the distance, so neither changes a winding number beyond that.
//  1. Each of its points moves to a vertex of the result within d, if there is one. A segment keeps its
//     bulge, which is at most 1, so its other points move by at most d sqrt(2).
//  2. A path of segments between the ends of an edge, which stays within 2d of that edge's circle and does
//     not go round by the far side, is projected onto the circle. It then cancels the edge.
class Subtraction {
 public:
  Subtraction(const ArcResult& result, const Curves& input, const std::vector<Segment>& truth,
              const Exact& distance)
      : result_(result),
        input_(input),
        truth_(truth),
        quarter_(result.frame.span(distance).lower() / 4),
        node_(input.points()),
        arrivals_(result.vertices.size()),
        used_(truth.size()) {
    for (const Segment& s : truth) {
      const Index node = node_[s.from()] = node_near(s.from());
      if (node < arrivals_.size()) ++arrivals_[node];
    }
    for (Index i = 0; i < truth.size(); ++i) {
      const Segment& s = truth[i];
      used_[i] = node_[s.left] == node_[s.right];
      if (!used_[i])
        departures_.push_back({node_[s.from()], key_of(directed(input_, s), input.estimate(s.from())), i});
    }
    std::ranges::sort(departures_);
  }

  std::vector<Cover::Edge> run(Verdict* first_changed) {
    std::vector<Cover::Edge> rest;
    std::vector<std::pair<Fault, Estimate>> changed;
    for (Index e = 0; e < result_.edges.size(); ++e) {
      if (!find_path(e)) {
        rest.push_back({result_.arc(e)});
        continue;
      }
      for (const Index s : path_) used_[s] = true;
      if (const Verdict fault = first_changed != nullptr ? check_kept(e) : Verdict()) {
        Estimate box = input_.box(truth_[path_[0]]);
        for (const Index s : path_) box = hull(box, input_.box(truth_[s]));
        changed.emplace_back(*fault, grown(box, 4 * quarter_));
      }
    }
    for (Index i = 0; i < truth_.size(); ++i) {
      // The edge may have been bent to a sliver that has gone, or come from its other side.
      if (!used_[i] || node_[truth_[i].left] == node_[truth_[i].right])
        std::erase_if(changed,
                      [&](const auto& edge) { return may_meet(edge.second, input_.box(truth_[i])); });
      if (used_[i]) continue;
      Arc arc = result_.frame.shortened(input_.precise(truth_[i]));
      const auto move = [&](Position& end, Index node) {
        if (node < result_.vertices.size()) end = position_of(result_.vertices[node]);
      };
      move(arc.from, node_[truth_[i].from()]);
      move(arc.to, node_[truth_[i].to()]);
      rest.push_back({arc, -1, i});
    }
    if (first_changed != nullptr && !changed.empty()) *first_changed = changed[0].first;
    return rest;
  }

 private:
  struct Departure {
    Index node;
    double key;
    Index segment;
    friend auto operator<=>(const Departure&, const Departure&) = default;
  };

  /// The nearest vertex of the result within d of a true point, or else an index that only this point has.
  Index node_near(Index point) const {
    const Estimate& at = input_.estimate(point);
    Index node = static_cast<Index>(result_.vertices.size()) + point;
    double nearest = quarter_;
    result_.any_vertex(grown(at, quarter_), [&](Index vertex) {
      const double distance = length(at - result_.frame.local(result_.vertices[vertex])).upper();
      if (distance < nearest) nearest = distance, node = vertex;
      return false;
    });
    return node;
  }

  /// Tells apart the curves through a point, so that a fan need not be searched from end to end.
  static double key_of(const Equation<Interval>& curve, const Estimate& point) {
    const Estimate normal = curve.gradient(point);
    const double key =
        (normal.x.middle + 0.618 * normal.y.middle + 0x1p-20 * curve.k.middle) / length(curve.g).middle;
    return is_finite(key) ? key : 0;
  }

  // Let m be the point of the edge's circle opposite its middle. `advance` is the bulge times the area of the
  // triangle of the segment's ends and m, doubled, which is positive if the segment does not pass m. Moving
  // both ends by 2d changes that by less than 4d |g|, if the radius is above 4d.
  bool follows(const Segment& s, Index edge) const {
    const Equation<Interval>& circle = result_.equation(edge);
    const Estimate &from = input_.estimate(s.from()), step = input_.estimate(s.to()) - from;
    if (!(deviation(circle, directed(input_, s), from, length(step)).upper() <= quarter_)) return false;
    const ArcResult::Edge& e = result_.edges[edge];
    const Interval bulge(e.bulge), size = length(circle.g), accuracy(4 * quarter_);
    const Estimate half =
        Interval(0.5) * result_.frame.step(result_.vertices[e.from], result_.vertices[e.to]);
    const Interval advance = bulge * step.cross(circle.origin - from + half) + step.dot(half);
    return (advance - accuracy * size).sign() > 0 && (size - 2 * accuracy * magnitude(circle.k)).sign() > 0;
  }

  bool find_path(Index edge) {
    path_.clear();
    const ArcResult::Edge& e = result_.edges[edge];
    Estimate at = result_.equation(edge).origin;
    for (Index node = e.from; node != e.to;) {
      const auto likely =
          std::ranges::lower_bound(departures_, Departure{node, key_of(result_.equation(edge), at), 0});
      const auto first = likely - std::min<std::ptrdiff_t>(4, likely - departures_.begin());
      const auto last = likely + std::min<std::ptrdiff_t>(4, departures_.end() - likely);
      const auto next = std::find_if(first, last, [&](const Departure& d) {
        return d.node == node && !used_[d.segment] && follows(truth_[d.segment], edge);
      });
      if (next == last) return false;
      path_.push_back(next->segment);
      node = node_[truth_[next->segment].to()];
      at = input_.estimate(truth_[next->segment].to());
    }
    return !path_.empty();
  }

  /// An input edge that survives whole must be unchanged, and a straight one must stay straight, unless
  /// something comes near enough to bend it, or to be welded or joined to it.
  Verdict check_kept(Index edge) const {
    const ArcResult::Edge& e = result_.edges[edge];
    if (e.crowded || arrivals_[e.from] != 1 || arrivals_[e.to] != 1) return std::nullopt;
    const Point &from = result_.vertices[e.from], &to = result_.vertices[e.to];
    const auto all = [&](const auto& holds) {
      return std::ranges::all_of(path_, [&](Index s) { return holds(truth_[s].curve); });
    };
    if (e.bulge != 0 && all([&](Index curve) { return input_.is_straight(curve); }))
      return Fault{"a straight edge has got a bulge at " + text_of(from), {from, to}};
    const Segment &first = truth_[path_.front()], &last = truth_[path_.back()];
    if (!all([&](Index curve) { return curve == first.curve; }) ||
        !input_.is_end(first.curve, first.from()) || !input_.is_end(first.curve, last.to()))
      return std::nullopt;
    const double bulge =
        static_cast<double>(first.sense * first.weight.first) * input_.site_of(first.curve)[2];
    const Point start = point_of(input_.precise(first.from())), end = point_of(input_.precise(last.to()));
    if (from == start && to == end && e.bulge == bulge) return std::nullopt;
    // An end may be welded to another input vertex, which the truth lacks if a longer edge runs over it.
    if ((from != start && input_.has_vertex_at(from)) || (to != end && input_.has_vertex_at(to)))
      return std::nullopt;
    const auto may_be_cusp = [&](Index arriving) {
      return result_.leaving(result_.edges[arriving].to).size() > 1 || result_.ends_in_cusp(arriving);
    };
    if (may_be_cusp(edge) || may_be_cusp(e.previous)) return std::nullopt;
    return Fault{"an edge that survives whole has changed at " + text_of(from), {from, to}};
  }

  const ArcResult& result_;
  const Curves& input_;
  const std::vector<Segment>& truth_;
  double quarter_;
  std::vector<Index> node_;      ///< by point
  std::vector<Index> arrivals_;  ///< of the true boundary, by vertex
  std::vector<Departure> departures_;
  std::vector<bool> used_;
  std::vector<Index> path_;
};

/// A true ring as its corners, each with the curve that leaves it. A whole circle has none.
class Pattern {
 public:
  Pattern(const ArcResult& result, const Curves& input, const std::vector<Segment>& truth,
          const TrueRing& ring)
      : result_(result),
        input_(input),
        accuracy_(result.frame.span(result.accuracy).upper()),
        is_shell_(ring.is_shell) {
    for (Index previous = ring.segments.back(); const Index s : ring.segments) {
      if (truth[s].curve != truth[std::exchange(previous, s)].curve) sides_.push_back(truth[s]);
    }
    whole_ = sides_.empty();
    if (whole_) sides_.push_back(truth[ring.segments.front()]);
    start_ = whole_ ? hull(input.box(sides_[0]), input.box(truth[ring.segments.back()]))
                    : input.estimate(sides_[0].from());
  }

  /// The rings of the result that could stand for it.
  std::vector<Index> likenesses() const {
    std::vector<Index> rings;
    result_.any_vertex(grown(start_, accuracy_ / 4), [&](Index vertex) {
      for (const Index e : result_.leaving(vertex)) {
        if (matches_from(e)) rings.push_back(result_.edges[e].ring);
      }
      return false;
    });
    return rings;
  }

 private:
  /// Each side is one edge, or up to three if it is curved. Repeated vertices leave a choice, so this keeps
  /// all the numbers of edges that the sides so far may have used.
  bool matches_from(Index start) const {
    const auto& entry = result_.nesting.rings[result_.edges[start].ring];
    std::map<std::size_t, Index> reached{{0, start}}, next;
    for (const Segment& side : sides_) {
      for (const auto& [so_far, first] : reached) {
        auto [used, e] = std::pair(so_far, first);
        if (!whole_ &&
            !may_meet(grown(input_.estimate(side.from()), accuracy_ / 4), result_.equation(e).origin))
          continue;
        for (int left = input_.is_straight(side.curve) ? 1 : 3; left > 0 && may_lie_on(side, e); --left)
          next[++used] = e = result_.edges[e].next;
      }
      reached = std::exchange(next, {});
      if (reached.empty()) break;
    }
    return entry.is_shell == is_shell_ && reached.contains(entry.ring->size());
  }

  /// Tells an edge that runs back, or off the curve. How close it stays is decided elsewhere, so this is
  /// generous.
  bool may_lie_on(const Segment& side, Index edge) const {
    const ArcResult::Edge& e = result_.edges[edge];
    const Interval chord = length(result_.frame.step(result_.vertices[e.from], result_.vertices[e.to]));
    const Equation<Interval>& own = result_.equation(edge);
    return !(deviation(directed(input_, side), own, own.origin, chord).lower() > 16 * accuracy_);
  }

  const ArcResult& result_;
  const Curves& input_;
  double accuracy_;
  bool is_shell_, whole_;
  std::vector<Segment> sides_;
  Estimate start_;
};

}  // namespace

std::vector<Cover::Edge> subtract_truth(const ArcResult& result, const Curves& input,
                                        const std::vector<Segment>& truth, const Exact& distance,
                                        Verdict* changed) {
  return Subtraction(result, input, truth, distance).run(changed);
}

// Rings without area may look alike, so this is a bipartite matching, by augmenting paths.
Verdict pair_rings(const ArcResult& result, const Curves& input, const std::vector<Segment>& truth) {
  const std::vector<TrueRing> rings = true_rings(truth);
  std::vector<std::vector<Index>> choices;
  std::vector<Index> partner(result.nesting.rings.size(), none), tried(partner);
  const auto pair_off = [&](const auto& self, Index ring, Index round) -> bool {
    for (const bool displace : {false, true}) {
      for (const Index other : choices[ring]) {
        if (displace ? std::exchange(tried[other], round) == round || !self(self, partner[other], round)
                     : partner[other] != none)
          continue;
        partner[other] = ring;
        return true;
      }
    }
    return false;
  };
  for (Index r = 0; r < rings.size(); ++r) {
    choices.push_back(Pattern(result, input, truth, rings[r]).likenesses());
    if (!pair_off(pair_off, r, r)) {
      return fault_at("the result lacks a ring of the perturbed answer, with just its corners,",
                      point_of(input.precise(truth[rings[r].segments[0]].from())));
    }
  }
  if (rings.size() == partner.size()) return std::nullopt;
  return Fault{"the result has a ring that the perturbed answer does not"};
}

}  // namespace perturb::detail::check
