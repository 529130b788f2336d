#include "check/arc_result.hpp"

#include <map>
#include <set>

namespace perturb::detail::check {
namespace {

std::vector<Point> distinct_vertices(const Nesting<ArcPolygon>& nesting) {
  std::vector<Point> points;
  for (const auto& entry : nesting.rings) {
    for (const ArcVertex& vertex : *entry.ring) points.push_back(vertex.point);
  }
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

std::vector<Estimate> estimates_of(const std::vector<Point>& points, const Frame& frame) {
  std::vector<Estimate> estimates;
  for (const Point& point : points) estimates.push_back(frame.local(point));
  return estimates;
}

}  // namespace

// Both equations are quadratic, so their difference is its Taylor series about the start, where b is zero.
Interval deviation(const Equation<Interval>& a, const Equation<Interval>& b, const Estimate& start,
                   const Interval& extent) {
  const Interval p = 1 / length(a.g), q = 1 / length(b.g);
  const Estimate slope = p * a.gradient(start) - q * b.gradient(start);
  return magnitude(p * a.value(start)) + (length(slope) + magnitude(p * a.k - q * b.k) * extent) * extent;
}

ArcResult::ArcResult(const std::vector<ArcPolygon>& polygons, const Frame& units, const Exact& distance)
    : frame(units),
      accuracy(distance),
      nesting(polygons),
      vertices(distinct_vertices(nesting)),
      thinnest_(distance * two_to(-4)),
      tree_(estimates_of(vertices, frame)),
      curves_(frame),
      first_at_(vertices.size() + 2),
      near_an_edge_(vertices.size()),
      doubts_(nesting.rings.size()) {
  for (Index r = 0; r < nesting.rings.size(); ++r) {
    const ArcRing& ring = *nesting.rings[r].ring;
    const auto first = static_cast<Index>(edges.size()), size = static_cast<Index>(ring.size());
    for (Index i = 0; i < size; ++i) {
      const auto from =
          static_cast<Index>(std::ranges::lower_bound(vertices, ring[i].point) - vertices.begin());
      edges.push_back({from, none, ring[i].bulge, r, first + (i + 1) % size, first + (i + size - 1) % size});
      ++first_at_[from + 2];
    }
    curves_.add(ring, nesting.rings[r].weight(), segments_);
  }
  for (Segment& s : segments_) s.label = edges[s.curve].ring;
  std::partial_sum(first_at_.begin(), first_at_.end(), first_at_.begin());
  by_start_.resize(edges.size());
  for (Index e = 0; e < edges.size(); ++e) {
    edges[e].to = edges[edges[e].next].from;
    by_start_[first_at_[edges[e].from + 1]++] = e;
  }
}

Arc ArcResult::arc(Index edge) const {
  const Edge& e = edges[edge];
  return {position_of(vertices[e.from]), position_of(vertices[e.to]), Exact(e.bulge)};
}

/// Whether two edges are as close as a sliver's sides all the way between two vertices that are not.
bool ArcResult::run_together(Index a, Index b, Index u, Index v) const {
  const Position p = position_of(vertices[u]), q = position_of(vertices[v]);
  if (at_most((p - q).norm(), 4 * thinnest_ * thinnest_)) return false;
  const auto part = [&](const Arc& whole) -> std::optional<Arc> {
    if (!is_within(thinnest_, Metric::round, whole, p) || !is_within(thinnest_, Metric::round, whole, q))
      return {};
    return Arc::along((whole.reaches_first(p, q) ? whole : whole.reversed()).equation(), p, q);
  };
  const std::optional<Arc> one = part(arc(a)), other = one ? part(arc(b)) : std::nullopt;
  return other && at_most(one->gap(*other), thinnest_);
}

// A stretch that two edges share starts and ends at an end of one or the other. So either they have both ends
// in common, or a vertex of one is near the other.
Verdict ArcResult::find_sliver() {
  const auto sliver = [&](Index u, Index v) {
    return Fault{
        "two edges lie along each other from " + text_of(vertices[u]) + " to " + text_of(vertices[v]),
        {vertices[u], vertices[v]}};
  };
  const double radius = frame.span(accuracy).upper() / 4;
  std::vector<std::tuple<Index, Index, double>> chords;
  for (Index e = 0; e < edges.size(); ++e) {
    const auto [from, to, bulge] = std::tuple(edges[e].from, edges[e].to, edges[e].bulge);
    if (from == to) return fault_at("a ring repeats its vertex", vertices[from]);
    chords.emplace_back(std::min(from, to), std::max(from, to), from < to ? bulge : -bulge);
    if (length(frame.step(vertices[from], vertices[to])).lower() > radius) continue;
    const Arc tiny = arc(e);
    if (at_most(length(tiny.to - tiny.from), thinnest_) &&
        at_most(length(tiny.middle() - tiny.from), thinnest_))
      return fault_at("an edge is as short as a sliver is thin", vertices[from]);
  }
  std::ranges::sort(chords);
  for (std::size_t i = 1; i < chords.size(); ++i) {
    const auto [u, v, bulge] = chords[i];
    if (std::get<0>(chords[i - 1]) != u || std::get<1>(chords[i - 1]) != v) continue;
    const Exact twice_the_gap = Exact(bulge) - Exact(std::get<2>(chords[i - 1]));
    if (at_most(twice_the_gap * twice_the_gap * (position_of(vertices[u]) - position_of(vertices[v])).norm(),
                4 * thinnest_ * thinnest_))
      return sliver(u, v);
  }

  Verdict fault;
  for (const Segment& s : segments_) {
    Edge& edge = edges[s.curve];
    const Estimate around = grown(curves_.box(s), radius);
    const auto may_be_near = [&](const Estimate& box) {
      return may_meet(box, around) && equation(s.curve).value(grown(box, radius)).sign() == 0;
    };
    const auto starts_sliver = [&](Index v) {
      if (v == edge.from || v == edge.to) return false;
      if (!is_within(4 * thinnest_, Metric::round, arc(s.curve), position_of(vertices[v]))) return false;
      edge.crowded = near_an_edge_[v] = true;
      for (const Index out : leaving(v)) {
        for (const Index other : {out, edges[out].previous}) {
          for (const Index end : {edges[other].from ^ edges[other].to ^ v, edge.from, edge.to}) {
            const Estimate there = grown(frame.local(vertices[end]), radius);
            if (equation(s.curve).value(there).sign() != 0 || equation(other).value(there).sign() != 0)
              continue;
            if (!fault && run_together(s.curve, other, v, end)) fault = sliver(v, end);
          }
        }
      }
      return fault.has_value();
    };
    if (tree_.any(may_be_near, starts_sliver)) break;
  }
  return fault;
}

Verdict ArcResult::find_needless_vertex() const {
  const double coarse = frame.span(accuracy).upper();
  for (Index e = 0; e < edges.size(); ++e) {
    const Edge &first = edges[e], &second = edges[first.next];
    const Index joint = first.to;
    if (first.from == second.to || first.crowded || second.crowded || near_an_edge_[joint] ||
        leaving(joint).size() > 1)
      continue;
    // If one edge can replace both, they are within 1/32 of the accuracy of each other's circles on the
    // shorter.
    const Interval shorter(std::min(length(frame.step(vertices[first.from], vertices[joint])).upper(),
                                    length(frame.step(vertices[joint], vertices[second.to])).upper()));
    if (deviation(equation(e), equation(first.next), frame.local(vertices[joint]), shorter).lower() > coarse)
      continue;

    // The way through three points turns at the second by half the sweep of the arc through them.
    const Arc a = arc(e), b = arc(first.next);
    const Exact sine = (a.to - a.from).cross(b.to - b.from), cosine = (a.to - a.from).dot(b.to - b.from);
    const Exact sum = length({sine, cosine}) + cosine;
    if (at_most(500 * sum, magnitude(sine))) continue;
    const Equation<Exact> joined = Arc{a.from, b.to, over(sine, sum)}.equation();
    const auto replaces = [&](const Arc& part) {
      return at_most(1024 * part.gap(Arc::along(joined, part.from, part.to)), accuracy);
    };
    if (replaces(a) && replaces(b)) return fault_at("one edge could replace the two", vertices[joint]);
  }
  return std::nullopt;
}

/// Whether two of the four half-edges stay together, as the sides of a sliver would.
bool ArcResult::cross_shallowly(const Passage& a, const Passage& b, const Position& point) const {
  const auto half_edges = [&](const Passage& passage) {
    const auto rest_of = [&](const Arc& whole) {
      if (at_most(length(whole.to - point), thinnest_)) return Arc{point, point};
      return frame.shortened(Arc::along(whole.equation(), point, whole.to));
    };
    return std::array{rest_of(arc(passage.departing)), rest_of(arc(passage.arriving).reversed())};
  };
  const auto theirs = half_edges(b);
  return std::ranges::any_of(half_edges(a), [&](const Arc& half) {
    return stay_together(accuracy, half, theirs[0]) || stay_together(accuracy, half, theirs[1]);
  });
}

// Around the point, passages that do not cross nest like brackets.
Verdict ArcResult::find_deep_crossing(const Event& event, std::vector<bool>& tangled) const {
  std::map<Index, Passage> passages;  // by the edge that departs, so those of a ring are neighbours
  std::vector<const Passage*> around, open;
  const auto add = [&](const Segment& s, bool departs) {
    const bool ends_here = !departs && curves_.is_end(s.curve, event.point);
    Passage& passage = passages[ends_here ? edges[s.curve].next : s.curve];
    (departs ? passage.departing : passage.arriving) = s.curve;
    around.push_back(&passage);
  };
  for (const Segment& s : event.after) add(s, s.sense > 0);
  for (auto s = event.before.rbegin(); s != event.before.rend(); ++s) add(*s, s->sense < 0);
  for (Index ring = none; const auto& [edge, passage] : passages) {
    if (std::exchange(ring, edges[edge].ring) == edges[edge].ring) tangled[ring] = true;
  }

  std::set<const Passage*> met;
  for (const Passage* passage : around) {
    if (met.insert(passage).second) {
      open.push_back(passage);
      continue;
    }
    auto other = open.end();
    while (*--other != passage) {
      const Position point = curves_.precise(event.point);
      if (!cross_shallowly(*passage, **other, point)) return fault_at("two edges cross", point_of(point));
    }
    open.erase(other);
  }
  return std::nullopt;
}

Verdict ArcResult::find_crossing() {
  Verdict fault;
  std::vector<bool> tangled(nesting.rings.size());
  Sweep(curves_).run(segments_, [&](const Event& event) {
    if (event.overlap) {
      fault = fault_at("two edges overlap", point_of(curves_.precise(event.point)));
      return Then::stop;
    }
    if (event.before.size() + event.after.size() > 2) fault = find_deep_crossing(event, tangled);
    for (const Segment& s : event.after) nesting.note(s);
    return fault ? Then::stop : Then::go_on;
  });
  for (Index r = 0; r < nesting.rings.size() && !fault; ++r) {
    auto& ring = nesting.rings[r];
    const Point& start = ring.ring->front().point;
    if (ring.backwards && !tangled[r]) return fault_at("a ring runs the wrong way", start);
    if (!ring.fits)
      return fault_at(ring.is_shell ? "a shell is inside another" : "a hole is under the wrong shell", start);
    doubts_[r] = {tangled[r], tangled[r] || ring.misfits};
  }
  return fault;
}

Verdict ArcResult::find_stray_ring(Cover& cover) const {
  for (Index first = 0, last = 0, edge = 0; first < nesting.rings.size(); first = last) {
    bool in_doubt = false;
    do {
      in_doubt |= doubts_[last++].place;
    } while (last < nesting.rings.size() && !nesting.rings[last].is_shell);
    std::vector<Cover::Edge> polygon;
    for (Index r = first; r < last; ++r) {
      std::vector<Cover::Edge> ring;
      for (; edge < edges.size() && edges[edge].ring == r; ++edge) {
        if (doubts_[r].direction) ring.push_back({arc(edge), r == first ? 1 : -1});
        if (in_doubt && last - first > 1) polygon.push_back({arc(edge)});
      }
      if (const auto stray = cover.find_stray(ring, 1))
        return fault_at("a ring runs the wrong way", stray->point);
    }
    if (const auto stray = cover.find_stray(polygon, 1))
      return fault_at("a hole is under the wrong shell", stray->point);
  }
  return std::nullopt;
}

}  // namespace perturb::detail::check
