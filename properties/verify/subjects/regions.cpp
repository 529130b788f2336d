// A clipper's answer, against the true boundary. Straight edges are arcs without a bulge.
//
// Whoever rounds the operands may open a crack along any of their edges, so the region need only be right
// beyond the tolerance of all those. An answer that is not valid is excused only as far as rounding explains
// it. Rounding moves vertices, and makes no edges: each edge of the answer is a part of an edge of the
// operands, and no part is used twice. So:
// - n edges may run together only where n edges of the operands do, and lie exactly on each other only near
//   the true boundary;
// - a ring may shrink to a point only there too, where enough edges meet to have enclosed something;
// - a ring may touch itself only where the true boundary does not meet in just one point.
#include <map>

#include "check/cover.hpp"
#include "check/curves.hpp"
#include "check/truth.hpp"
#include "check/validity.hpp"
#include "engine/text.hpp"
#include "generators/shapes.hpp"
#include "subjects/judges.hpp"

namespace perturb::detail::check {
namespace {

using Edges = std::vector<Cover::Edge>;
constexpr const char* polygons_overlap = "two polygons overlap";

Arc edge_of(const ArcRing& ring, std::size_t i) {
  return {position_of(ring[i].point), position_of(ring[(i + 1) % ring.size()].point), Exact(ring[i].bulge)};
}

void append(const ArcRing& ring, int weight, Edges& edges) {
  for (std::size_t i = 0; i < ring.size(); ++i) edges.push_back({edge_of(ring, i), weight});
}

/// No point of an arc is more than twice as far from the box around its ends and its middle as that is wide.
Bounds bounds_of(const std::vector<ArcRing>& rings) {
  Bounds bounds;
  for (const ArcRing& ring : rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      bounds.add(ring[i].point);
      if (ring[i].bulge != 0) bounds.add(point_of(edge_of(ring, i).middle()));
    }
  }
  return bounds;
}

/// Whether the fault is only that rings touch. Tangent arcs with rounded bulges may cross and be reported so
/// too, so with arcs some ring must also have the vertex twice.
bool is_only_a_contact(const std::vector<ArcPolygon>& answer, const Fault& fault) {
  const auto repeats = [&](const ArcRing& ring) {
    return std::ranges::count(ring, fault.where[0], &ArcVertex::point) > 1;
  };
  return is_fault_of_touching(fault) &&
         (curved(straight(answer)) == answer || std::ranges::any_of(rings_of(answer), repeats));
}

/// Finds the edges that come near a point, in monotone parts.
class EdgeIndex {
 public:
  EdgeIndex(const Frame& frame, const std::vector<ArcRing>& rings) : frame_(frame), curves_(frame) {
    std::vector<Estimate> boxes;
    for (const ArcRing& ring : rings) curves_.add(ring, {1, 0}, segments_);
    for (const Segment& s : segments_) boxes.push_back(curves_.box(s));
    tree_.emplace(std::move(boxes));
  }

  std::vector<Arc> near(const Position& point, const Exact& distance) const {
    std::vector<Arc> found;
    any_maybe_near(frame_.local(point), frame_.span(distance), [&](Index i) {
      if (Arc arc = curves_.precise(segments_[i]); is_within(distance, Metric::round, arc, point))
        found.push_back(std::move(arc));
      return false;
    });
    return found;
  }

  /// The midpoints of all edges, except straight ones whose midpoint surely has no other edge within reach.
  std::vector<Position> crowded_middles(const Exact& distance) const {
    std::vector<Position> middles;
    const Interval reach = frame_.span(distance);
    for (Index i = 0; i < segments_.size(); ++i) {
      const Segment& s = segments_[i];
      const Estimate middle = Interval(0.5) * (curves_.estimate(s.left) + curves_.estimate(s.right));
      if (!curves_.is_straight(s.curve) ||
          any_maybe_near(middle, reach, [&](Index other) { return other != i; }))
        middles.push_back(curves_.precise(s).middle());
    }
    return middles;
  }

 private:
  bool any_maybe_near(const Estimate& point, const Interval& distance,
                      const std::function<bool(Index)>& found) const {
    const Estimate around = grown(point, distance.upper());
    return tree_->any(
        [&](const Estimate& box) { return may_meet(box, around); },
        [&](Index i) {
          const Segment& s = segments_[i];
          const Estimate &start = curves_.estimate(s.left), step = curves_.estimate(s.right) - start;
          return (!curves_.is_straight(s.curve) || step.cross(around - start).sign() == 0) && found(i);
        });
  }

  Frame frame_;
  Curves curves_;
  std::vector<Segment> segments_;
  std::optional<KdTree> tree_;
};

/// An edge, in doubles.
struct Rounded {
  Point from, to;
  double bulge;

  Arc arc() const { return {position_of(from), position_of(to), Exact(bulge)}; }
  friend auto operator<=>(const Rounded&, const Rounded&) = default;
};

class Comparison {
 public:
  Comparison(const Contract& contract, const BooleanInput<ArcPolygon>& input, bool answer_is_whole, bool arcs)
      : a_(rings_of(std::get<1>(input))),
        b_(rings_of(std::get<2>(input))),
        bounds_(bounds_of(both())),
        tolerance_(tolerance_for(contract, bounds_, answer_is_whole, arcs)) {
    for (const ArcRing& ring : a_) input_.add(ring, {1, 0}, edges_);
    for (const ArcRing& ring : b_) input_.add(ring, {0, 1}, edges_);
    cover_.emplace(
        frame_, Metric::round, Exact(tolerance_) + 2 * frame_.margin(),
        Cover::Guides{static_cast<Index>(edges_.size()), [this](Index i) { return input_.box(edges_[i]); },
                      [this](Index i) { return input_.precise(edges_[i]); }});
    Sweep sweep(input_);
    true_segments_ = true_boundary(input_, sweep, edges_,
                                   {std::get<Op>(input), std::get<3>(input).value_or(Fill::positive)});
    for (const Segment& s : true_segments_) {
      const double bulge = input_.is_straight(s.curve) ? 0 : input_.precise(s).bulge.to_double();
      truth_.push_back({rounded(s.from()), rounded(s.to()), bulge});
    }
  }

  /// Compares the answer's region with the true one. Edges that both have cancel first.
  Verdict check_region(const std::vector<ArcPolygon>& answer) {
    std::vector<Rounded> said, truth = truth_, only_said, only_true;
    for_each_shell_and_hole(answer, [&](const ArcRing& ring, bool /*is_shell*/) {
      for (std::size_t i = 0; i < ring.size(); ++i)
        said.push_back({ring[i].point, ring[(i + 1) % ring.size()].point, ring[i].bulge});
    });
    std::ranges::sort(said), std::ranges::sort(truth);
    std::ranges::set_difference(said, truth, std::back_inserter(only_said));
    std::ranges::set_difference(truth, said, std::back_inserter(only_true));
    Edges difference;
    for (const Rounded& edge : only_said) difference.push_back({edge.arc(), 1});
    for (const Rounded& edge : only_true) difference.push_back({edge.arc(), -1});
    return cover_->check_difference(difference);
  }

  double tolerance() const { return tolerance_; }

  Verdict check_structure(const std::vector<ArcPolygon>& answer, bool may_touch) {
    Verdict exact = detail::validity(answer);
    if (!exact || (!may_touch && is_only_a_contact(answer, *exact) && is_true_contact(exact->where[0]) &&
                   !(exact->message.find("interior") != std::string::npos && has_false_contact(answer))))
      return exact;
    Edges all;
    for (const ArcRing& ring : rings_of(answer)) {
      const bool is_flat = ring.size() == 1 || (ring.size() == 2 && ring[0].bulge == 0 && ring[1].bulge == 0);
      if (is_flat && is_short(position_of(ring[0].point), position_of(ring.back().point)) &&
          !may_enclose(ring[0].point) && !may_enclose(ring.back().point))
        return fault_at("a ring is one point, or all but", ring[0].point);
      append(ring, 1, all);
    }
    const Verdict misnested = check_nesting(answer);
    return misnested ? misnested : find_overlap(all);
  }

  Verdict check_nesting(const std::vector<ArcPolygon>& answer) {
    Edges all;
    for (const ArcPolygon& polygon : answer) {
      Edges whole;
      for (const ArcRing& ring : rings_of(std::vector{polygon})) {
        Edges alone;
        append(ring, whole.empty() ? 1 : -1, alone);
        if (const auto stray = cover_->find_stray(alone, 1))
          return fault_at("a ring crosses itself, or winds twice,", stray->point);
        append(ring, 1, whole);
      }
      if (const auto stray = cover_->find_stray(whole, 1))
        return fault_at("a hole is outside its shell or inside another hole", stray->point);
      all.insert(all.end(), whole.begin(), whole.end());
    }
    if (const auto stray = cover_->find_stray(all, 1)) return fault_at(polygons_overlap, stray->point);
    return std::nullopt;
  }

  /// Finds more edges running together than the operands have. An edge that ends nearby may go on as another,
  /// so it does not count.
  Verdict find_surplus_edges(const std::vector<ArcPolygon>& answer) const {
    const EdgeIndex edges(frame_, rings_of(answer));
    for (const Position& middle : edges.crowded_middles(Exact(tolerance_))) {
      const auto passes = [&](const Arc& other) {
        return !is_short(middle, other.from) && !is_short(middle, other.to);
      };
      const std::vector<Arc> near = edges.near(middle, Exact(tolerance_));
      const std::ptrdiff_t count = near.size() > 1 ? std::ranges::count_if(near, passes) : 0;
      if (count > 1 && count > std::ssize(operand_edges_near(middle)))
        return fault_at(std::to_string(count) + " edges run together, which is more than the operands have,",
                        point_of(middle));
    }
    return std::nullopt;
  }

 private:
  Point rounded(Index point) const { return point_of(input_.precise(point)); }

  std::vector<ArcRing> both() const {
    std::vector<ArcRing> rings = a_;
    rings.insert(rings.end(), b_.begin(), b_.end());
    return rings;
  }

  /// The edges of the truth within the distance.
  std::vector<std::size_t> truth_near(const Position& point, const Exact& distance) const {
    const Estimate around = grown(frame_.local(point), frame_.span(distance).upper());
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < truth_.size(); ++i) {
      const auto& [from, to, bulge] = truth_[i];
      if ((bulge != 0 || may_meet(hull(frame_.local(from), frame_.local(to)), around)) &&
          is_within(distance, Metric::round, truth_[i].arc(), point))
        found.push_back(i);
    }
    return found;
  }
  bool is_near_truth(const Position& point) const {
    return !truth_near(point, 2 * Exact(tolerance_)).empty();
  }

  bool is_short(const Position& from, const Position& to) const {
    return is_within(4 * Exact(tolerance_), Metric::round, {from, from}, to);
  }

  std::vector<Arc> operand_edges_near(const Position& point) const {
    if (!operand_edges_) operand_edges_.emplace(frame_, both());
    return operand_edges_->near(point, 3 * Exact(tolerance_));
  }

  /// Whether the operands may enclose an area near the point. That takes three edges, or two with an arc.
  bool may_enclose(const Point& point) const {
    const std::vector<Arc> edges = operand_edges_near(position_of(point));
    const bool bends = std::ranges::any_of(edges, [](const Arc& arc) { return arc.bulge.sign() != 0; });
    return std::ssize(edges) >= (bends ? 2 : 3) && is_near_truth(position_of(point));
  }

  /// Whether all of the true boundary near the point meets in one exact point, so that rounding made no
  /// contact.
  bool is_true_contact(const Point& point) const {
    std::map<Index, std::size_t> ending_at;
    const std::vector<std::size_t> edges = truth_near(position_of(point), 4 * Exact(tolerance_));
    const std::size_t near = edges.size();
    for (const std::size_t i : edges) {
      for (const Index end : {true_segments_[i].left, true_segments_[i].right}) ++ending_at[end];
    }
    return near >= 4 && std::ranges::any_of(ending_at, [&](const auto& end) { return end.second == near; });
  }

  /// Whether rounding made any of the answer's contacts, and so may have cut an interior in two.
  bool has_false_contact(const std::vector<ArcPolygon>& answer) const {
    Curves curves(frame_);
    std::vector<Segment> segments;
    for (const ArcRing& ring : rings_of(answer)) curves.add(ring, {1, 0}, segments);
    bool found = false;
    Sweep(curves).run(std::move(segments), [&](const Event& event) {
      if (event.before.size() + event.after.size() <= 2) return Then::keep_point;
      found = !is_true_contact(point_of(curves.precise(event.point)));
      return found ? Then::stop : Then::keep_point;
    });
    return found;
  }

  Verdict find_overlap(const Edges& edges) const {
    Curves curves(frame_);
    std::vector<Segment> segments;
    for (const Cover::Edge& edge : edges) curves.add(edge.arc, {}, segments);
    // With weights of one sign, edges that run against each other add up.
    for (Segment& s : segments) s.weight = {1, 0};
    Verdict fault;
    Sweep(curves).run(std::move(segments), [&](const Event& event) {
      for (Segment s : event.before) {
        if (s.weight.first < 2) continue;
        s.right = event.point;
        const Arc shared = curves.precise(s);
        // Two vertices on one edge may change places, which folds it over a short way.
        const std::int64_t needed = is_short(shared.from, shared.to) ? 1 : s.weight.first;
        if (is_near_truth(shared.middle()) && std::ssize(operand_edges_near(shared.middle())) >= needed)
          continue;
        const Point from = point_of(shared.from), to = point_of(shared.to);
        fault = {std::to_string(s.weight.first) + " edges lie on each other from " + text_of(from) + " to " +
                     text_of(to),
                 {from, to}};
      }
      return fault ? Then::stop : Then::keep_point;
    });
    return fault;
  }

  std::vector<ArcRing> a_, b_;
  Bounds bounds_;
  double tolerance_;
  Frame frame_{bounds_};
  Curves input_{frame_};
  std::vector<Segment> edges_, true_segments_;
  std::vector<Rounded> truth_;  ///< `true_segments_`, rounded
  std::optional<Cover> cover_;
  mutable std::optional<EdgeIndex> operand_edges_;
};

}  // namespace
}  // namespace perturb::detail::check

namespace perturb::detail {

double tolerance_for(const Contract& contract, const check::Bounds& bounds, bool is_whole, bool arcs) {
  const double unit = check::last_place(bounds.largest());
  const double extent =
      std::max(1e-9 * bounds.high[0] - 1e-9 * bounds.low[0], 1e-9 * bounds.high[1] - 1e-9 * bounds.low[1]);
  const double rounding =
      contract.domain.floats ? 16 * std::max(0x1p29 * unit, 0x1p-149) : extent + 64 * unit;
  const double usual = contract.domain.integers && is_whole ? std::max(2.0, rounding) : rounding;
  // The true corners are rounded for the comparison, which moves an edge by under one unit. It moves a half
  // circle by sqrt(2) times that, in a box up to 3 times as large, and its bulge by as much again.
  return std::max(contract.tolerance.value_or(usual), arcs ? 16 * unit : unit);
}

void add_fault(Faults& faults, Defect defect, const std::optional<Fault>& fault, double tolerance) {
  if (!fault) return;
  faults.push_back({fault->message.starts_with(check::polygons_overlap) ? Defect::overlap : defect,
                    {fault->message + "; judged with a tolerance of " + decimal(tolerance), fault->where}});
}

std::optional<Region> region_of(std::vector<ArcPolygon> answer, Faults& faults) {
  bool finite = true, whole = true, has_empty_ring = false;
  for_each_shell_and_hole(answer, [&](const ArcRing& ring, bool /*is_shell*/) {
    has_empty_ring |= ring.empty();
    for (const auto& [p, bulge] : ring)
      finite &= check::all_finite(std::array{p[0], p[1], bulge}), whole &= is_whole(p);
  });
  if (!finite) return faults.push_back({Defect::invalid_output, {"a number is not finite"}}), std::nullopt;
  if (has_empty_ring) faults.push_back({Defect::invalid_output, {"a ring has no vertices"}});
  for (ArcPolygon& polygon : answer) std::erase(polygon.holes, ArcRing{});
  std::erase_if(answer, [](const ArcPolygon& polygon) { return polygon.shell.empty(); });
  return Region{normalised(std::move(answer)), whole};
}

void judge_nesting(const Contract& contract, const Region& region, Faults& faults) {
  const std::optional<Fault> exact = validity(region.polygons);
  if (!exact || contract.validity == Validity::as_written)
    return add_fault(faults, Defect::invalid_output, exact, 0);
  check::Comparison with_itself(contract, {Op::unite, region.polygons, {}, {}}, region.is_whole, false);
  add_fault(faults, Defect::invalid_output, with_itself.check_nesting(region.polygons),
            with_itself.tolerance());
}

Faults judge_clipping(const Contract& contract, const BooleanInput<ArcPolygon>& input,
                      const std::vector<ArcPolygon>& given, bool arcs) {
  Faults faults;
  const std::optional<Region> region = region_of(given, faults);
  if (!region) return faults;
  const std::vector<ArcPolygon>& answer = region->polygons;
  check::Comparison comparison(contract, input, region->is_whole, arcs);
  const double tolerance = comparison.tolerance();
  if (contract.validity == Validity::as_written) {
    judge_nesting(contract, *region, faults);
  } else {
    add_fault(faults, Defect::invalid_output,
              comparison.check_structure(answer, contract.validity == Validity::self_touching), tolerance);
  }
  add_fault(faults, Defect::wrong_region, comparison.check_region(answer), tolerance);
  if (faults.empty())
    add_fault(faults, Defect::invalid_output, comparison.find_surplus_edges(answer), tolerance);
  return faults;
}

}  // namespace perturb::detail
