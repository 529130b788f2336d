// Let S be the longer side of the input's box, M its largest coordinate, and u = 2^-53. The *area* of an edge
// and a point is their cross product, which is at most 2 S^2 and is computed to within 8 u S^2. It is the
// edge's length, at most 1.5 S, times the point's distance from its line.
//
// 1. Each area of an edge and a vertex that is not its end must exceed 2^-28 S^2. So its sign is right, and
// its
//    relative error is below 2^-22. A crossing lies at the share A / (A - B) of an edge, where A and B are
//    the areas of that edge's ends and have opposite signs. So shares are right to within 2^-22.
// 2. Each such area must also exceed 2^-46 M S, and so must the area of each *stop* on an edge, which is a
//    vertex or a crossing, with the other edge at the stop before and at the stop after.
//
// A crossing is then far from any third edge: either that edge crosses one of its two, and 2 applies, or one
// of the two segments lies wholly on one side of the other's line, and its ends are the nearest. So every
// stop is over 2^-47 M, which is 32 units in the last place, from every piece that does not end there, and
// every corner is over 16 from the line through its neighbours. Rounding moves a stop by less than one.
#include "polygons/all_pairs.hpp"

#include <bit>

#include "common/box.hpp"
#include "common/rings.hpp"
#include "polygons/clearance.hpp"

namespace perturb::detail {
namespace {

class AllPairs {
 public:
  template <class Shape>
  AllPairs(const std::vector<Shape>& a, const std::vector<Shape>& b, const Rule& rule)
      : rule_(rule), has_polygons_(std::is_same_v<Shape, Polygon>) {
    for (const bool is_second : {false, true}) {
      for (const Shape& shape : is_second ? b : a) {
        if (!add(shape, is_second)) return;
      }
    }
    is_loaded_ = true;
  }

  std::optional<std::vector<Polygon>> result() {
    if (!is_loaded_ || !find_sides()) return std::nullopt;
    for (Index r = 0; r < ring_count_; ++r) {
      if (!list_stops(r)) return std::nullopt;
    }
    return trace();
  }

 private:
  /// A set of edges. An edge is numbered like the vertex that it leaves.
  using Mask = std::uint64_t;
  template <class T>
  using ByVertex = std::array<T, few_edges>;

  struct RingInfo {
    Index first, end;
    bool is_second, is_hole;
  };
  /// A point on an edge, and the *piece* of the edge from there to the next stop.
  struct Stop {
    Index edge, other;  ///< `other` crosses there, or is `no_index` at the edge's start
    Index previous, next;
    int heading;  ///< 1 if the result is on just the left of the piece, -1 if on just its right, or else 0
    Index loop;   ///< the last to have a corner here, counted from 1
    Point point;  ///< of a crossing, once it has been a corner
  };

  bool add(const Polygon& polygon, bool is_second) {
    return add(polygon.shell, is_second) &&
           std::ranges::all_of(polygon.holes, [&](const Ring& hole) { return add(hole, is_second, true); });
  }

  bool add(const Ring& ring, bool is_second, bool is_hole = false) {
    const std::size_t size = ring.size() - (ring.size() > 1 && ring.back() == ring[0] ? 1 : 0);
    if (size < 3 || size > few_edges - count_) return false;
    const Index first = count_, end = count_ += static_cast<Index>(size);
    bool finite = true;
    for (Index v = first; v < end; ++v) {
      const Point& point = ring[v - first];
      finite &= is_finite(point[0]) && is_finite(point[1]);
      box_.add(point);
      x_[v] = point[0] + 0.0, y_[v] = point[1] + 0.0;  // Adding 0 turns -0 into 0.
      previous_[v] = v - 1, next_[v] = v + 1, group_of_[v] = has_polygons_ ? ring_count_ : is_second,
      right_of_[v] = 0;
    }
    previous_[first] = end - 1, next_[end - 1] = first;
    rings_[ring_count_++] = {first, end, is_second, is_hole};
    return finite;
  }

  Point point(Index v) const { return {x_[v], y_[v]}; }
  /// Positive if the vertex is to the left of the edge.
  double area(Index e, std::size_t v) const {
    return (x_[next_[e]] - x_[e]) * (y_[v] - y_[e]) - (y_[next_[e]] - y_[e]) * (x_[v] - x_[e]);
  }
  bool is_right_of(Index e, Index v) const { return (right_of_[v] >> e & 1) != 0; }

  /// The inner loops have no branches, so that they use vector instructions.
  bool find_sides() {
    const double size = box_.extent(), magnitude = box_.magnitude();
    if (!(size > 0x1p-400 && magnitude < 0x1p400)) return false;
    clear_area_ = 0x1p-46 * magnitude * size;
    const double least = std::max(clear_area_, 0x1p-28 * size * size);
    const auto sign_bit = [](double x) { return std::bit_cast<Mask>(x) >> 63; };
    for (Index e = 0; e < count_; ++e) {
      Mask near = 0;
      for (std::size_t v = 0; v < count_; ++v) {
        const double cross = area(e, v);
        right_of_[v] |= sign_bit(cross) << e;
        near += sign_bit(std::abs(cross) - least);
      }
      if (near != 2) return false;
    }
    for (Index e = 0; e < count_; ++e) {
      const Mask own = Mask{1} << previous_[e] | Mask{1} << e | Mask{1} << next_[e];
      lines_crossed_[e] = (right_of_[e] ^ right_of_[next_[e]]) & ~own;
    }
    return true;
  }

  Mask edges_crossed(Index e) const {
    Mask across = 0;
    for (Mask lines = lines_crossed_[e]; lines != 0; lines &= lines - 1) {
      const int f = std::countr_zero(lines);
      across |= (lines_crossed_[f] >> e & 1) << f;
    }
    return across;
  }

  /// Counts the edges that cross a ray to the right, from just after the start of an edge and to its left. Of
  /// two vertices with one y, that to the right counts as higher.
  void find_windings(Index e) {
    Mask above = 0;
    for (Index v = count_; v-- > 0;) above = 2 * above + (y_[v] != y_[e] ? y_[v] > y_[e] : x_[v] > x_[e]);
    above |= (~above >> next_[e] & 1) << e;
    const Mask behind = Mask{1} << previous_[e];
    const Mask right_of = (right_of_[e] & ~behind & ~(Mask{1} << e)) | (right_of_[next_[e]] & behind);
    windings_ = {};
    for (const RingInfo& ring : std::span(rings_).first(ring_count_)) {
      const Mask last = Mask{1} << (ring.end - 1), others = last - (Mask{1} << ring.first);
      const Mask end_above = (above >> 1 & others) | (above >> ring.first & 1) * last;
      windings_[group_of_[ring.first]] += std::popcount(~above & end_above & ~right_of) -
                                          std::popcount(above & ~end_above & right_of & (last | others));
    }
  }

  /// Whether the result covers a point with these winding numbers.
  PERTURB_INLINE bool is_inside() const {
    if (!has_polygons_) return rule_.inside({windings_[0], windings_[1]});
    Winding covers;
    bool is_in_hole = false;
    for (Index r = ring_count_; r-- > 0;) {
      const bool is_filled = windings_[r] != 0, is_hole = rings_[r].is_hole;
      (rings_[r].is_second ? covers.b : covers.a) += is_filled & !is_hole & !is_in_hole;
      is_in_hole = is_hole & (is_in_hole | is_filled);
    }
    return rule_.inside(covers);
  }

  int heading_of(Index e) {
    const bool on_left = is_inside();
    --windings_[group_of_[e]];
    const bool on_right = is_inside();
    ++windings_[group_of_[e]];
    return on_left - on_right;
  }

  /// Walks once around a ring. Fails if stops are too close, or too many.
  bool list_stops(Index r) {
    struct Passage {
      double share, slope;  ///< The area with the other edge changes by `slope` along all of this one.
      Index other;
    };
    const RingInfo& ring = rings_[r];
    find_windings(ring.first);
    int heading = heading_of(ring.first);
    const Index first_stop = stop_count_;
    const auto add_stop = [&](Index e, Index other) {
      stops_[stop_count_] = {e, other, stop_count_ - 1, stop_count_ + 1, heading, 0, point(e)};
      ++stop_count_;
    };
    for (Index e = ring.first; e < ring.end; ++e) {
      add_stop(e, no_index);
      Mask crossed = edges_crossed(e);
      if (crossed == 0) continue;
      std::array<Passage, few_edges> passages;
      Passage* last = passages.data();
      *last = {0, area(previous_[e], next_[e]), no_index};
      for (; crossed != 0; crossed &= crossed - 1) {
        const auto f = static_cast<Index>(std::countr_zero(crossed));
        const double at_start = area(f, e), slope = area(f, next_[e]) - at_start, share = -at_start / slope;
        Passage* hole = ++last;
        for (; hole[-1].share > share; --hole) *hole = hole[-1];
        *hole = {share, slope, f};
      }
      *++last = {1, area(next_[e], e), no_index};
      for (const Passage* at = passages.data() + 1; at <= last; ++at) {
        const double gap = at->share - at[-1].share - 0x1p-20;
        if (!(gap * std::min(std::abs(at->slope), std::abs(at[-1].slope)) > clear_area_)) return false;
        if (at == last) break;
        if (++passed_ > 2 * few_edges) return false;
        windings_[group_of_[at->other]] += at->slope > 0 ? 1 : -1;
        heading = heading_of(e);
        stop_on_[e][at->other] = static_cast<std::uint8_t>(stop_count_);
        add_stop(e, at->other);
      }
    }
    stops_[first_stop].previous = stop_count_ - 1, stops_[stop_count_ - 1].next = first_stop;
    return true;
  }

  /// Follows the boundary from a piece until it is back. At a crossing it
  /// turns as far left as it can. Fails if it has two corners at one crossing.
  bool follow(Index start, Index loop, SmallVector<Point, 3 * few_edges>& corners) {
    const auto piece_from = [&](Index stop, int heading) {
      return heading > 0 ? stop : stops_[stop].previous;
    };
    Index piece = start;
    do {
      const int heading = stops_[piece].heading;
      is_traced_[piece] = true;
      const Index reached = heading > 0 ? stops_[piece].next : piece;
      Stop& stop = stops_[reached];
      piece = piece_from(reached, heading);
      if (stop.other != no_index) {
        const Index across = stop_on_[stop.other][stop.edge];
        const int leftward = is_right_of(stop.edge, stop.other) ? heading : -heading;
        if (stops_[piece_from(across, leftward)].heading != 0) {
          piece = piece_from(across, leftward);
        } else if (stops_[piece].heading == 0) {
          piece = piece_from(across, -leftward);
        } else {
          continue;
        }
        if (stop.loop == loop) return false;
        if (stop.loop == 0) stop.point = stops_[across].point = crossing_of(stop.edge, stop.other);
        stop.loop = stops_[across].loop = loop;
      }
      corners.push_back(stop.point);
    } while (piece != start);
    return true;
  }

  Point crossing_of(Index e, Index f) const {
    const auto site = [&](Index v) { return Site<2>{v, point(v)}; };
    return nearest_crossing(site(e), site(next_[e]), site(f), site(next_[f]), nullptr).point;
  }

  std::optional<std::vector<Polygon>> trace() {
    std::vector<Polygon> polygons;
    std::vector<Ring> holes;
    SmallVector<Point, 3 * few_edges> corners;
    std::fill_n(is_traced_.begin(), stop_count_, false);
    for (Index piece = 0, loops = 0; piece < stop_count_; ++piece) {
      if (stops_[piece].heading == 0 || is_traced_[piece]) continue;
      corners.clear();
      if (!follow(piece, ++loops, corners)) return std::nullopt;
      Ring ring(corners.begin(), corners.end());
      start_at_lowest(ring);
      const bool is_shell =
          exact_sign(orient2d, Site<2>{0, ring.back()}, Site<2>{1, ring[0]}, Site<2>{2, ring[1]}) > 0;
      (is_shell ? polygons.emplace_back().shell : holes.emplace_back()) = std::move(ring);
    }
    if (!holes.empty() && polygons.size() > 1) return std::nullopt;
    if (!holes.empty()) polygons[0].holes = std::move(holes);
    sort_rings(polygons);
    return polygons;
  }

  Rule rule_;
  bool has_polygons_, is_loaded_ = false;
  Index count_ = 0, ring_count_ = 0, stop_count_ = 0, passed_ = 0;
  Box box_;
  double clear_area_ = 0;
  // These are left unwritten until they are needed, since clearing them would cost more than the rest.
  ByVertex<double> x_, y_;
  ByVertex<Index> previous_, next_;
  /// Each ring of a polygon has a winding number of its own, and loose rings share that of their operand.
  ByVertex<Index> group_of_;
  std::array<int, few_edges / 3> windings_;   ///< by group, just to the left of the piece in hand
  ByVertex<Mask> right_of_;                   ///< the edges that have the vertex to their right
  ByVertex<Mask> lines_crossed_;              ///< the edges whose lines this one crosses
  ByVertex<ByVertex<std::uint8_t>> stop_on_;  ///< by edge, and by the edge that crosses it
  std::array<RingInfo, few_edges / 3> rings_;
  std::array<Stop, 3 * few_edges> stops_;
  std::array<bool, 3 * few_edges> is_traced_;  ///< by piece
};

}  // namespace

std::optional<std::vector<Polygon>> combine_all_pairs(const std::vector<Ring>& a, const std::vector<Ring>& b,
                                                      const Rule& rule) {
  return AllPairs(a, b, rule).result();
}

std::optional<std::vector<Polygon>> combine_all_pairs(const std::vector<Polygon>& a,
                                                      const std::vector<Polygon>& b, const Rule& rule) {
  return AllPairs(a, b, rule).result();
}

}  // namespace perturb::detail
