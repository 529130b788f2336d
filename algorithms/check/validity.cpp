// OGC validity, in one sweep.
#include "check/validity.hpp"

#include <numeric>

#include <perturb/polygons.hpp>

#include "check/curves.hpp"
#include "check/lines.hpp"
#include "check/nesting.hpp"

namespace perturb::detail::check {
namespace {

constexpr const char *touches_itself = "a ring touches itself",
                     *cuts_interior = "the rings of a polygon cut its interior in two";

Verdict well_formed(const Ring& ring, std::size_t fewest) {
  for (const Point& point : ring) {
    if (!all_finite(point)) return Fault{"a coordinate is not finite"};
  }
  if (ring.size() < fewest)
    return Fault{fewest == 3 ? "a ring has fewer than three vertices" : "a ring has no edge", ring};
  for (std::size_t i = 0; i < ring.size(); ++i) {
    if (ring[i] == ring[i > 0 ? i - 1 : ring.size() - 1])
      return fault_at("a ring repeats its vertex", ring[i]);
  }
  return std::nullopt;
}

template <class AnyPolygon, Kernel K>
class Inspector {
 public:
  Inspector(Nesting<AnyPolygon>& nesting, const K& kernel, bool forbid_needless_vertices)
      : nesting_(nesting),
        kernel_(kernel),
        forbid_needless_(forbid_needless_vertices),
        group_(nesting.rings.size()) {
    std::iota(group_.begin(), group_.end(), 0);
  }

  /// A crossing ends the sweep. Other faults wait for one, since it may be their cause.
  Then operator()(const Event& event) {
    point_ = event.point;
    const auto goes_on = [&](const Segment& s) { return s.right != event.point; };
    // Arcs that go on may only touch. If they cross, their windings show it.
    if (event.overlap || (is_straight && std::ranges::count_if(event.before, goes_on) > 1)) {
      fault.reset();
      report(event.overlap ? "two edges overlap" : "two edges cross");
      return Then::stop;
    }
    const bool contact = event.before.size() + event.after.size() > 2;
    if (contact) inspect_contact(event);
    for (const Segment& s : event.after) {
      const auto& ring = nesting_.note(s);
      if (ring.backwards) report(ring.is_shell ? "a shell runs clockwise" : "a hole runs counterclockwise");
      if (!ring.misfits) continue;
      report(contact         ? "two rings cross, or one is inside another where it must not be,"
             : ring.is_shell ? "two polygons overlap"
                             : "a hole is outside its shell or inside another hole");
    }
    if (forbid_needless_ && !contact && event.before.size() == 1 &&
        kernel_.continues(event.before[0], event.after[0]))
      report("a straight stretch has a needless vertex");
    return fault && !is_straight ? Then::stop : Then::go_on;
  }

  Verdict fault;

 private:
  static constexpr bool is_straight = std::same_as<K, Lines>;

  void report(const char* what) {
    if (fault) return;
    if constexpr (is_straight) fault = fault_at(what, kernel_.rounded(point_));
    if constexpr (!is_straight) fault = fault_at(what, point_of(kernel_.precise(point_)));
  }

  Index group_of(Index ring) {
    while (group_[ring] != ring) ring = group_[ring] = group_[group_[ring]];
    return ring;
  }

  /// An interior is connected unless its rings and their contacts form a cycle.
  void inspect_contact(const Event& event) {
    present_.clear();
    for (const Segment& s : event.before) present_.push_back(s.label);
    for (const Segment& s : event.after) present_.push_back(s.label);
    std::ranges::sort(present_);
    for (std::size_t i = 2; i < present_.size(); i += 2) {
      const Index a = present_[i - 2], b = present_[i];
      if (a == b) report(touches_itself);
      if (nesting_.rings[a].polygon != nesting_.rings[b].polygon) continue;
      if (group_of(a) == group_of(b)) report(cuts_interior);
      const Index joined = group_of(a);
      group_[group_of(b)] = joined;
    }
  }

  Nesting<AnyPolygon>& nesting_;
  const K& kernel_;
  bool forbid_needless_;
  Index point_ = none;
  std::vector<Index> group_, present_;
};

}  // namespace

Verdict validity(const std::vector<Polygon>& polygons, bool forbid_needless_vertices) {
  Nesting nesting(polygons);
  std::vector<const Ring*> rings;
  for (const auto& entry : nesting.rings) {
    if (Verdict fault = well_formed(*entry.ring, 3)) return fault;
    rings.push_back(entry.ring);
  }
  Lines lines(rings);
  std::vector<Segment> segments;
  segments.reserve(lines.points());
  for (Index ring = 0; ring < rings.size(); ++ring)
    lines.append(ring, nesting.rings[ring].weight(), segments, ring);
  Inspector inspector(nesting, lines, forbid_needless_vertices);
  Sweep(lines).run(std::move(segments), std::ref(inspector));
  return inspector.fault;
}

bool is_fault_of_touching(const Fault& fault) {
  return fault.message.starts_with(touches_itself) || fault.message.starts_with(cuts_interior);
}

Verdict arc_validity(const std::vector<ArcPolygon>& polygons) {
  Nesting nesting(polygons);
  Bounds bounds;
  for (const auto& entry : nesting.rings) {
    Ring points;
    for (const ArcVertex& vertex : *entry.ring) bounds.add(points.emplace_back(vertex.point));
    if (Verdict fault = well_formed(points, 2)) return fault;
  }
  Curves curves{Frame(bounds)};
  std::vector<Segment> segments;
  for (Index ring = 0; ring < nesting.rings.size(); ++ring) {
    std::size_t first = segments.size();
    curves.add(*nesting.rings[ring].ring, nesting.rings[ring].weight(), segments);
    for (; first < segments.size(); ++first) segments[first].label = ring;
  }
  Inspector inspector(nesting, curves, false);
  Sweep(curves).run(std::move(segments), std::ref(inspector));
  return inspector.fault;
}

}  // namespace perturb::detail::check

std::optional<perturb::Fault> perturb::check_valid(const std::vector<Polygon>& polygons) {
  const detail::DefaultFloatingPoint mode;
  return detail::check::validity(polygons, false);
}
