// The true result of a Boolean, as exact segments.
#pragma once

#include <unordered_map>
#include <vector>

#include "check/sweep.hpp"

namespace perturb::detail::check {

/// The definition of the operations and fills.
struct Definition {
  Op op;
  Fill fill;
  int at_least = 1;

  bool holds(const Windings& windings) const {
    const bool a = covered(windings.first), b = covered(windings.second);
    switch (op) {
      case Op::unite: return a || b;
      case Op::intersect: return a && b;
      case Op::subtract: return a && !b;
      default: return a != b;
    }
  }

 private:
  bool covered(std::int64_t winding) const {
    if (fill == Fill::evenodd) return winding % 2 != 0;
    return (fill != Fill::negative && winding >= at_least) ||
           (fill != Fill::positive && -winding >= at_least);
  }
};

/// The boundary of the region where the definition holds, in the order of the sweep. It winds once around the
/// region, in the first number. Segments end at every corner and contact, and wherever `continues` says no.
/// Each is labelled with the one that follows it around the same part of the region. The sweep is given up,
/// and the boundary is worthless, once `goes_on` says no to an event.
template <Kernel K, std::predicate<const Event&> GoesOn = bool(*)(const Event&)>
std::vector<Segment> true_boundary(
    K& kernel, Sweep<K>& sweep, std::vector<Segment> input, const Definition& definition,
    GoesOn goes_on = [](const Event&) { return true; }) {
  std::vector<Segment> boundary;
  boundary.reserve(input.size());
  std::vector<Segment*> starting;
  std::vector<Index> around;  // counterclockwise
  sweep.run(std::move(input), [&](const Event& event) {
    if (!goes_on(event)) return Then::stop;
    starting.clear();
    around.clear();
    for (Segment& s : event.after) {
      s.label = none;
      if (definition.holds(s.above) != definition.holds(s.below())) starting.push_back(&s);
    }
    for (auto s = event.before.rbegin(); s != event.before.rend(); ++s) {
      if (s->label != none) boundary[around.emplace_back(s->label)].right = event.point;
    }
    if (around.size() == 1 && starting.size() == 1 && kernel.continues(boundary[around[0]], *starting[0])) {
      starting[0]->label = around[0];
      return Then::go_on;
    }
    for (Segment* s : starting) {
      around.push_back(s->label = static_cast<Index>(boundary.size()));
      boundary.push_back({s->curve, event.point, none, s->sense, {definition.holds(s->above) ? 1 : -1, 0}});
    }
    for (std::size_t i = 0; i < around.size(); ++i) {
      if (boundary[around[i]].to() == event.point)
        boundary[around[i]].label = around[(i > 0 ? i : around.size()) - 1];
    }
    return around.empty() ? Then::go_on : Then::keep_point;
  });
  return boundary;
}

struct TrueRing {
  std::vector<Index> segments;
  bool is_shell;
};

/// The simple rings of a boundary. A ring's earliest segment is the lower of the two at its leftmost point,
/// so it has the inside above it just if the ring is a shell.
inline std::vector<TrueRing> true_rings(const std::vector<Segment>& boundary) {
  std::vector<TrueRing> rings;
  std::vector<bool> seen(boundary.size());
  std::vector<Index> path;
  std::unordered_map<Index, std::ptrdiff_t> place_in_path;
  for (Index first = 0; first < boundary.size(); ++first) {
    for (Index s = first; !seen[s]; s = boundary[s].label) {
      seen[s] = true;
      place_in_path[boundary[s].from()] = std::ssize(path);
      path.push_back(s);
      const auto closed = place_in_path.find(boundary[s].to());
      if (closed == place_in_path.end()) continue;
      std::vector<Index> ring(path.begin() + closed->second, path.end());
      path.resize(path.size() - ring.size());
      for (const Index member : ring) place_in_path.erase(boundary[member].from());
      const bool is_shell = boundary[std::ranges::min(ring)].weight.first > 0;
      rings.push_back({std::move(ring), is_shell});
    }
  }
  return rings;
}

}  // namespace perturb::detail::check
