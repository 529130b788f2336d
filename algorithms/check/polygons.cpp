// The laws of polygons.hpp, against the true boundary.
//
// Moving the corners of the true boundary by at most the accuracy changes winding numbers only within the
// accuracy of it. So law 3 holds if it holds for the result less the rounded true boundary. Those two are
// equal unless there was a repair or a grid, and even then most of their edges cancel.
#include <algorithm>

#include <perturb/polygons.hpp>

#include "check/arc_result.hpp"
#include "check/carriers.hpp"
#include "check/lines.hpp"
#include "check/measure.hpp"
#include "check/truth.hpp"
#include "check/validity.hpp"

namespace perturb::detail::check {
namespace {

/// The doubles that stand for the multiples of a grid.
class Grid {
 public:
  explicit Grid(double size) : size_(size), per_unit_(std::round(1 / size)) {}

  double nearest(double x) const { return multiple(std::floor(x / size_ + 0.5)); }
  bool holds(double x) const {
    const double cell = std::round(x / size_);
    return x == multiple(cell) || x == multiple(cell - 1) || x == multiple(cell + 1) || x == cell * size_;
  }

 private:
  double multiple(double cell) const {
    return 1 / per_unit_ == size_ ? cell / per_unit_ : std::clamp(cell * size_, -DBL_MAX, DBL_MAX);
  }

  double size_, per_unit_;
};

/// A straight edge with its lesser end first, and how often it is run that way.
struct Chord {
  Point low, high;
  int weight;
  Index segment;  ///< of the true boundary, if any
};

std::vector<const Ring*> rings_in(const std::vector<Polygon>& polygons) {
  std::vector<const Ring*> rings;
  for (const auto& entry : Nesting(polygons).rings) rings.push_back(entry.ring);
  return rings;
}

/// The lexicographically least rotation of a ring, by the two-pointer method.
Ring least_rotation(Ring ring) {
  const std::size_t n = ring.size();
  std::size_t i = 0;
  for (std::size_t j = 1, k = 0; j < n && k < n;) {
    const Point &a = ring[(i + k) % n], &b = ring[(j + k) % n];
    if (a == b) {
      ++k;
      continue;
    }
    if (b < a) i = std::exchange(j, std::max(j, i + k));
    j += (b < a ? 0 : k) + 1;
    k = 0;
  }
  std::rotate(ring.begin(), ring.begin() + static_cast<std::ptrdiff_t>(i), ring.end());
  return ring;
}

/// Each polygon as its shell and then its holes, in an order and with starts that make equal results equal
/// lists.
std::vector<std::vector<Ring>> canonical(const std::vector<Polygon>& polygons) {
  std::vector<std::vector<Ring>> all;
  for (const Polygon& polygon : polygons) {
    std::vector<Ring>& rings = all.emplace_back(1, least_rotation(polygon.shell));
    for (const Ring& hole : polygon.holes) rings.push_back(least_rotation(hole));
    std::sort(rings.begin() + 1, rings.end());
  }
  std::ranges::sort(all);
  return all;
}

class PolygonChecker {
 public:
  PolygonChecker(const std::vector<const Ring*>& input, Op op, const BooleanOptions& options)
      : options_(options),
        probe_(options.probe),
        lines_(input, options.perturbed, probe_.get()),
        sweep_(lines_) {
    require_sensible(op, options);
    std::uint64_t id = 0;
    for (const Ring* ring : input) {
      Bounds& box = boxes_.emplace_back();
      for (const Point& point : *ring) {
        if (!is_finite(point[0]) || !is_finite(point[1])) require_finite(id, point);
        box.add(point);
        ++id;
      }
      include(bounds_, box);
    }
  }

  /// An intersection lies in the box of each operand, and a difference in that of the first. A ring of the
  /// other operand that is clear of that box winds around no point of it, and so cannot change the result.
  std::vector<bool> rings_that_matter(Op op, std::size_t rings_in_a) const {
    std::array<Bounds, 2> operands;
    for (std::size_t r = 0; r < boxes_.size(); ++r) include(operands[r < rings_in_a ? 0 : 1], boxes_[r]);
    std::vector<bool> matters(boxes_.size(), true);
    for (std::size_t r = 0; r < boxes_.size(); ++r) {
      if (op != Op::intersect && (op != Op::subtract || r < rings_in_a)) continue;
      const Bounds &own = boxes_[r], &other = operands[r < rings_in_a ? 1 : 0];
      for (int c = 0; c < 2; ++c)
        matters[r] = matters[r] && own.low[c] <= other.high[c] && other.low[c] <= own.high[c];
    }
    return matters;
  }

  const Lines& lines() const { return lines_; }
  std::vector<Segment> boundary_of(std::vector<Segment> segments, const Definition& definition) {
    return true_boundary(lines_, sweep_, std::move(segments), definition);
  }

  Verdict check(const std::vector<Segment>& truth, const std::vector<Polygon>& result) {
    if (options_.perturbed) return check_perturbed(truth, result);
    if (Verdict fault = validity(result, true)) return fault;

    const double grid = options_.grid, unit = last_place(bounds_.largest() + grid);
    // A grid finer than this is near the spacing of the doubles, so vertices are not required to lie on it.
    const bool on_grid = grid >= 4 * unit;
    corners_.resize(lines_.points());
    for (const Segment& s : truth) {
      Point& corner = corners_[s.from()] = lines_.rounded(s.from());
      // Both roundings together move it by less than half the grid and 4 units.
      if (on_grid) corner = {Grid(grid).nearest(corner[0]), Grid(grid).nearest(corner[1])};
    }
    const std::vector<Chord> rest = difference(truth, result);
    const bool snaps = options_.snap > 0;
    if (Verdict fault = on_grid    ? check_grid(result)
                        : grid > 0 ? Verdict()
                        : snaps    ? check_snapped(result)
                                   : check_corners(truth, rest))
      return fault;
    if (rest.empty()) return std::nullopt;

    Exact accuracy = grid > 0 ? Exact(0.5) * Exact(grid) + 8 * Exact(unit) : snaps ? 0 : 2 * Exact(unit);
    if (snaps) accuracy = accuracy + greater(8 * Exact(options_.snap), arc_accuracy_in(bounds_));
    bounds_.add(point_of(position_of(bounds_.high) + position_of({grid, grid})));
    const Frame frame(bounds_);
    const auto box = [&](Index i) {
      return grown(hull(frame.local(corners_[truth[i].left]), frame.local(corners_[truth[i].right])),
                   frame.span(accuracy).upper());
    };
    const auto arc = [&](Index i) {
      const auto p = lines_.precise(truth[i].left), q = lines_.precise(truth[i].right);
      return Arc{{p[0], p[1]}, {q[0], q[1]}};
    };
    std::vector<Cover::Edge> contours;
    for (const Chord& c : rest)
      contours.push_back({{position_of(c.low), position_of(c.high)}, c.weight, c.segment});
    return Cover(frame, Metric::square, accuracy, {static_cast<Index>(truth.size()), box, arc})
        .check_difference(cancel_along_carriers(contours, frame, accuracy, arc));
  }

 private:
  static void include(Bounds& whole, const Bounds& part) {
    if (!part.empty) whole.add(part.low), whole.add(part.high);
  }

  /// The result's edges less the rounded true ones.
  std::vector<Chord> difference(const std::vector<Segment>& truth, const std::vector<Polygon>& result) const {
    std::vector<Chord> all, rest;
    all.reserve(2 * truth.size());
    const auto add = [&](const Point& from, const Point& to, Index segment) {
      if (from != to) all.push_back(from < to ? Chord{from, to, 1, segment} : Chord{to, from, -1, segment});
    };
    for (Index s = 0; s < truth.size(); ++s) add(corners_[truth[s].to()], corners_[truth[s].from()], s);
    for (const Ring* ring : rings_in(result)) {
      for (std::size_t i = 0; i < ring->size(); ++i)
        add((*ring)[i > 0 ? i - 1 : ring->size() - 1], (*ring)[i], none);
    }
    std::stable_sort(all.begin(), all.end(), [](const Chord& a, const Chord& b) {
      return std::tie(a.low[0], a.low[1], a.high[0], a.high[1]) <
             std::tie(b.low[0], b.low[1], b.high[0], b.high[1]);
    });
    for (const Chord& chord : all) {
      if (rest.empty() || rest.back().low != chord.low || rest.back().high != chord.high) {
        rest.push_back(chord);
      } else if ((rest.back().weight += chord.weight) == 0) {
        rest.pop_back();
      }
    }
    return rest;
  }

  /// Law 2: each vertex is a rounded corner of the true boundary, unless rounded edges cross and force a
  /// repair.
  Verdict check_corners(const std::vector<Segment>& truth, const std::vector<Chord>& rest) const {
    if (rest.empty()) return std::nullopt;
    Ring ends;
    for (const Segment& s : truth) ends.insert(ends.end(), {corners_[s.from()], corners_[s.to()]});
    Ring sorted = ends;
    std::ranges::sort(sorted);
    for (const Chord& chord : rest) {
      for (const Point& vertex : {chord.low, chord.high}) {
        if (std::ranges::binary_search(sorted, vertex)) continue;
        if (any_cross(ends)) return std::nullopt;
        return fault_at("the result has a vertex that is no rounded corner of the true boundary", vertex);
      }
    }
    return std::nullopt;
  }

  /// Whether any two cross, among the edges from each even point to the next.
  static bool any_cross(const Ring& ends) {
    Lines lines({&ends});
    bool cross = false;
    Sweep(lines).run(lines.loose_segments(), [&](const Event& event) {
      cross =
          std::ranges::count_if(event.before, [&](const Segment& s) { return s.right != event.point; }) > 1;
      return cross ? Then::stop : Then::go_on;
    });
    return cross;
  }

  /// Laws 1 and 2 of `snap`. Joining is judged at the scale of `snap`, however small.
  Verdict check_snapped(const std::vector<Polygon>& polygons) const {
    const std::vector<ArcPolygon> arcs = as_arcs(polygons);
    ArcResult result(arcs, Frame(bounds_), 0, options_.snap);
    const Verdict sliver = result.find_sliver();
    return sliver ? sliver : result.find_needless_vertex();
  }

  Verdict check_grid(const std::vector<Polygon>& result) const {
    const Grid grid(options_.grid);
    for (const Ring* ring : rings_in(result)) {
      for (const Point& vertex : *ring) {
        if (!grid.holds(vertex[0]) || !grid.holds(vertex[1]))
          return fault_at("a vertex is off the grid", vertex);
      }
    }
    return std::nullopt;
  }

  /// The perturbed answer leaves no choice but the order of its rings and where each starts.
  Verdict check_perturbed(std::vector<Segment> truth, const std::vector<Polygon>& result) {
    for (const Ring* ring : rings_in(result)) {
      if (!std::ranges::all_of(*ring, all_finite)) return Fault{"a coordinate is not finite"};
    }
    const std::vector<TrueRing> rings = true_rings(truth);
    std::vector<Index> owner(rings.size(), none);
    std::vector<Polygon> expected;
    for (Index r = 0; r < rings.size(); ++r) {
      for (const Index s : rings[r].segments) truth[s].label = r;
      if (!rings[r].is_shell) continue;
      owner[r] = static_cast<Index>(expected.size());
      expected.emplace_back();
    }
    // Just below the leftmost point of a hole is its polygon's interior, and so another of that polygon's
    // rings.
    if (expected.size() < rings.size()) {
      sweep_.run(truth, [&](const Event& event) {
        for (const Segment* below = event.below; const Segment& s : event.after) {
          if (owner[s.label] == none) owner[s.label] = owner[below->label];
          below = &s;
        }
        return Then::go_on;
      });
    }
    for (Index r = 0; r < rings.size(); ++r) {
      Ring& ring = rings[r].is_shell ? expected[owner[r]].shell : expected[owner[r]].holes.emplace_back();
      for (const Index s : rings[r].segments) ring.push_back(lines_.rounded(truth[s].from()));
    }
    const auto right = canonical(expected), found = canonical(result);
    const auto [lacking, extra] = std::ranges::mismatch(right, found);
    if (lacking == right.end() && extra == found.end()) return std::nullopt;
    const bool lacks = extra == found.end() || (lacking != right.end() && *lacking < *extra);
    return Fault{
        lacks
            ? "the result lacks a polygon of the perturbed answer, with just its vertices and holes"
            : "the result has a polygon that the perturbed answer does not, with just its vertices and holes",
        (lacks ? *lacking : *extra)[0]};
  }

  const DefaultFloatingPoint mode_;
  const BooleanOptions& options_;
  OwnProbe probe_;
  Lines lines_;
  Sweep<Lines> sweep_;
  Bounds bounds_;
  std::vector<Bounds> boxes_;   ///< by ring
  std::vector<Point> corners_;  ///< rounded, by point
};

}  // namespace
}  // namespace perturb::detail::check

namespace perturb {

using namespace detail::check;

std::optional<Fault> check_boolean(Op op, const std::vector<Ring>& a, const std::vector<Ring>& b,
                                   const std::vector<Polygon>& result, const BooleanOptions& options) {
  std::vector<const Ring*> rings;
  for (const auto* operand : {&a, &b}) {
    for (const Ring& ring : *operand) rings.push_back(&ring);
  }
  PolygonChecker checker(rings, op, options);
  std::vector<Segment> input;
  input.reserve(checker.lines().points());
  const std::vector<bool> matters = checker.rings_that_matter(op, a.size());
  for (Index ring = 0; ring < rings.size(); ++ring) {
    if (matters[ring]) checker.lines().append(ring, ring < a.size() ? Windings{1, 0} : Windings{0, 1}, input);
  }
  return checker.check(checker.boundary_of(std::move(input), {op, options.fill, options.at_least}), result);
}

std::optional<Fault> check_overlay(Op op, const std::vector<Polygon>& a, const std::vector<Polygon>& b,
                                   const std::vector<Polygon>& result, const BooleanOptions& options) {
  std::vector<const Ring*> rings = rings_in(a);
  std::ranges::copy(rings_in(b), std::back_inserter(rings));
  PolygonChecker checker(rings, op, options);
  const auto append = [](const std::vector<Segment>& boundary, bool second, std::vector<Segment>& operands) {
    for (Segment s : boundary) {
      if (second) s.weight = {0, s.weight.first};
      operands.push_back(s);
    }
  };
  Index next_ring = 0;
  const auto fill_next_ring = [&] {
    std::vector<Segment> ring;
    checker.lines().append(next_ring++, {1, 0}, ring);
    return checker.boundary_of(std::move(ring), {Op::unite, Fill::nonzero});
  };
  std::vector<Segment> input;
  for (const bool second : {false, true}) {
    for (const Polygon& polygon : second ? b : a) {
      std::vector<Segment> region = fill_next_ring();
      for (std::size_t hole = 0; hole < polygon.holes.size(); ++hole) append(fill_next_ring(), true, region);
      if (!polygon.holes.empty())
        region = checker.boundary_of(std::move(region), {Op::subtract, Fill::positive});
      append(region, second, input);
    }
  }
  return checker.check(checker.boundary_of(std::move(input), {op, Fill::positive, options.at_least}), result);
}

}  // namespace perturb
