#include "polygons/segments.hpp"

#include <algorithm>
#include <cmath>

#include "arrangement/rule.hpp"
#include "polygons/chords.hpp"

namespace perturb::detail {
namespace {

// The lines ab and cd meet at X = a + (b - a) T / D, where T = (c - a) x (d - c) and D = (b - a) x (d - c) >
// 0.
constexpr auto along = [](auto a, auto c, auto d) { return cross(a, c, c, d); };

/// (X - p) D along one axis.
template <int Axis>
constexpr auto beyond_point = [](auto a, auto b, auto c, auto d, auto p) {
  return (a[Axis] - p[Axis]) * cross(a, b, c, d) + (b[Axis] - a[Axis]) * along(a, c, d);
};

/// (X - X') D D' along one axis, where X' is the crossing of pq and rs.
template <int Axis>
constexpr auto beyond_crossing = [](auto a, auto b, auto c, auto d, auto p, auto q, auto r, auto s) {
  return beyond_point<Axis>(a, b, c, d, p) * cross(p, q, r, s) -
         (q[Axis] - p[Axis]) * along(p, r, s) * cross(a, b, c, d);
};

/// D (X - p) x (q - p), which is positive if X is to the right of pq.
constexpr auto right_of_line = [](auto a, auto b, auto c, auto d, auto p, auto q) {
  return cross(p, a, p, q) * cross(a, b, c, d) + cross(a, b, p, q) * along(a, c, d);
};

template <int Axis>
constexpr auto numerator_beside_unit =
    [](auto a, auto b, auto c, auto d, auto /*unit*/) { return intersection_numerator<Axis>(a, b, c, d); };
constexpr auto denominator_times_unit = [](auto a, auto b, auto c, auto d, auto unit) {
  return cross(a, b, c, d) * unit[0];
};

}  // namespace

Segments::Segments(const std::vector<const Ring*>& rings, bool perturbed, Probe* probe, bool use_chords)
    : ties_(perturbed ? Ties::perturb : Ties::keep), probe_(probe) {
  for (const Ring* ring : rings) {
    require_countable(ring_starts_.back() + ring->size());
    ring_starts_.push_back(ring_starts_.back() + static_cast<Index>(ring->size()));
  }
  points_.reserve(ring_starts_.back());
  for (const Ring* ring : rings) {
    points_.insert(points_.end(), ring->begin(), ring->end());
  }
  for (Index i = 0; Point & point : points_) {
    require_finite(i++, point);
    point = {point[0] + 0.0, point[1] + 0.0};  // Adding 0 turns -0 into 0.
  }
  const std::vector<bool> skipped =
      use_chords ? vertices_to_skip(points_, ring_starts_, probe) : std::vector<bool>();
  has_chords_ = !skipped.empty();
  ends_.resize(points_.size());
  for (std::size_t ring = 0; ring < rings.size(); ++ring) {
    const Index first = ring_starts_[ring], last = ring_starts_[ring + 1];
    for (Index from = first, next = first; from < last; from = next) {
      for (++next; next < last && !skipped.empty() && skipped[next];) ++next;
      const Index to = next < last ? next : first;
      ends_[from] = compare(from, to) > 0 ? Ends{to, from} : Ends{from, to};
    }
  }
}

Segments::Segments(std::span<const Point> points, std::span<const std::array<Index, 2>> edges, bool perturbed,
                   Probe* probe)
    : ties_(perturbed ? Ties::perturb : Ties::keep), probe_(probe), points_(points.begin(), points.end()) {
  ends_.reserve(edges.size());
  for (const auto& [from, to] : edges)
    ends_.push_back(compare(from, to) > 0 ? Ends{to, from} : Ends{from, to});
}

void Segments::append_subcurves(std::size_t ring, int operand, std::vector<Subcurve>& subcurves) const {
  for (Index from = ring_starts_[ring]; from < ring_starts_[ring + 1];
       from = std::max(far_end(from), from + 1)) {
    const auto [low, high] = ends_[from];
    if (ties_ == Ties::keep ? points_[low] == points_[high] : low == high) continue;
    const int descends = from == high ? 1 : -1;
    subcurves.push_back({from, low, high, operand == 0 ? Winding{descends, 0} : Winding{0, descends}});
  }
}

Index Segments::keep(const Crossing& crossing) {
  require_countable(nodes());
  kept_.push_back(crossing);
  return nodes() - 1;
}

Segments::Position Segments::position(Index node) const {
  if (is_vertex(node)) return {points_[node], true};
  const Ends left = ends_[kept(node).left], right = ends_[kept(node).right];
  const auto [point, unrounded] =
      construct({}, probe_, std::tuple(intersection_numerator<0>, intersection_numerator<1>),
                intersection_denominator, site(left.low), site(left.high), site(right.low), site(right.high));
  return {{point[0] + 0.0, point[1] + 0.0}, unrounded};
}

Point Segments::pixel(const Crossing& crossing, double unit) const {
  const Ends left = ends_[crossing.left], right = ends_[crossing.right];
  const auto [x, y] = ratios<Round::integer>(
      probe_, std::tuple(numerator_beside_unit<0>, numerator_beside_unit<1>), denominator_times_unit,
      site(left.low), site(left.high), site(right.low), site(right.high), Site<1>{no_index, {unit}});
  return {x * unit, y * unit};
}

template <int Axis>
double Segments::rounded(Index left, Index right) const {
  return ratio(probe_, intersection_numerator<Axis>, intersection_denominator, site(ends_[left].low),
               site(ends_[left].high), site(ends_[right].low), site(ends_[right].high));
}

/// Bounds on one coordinate of a crossing. They are equal only if they are exact.
Bounds Segments::bounds(Index left, Index right, int axis) const {
  const Point &a = points_[ends_[left].low], &b = points_[ends_[left].high];
  const Point &c = points_[ends_[right].low], &d = points_[ends_[right].high];
  if (a[axis] == b[axis]) return {a[axis], a[axis]};
  if (c[axis] == d[axis]) return {c[axis], c[axis]};

  const auto step = [](const Point& from, const Point& to, int k) {
    return Interval::rounded(to[k] - from[k], 0);
  };
  const Interval t = (step(a, c, 0) * step(c, d, 1) - step(a, c, 1) * step(c, d, 0)) /
                     (step(a, b, 0) * step(c, d, 1) - step(a, b, 1) * step(c, d, 0));
  const Interval x = Interval(a[axis]) + step(a, b, axis) * t;
  const Bounds quick{x.lower(), x.upper()};
  // Loose bounds would be right too, but would send many later comparisons to the exact predicates.
  const bool tight = t.radius < 0x1p-24 && is_finite(quick.high - quick.low);
  if (tight && !checking(probe_)) return quick;

  const double nearest = axis == 0 ? rounded<0>(left, right) : rounded<1>(left, right);
  if (tight && (nearest < quick.low || nearest > quick.high)) {
    throw Disagreement("the bounds on a crossing miss it, on the edge " + describe(a) + " " + describe(b) +
                       " and the edge " + describe(c) + " " + describe(d));
  }
  constexpr double most = std::numeric_limits<double>::max();
  return tight ? quick : Bounds{std::nextafter(nearest, -most), std::nextafter(nearest, most)};
}

/// The sign of a difference of two coordinates. The bounds were checked when they were made.
template <class Exactly>
int Segments::by_bounds(Bounds a, Bounds b, const Exactly& exactly) const {
  if (a.high < b.low) return -1;
  if (b.high < a.low) return 1;
  return ties_ == Ties::keep && a.low == a.high && b.low == b.high ? 0 : exactly();
}

int Segments::compare_level(Index a, Index b) const { return ask(y_less, b, a); }

int Segments::compare(const Crossing& crossing, Index node) const {
  if (!is_vertex(node)) return compare(crossing, kept(node));
  const Ends e = ends_[crossing.left], f = ends_[crossing.right];
  const int above = by_bounds(crossing.height, height(node),
                              [&] { return ask(beyond_point<1>, e.low, e.high, f.low, f.high, node); });
  if (above != 0) return above;
  return by_bounds(bounds(crossing.left, crossing.right, 0), {points_[node][0], points_[node][0]},
                   [&] { return ask(beyond_point<0>, e.low, e.high, f.low, f.high, node); });
}

int Segments::compare(const Crossing& a, const Crossing& b) const {
  if (a.left == b.left && a.right == b.right) return 0;
  const Ends e = ends_[a.left], f = ends_[a.right], g = ends_[b.left], h = ends_[b.right];
  const auto exactly = [&](const auto& formula) {
    return ask(formula, e.low, e.high, f.low, f.high, g.low, g.high, h.low, h.high);
  };
  const int above = by_bounds(a.height, b.height, [&] { return exactly(beyond_crossing<1>); });
  if (above != 0) return above;
  return by_bounds(bounds(a.left, a.right, 0), bounds(b.left, b.right, 0),
                   [&] { return exactly(beyond_crossing<0>); });
}

int Segments::side(Index curve, const Crossing& crossing) const {
  if (curve == crossing.left || curve == crossing.right) return 0;
  const Ends e = ends_[crossing.left], f = ends_[crossing.right];
  return ask(right_of_line, e.low, e.high, f.low, f.high, ends_[curve].low, ends_[curve].high);
}

}  // namespace perturb::detail
