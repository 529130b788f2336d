#include "check/lines.hpp"

namespace perturb::detail::check {
namespace {

// Each formula below is an affine function of the crossing of ab and cd, multiplied by this positive
// denominator to make it a polynomial.
constexpr auto denominator = intersection_denominator;

template <int Axis>
constexpr auto crossing_after_vertex = [](auto a, auto b, auto c, auto d, auto p) {
  return orient2d(d, a, c) * (b[Axis] - p[Axis]) - orient2d(d, b, c) * (a[Axis] - p[Axis]);
};

template <int Axis>
constexpr auto crossing_after_crossing = [](auto a, auto b, auto c, auto d, auto p, auto q, auto r, auto s) {
  return orient2d(d, b, c) * crossing_after_vertex<Axis>(p, q, r, s, a) -
         orient2d(d, a, c) * crossing_after_vertex<Axis>(p, q, r, s, b);
};

constexpr auto crossing_left_of = [](auto a, auto b, auto c, auto d, auto p, auto q) {
  return orient2d(d, a, c) * orient2d(q, b, p) - orient2d(d, b, c) * orient2d(q, a, p);
};

}  // namespace

Lines::Lines(const std::vector<const Ring*>& rings, bool perturbed, Probe* probe)
    : ties_(perturbed ? Ties::perturb : Ties::keep), probe_(probe) {
  for (const Ring* ring : rings) {
    if (vertices_.size() + ring->size() >= none / 2) throw LimitExceeded("too many vertices to check");
    vertices_.insert(vertices_.end(), ring->begin(), ring->end());
    for (std::size_t i = 1; i <= ring->size(); ++i)
      next_.push_back(ring_starts_.back() + static_cast<Index>(i < ring->size() ? i : 0));
    ring_starts_.push_back(static_cast<Index>(vertices_.size()));
  }
}

void Lines::append(Index ring, Windings weight, std::vector<Segment>& segments, Index label) const {
  for (Index from = ring_starts_[ring]; from < ring_starts_[ring + 1]; ++from) {
    const Index to = next_[from];
    const int sense = compare(to, from);
    if (sense > 0) segments.push_back({from, from, to, 1, weight, label});
    if (sense < 0) segments.push_back({from, to, from, -1, -weight, label});
  }
}

std::vector<Segment> Lines::loose_segments() const {
  std::vector<Segment> segments;
  append(0, {}, segments);
  std::erase_if(segments, [](const Segment& s) { return s.curve % 2 != 0; });
  for (Segment& s : segments) s.weight = {1, 0};
  return segments;
}

Point Lines::rounded(Index point) const {
  if (is_vertex(point)) return vertices_[point];
  const Crossing& x = crossing(point);
  if (x.estimate[0].radius == 0 && x.estimate[1].radius == 0)
    return {x.estimate[0].middle, x.estimate[1].middle};
  return segment_intersection(site(x.a), site(x.b), site(x.c), site(x.d), probe_);
}

std::array<Exact, 2> Lines::precise(Index point) const {
  if (is_vertex(point)) return {Exact(vertices_[point][0]), Exact(vertices_[point][1])};
  const auto value = [&, &x = crossing(point)](const auto& formula) {
    return evaluate<Exact>(formula, site(x.a), site(x.b), site(x.c), site(x.d));
  };
  const Exact weight = value(denominator);
  return {quotient(value(intersection_numerator<0>), weight, 128),
          quotient(value(intersection_numerator<1>), weight, 128)};
}

int Lines::turn(const Segment& a, const Segment& b) const {
  return a.sense * b.sense * ask(denominator, a.curve, next_[a.curve], b.curve, next_[b.curve]);
}

template <int Axis>
int Lines::compare_along(Index a, Index b) const {
  const Interval p = estimate(a, Axis), q = estimate(b, Axis);
  const bool exact = p.radius == 0 && q.radius == 0;
  const int quick = exact ? (p.middle > q.middle) - (p.middle < q.middle) : (p - q).sign();
  if (quick != 0 || (exact && ties_ == Ties::keep)) return quick;
  if (is_vertex(a)) return is_vertex(b) ? ask(coordinate_less<Axis>, b, a) : -compare_along<Axis>(b, a);
  const Crossing& x = crossing(a);
  if (is_vertex(b)) return ask(crossing_after_vertex<Axis>, x.a, x.b, x.c, x.d, b);
  const Crossing& y = crossing(b);
  if (x.a == y.a && x.b == y.b && x.c == y.c && x.d == y.d) return 0;
  return ask(crossing_after_crossing<Axis>, x.a, x.b, x.c, x.d, y.a, y.b, y.c, y.d);
}

int Lines::compare_slowly(Index a, Index b) const {
  const int sign = compare_along<0>(a, b);
  return sign != 0 ? sign : compare_along<1>(a, b);
}

int Lines::side_of_crossing(Index edge, const Crossing& x) const {
  const Index p = edge, q = next_[edge];
  if (std::minmax(p, q) == std::minmax(x.a, x.b) || std::minmax(p, q) == std::minmax(x.c, x.d)) return 0;
  const auto at = [&](Index vertex) { return std::array{estimate(vertex, 0), estimate(vertex, 1)}; };
  const int quick = orient2d(at(q), x.estimate, at(p)).sign();
  return quick != 0 ? quick : ask(crossing_left_of, x.a, x.b, x.c, x.d, p, q);
}

Index Lines::meeting(const Segment& lower, const Segment& upper, Index /*now*/, Index end) {
  if (lower.right == upper.right || (end == lower.right ? side(upper, end) : -side(lower, end)) <= 0)
    return none;

  const auto left = [&](const Segment& s) { return s.sense > 0 ? s.curve : next_[s.curve]; };
  const auto right = [&](const Segment& s) { return s.sense > 0 ? next_[s.curve] : s.curve; };
  Crossing x{left(upper), right(upper), left(lower), right(lower), {}};
  const auto at = [&](Index vertex) { return std::array{estimate(vertex, 0), estimate(vertex, 1)}; };
  const auto a = at(x.a), b = at(x.b), c = at(x.c), d = at(x.d);
  const Interval share = orient2d(c, d, a) / denominator(a, b, c, d);
  for (int axis = 0; axis < 2; ++axis) {
    x.estimate[axis] = a[axis].middle == b[axis].middle   ? a[axis]
                       : c[axis].middle == d[axis].middle ? c[axis]
                                                          : a[axis] + share * (b[axis] - a[axis]);
  }
  if (spare_.empty()) {
    crossings_.push_back(x);
    return points() - 1;
  }
  const Index point = spare_.back();
  spare_.pop_back();
  crossings_[point - vertices_.size()] = x;
  return point;
}

}  // namespace perturb::detail::check
