#include "check/curves.hpp"

#include <perturb/predicates.hpp>

#include "check/algebra.hpp"

namespace perturb::detail::check {
namespace {

/// (a + b sqrt(c)) / d, through the conjugate where the terms would cancel.
Exact evaluate_surd(const Exact& a, const Exact& b, const Exact& c, const Exact& d) {
  const Exact surd = b.sign() != 0 ? b * root(c, 128) : b;
  return a.sign() * surd.sign() >= 0 ? over(a + surd, d) : over(a * a - b * b * c, d * (a - surd));
}

}  // namespace

/// Asks in ever dearer arithmetic. A nonzero sign for the input as given holds for the perturbed input too.
template <class Question>
int Curves::ask(const Question& question) const {
  if (const int sure = question(Algebra<Interval>(*this))) return sure;
  const int exact = question(Algebra<Exact>(*this));
  return exact != 0 || !perturbed_ ? exact : question(Algebra<Term>(*this));
}

Index Curves::add_point(const Construction& point) {
  if (points_.size() >= none / 2) throw LimitExceeded("too many points to check");
  Index index = points();
  if (spare_.empty()) {
    points_.push_back(point);
  } else {
    points_[index = spare_.back()] = point;
    spare_.pop_back();
  }
  points_[index].abscissa = point.estimate.dot(Algebra<Interval>::rightward());
  return index;
}

Index Curves::add_vertex(const Site<3>& site, const Estimate& estimate) {
  sites_.push_back(site);
  return add_point({Kind::vertex, static_cast<Index>(sites_.size() - 1), none, 0, estimate});
}

void Curves::add(const ArcRing& ring, Windings weight, std::vector<Segment>& segments) {
  std::vector<Index> vertices;
  vertices.reserve(ring.size());
  for (const auto& [p, bulge] : ring)
    vertices.push_back(add_vertex({sites_.size(), {p[0], p[1], bulge}}, frame_.local(p)));
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const std::size_t next = (i + 1) % ring.size();
    const Index from = vertices[i], to = vertices[next];
    const auto& [start, bulge] = ring[i];
    curves_.push_back(
        {points_[from].a, from, to, (bulge > 0) - (bulge < 0),
         Equation<Interval>::of_edge(estimate(from), frame_.step(start, ring[next].point), Interval(bulge))});
    split(static_cast<Index>(curves_.size() - 1), from, to, weight, segments);
  }
}

void Curves::add(const Arc& arc, Windings weight, std::vector<Segment>& segments) {
  long_sites_.push_back({arc.from.x, arc.from.y, arc.bulge});
  long_sites_.push_back({arc.to.x, arc.to.y, 0});
  const Index from = add_vertex({}, frame_.local(arc.from)), to = add_vertex({}, frame_.local(arc.to));
  const Estimate chord{frame_.span(arc.to.x - arc.from.x), frame_.span(arc.to.y - arc.from.y)};
  curves_.push_back(
      {points_[from].a, from, to, arc.bulge.sign(),
       Equation<Interval>::of_edge(estimate(from), chord, Interval::rounded(arc.bulge.to_double(), 0))});
  split(static_cast<Index>(curves_.size() - 1), from, to, weight, segments);
}

void Curves::add(const CircleRing& ring, Windings weight, std::vector<Segment>& segments) {
  std::vector<Index> circles, ends;
  for (const CircleArc& arc : ring) {
    const auto [entry, is_new] =
        circle_with_id_.try_emplace(arc.circle.id, static_cast<Index>(curves_.size()));
    const Index circle = circles.emplace_back(entry->second);
    if (is_new) {
      const Interval radius = frame_.span(Exact(arc.circle[2]));
      const Estimate start = frame_.local(Point{arc.circle[0], arc.circle[1]}) + Estimate{radius, 0};
      sites_.push_back(arc.circle);
      curves_.push_back({circle, none, none, 1, {start, {2 * radius, 0}, 1}});
    }
    if (sites_[circle] != arc.circle)
      throw InvalidInput("one id names two circles: " + to_string(Packed(sites_[circle], arc.circle)));
  }
  const auto add_arc = [&](std::size_t i, Index from, Index to) {
    ring[i].counterclockwise ? split(circles[i], from, to, weight, segments)
                             : split(circles[i], to, from, -weight, segments);
  };
  if (ring.size() == 1) {
    const Index left = construct({Kind::extreme, circles[0], none, -1});
    const Index right = construct({Kind::extreme, circles[0], none, 1});
    add_arc(0, left, right);
    return add_arc(0, right, left);
  }
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Index a = circles[i], b = circles[(i + 1) % ring.size()];
    const Construction end = meeting_of(a, b, ring[i].end == Side::left ? 1 : -1);
    if (a == b || discriminant(end) <= 0)
      throw InvalidInput("the circles of consecutive arcs do not cross: " +
                         to_string(Packed(sites_[a], sites_[b])));
    ends.push_back(construct(end));
  }
  for (std::size_t i = 0; i < ring.size(); ++i)
    add_arc(i, ends[(i + ring.size() - 1) % ring.size()], ends[i]);
}

/// Cuts the way between two points of a curve at its extremes. It is empty if they are equal.
void Curves::split(Index curve, Index from, Index to, Windings weight, std::vector<Segment>& segments) {
  const int overall = compare(to, from), bend = curves_[curve].bend;
  if (overall == 0) return;
  // A circle that is upright at a point heads away from it towards its centre.
  const auto sense_at = [&](Index point, int onward) {
    if (bend == 0) return overall;
    if (const int sure = heading(curve, point)) return sure;
    return compare(point, point == from ? to : from) < 0 ? onward : -onward;
  };
  int sense = sense_at(from, 1);
  for (int turns = sense != sense_at(to, -1) ? 1
                   : sense == overall        ? 0
                                             : 2;
       turns >= 0; --turns, sense = -sense) {
    const Index next = turns > 0 ? construct({Kind::extreme, curve, none, sense}) : to;
    segments.push_back(sense > 0 ? Segment{curve, from, next, 1, weight}
                                 : Segment{curve, next, from, -1, -weight});
    from = next;
  }
}

Curves::Construction Curves::meeting_of(Index a, Index b, int turn) const {
  const auto rank = [&](Index index) {
    const auto& [origin, g, k] = curves_[index].estimate;
    const double curvature = std::abs(k.middle) / (std::abs(g.x.middle) + std::abs(g.y.middle));
    return std::tuple(!is_straight(index), is_finite(curvature) ? curvature : 0, index);
  };
  return rank(a) > rank(b) ? Construction{Kind::meeting, a, b, turn}
                           : Construction{Kind::meeting, b, a, -turn};
}

int Curves::discriminant(const Construction& point) const {
  return ask([&]<class T>(Algebra<T>&& in) {
    const auto& a = in.equation(point.a);
    return in.sign(typename Algebra<T>::Quadratic(a, in.line(point, a)).discriminant);
  });
}

Index Curves::construct(const Construction& point, Index after, Index before) {
  Construction located = point;
  const Equation<Interval>& a = curves_[point.a].estimate;
  const auto cut = Algebra<Interval>(*this).line(point, a);
  if (is_straight(point.a)) {
    located.estimate = a.origin - (cut.value / a.g.cross(cut.slope)) * a.g.left();
  } else {
    const auto [b, c, discriminant] = Algebra<Interval>::Quadratic(a, cut);
    const int sign = Algebra<Interval>::root_of(point);
    const Interval surd = sign != 0 ? sign * sqrt(discriminant) : 0;
    const Interval t = sign * b.middle > 0 ? -2 * c / (b + surd) : (surd - b) / (2 * a.k);
    located.estimate = a.origin + (1 / cut.slope.norm()) * (t * cut.slope.left() - cut.value * cut.slope);
  }
  const Index index = add_point(located);
  if (after != none &&
      ((abscissa(after) - abscissa(index)).sign() > 0 || (abscissa(index) - abscissa(before)).sign() > 0)) {
    forget(index);
    return none;
  }
  if (located.estimate.x.radius + located.estimate.y.radius < 0x1p-46 * frame_.size()) return index;
  // `precise` errs by under 2^-120 of a coordinate, which is at most 1 more than the local one.
  located.estimate = grown(Interval(1, 0x1p-100) * frame_.local(precise(index)), 0x1p-100);
  forget(index);
  return add_point(located);
}

Position Curves::precise(Index point) const {
  const auto [plain, surd, radicand, weight] = Algebra<Exact>(*this).point(point);
  if (is_vertex(point)) return plain;
  if (weight.sign() != 0)
    return {evaluate_surd(plain.x, surd.x, radicand, weight),
            evaluate_surd(plain.y, surd.y, radicand, weight)};
  // Only the perturbation makes this point. The middle of its chord, and half that chord, have limits.
  Algebra<Term> in(*this);
  const auto z = in.point(point);
  const auto coordinate = [&](const Term& middle, const Term& half) {
    const Fraction m = in.limit_of(middle, z.weight),
                   h = in.limit_of(half * half * z.radicand, z.weight * z.weight);
    return evaluate_surd(m.numerator * h.denominator, in.sign(half) * h.denominator.sign() * m.denominator,
                         h.numerator * h.denominator, m.denominator * h.denominator);
  };
  return {coordinate(z.plain.x, z.surd.x), coordinate(z.plain.y, z.surd.y)};
}

Arc Curves::precise(const Segment& s) const {
  const Position left = precise(s.left), right = precise(s.right);
  const Equation<Exact> curve = Algebra<Exact>(*this).equation(s.curve);
  Arc arc = Arc::along(s.sense > 0 ? curve : curve.reversed(), left, right);
  // A segment is at most a half circle, but the errors of ends that all but coincide may reverse their order.
  if (!at_most(magnitude(arc.bulge), 2)) arc.bulge = 0;
  return s.weight.first + s.weight.second > 0 ? arc : arc.reversed();
}

std::optional<Arc> Curves::edge(Index curve) const {
  const Curve& c = curves_[curve];
  if (c.start == none) return std::nullopt;
  return Arc{precise(c.start), precise(c.end), Exact(sites_[c.site][2])};
}

// An arc of up to a half circle strays from its chord c by at most curvature * c^2 / 4, and at most c / 2.
Estimate Curves::box(const Segment& s) const {
  const Estimate ends = hull(estimate(s.left), estimate(s.right));
  if (is_straight(s.curve)) return ends;
  const auto& [origin, g, k] = curves_[s.curve].estimate;
  const Interval chord = length(estimate(s.right) - estimate(s.left));
  return grown(ends, std::fmin(chord.upper(), (magnitude(k) * chord * chord / length(g)).upper()) / 2);
}

bool Curves::same_site(Index a, Index b) const {
  if (a == b || perturbed_) return a == b;
  if (long_sites_.empty()) return sites_[a][0] == sites_[b][0] && sites_[a][1] == sites_[b][1];
  return long_sites_[a][0] == long_sites_[b][0] && long_sites_[a][1] == long_sites_[b][1];
}

bool Curves::is_end(Index curve, Index point) const {
  const Curve& c = curves_[curve];
  return is_vertex(point) &&
         (same_site(points_[point].a, c.site) || same_site(points_[point].a, points_[c.end].a));
}

/// Whether the curves are circles that only the perturbation tells apart.
bool Curves::are_copies(Index a, Index b) const {
  return b != none && curves_[a].start == none && site_of(a).coordinates == site_of(b).coordinates;
}

/// +1 if they are copies of one edge, -1 if one is the other's reverse, and 0 if neither is evident.
int Curves::likeness(Index a, Index b) const {
  const Curve &p = curves_[a], &q = curves_[b];
  if (!is_plain()) return 0;
  const auto joins = [&](Index start, Index end, int way) {
    return same_site(p.site, points_[start].a) && same_site(points_[p.end].a, points_[end].a) &&
           sites_[p.site][2] == way * sites_[q.site][2];
  };
  return joins(q.start, q.end, 1) ? 1 : joins(q.end, q.start, -1) ? -1 : 0;
}

/// The sign of the cross product of a straight edge and the step between two vertices, if `is_plain()`.
int Curves::cross(Index edge, Index from, Index to) const {
  const auto site = [&](Index point) {
    const Site<3>& given = sites_[points_[point].a];
    return Site<2>{given.id, {given[0], given[1]}};
  };
  return exact_sign(intersection_denominator, site(curves_[edge].start), site(curves_[edge].end), site(from),
                    site(to));
}

/// True only if the point is on the curve by construction.
bool Curves::lies_on(Index curve, Index point) const {
  return is_vertex(point) ? is_end(curve, point) : points_[point].a == curve || points_[point].b == curve;
}

int Curves::compare(Index a, Index b) const {
  const Construction &p = points_[a], &q = points_[b];
  if (const int sure = (p.abscissa - q.abscissa).sign()) return sure;
  if (is_vertex(a) && is_vertex(b)) {
    if (same_site(p.a, q.a)) return 0;
    // The step between close vertices is far more accurate than their estimates.
    const Site<3>&u = sites_[p.a], &v = sites_[q.a];
    if (const int sure = frame_.step({v[0], v[1]}, {u[0], u[1]}).dot(Algebra<Interval>::rightward()).sign())
      return sure;
  } else if (p.repeats(q)) {
    return 0;
  }
  const int sign = ask([&](auto&& in) { return in.sign_along(in.rightward(), a, b); });
  return sign != 0 ? sign : ask([&](auto&& in) { return in.sign_along(in.rightward().left(), a, b); });
}

/// +1 if the half of the circle that is on the point's side of the centre runs to the right, -1 if it runs to
/// the left, and 0 if the point is level with the centre.
int Curves::heading(Index curve, Index point) const {
  if (points_[point].kind == Kind::extreme && points_[point].a == curve) return 0;
  return ask([&](auto&& in) { return in.sign_at(point, in.heading(in.equation(curve))); });
}

int Curves::side(const Segment& s, Index point) const {
  const int bend = curves_[s.curve].bend;
  if (bend != 0 && heading(s.curve, point) == -s.sense) return s.sense * bend;
  if (lies_on(s.curve, point)) return 0;
  if (bend == 0 && is_plain() && is_vertex(point))
    return s.sense * cross(s.curve, curves_[s.curve].start, point);
  // A copy's equation is zero at its own points, and may be subtracted.
  for (const Index copy : {points_[point].a, points_[point].b}) {
    if (!are_copies(s.curve, copy)) continue;
    Algebra<Interval> in(*this);
    if (const int sure = in.sign_at(point, in.radical_axis(copy, s.curve))) return -s.sense * sure;
  }
  return -s.sense * ask([&](auto&& in) { return in.sign_at(point, in.equation(s.curve)); });
}

/// The sign of the cross product of two curves' gradients, which is an affine function of the point.
int Curves::turn(Index a, Index b, Index point) const {
  const Construction& p = points_[point];
  if (a == b) return 0;
  if (p.kind == Kind::meeting && lies_on(a, point) && lies_on(b, point)) return p.a == a ? p.sign : -p.sign;
  if (is_plain() && is_straight(a) && is_straight(b)) return cross(a, curves_[b].start, curves_[b].end);
  return ask([&]<class T>(Algebra<T>&& in) {
    const auto &f = in.equation(a), &h = in.equation(b);
    const Vec<T> other = h.gradient(f.origin);
    return in.sign_at(point,
                      Affine<T>{f.origin, ((2 * h.k) * f.g - (2 * f.k) * other).left(), f.g.cross(other)});
  });
}

int Curves::order(const Segment& a, const Segment& b, Index point) const {
  if (continues(a, b) || likeness(a.curve, b.curve) == a.sense * b.sense) return 0;
  if (const int sign = turn(a.curve, b.curve, point)) return a.sense * b.sense * sign;
  // They are tangent, and the one that curls more to the left is above. But where the tangent is upright,
  // just those that curl to the left set out downward.
  const int curl_a = a.sense * curves_[a.curve].bend, curl_b = b.sense * curves_[b.curve].bend;
  if (curl_a != curl_b) {
    const bool part = std::max(curl_a, curl_b) > 0 && heading(curl_a > 0 ? a.curve : b.curve, point) == 0;
    return (curl_b > curl_a) != part ? 1 : -1;
  }
  if (curl_a == 0) return 0;
  return curl_a * ask([&](auto&& in) {
           const auto &f = in.equation(a.curve), &h = in.equation(b.curve);
           return in.sign(h.k * h.k * f.g.norm() - f.k * f.k * h.g.norm());
         });
}

// Two circles turn opposite ways where they cross, and only one way takes the lower segment above the upper.
Index Curves::meeting(const Segment& lower, const Segment& upper, Index now, Index end) {
  const Index a = lower.curve, b = upper.curve;
  if (a == b) return none;
  const int wanted = -lower.sense * upper.sense;
  Construction point = meeting_of(a, b, wanted);
  if (is_straight(point.a)) {
    if (lower.right == upper.right) return none;
    return (end == lower.right ? side(upper, end) : -side(lower, end)) > 0 ? construct(point) : none;
  }
  if (point.repeats(points_[now]) || point.repeats(points_[end]) || !may_meet(box(lower), box(upper)))
    return none;
  if (curves_[a].start != none) {
    const bool at_start = is_end(b, curves_[a].start), at_end = is_end(b, curves_[a].end);
    if (at_start && at_end) return none;
    if ((at_start || at_end) && turn(a, b, at_start ? curves_[a].start : curves_[a].end) != -wanted)
      return none;
  }
  const int meetings = discriminant(point);
  if (meetings < 0) return none;
  if (meetings == 0) {
    const auto differ = [&](auto&& in) { return in.sign(in.line(point, in.equation(point.a)).slope.norm()); };
    if (ask(differ) == 0) return none;
    point.sign = 0;
  }
  const Index index = construct(point, now, end);
  if (index == none) return none;
  const auto is_on = [&](const Segment& s) {
    return is_straight(s.curve) || heading(s.curve, index) == s.sense;
  };
  if (is_on(lower) && is_on(upper) && compare(now, index) < 0 && compare(index, end) < 0) return index;
  forget(index);
  return none;
}

}  // namespace perturb::detail::check
