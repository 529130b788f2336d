#include "polygons/segments.hpp"

#include <algorithm>
#include <cmath>

#include "arrangement/rule.hpp"
#include "polygons/chords.hpp"

namespace perturb::detail {
namespace {

// The lines ab and cd meet at X = a + (b - a) T / D, where T = (c - a) x (d - c), and D = (b - a) x (d - c)
// is positive.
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

Position nearest_crossing(const Site<2>& a, const Site<2>& b, const Site<2>& c, const Site<2>& d,
                          Probe* probe) {
  if (a[0] == b[0] && c[1] == d[1]) return {{a[0] + 0.0, c[1] + 0.0}, true};
  if (a[1] == b[1] && c[0] == d[0]) return {{c[0] + 0.0, a[1] + 0.0}, true};
  const auto [point, unrounded] = nearest_intersection(a, b, c, d, probe);
  return {{point[0] + 0.0, point[1] + 0.0}, unrounded};
}

template class SweepLine<Segments>;
template class Sweep<Segments>;

Segments::Segments(std::span<const Ring* const> rings, bool perturbed, Probe* probe, bool use_chords)
    : ties_(perturbed ? Ties::perturb : Ties::keep), probe_(probe) {
  for (const Ring* ring : rings) {
    require_countable(ring_starts_.back() + ring->size());
    ring_starts_.push_back(ring_starts_.back() + static_cast<Index>(ring->size()));
  }
  points_.resize_for_overwrite(vertices_ = ring_starts_.back());
  Point* copy = points_.begin();
  Point nothing{};  // Sums x * 0, so it stays zero unless a coordinate is not finite.
  for (const Ring* ring : rings) {
    for (const auto [x, y] : *ring) {
      nothing = {nothing[0] + x * 0, nothing[1] + y * 0};
      *copy++ = {x + 0.0, y + 0.0};  // Adding 0 turns -0 into 0.
    }
  }
  for (Index i = 0; nothing != Point{}; ++i) require_finite(i, points_[i]);
  const std::vector<std::uint8_t> skipped =
      use_chords ? vertices_to_skip(points_, ring_starts_, probe) : std::vector<std::uint8_t>();
  has_chords_ = !skipped.empty();
  ends_.resize_for_overwrite(points_.size());
  for (std::size_t ring = 0; ring < rings.size(); ++ring) {
    const Index first = ring_starts_[ring], last = ring_starts_[ring + 1];
    for (Index from = first, next = first; from < last; from = next) {
      for (++next; next < last && !skipped.empty() && skipped[next] != 0;) ++next;
      const Index to = next < last ? next : first, low = compare_vertices(from, to) > 0 ? to : from;
      ends_[from] = {low, from ^ to ^ low};
    }
  }
}

Segments::Segments(std::span<const Point> points, std::span<const std::array<Index, 2>> edges, bool perturbed,
                   Probe* probe)
    : ties_(perturbed ? Ties::perturb : Ties::keep),
      probe_(probe),
      vertices_(points.size()),
      points_(vertices_) {
  std::ranges::copy(points, points_.begin());
  ends_.reserve(edges.size());
  for (const auto& [from, to] : edges)
    ends_.push_back(compare(from, to) > 0 ? Ends{to, from} : Ends{from, to});
}

// A ring that turns one way throughout, and rises and falls once, goes once around a convex region.
int Segments::convex_winding(std::size_t ring) const {
  const Index first = ring_starts_[ring], last = ring_starts_[ring + 1];
  if (last - first < 3 || has_chords_) return 0;
  int sense = 0, reversals = 0;
  for (Index a = last - 2, b = last - 1, c = first; c < last; a = std::exchange(b, c++)) {
    const int turn = ask(orient2d, a, b, c);
    if (turn == 0 || turn == -std::exchange(sense, turn)) return 0;
    reversals += (ends_[a].low == a) != (ends_[b].low == b) ? 1 : 0;
  }
  return reversals == 2 ? sense : 0;
}

Index Segments::keep(const Crossing& crossing) {
  require_countable(nodes());
  kept_.push_back(crossing);
  return nodes() - 1;
}

Point Segments::pixel(const Crossing& crossing, double unit) const {
  const Ends left = ends_[crossing.left], right = ends_[crossing.right];
  const auto [x, y] = ratios<Round::integer>(
      probe_, std::tuple(numerator_beside_unit<0>, numerator_beside_unit<1>), denominator_times_unit,
      site(left.low), site(left.high), site(right.low), site(right.high), Site<1>{no_index, {unit}});
  return {x * unit, y * unit};
}

Bounds Segments::slanted_bounds(Index left, Index right, int axis) const {
  const Point &a = points_[ends_[left].low], &b = points_[ends_[left].high];
  const Point &c = points_[ends_[right].low], &d = points_[ends_[right].high];
  // With e = 2^-53, the computed T and D are off by 4e times their magnitudes. So their quotient is off by
  // the error of T, plus |T / D| times that of D, over the computed D. The crossing may lie beyond the ends
  // of a curve that is continued. Twice that also pays for the four roundings that follow, and the other
  // terms for the last sums and for underflow.
  const double ux = b[0] - a[0], uy = b[1] - a[1], vx = d[0] - c[0], vy = d[1] - c[1];
  const double t1 = (c[0] - a[0]) * vy, t2 = (c[1] - a[1]) * vx, d1 = ux * vy, d2 = uy * vx;
  const double inverse = 1 / (d1 - d2), share = (t1 - t2) * inverse;
  const double size_of_d = (std::abs(d1) + std::abs(d2) + 0x1p-900) * std::max(1.0, std::abs(share));
  const double slack = 0x1p-50 * (std::abs(t1) + std::abs(t2) + size_of_d) * std::abs(inverse);
  const double step = axis == 0 ? ux : uy, x = a[axis] + step * share;
  const double radius = std::abs(step) * slack + 0x1p-51 * std::abs(x) + 0x1p-1000;
  const Bounds quick{x - radius, x + radius};
  // Loose bounds would be right too, but would send many later comparisons to the exact predicates.
  const bool tight = slack < 0x1p-24 && std::abs(inverse) > 0x1p-1000 && is_finite(quick.high - quick.low);
  if (tight && !checking(probe_)) return quick;

  const double rounded = nearest(ends_[left], ends_[right]).point[axis];
  if (tight && (rounded < quick.low || rounded > quick.high)) {
    throw Disagreement("the bounds on a crossing miss it, on the edge " + describe(a) + " " + describe(b) +
                       " and the edge " + describe(c) + " " + describe(d));
  }
  constexpr double most = std::numeric_limits<double>::max();
  return tight ? quick : Bounds{std::nextafter(rounded, -most), std::nextafter(rounded, most)};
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
