#include "delaunay/crossings.hpp"

#include <algorithm>
#include <bit>

#include "arrangement/sweep.hpp"
#include "common/box_tree.hpp"
#include "common/occupancy.hpp"
#include "polygons/segments.hpp"
#include "polygons/snap.hpp"

namespace perturb::detail {
namespace {

/// A vertex that paths must respect.
struct Pin {
  Point point;
  Index id;
  bool is_hot;
};

/// Finds the way of one edge at a time among pins with distinct positions.
class Router {
 public:
  Router(const std::vector<Pin>& pins, Probe* probe)
      : pins_(pins),
        tree_(pins.size(), [&](Index i) { return Box{pins[i].point, pins[i].point}; }),
        probe_(probe) {}

  /// The pins on the edge, and those whose hot pixels it meets, from its lesser end on.
  std::vector<Index>& stops(const Point& from, const Point& to) {
    std::tie(a_, b_) = std::minmax(from, to);
    rises_ = b_[1] > a_[1];
    const Box range = Box::around(a_, b_);
    stops_.clear();
    tree_.search(
        [&](const Box& box) {
          return box.meets(range) &&
                 (surrounds(box, a_, b_) || (pixel_side(box, 1) >= 0 && pixel_side(box, -1) >= 0));
        },
        [&](Index i) {
          if (stops_at(pins_[i])) stops_.push_back(i);
        });
    std::ranges::sort(stops_, {}, [&](Index i) {
      return Point{pins_[i].point[0], rises_ ? pins_[i].point[1] : -pins_[i].point[1]};
    });
    return stops_;
  }

  /// The pins on the edge's taut path, in order. Both ends must be pins.
  std::vector<Index> route(const Point& from, const Point& to) {
    std::vector<Index>& ahead = stops(from, to);
    std::ranges::reverse(ahead);
    std::vector<Index> path;
    while (!ahead.empty()) {
      const Index obstacle =
          path.empty() ? no_index : worst_obstacle(pins_[path.back()].point, pins_[ahead.back()].point);
      if (obstacle != no_index) {
        ahead.push_back(obstacle);
      } else {
        path.push_back(ahead.back());
        ahead.pop_back();
      }
    }
    if (to < from) std::ranges::reverse(path);
    return path;
  }

 private:
  template <class F, class... P>
  int ask(const F& formula, const P&... points) const {
    Index id = 0;
    const std::array sites{Site<2>{id++, points}...};
    return std::apply([&](const auto&... site) { return exact_sign(probe_, formula, site...); }, sites);
  }

  /// Whether the box holds an end. For a short edge, that spares the predicates at a search's upper levels.
  static bool surrounds(const Box& box, const Point& p, const Point& q) {
    return box.low != box.high && (box.meets({p, p}) || box.meets({q, q}));
  }

  /// The corner that is farthest to the left (1) or right (-1) of the edge.
  Point corner(const Box& box, int side) const {
    return {(rises_ == (side > 0) ? box.low : box.high)[0], (side > 0 ? box.high : box.low)[1]};
  }

  /// Positive if the pixels of the box reach to that side of the edge, and 0 if just to it.
  int pixel_side(const Box& box, int side) const {
    constexpr double most = std::numeric_limits<double>::max();
    const Point centre = corner(box, side), way = corner({{-most, -most}, {most, most}}, side);
    const Point step{std::nextafter(centre[0], way[0]) - centre[0],
                     std::nextafter(centre[1], way[1]) - centre[1]};
    return side * ask(corner_is_left, a_, b_, centre, step);
  }

  /// Ties round to even, so a pixel has its corners only if both its coordinates are even.
  bool stops_at(const Pin& pin) const {
    const auto& [x, y] = pin.point;
    if (!pin.is_hot) return ask(orient2d, a_, b_, pin.point) == 0;
    return ((std::bit_cast<std::uint64_t>(x) | std::bit_cast<std::uint64_t>(y)) & 1) == 0 ||
           (pixel_side({pin.point, pin.point}, 1) > 0 && pixel_side({pin.point, pin.point}, -1) > 0);
  }

  /// Of the pins that the chord pq leaves on the wrong side, the farthest from it is on the taut path.
  Index worst_obstacle(const Point& p, const Point& q) const {
    const Box range = Box::around(p, q);
    Index worst = no_index;
    for (int side = 1; side >= -1 && worst == no_index; side -= 2) {
      tree_.search(
          [&](const Box& box) {
            return box.meets(range) &&
                   (surrounds(box, p, q) || (side * ask(orient2d, a_, b_, corner(box, side)) > 0 &&
                                             side * ask(orient2d, p, q, corner(box, -side)) < 0));
          },
          [&](Index i) {
            const int gain =
                worst == no_index ? 1 : side * ask(cross, p, q, pins_[i].point, pins_[worst].point);
            if (gain > 0 || (gain == 0 && i < worst)) worst = i;
          });
    }
    return worst;
  }

  const std::vector<Pin>& pins_;
  BoxTree tree_;
  Probe* probe_;
  Point a_{}, b_{};
  bool rises_ = false;
  std::vector<Index> stops_;
};

/// Keeps the lowest id at each position.
void merge(std::vector<Pin>& pins) {
  std::ranges::sort(pins, {}, [](const Pin& pin) { return std::pair(pin.point, pin.id); });
  std::size_t kept = 0;
  for (const Pin& pin : pins) {
    if (kept == 0 || pins[kept - 1].point != pin.point) pins[kept++] = pin;
    pins[kept - 1].is_hot |= pin.is_hot;
  }
  pins.resize(kept);
}

/// Routes every edge that meets a hot pixel or a crossing. `pins` are the rounded crossings.
Crossings bend_edges(std::span<const Point> points, std::span<const MeshEdge> edges, std::vector<Pin> pins,
                     Probe* probe) {
  merge(pins);
  const auto range_of = [&](std::size_t e) { return Box::around(points[edges[e][0]], points[edges[e][1]]); };
  std::vector<Index> bent;
  {
    const Occupancy near_crossings(
        pins.size(), [&](std::size_t i) { return Box{pins[i].point, pins[i].point}; }, 4 * edges.size());
    Router crossings(pins, probe);
    for (Index e = 0; e < edges.size(); ++e) {
      const Point &from = points[edges[e][0]], &to = points[edges[e][1]];
      if (from != to && near_crossings.may_meet(range_of(e)) && !crossings.stops(from, to).empty())
        bent.push_back(e);
    }
  }
  const Occupancy near_bent(bent.size(), [&](std::size_t i) { return range_of(bent[i]); }, points.size());
  for (Index id = 0; id < points.size(); ++id) {
    if (near_bent.may_meet({points[id], points[id]})) pins.push_back({points[id], id, false});
  }
  merge(pins);

  Crossings crossings;
  for (Pin& pin : pins) {
    if (pin.id != no_index) continue;
    pin.id = static_cast<Index>(points.size() + crossings.points.size());
    crossings.points.push_back(pin.point);
  }
  Router router(pins, probe);
  std::ranges::sort(bent, {}, [&](Index e) { return points[edges[e][0]][0]; });  // for the cache
  for (const Index e : bent) {
    const std::vector<Index> path = router.route(points[edges[e][0]], points[edges[e][1]]);
    for (std::size_t i = 1; i + 1 < path.size(); ++i) crossings.stops.push_back({e, pins[path[i]].id});
  }
  std::ranges::stable_sort(crossings.stops, {}, &Crossings::Stop::edge);
  return crossings;
}

/// In general position each crossing is of two edges, or of their copies, and the sweep met them in order.
Crossings cut_edges(const Segments& segments, std::span<const MeshEdge> edges, Index first,
                    const std::vector<Pin>& pins) {
  Crossings crossings;
  std::vector<std::pair<std::uint64_t, Index>> passes;
  for (Index id = first; const Pin& pin : pins) {
    const auto [a, b] = segments.ends(segments.kept(id).left);
    const auto [c, d] = segments.ends(segments.kept(id).right);
    crossings.points.push_back(pin.point);
    crossings.sources.push_back({a, b, c, d});
    passes.insert(passes.end(), {{keyed(a, b), id}, {keyed(c, d), id}});
    ++id;
  }
  std::ranges::sort(passes);
  for (Index e = 0; e < edges.size(); ++e) {
    const auto [low, high] = segments.ends(e);
    const auto own =
        std::ranges::equal_range(passes, keyed(low, high), {}, [](auto pass) { return pass.first; });
    for (const auto& pass : own) crossings.stops.push_back({e, pass.second});
    if (low != edges[e][0]) std::reverse(crossings.stops.end() - std::ssize(own), crossings.stops.end());
  }
  return crossings;
}

}  // namespace

Crossings find_crossings(std::span<const Point> points, std::span<const MeshEdge> edges,
                         const DelaunayOptions& options) {
  Segments segments(points, edges, options.perturbed, options.probe);
  std::vector<Subcurve> subcurves;
  subcurves.reserve(edges.size());
  for (Index e = 0; e < edges.size(); ++e) {
    const auto [low, high] = segments.ends(e);
    if (segments.compare(low, high) != 0) subcurves.push_back({e, low, high, {1, 0}});
  }

  std::vector<Segments::Crossing> found;
  std::vector<Pin> pins;
  std::vector<Point> sorted;
  const auto is_given = [&](const Point& point) {
    if (sorted.empty()) std::ranges::sort(sorted = {points.begin(), points.end()});
    return std::ranges::binary_search(sorted, point);
  };
  const auto take_found = [&] {
    for (const Segments::Crossing& crossing : std::exchange(found, {})) {
      const auto [point, unrounded] = segments.position(crossing);
      if (options.perturbed) segments.keep(crossing);  // for `cut_edges`
      pins.push_back({point, no_index, !unrounded});
      if (!options.refuse_crossings || (!options.perturbed && unrounded && is_given(point))) continue;
      const auto [first, second] = std::minmax(crossing.left, crossing.right);
      const auto name = [&](Index e) {
        return "edge " + std::to_string(e) + " (points " + std::to_string(edges[e][0]) + " and " +
               std::to_string(edges[e][1]) + ')';
      };
      throw InvalidInput(name(first) + " crosses " + name(second) + " at " + describe(point));
    }
  };
  Sweep<Segments> sweep(segments, options.max_crossings);
  sweep.witnesses = &found;
  sweep.progress = [&](double /*share*/) {
    if (options.refuse_crossings) take_found();
    if (options.progress) options.progress(0);
  };
  sweep.run(subcurves, {Op::intersect});  // with an empty operand, so that no boundary is kept
  take_found();
  if (pins.empty()) return {};
  return options.perturbed ? cut_edges(segments, edges, static_cast<Index>(points.size()), pins)
                           : bend_edges(points, edges, std::move(pins), options.probe);
}

}  // namespace perturb::detail
