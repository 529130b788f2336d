#include "polygons/snap.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <perturb/sign.hpp>

#include "common/box_tree.hpp"

namespace perturb::detail {

SnapRounder::SnapRounder(const std::vector<Contour>& contours, double unit, Probe* probe)
    : unit_(unit), probe_(probe) {
  for (const Contour& contour : contours) {
    const std::size_t first = edges_.size();
    edges_.insert(edges_.end(), contour.begin(), contour.end());
    for (std::size_t i = 1; i <= contour.size(); ++i)
      next_.push_back(static_cast<Index>(first + i % contour.size()));
  }
  source_.resize(edges_.size());
  std::iota(source_.begin(), source_.end(), 0);
}

/// Ties go upward. The division is exact unless it underflows, far from any tie; so is the subtraction,
/// unless the quotient is between -1/2 and 0, where its rounding cannot go below 1/2.
Point SnapRounder::centre_of(const Point& point, double unit) {
  const auto nearest = [&](double x) {
    const double pixel = std::floor(x / unit);
    return (pixel + (x / unit - pixel >= 0.5 ? 1 : 0)) * unit;
  };
  return {nearest(point[0]), nearest(point[1])};
}

void SnapRounder::heat_all_vertices() {
  for (const Edge& edge : edges_) heat(edge.pixel);
}

void SnapRounder::heat_source_of(Index fragment) {
  heat(edges_[source_[fragment]].pixel);
  heat(edges_[next_[source_[fragment]]].pixel);
}

/// Whether the edge's line passes between the two corners of a block of pixels that lie farthest from it. All
/// edges are imagined moved by (d, d^2) for an infinitesimal d, which agrees with ties going upward.
bool SnapRounder::meets_pixels(const Edge& edge, const Box& centres) const {
  const auto [a, b] =
      std::minmax(edge.line[0], edge.line[1]);  // so b is to the right of a, or straight above
  const bool rises = b[1] > a[1];
  const auto is_left = [&](bool high_x, bool high_y) {
    const Site<2> centre{
        2, {(high_x ? centres.high : centres.low)[0], (high_y ? centres.high : centres.low)[1]}};
    const Site<2> step{3, {high_x ? unit_ : -unit_, high_y ? unit_ : -unit_}};
    const int sign = exact_sign(probe_, corner_is_left, Site<2>{0, a}, Site<2>{1, b}, centre, step);
    return sign != 0 ? sign > 0 : rises;
  };
  return is_left(!rises, true) && !is_left(rises, false);
}

std::vector<Polygon> SnapRounder::route() {
  std::ranges::sort(hot_);
  hot_.erase(std::unique(hot_.begin(), hot_.end()), hot_.end());
  const BoxTree tree(hot_.size(), [&](Index i) { return Box{hot_[i], hot_[i]}; });

  std::vector<Polygon> routed;
  std::vector<Point> passed;
  source_.clear();
  for (Index e = 0; e < edges_.size(); ++e) {
    const Edge& edge = edges_[e];
    const Point start = edge.pixel, end = edges_[next_[e]].pixel;
    const Box range = Box::around(start, end);
    passed.clear();
    tree.search([&](const Box& box) { return box.meets(range) && (start == end || meets_pixels(edge, box)); },
                [&](Index i) { passed.push_back(hot_[i]); });
    // An edge meets pixels in an order that is monotone in both coordinates.
    std::ranges::sort(passed, {}, [&](const Point& p) {
      return Point{start[0] <= end[0] ? p[0] : -p[0], start[1] <= end[1] ? p[1] : -p[1]};
    });

    if (e == 0 || next_[e - 1] != e) routed.emplace_back();
    Ring& ring = routed.back().shell;
    // The two sides of a sliver pass through the same pixels. Cancelling them here keeps memory in bounds.
    const auto append = [&](const Point& point) {
      if (ring.size() > 1 && ring[ring.size() - 2] == point) {
        ring.pop_back();
        source_.pop_back();
      } else if (ring.empty() || ring.back() != point) {
        ring.push_back(point);
        source_.push_back(e);
      }
      source_.back() = e;
    };
    // The end is left to the next edge, whether or not its pixel is hot.
    if (passed.empty() || passed.front() != start) append(edge.from);
    if (!passed.empty() && passed.back() == end) passed.pop_back();
    std::ranges::for_each(passed, append);
  }
  return routed;
}

}  // namespace perturb::detail
