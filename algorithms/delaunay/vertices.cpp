#include "delaunay/vertices.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

namespace perturb::detail {
namespace {

/// (x / w, y / w), with w > 0.
struct RationalPoint {
  Exact x, y, w = 1;
};

/// Takes the coordinates of one site, or of the four ends of a crossing.
RationalPoint take_point(std::span<const Exact>& coordinates, bool is_crossing) {
  const Exact* a = coordinates.data();
  coordinates = coordinates.subspan(is_crossing ? 8 : 2);
  if (!is_crossing) return {a[0], a[1]};
  const Exact *b = a + 2, *c = a + 4, *d = a + 6, w = cross(a, b, c, d), t = cross(a, c, c, d);
  return {a[0] * w + (b[0] - a[0]) * t, a[1] * w + (b[1] - a[1]) * t, w};
}

Exact turn_of(const RationalPoint& a, const RationalPoint& b, const RationalPoint& c) {
  return a.w * (b.x * c.y - b.y * c.x) + b.w * (c.x * a.y - c.y * a.x) + c.w * (a.x * b.y - a.y * b.x);
}

/// The lifted determinant times all squared weights, along its column of lifts.
Exact circle_of(const std::array<RationalPoint, 4>& points) {
  Exact sum;
  for (int i = 0; i < 4; ++i) {
    const RationalPoint &p = points[i], &a = points[(i + 1) % 4], &b = points[(i + 2) % 4],
                        &c = points[(i + 3) % 4];
    sum += (i % 2 == 0 ? 1 : -1) * (p.x * p.x + p.y * p.y) * (a.w * b.w * c.w) * turn_of(a, b, c);
  }
  return sum;
}

/// The number of zones, such that about one point in twenty is too near the border of its own. The number of
/// threads plays no part, so that it cannot change the order of the triangles.
std::size_t zones_for(std::size_t points) {
  return std::bit_floor(std::max<std::size_t>(static_cast<std::size_t>(std::sqrt(points) / 100), 1));
}

std::vector<Index>& counting(std::vector<Index>& numbers, std::size_t count) {
  numbers.resize(count);
  std::iota(numbers.begin(), numbers.end(), 0U);
  return numbers;
}

}  // namespace

Vertices::Vertices(std::span<const Point> points, const DelaunayOptions& options,
                   std::vector<Index>& vertex_of, std::vector<CrossingEdges> crossings, std::size_t zones)
    : threads_(options.threads, options.probe),
      order_(points, options.perturbed, counting(vertex_of, points.size()), threads_,
             !crossings.empty() ? 1
             : zones > 0        ? zones
                                : zones_for(points.size())),
      points_(size()),
      crossings_(std::move(crossings)),
      probe_(options.probe),
      is_perturbed_(options.perturbed),
      is_watched_(probe_ != nullptr || !crossings_.empty()) {
  if (!crossings_.empty()) {
    by_id_.assign(points.begin(), points.end() - std::ssize(crossings_));
    std::ranges::stable_partition(order_.ids, [&](Index id) { return id < by_id_.size(); });
  }
  threads_.for_ranges(size(), 1 << 15, [&](std::size_t first, std::size_t last) {
    for (std::size_t v = first; v < last; ++v) points_[v] = points[order_.ids[v]];
  });
}

void Vertices::keep_shifts() const {
  const std::scoped_lock lock(shifts_mutex_);
  if (has_shifts_) return;
  shifts_.reserve(size());
  for (const Index id : order_.ids) {
    const Words y = generator_of(probe_)(id, 0, 1);
    shifts_.push_back({y[0], y[1]});
  }
  has_shifts_ = true;
}

int Vertices::turn(Index a, Index b, Index c) const {
  if (a == b || b == c || c == a) return 0;
  return is_perturbed_ ? perturbed(orient2d, a, b, c)
                       : exact_sign(probe_, orient2d, site(a), site(b), site(c));
}

int Vertices::with_crossings(std::initializer_list<Index> vertices) const {
  const std::size_t count = vertices.size();
  std::array<const CrossingEdges*, 4> crossing{};
  std::array<std::array<Interval, 2>, 4> estimate;
  for (std::size_t i = 0; const Index v : vertices) {
    if (id(v) >= by_id_.size()) crossing[i] = &crossings_[id(v) - by_id_.size()];
    estimate[i++] = {Interval::rounded(points_[v][0], 0), Interval::rounded(points_[v][1], 0)};
  }
  const auto& [a, b, c, d] = estimate;
  const int quick = (count == 3 ? orient2d(a, b, c) : incircle(a, b, c, d)).sign();
  if (quick != 0 && !checking(probe_)) return quick;

  // In general position, three vertices are collinear only if they are on one edge.
  const auto all_on = [&](Index p, Index q) {
    for (std::size_t i = 0; const Index v : vertices) {
      const CrossingEdges* x = crossing[i++];
      if (x == nullptr ? id(v) != p && id(v) != q
                       : ((*x)[0] != p || (*x)[1] != q) && ((*x)[2] != p || (*x)[3] != q))
        return false;
    }
    return true;
  };
  BlackBox formula{count == 3 ? 2 : 4, [&](std::span<const Exact> coordinates) {
                     std::array<RationalPoint, 4> p;
                     for (std::size_t i = 0; i < count; ++i)
                       p[i] = take_point(coordinates, crossing[i] != nullptr);
                     return count == 3 ? turn_of(p[0], p[1], p[2]) : circle_of(p);
                   }};
  SiteList sites;
  for (std::size_t i = 0; const Index v : vertices) {
    const CrossingEdges* x = crossing[i++];
    if (x == nullptr) {
      sites.add(id(v), points_[v]);
      continue;
    }
    if (all_on((*x)[0], (*x)[1]) || all_on((*x)[2], (*x)[3])) return 0;
    for (const Index end : *x) sites.add(end, by_id_[end]);
    formula.degree += count == 3 ? 2 : 4;
  }
  const int full = sign(formula, sites, probe_);
  confirm("the rounded crossings", if_sure(quick), full, sites);
  return full;
}

}  // namespace perturb::detail
