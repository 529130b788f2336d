#include "delaunay/vertices.hpp"

#include <algorithm>
#include <numeric>

#include "delaunay/order.hpp"

namespace perturb::detail {
namespace {

/// (x / w, y / w), with w > 0.
struct Homogeneous {
  Exact x, y, w = 1;
};

/// Takes the coordinates of one site, or of the four ends of a crossing.
Homogeneous take_point(std::span<const Exact>& coordinates, bool is_crossing) {
  const Exact* a = coordinates.data();
  coordinates = coordinates.subspan(is_crossing ? 8 : 2);
  if (!is_crossing) return {a[0], a[1]};
  const Exact *b = a + 2, *c = a + 4, *d = a + 6, w = cross(a, b, c, d), t = cross(a, c, c, d);
  return {a[0] * w + (b[0] - a[0]) * t, a[1] * w + (b[1] - a[1]) * t, w};
}

Exact turn_of(const Homogeneous& a, const Homogeneous& b, const Homogeneous& c) {
  return a.w * (b.x * c.y - b.y * c.x) + b.w * (c.x * a.y - c.y * a.x) + c.w * (a.x * b.y - a.y * b.x);
}

/// The lifted determinant times all squared weights, along its column of lifts.
Exact circle_of(const std::array<Homogeneous, 4>& points) {
  Exact sum;
  for (int i = 0; i < 4; ++i) {
    const Homogeneous &p = points[i], &a = points[(i + 1) % 4], &b = points[(i + 2) % 4],
                      &c = points[(i + 3) % 4];
    sum += (i % 2 == 0 ? 1 : -1) * (p.x * p.x + p.y * p.y) * (a.w * b.w * c.w) * turn_of(a, b, c);
  }
  return sum;
}

}  // namespace

Vertices::Vertices(std::span<const Point> points, const DelaunayOptions& options,
                   std::vector<Index>& vertex_of, std::vector<CrossingEdges> crossings)
    : crossings_(std::move(crossings)),
      probe_(options.probe),
      is_perturbed_(options.perturbed),
      is_watched_(probe_ != nullptr || !crossings_.empty()) {
  vertex_of.resize(points.size());
  std::iota(vertex_of.begin(), vertex_of.end(), 0U);
  ids_ = insertion_order(points, is_perturbed_, vertex_of);
  if (!crossings_.empty()) {
    by_id_.assign(points.begin(), points.end() - std::ssize(crossings_));
    std::ranges::stable_partition(ids_, [&](Index id) { return id < by_id_.size(); });
  }
  points_.reserve(ids_.size());
  for (const Index id : ids_) points_.push_back(points[id]);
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
                     std::array<Homogeneous, 4> p;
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
  confirm("the rounded crossings", quick, full, sites);
  return full;
}

}  // namespace perturb::detail
