#include "polygons/clearance.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <ranges>

#include "common/occupancy.hpp"
#include "common/rings.hpp"

namespace perturb::detail {
namespace {

struct RoundedVertex {
  Point point;
  Index node;
  bool is_moved;
};

struct RoundedEdge {
  RoundedVertex from;
  Point to;
  Index last_node;
  bool is_moved;
};

using RoundedEdges = SmallVector<RoundedEdge, 32>;

/// A grid of the vertices at which edges start, or of just the moved ones, with about two to a cell.
class VertexGrid {
 public:
  /// `range` holds the edges, with twice the margin to spare.
  VertexGrid(const RoundedEdges& edges, const Box& range, double margin, bool only_moved)
      : low_(range.low), margin_(margin) {
    auto listed =
        std::views::filter(edges, [=](const RoundedEdge& edge) { return edge.from.is_moved || !only_moved; });
    vertices_.resize_for_overwrite(only_moved ? std::ranges::distance(listed) : edges.size());
    const double width = range.high[0] - low_[0], height = range.high[1] - low_[1];
    const double cells = edges.size() < 16 ? 0 : static_cast<double>(edges.size() + vertices_.size()) / 4;
    scale_ = std::min(std::sqrt(cells / width / height), cells / std::max(width, height));
    columns_ = cell(range.high[0], 0) + 1;
    starts_.assign(columns_ * (cell(range.high[1], 1) + 1) + 2, 0);
    const auto cell_of = [&](const Point& p) { return cell(p[1], 1) * columns_ + cell(p[0], 0); };
    for (const RoundedEdge& edge : listed) ++starts_[cell_of(edge.from.point) + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const RoundedEdge& edge : listed) vertices_[starts_[cell_of(edge.from.point) + 1]++] = edge.from;
  }

  /// Whether no other vertex is within the margin of the edge. Charges `budget`, and says no if it runs out.
  bool is_clear(const RoundedEdge& edge, std::ptrdiff_t& budget) const {
    const Point& a = edge.from.point;
    const Box box = Box::around(a, edge.to).grown(margin_);
    const double x = edge.to[0] - a[0], y = edge.to[1] - a[1],
                 least_area = margin_ * (std::abs(x) + std::abs(y)) + 0x1p-1000;
    const std::size_t left = cell(box.low[0], 0), right = cell(box.high[0], 0), top = cell(box.high[1], 1);
    for (std::size_t row = cell(box.low[1], 1); row <= top; ++row) {
      const Index first = starts_[row * columns_ + left], last = starts_[row * columns_ + right + 1];
      if ((budget -= 1 + last - first) < 0) return false;
      for (const RoundedVertex& vertex : std::span(vertices_).subspan(first, last - first)) {
        const Point& p = vertex.point;
        const bool near_line = std::abs(x * (p[1] - a[1]) - y * (p[0] - a[0])) <= least_area;
        if (near_line & (vertex.node != edge.from.node) & (vertex.node != edge.last_node)) [[unlikely]] {
          if (box.meets({p, p})) return false;
        }
      }
    }
    return true;
  }

 private:
  std::size_t cell(double x, int axis) const { return static_cast<Index>((x - low_[axis]) * scale_); }

  Point low_;
  double margin_, scale_;
  std::size_t columns_;
  SmallVector<Index, 64> starts_;
  SmallVector<RoundedVertex, 32> vertices_;
};

class Clearance {
 public:
  explicit Clearance(const Corners& corners) : corners_(corners), half_edges_(corners.boundary.half_edges) {}

  bool holds() {
    Box range;
    for (Index h = 0; h < half_edges_.size(); ++h) range.add(corners_.start(h));
    // For coordinates up to m, a unit is at most 2^-52 m. The distance from an edge's line is a cross product
    // over the sum of the edge's sides, and that errs by at most 2^-50 m. The last term of `least_area` pays
    // for underflow.
    const double magnitude = range.magnitude(), margin = 0x1p-49 * magnitude;
    if (magnitude < 0x1p-400 || magnitude > 0x1p400 || !gather_edges(margin)) return false;
    // A moved edge must be clear of all vertices, and any other edge of the moved ones.
    std::atomic<bool> is_clear = true;
    corners_.threads.both(edges_.size(), 4096, [&](bool of_moved_edges) {
      const VertexGrid grid(edges_, range.grown(2 * margin), margin, !of_moved_edges);
      auto budget = static_cast<std::ptrdiff_t>(128 * edges_.size());
      if (!std::ranges::all_of(edges_, [&](const RoundedEdge& edge) {
            return edge.is_moved != of_moved_edges || grid.is_clear(edge, budget);
          }))
        is_clear = false;
    });
    return is_clear;
  }

 private:
  RoundedEdge whole(Index h) const {
    const HalfEdge& half_edge = half_edges_[h];
    return {{corners_.start(h), half_edge.from(), corners_.is_moved(h)},
            corners_.start(half_edge.next),
            half_edge.to(),
            corners_.is_moved(h) || corners_.is_moved(half_edge.next)};
  }

  /// The vertex after the start of a half-edge, or that before its end. A chord passes over these.
  const Point& inner(Index h, bool after_start) const {
    const HalfEdge& half_edge = half_edges_[h];
    const std::span<const Point> skipped = corners_.segments.skipped_by(half_edge.curve);
    if (skipped.empty()) return corners_.start(after_start ? half_edge.next : h);
    return (half_edge.from() == half_edge.curve) == after_start ? skipped.front() : skipped.back();
  }

  /// Lists the moved edges and those near them. Returns false if a corner may have become straight.
  bool gather_edges(double margin) {
    const auto box_of = [&](const RoundedEdge& edge) {
      return Box::around(edge.from.point, edge.to).grown(margin);
    };
    std::optional<Occupancy> near_moved;
    if (half_edges_.size() > 256 &&
        (corners_.moved() < half_edges_.size() / 16 || corners_.segments.has_chords())) {
      std::vector<Box> boxes;
      for (Index h = 0; h < half_edges_.size(); ++h) {
        if (corners_.is_moved(h) || corners_.is_moved(half_edges_[h].next)) boxes.push_back(box_of(whole(h)));
      }
      near_moved.emplace(
          boxes.size(), [&](std::size_t i) { return boxes[i]; },
          (half_edges_.size() + corners_.segments.nodes()) / 4);
    }
    edges_.reserve(near_moved ? 0 : half_edges_.size());
    for (Index h = 0; h < half_edges_.size(); ++h) {
      RoundedEdge edge = whole(h);
      if (near_moved && !near_moved->may_meet(box_of(edge))) continue;
      const Index next = half_edges_[h].next, curve = half_edges_[h].curve;
      if ((edge.is_moved || corners_.is_moved(half_edges_[next].next)) &&
          exact_sign(orient2d, Site<2>{0, inner(h, false)}, Site<2>{1, edge.to},
                     Site<2>{2, inner(next, true)}) == 0)
        return false;
      const std::span<const Point> skipped = corners_.segments.skipped_by(curve);
      const bool forward = edge.from.node == curve;
      for (Index i = 0; i < skipped.size(); ++i) {
        const auto k = static_cast<Index>(forward ? i : skipped.size() - 1 - i);
        edges_.push_back({edge.from, skipped[k], curve + 1 + k, false});
        edge.from = {skipped[k], curve + 1 + k, false};
      }
      edges_.push_back(edge);
    }
    return true;
  }

  const Corners& corners_;
  std::span<const HalfEdge> half_edges_;
  RoundedEdges edges_;
};

bool is_lower(const Point& a, const Point& b) { return a[1] != b[1] ? a[1] < b[1] : a[0] < b[0]; }

}  // namespace

void start_at_lowest(Ring& ring) { std::ranges::rotate(ring, std::ranges::min_element(ring, is_lower)); }

void sort_rings(std::vector<Polygon>& polygons) {
  const auto comes_first = [](const Ring& a, const Ring& b) {
    return a[0] != b[0] ? is_lower(a[0], b[0])
                        : exact_sign(orient2d, Site<2>{0, a[0]}, Site<2>{1, a[1]}, Site<2>{2, b[1]}) < 0;
  };
  for (Polygon& polygon : polygons) {
    if (!std::ranges::is_sorted(polygon.holes, comes_first)) std::ranges::sort(polygon.holes, comes_first);
  }
  if (!std::ranges::is_sorted(polygons, comes_first, &Polygon::shell))
    std::ranges::sort(polygons, comes_first, &Polygon::shell);
}

std::optional<std::vector<Polygon>> polygons_if_clear(const Corners& corners) {
  if (corners.moved() == 0) return corners.polygons();
  if (!Clearance(corners).holds()) return std::nullopt;
  std::vector<Polygon> polygons = corners.polygons();
  for_each_ring(polygons, start_at_lowest);  // Rounding may have changed which vertex that is.
  sort_rings(polygons);
  return polygons;
}

}  // namespace perturb::detail
