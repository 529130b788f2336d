// Local coordinates for intervals, and a search tree over them.
#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>
#include <vector>

#include <perturb/interval.hpp>

#include "check/arc.hpp"
#include "check/verdict.hpp"

namespace perturb::detail::check {

/// A box, or a point that is known to lie in one. After an overflow it could be anywhere.
using Estimate = Vec<Interval>;

inline Interval magnitude(const Interval& a) { return Interval(std::abs(a.middle), a.radius); }
inline Interval length(const Estimate& v) { return sqrt(v.norm()); }
inline Estimate grown(const Estimate& box, double margin) {
  return box + Estimate{Interval(0, margin), Interval(0, margin)};
}
inline Estimate hull(const Estimate& a, const Estimate& b) {
  const auto both = [](const Interval& p, const Interval& q) {
    if (!is_finite(p.radius + q.radius)) return Interval(0, INFINITY);
    const Interval low(std::min(p.lower(), q.lower())), high(std::max(p.upper(), q.upper()));
    return Interval(0.5) * (low + high + Interval(0, 1) * (high - low));
  };
  return {both(a.x, b.x), both(a.y, b.y)};
}
inline bool may_meet(const Estimate& a, const Estimate& b) {
  return (a.x - b.x).sign() == 0 && (a.y - b.y).sign() == 0;
}

/// The box around some points, or the origin if there are none.
struct Bounds {
  Point low{}, high{};
  bool empty = true;

  void add(const Point& p) {
    if (std::exchange(empty, false)) low = high = p;
    for (int c = 0; c < 2; ++c) low[c] = std::min(low[c], p[c]), high[c] = std::max(high[c], p[c]);
  }
  double largest() const { return std::max({-low[0], -low[1], high[0], high[1]}); }
};

/// Coordinates measured from the middle of a drawing, in a unit that no coordinate in it reaches. Intervals
/// then work as well at any scale and position.
class Frame {
 public:
  explicit Frame(const Bounds& bounds) {
    const auto& [low, high, empty] = bounds;
    std::frexp(std::max(bounds.largest(), DBL_TRUE_MIN), &exponent_);
    for (int c = 0; c < 2; ++c) {
      origin_[c] = (scaled(low[c]) + scaled(high[c])) / 2;
      size_ = std::max(size_, scaled(high[c]) - scaled(low[c]));
    }
  }

  /// The longer side of the drawing, about.
  double size() const { return size_; }
  /// 2^-27 of the last place of the largest coordinate, and 2^20 times what `shortened` may lose.
  Exact margin() const { return two_to(exponent_ - 80); }

  // Scaling is exact unless it underflows, which `rounded` allows for.
  Estimate local(const Point& p) const {
    return {Interval::rounded(scaled(p[0]) - origin_[0], 0), Interval::rounded(scaled(p[1]) - origin_[1], 0)};
  }
  Estimate step(const Point& from, const Point& to) const {
    return {Interval::rounded(scaled(to[0]) - scaled(from[0]), 0),
            Interval::rounded(scaled(to[1]) - scaled(from[1]), 0)};
  }
  Interval span(const Exact& length) const {
    return Interval::rounded((length * two_to(-exponent_)).to_double(), 0);
  }
  Estimate local(const Position& p) const {
    const Position w = p - two_to(exponent_) * position_of(origin_);
    return {span(w.x), span(w.y)};
  }

  /// The arc with its coordinates and bulge cut to two doubles each, which keeps exact arithmetic on it
  /// short.
  Arc shortened(const Arc& arc) const {
    const auto cut = [](const Exact& x, int exponent) {
      const Exact small = x * two_to(-exponent);
      const double high = small.to_double();
      if (!is_finite(high)) return x;
      return (Exact(high) + Exact((small - Exact(high)).to_double())) * two_to(exponent);
    };
    const auto place = [&](const Position& p) { return Position{cut(p.x, exponent_), cut(p.y, exponent_)}; };
    return {place(arc.from), place(arc.to), cut(arc.bulge, 0)};
  }

 private:
  double scaled(double x) const { return std::ldexp(x, -exponent_); }

  int exponent_ = 0;
  Point origin_{};
  double size_ = 0;
};

/// A k-d tree of boxes, in which each box is also a node.
class KdTree {
 public:
  explicit KdTree(std::vector<Estimate> boxes)
      : boxes_(std::move(boxes)), bounds_(boxes_), order_(boxes_.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    build(order_);
  }

  /// Whether `found` holds for the index of some box that is `wanted`. Every box around a wanted one must be
  /// wanted too.
  template <std::predicate<const Estimate&> Wanted, std::predicate<Index> Found>
  bool any(const Wanted& wanted, const Found& found) const {
    return any(order_, wanted, found);
  }

 private:
  void build(std::span<Index> part) {
    if (part.size() < 2) return;
    const auto key = [&](Index i, bool upright) {
      const double middle = (upright ? boxes_[i].y : boxes_[i].x).middle;
      return is_finite(middle) ? middle : 0;
    };
    const auto spread = [&](bool upright) {
      const auto [low, high] = std::ranges::minmax(part, {}, [&](Index i) { return key(i, upright); });
      return key(high, upright) - key(low, upright);
    };
    const std::size_t half = part.size() / 2;
    std::ranges::nth_element(
        part, part.begin() + static_cast<std::ptrdiff_t>(half), {},
        [&, upright = spread(true) > spread(false)](Index i) { return key(i, upright); });
    for (const std::span<Index> child : {part.first(half), part.subspan(half + 1)}) {
      build(child);
      if (!child.empty()) bounds_[part[half]] = hull(bounds_[part[half]], bounds_[child[child.size() / 2]]);
    }
  }

  template <class Wanted, class Found>
  bool any(std::span<const Index> part, const Wanted& wanted, const Found& found) const {
    const std::size_t half = part.size() / 2;
    if (part.empty() || !wanted(bounds_[part[half]])) return false;
    return (wanted(boxes_[part[half]]) && found(part[half])) || any(part.first(half), wanted, found) ||
           any(part.subspan(half + 1), wanted, found);
  }

  std::vector<Estimate> boxes_, bounds_;
  std::vector<Index> order_;
};

}  // namespace perturb::detail::check
