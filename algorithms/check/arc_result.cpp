#include "check/arc_result.hpp"

#include "check/carriers.hpp"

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

bool winds_once_or_never(const std::vector<Cover::Edge>& contours, const Frame& frame) {
  Curves curves(frame);
  std::vector<Segment> segments;
  for (const Cover::Edge& edge : contours) curves.add(edge.arc, {edge.weight, 0}, segments);
  bool holds = true;
  Sweep(curves).run(std::move(segments), [&](const Event& event) {
    for (const Segment& s : event.after) holds &= s.above.first == 0 || s.above.first == 1;
    return holds ? Then::go_on : Then::stop;
  });
  return holds;
}

}  // namespace

// Both equations are quadratic, so their difference is its Taylor series about the start, where b is zero.
Interval deviation(const Equation<Interval>& a, const Equation<Interval>& b, const Estimate& start,
                   const Interval& extent) {
  const Interval p = 1 / length(a.g), q = 1 / length(b.g);
  const Estimate slope = p * a.gradient(start) - q * b.gradient(start);
  return magnitude(p * a.value(start)) + (length(slope) + magnitude(p * a.k - q * b.k) * extent) * extent;
}

Verdict find_malformed(const std::vector<ArcPolygon>& polygons, std::size_t fewest) {
  for (const auto& entry : Nesting(polygons).rings) {
    if (entry.ring->size() < fewest) return Fault{"a ring has too few edges to be closed"};
    for (const auto& [p, bulge] : *entry.ring) {
      if (!all_finite(std::array{p[0], p[1], bulge}))
        return Fault{"the result has a number that is not finite"};
    }
  }
  return std::nullopt;
}

std::vector<ArcPolygon> as_arcs(const std::vector<Polygon>& polygons) {
  std::vector<ArcPolygon> result(polygons.size());
  for (const auto& entry : Nesting(polygons).rings) {
    ArcRing& ring = entry.is_shell ? result[entry.polygon].shell : result[entry.polygon].holes.emplace_back();
    for (const Point& point : *entry.ring) ring.push_back({point});
  }
  return result;
}

ArcResult::ArcResult(const std::vector<ArcPolygon>& polygons, const Frame& units, const Exact& distance,
                     double snap)
    : frame(units),
      accuracy(greater(distance, 8 * Exact(snap))),
      nesting(polygons),
      vertices(distinct_vertices(nesting)),
      snap_(snap),
      thinnest_(greater(distance * two_to(-4), snap_)),
      tree_(estimates_of(vertices, frame)),
      curves_(frame),
      first_at_(vertices.size() + 2),
      near_an_edge_(vertices.size()) {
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

bool ArcResult::ends_in_cusp(Index edge) const {
  const Position a = arc(edge).reversed().equation().g, b = arc(edges[edge].next).equation().g;
  return at_most(8 * magnitude(a.cross(b)), a.dot(b));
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
        (snap_.sign() > 0 || at_most(length(tiny.middle() - tiny.from), thinnest_)))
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
      const auto is_near = [&](const Exact& distance) {
        return is_within(distance, Metric::round, arc(s.curve), position_of(vertices[v]));
      };
      if (!is_near(accuracy * two_to(-2))) return false;
      if (snap_.sign() > 0 && is_near(snap_))
        fault = fault_at("a vertex is within the snap distance of an edge", vertices[v]);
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

Verdict ArcResult::find_stray_ring(Cover& cover) const {
  // A sliver's sides cross all along it, once rounded, so they are cancelled before anything is sleeved.
  const auto find_stray = [&](std::vector<Cover::Edge>& contours) -> std::optional<Cover::Witness> {
    if (winds_once_or_never(contours, frame)) return std::nullopt;
    Index near = none;
    for (Cover::Edge& edge : contours) edge.guide = near = cover.guide_near(edge.arc.middle(), near);
    return cover.find_stray(
        cancel_along_carriers(contours, frame, accuracy, [&](Index guide) { return cover.guide(guide); }), 1);
  };
  for (Index first = 0, last = 0, edge = 0; first < nesting.rings.size(); first = last) {
    for (++last; last < nesting.rings.size() && !nesting.rings[last].is_shell;) ++last;
    std::vector<Cover::Edge> polygon;
    for (Index r = first; r < last; ++r) {
      std::vector<Cover::Edge> ring;
      for (; edge < edges.size() && edges[edge].ring == r; ++edge) {
        ring.push_back({arc(edge), r == first ? 1 : -1});
        if (last - first > 1) polygon.push_back({arc(edge)});
      }
      if (const auto stray = find_stray(ring)) return fault_at("a ring runs the wrong way", stray->point);
    }
    if (const auto stray = find_stray(polygon))
      return fault_at("a hole is under the wrong shell", stray->point);
  }
  return std::nullopt;
}

}  // namespace perturb::detail::check
