// One Bentley-Ottmann sweep finds the crossings, the winding numbers, the boundary and its nesting, in
// O((n + crossings) log n) time, with memory for the input and the boundary alone.
//
// It accepts any degeneracy: many curves through a point, ends on other curves, overlaps and tangency.
// The perturbed answer is this same sweep over a geometry whose predicates are never zero.
#pragma once

#include <algorithm>
#include <functional>
#include <ranges>
#include <span>
#include <vector>

#include "arrangement/crossing_queue.hpp"
#include "arrangement/labeller.hpp"
#include "arrangement/schedule.hpp"
#include "arrangement/status_line.hpp"

namespace perturb::detail {

/// The part of the plane from one node up to, but without, another. `no_index` is no bound.
struct Slab {
  Index bottom = no_index, top = no_index;
};

/// When a run stops early. A crossing is *buried* where an operand winds deeper than the rule can tell.
struct Budget {
  std::uint64_t crossings, buried = UINT64_MAX, buried_per_vertex = 0;
};

enum class Ending { done, too_many_crossings, too_many_buried, abandoned };

template <Geometry G>
class SweepLine : public Labeller {
 public:
  using Crossing = typename G::Crossing;

  explicit SweepLine(G& geometry) : geometry_(geometry), queue_(geometry) {}

  /// Finds the boundary of what `rule` puts inside. The subcurves must form closed contours, or be all of
  /// those that meet the slab. Below the slab they are swept only to learn their order.
  Ending run(std::span<const Subcurve> subcurves, const Rule& rule, const Budget& budget, Slab slab = {});

  /// If set, receives one crossing for each pair of neighbours that meet away from the ends of all subcurves.
  std::vector<Crossing>* witnesses = nullptr;
  /// If set, is told now and then the share of vertices done, and returns whether to go on.
  std::function<bool(double)> watch;

  // Of the latest run.
  std::uint64_t crossings = 0;
  /// A slab leaves the geometry alone. These are its nodes after the geometry's own.
  std::vector<Crossing> kept;
  std::vector<Index> open;  ///< the half-edges that leave a slab at its top, from left to right

 private:
  void reset(std::span<const Subcurve> subcurves, const Rule& rule) {
    crossings = buried_ = 0;
    schedule_.build(geometry_, subcurves);
    reset_labels(rule);
    reset_entries(schedule_.events());
    line_.clear();
    finger_ = 0;
    entry_in_.assign(1, 0);
    queue_.clear();
    queue_.reserve_slots(1);
  }

  Entry& at(Index slot) { return entries_[entry_in_[slot]]; }

  /// Handles all that comes before a node, or everything.
  Ending run_until(Index stop, const Budget& budget) {
    const auto is_before = [&](Index event) {
      return stop == no_index || geometry_.compare(schedule_.node(event), stop) < 0;
    };
    const auto events = std::views::iota(event_, schedule_.events());
    const Index end =
        event_ + static_cast<Index>(std::ranges::partition_point(events, is_before) - events.begin());
    for (; event_ < end || stop != no_index; ++event_) {
      if (event_ < end && arriving_[event_] == no_index && schedule_.starts(event_).empty()) continue;
      const Index node = event_ < end ? schedule_.node(event_) : stop;
      const double ceiling = geometry_.height(node).high;
      while (const auto* next = queue_.is_above(ceiling) ? nullptr : queue_.peek(ceiling)) {
        const int order = geometry_.compare(next->crossing, node);
        if (order > 0 || (order == 0 && event_ == end)) break;
        if (order < 0) {
          if (buried_ > budget.buried + budget.buried_per_vertex * event_) return Ending::too_many_buried;
          cross(*next);
        } else {
          ++crossings;
          queue_.pop();  // The vertex finds everything that passes through it.
        }
        if (crossings > budget.crossings) return Ending::too_many_crossings;
        if (!goes_on()) return Ending::abandoned;
      }
      if (event_ == end) break;
      if (!pass_through(event_)) visit(event_);
      if (!goes_on()) return Ending::abandoned;
    }
    return Ending::done;
  }

  bool goes_on() {
    return ++steps_ % 4096 != 0 || !watch || watch(static_cast<double>(event_) / schedule_.events());
  }

  /// Labels the gaps at the bottom of a slab, and starts the half-edges that cross it.
  void enter_slab() {
    is_below_slab_ = false;
    crossings = buried_ = 0;
    boundary.near_misses.clear();
    below_.clear();
    above_.clear();
    for (Index slot = line_.next(0); slot != 0; slot = line_.next(slot)) above_.push_back(entry_in_[slot]);
    label_above(entries_[0], no_index);
    start_half_edges(no_index);
  }

  /// A point where entries meet and none starts or ends.
  void cross(const typename CrossingQueue<G>::Event& event) {
    const Crossing first_found = event.crossing;
    Index slot = event.slot;
    const auto* same = &event;
    do {
      ++crossings;
      if (witnesses != nullptr) witnesses->push_back(same->crossing);
      at(same->slot).meets_next = true;
      at(same->slot).touches_next = same->crossing.touches;
      queue_.pop();
      same = queue_.is_above(first_found.height.high) ? nullptr : queue_.peek(first_found.height.high);
    } while (same != nullptr && geometry_.compare(same->crossing, first_found) == 0);

    while (at(line_.previous(slot)).meets_next) slot = line_.previous(slot);
    const Index left = line_.previous(slot);
    const Crossing point = queue_.of(slot);  // Which was found first depends on where the sweep began.
    buried_ += !is_below_slab_ && rule_.buries(at(slot).winding) ? 1 : 0;
    if (swap_unseen(left, slot, point)) return;
    below_.clear();
    below_.push_back(entry_in_[slot]);
    while (std::exchange(at(slot).meets_next, false)) {
      slot = line_.next(slot);
      below_.push_back(entry_in_[slot]);
    }
    // The order reverses, except within each run of entries that are tangent to each other.
    above_.clear();
    for (std::size_t last = below_.size(), first = last; last > 0; last = first) {
      for (--first; first > 0 && entries_[below_[first - 1]].touches_next;) --first;
      for (std::size_t i = first; i < last; ++i) above_.push_back(below_[i]);
    }
    advance(left, point);
  }

  /// The common crossing: of just two entries, and away from the boundary.
  bool swap_unseen(Index left, Index first, const Crossing& point) {
    const Index second = line_.next(first);
    Entry &a = at(first), &b = at(second);
    Winding between = at(left).winding;
    between += b.weight;
    if (b.meets_next || a.touches_next || (a.half_edge & b.half_edge) != no_index ||
        rule_.inside(between) != (a.face != no_index))
      return false;
    note(between);
    a.meets_next = false;
    a.winding = std::exchange(b.winding, between);
    std::swap(a.slot, b.slot);
    std::swap(entry_in_[first], entry_in_[second]);
    queue_.cancel(left), queue_.cancel(first), queue_.cancel(second);
    look_for_crossing(left, first, point);
    if (!G::cross_once) look_for_crossing(first, second, point);
    look_for_crossing(second, line_.next(second), point);
    return true;
  }

  /// Positive if the event, which lies within `x`, is to the right of the slot's entry.
  PERTURB_INLINE int side(Index slot, Index event, Bounds x) {
    const Entry& entry = at(slot);
    if (const int sure = (x.low > entry.breadth.high) - (x.high < entry.breadth.low)) return sure;
    return entry.top == event ? 0 : geometry_.side(entry.curve, schedule_.node(event));
  }

  /// Whether neighbours are certain not to meet.
  bool are_apart(Index left, Index right) {
    return left == 0 || right == 0 || at(left).breadth.high < at(right).breadth.low;
  }

  /// The common vertex: one subcurve ends and the next starts, and nothing else is there.
  bool pass_through(Index event) {
    if (arriving_[event] == no_index || schedule_.starts(event).size() != 1 ||
        first_departure_[event] != no_index)
      return false;
    Entry& entry = entries_[arriving_[event]];
    const Index slot = entry.slot, left = line_.previous(slot), right = line_.next(slot),
                node = schedule_.node(event);
    const Bounds x = geometry_.abscissa(node);
    if ((left != 0 && side(left, event, x) == 0) || (right != 0 && side(right, event, x) == 0)) return false;
    const auto& start = schedule_.starts(event)[0];
    entry.breadth = geometry_.breadth(start.curve, node, schedule_.node(start.high));
    entry.curve = start.curve;
    entry.top = start.high;
    entry.weight = entry.lasting = start.weight;
    arriving_[start.high] = arriving_[event];
    if (entry.half_edge != no_index &&
        !geometry_.continues(boundary.half_edges[entry.half_edge].curve, start.curve))
      bend(entry, node);
    look_for_crossing(left, slot, node);
    look_for_crossing(slot, right, node);
    return true;
  }

  /// A point where subcurves start or end.
  void visit(Index event) {
    const Index node = schedule_.node(event);
    const auto side = [&, x = geometry_.abscissa(node)](Index slot) { return this->side(slot, event, x); };
    // Along a row, the next vertex is seldom far from the last.
    const double height = geometry_.height(node).low;
    const Index finger = std::exchange(row_, height) == height ? finger_ : no_index;
    const StatusLine::Found found = arriving_[event] != no_index
                                        ? StatusLine::Found{entries_[arriving_[event]].slot, true}
                                        : line_.search(side, finger);
    Index left = found.slot;
    below_.clear();
    if (found.exact) {
      do {
        below_.push_back(entry_in_[left]);
        left = line_.previous(left);
      } while (left != 0 && side(left) == 0);
      std::reverse(below_.begin(), below_.end());
      for (Index slot = line_.next(found.slot); slot != 0 && side(slot) == 0; slot = line_.next(slot)) {
        below_.push_back(entry_in_[slot]);
      }
    }
    shed_departures(event);
    gather_above(event);
    advance(left, node);
    for (const Index entry : below_) {
      if (entries_[entry].top == event) spare_entries_.push_back(entry);
    }
  }

  /// Lists the entries that leave the event, from left to right, merging those that overlap.
  void gather_above(Index event) {
    above_.clear();
    for (const Index entry : below_) {
      if (entries_[entry].top != event) above_.push_back(entry);
    }
    const Index node = schedule_.node(event);
    for (const auto& [curve, top, weight] : schedule_.starts(event))
      above_.push_back(
          new_entry({geometry_.breadth(curve, node, schedule_.node(top)), curve, top, weight, weight}));
    if (above_.size() > 1) sort_and_merge(node);
    for (const Index entry : above_) arriving_[entries_[entry].top] = entry;
  }

  void sort_and_merge(Index node) {
    const auto order = [&](Index a, Index b) {
      return geometry_.order(entries_[a].curve, entries_[b].curve, node);
    };
    if (above_.size() == 2) {
      const int sign = order(above_[0], above_[1]);
      if (sign > 0) std::swap(above_[0], above_[1]);
      if (sign != 0) return;
    }
    // Of overlapping entries, one that is already on the line comes first and absorbs the rest.
    std::sort(above_.begin(), above_.end(), [&](Index a, Index b) {
      const int sign = a == b ? 0 : order(a, b);
      return sign != 0
                 ? sign < 0
                 : keyed(entries_[a].slot, entries_[a].curve) > keyed(entries_[b].slot, entries_[b].curve);
    });
    std::size_t last = 0;
    for (std::size_t i = 1; i < above_.size(); ++i) {
      if (order(above_[last], above_[i]) == 0) {
        absorb(above_[last], above_[i]);
      } else {
        above_[++last] = above_[i];
      }
    }
    above_.resize_for_overwrite(last + 1);
  }

  /// Replaces `below_` by `above_` on the line, to the right of slot `left`. `point` is a node or a
  /// crossing.
  template <class Where>
  void advance(Index left, const Where& point) {
    if (!is_below_slab_) update_boundary(at(left), point);
    queue_.cancel(left);
    finger_ = left;
    Index slot = left;
    for (std::size_t i = 0; i < above_.size(); ++i) {
      slot = i < below_.size() ? line_.next(slot) : new_slot_after(slot);
      queue_.cancel(slot);
      entry_in_[slot] = above_[i];
      entries_[above_[i]].slot = slot;
      if (i == 0 || !G::cross_once) look_for_crossing(line_.previous(slot), slot, point);
    }
    for (std::size_t i = above_.size(); i < below_.size(); ++i) {
      queue_.cancel(line_.next(slot));
      line_.erase(line_.next(slot));
    }
    look_for_crossing(slot, line_.next(slot), point);
  }

  Index new_slot_after(Index before) {
    const Index slot = line_.insert_after(before);
    if (slot == entry_in_.size()) {
      entry_in_.push_back(0);
      queue_.reserve_slots(slot + 1);
    }
    return slot;
  }

  template <class Where>
  PERTURB_INLINE void look_for_crossing(Index left, Index right, const Where& now) {
    if (!are_apart(left, right)) add_crossing(left, right, now);
  }

  template <class Where>
  void add_crossing(Index left, Index right, const Where& now) {
    const Entry &a = at(left), &b = at(right);
    const Tops tops{schedule_.node(a.top), schedule_.node(b.top), (a.top > b.top) - (a.top < b.top)};
    if (const auto crossing = geometry_.next_crossing(a.curve, b.curve, tops, now, boundary.near_misses))
      queue_.add(left, *crossing);
  }

  /// Labels the gaps above the point, ends the half-edges below it, and starts those above.
  template <class Where>
  void update_boundary(const Entry& left, const Where& point) {
    around_.clear();
    Index ended = 0;
    for (const Index entry : below_) {
      if (entries_[entry].half_edge == no_index) continue;
      around_.push_back(std::exchange(entries_[entry].half_edge, no_index));
      ended = entry;
    }
    const std::size_t ending = around_.size();
    label_above(left, below_.empty() ? left.face : entries_[below_.back()].face);
    if (ending == 1 && rising_.size() == 1) {
      Entry& entry = entries_[rising_[0].entry];
      const bool turns = G::cross_once && !std::is_same_v<Where, Index> && ended != rising_[0].entry;
      if (!turns && geometry_.continues(boundary.half_edges[around_[0]].curve, entry.curve)) {
        entry.half_edge = around_[0];
        return;
      }
    }
    if (ending + rising_.size() > 0) add_corner(node_of(point));
  }

  Index node_of(Index node) const { return node; }
  Index node_of(const Crossing& crossing) {
    if (!is_slab_) return geometry_.keep(crossing);
    kept.push_back(crossing);
    require_countable(geometry_.nodes() + kept.size());
    return static_cast<Index>(geometry_.nodes() + kept.size() - 1);
  }

  G& geometry_;
  Schedule<G> schedule_;
  CrossingQueue<G> queue_;
  std::uint64_t buried_ = 0, steps_ = 0;
  Index event_ = 0;
  Index finger_ = 0;  ///< the slot to the left of the latest point
  double row_ = 0;    ///< the height of the latest vertex
  bool is_slab_ = false, is_below_slab_ = false;

  StatusLine line_;
  SmallVector<Index, 16> entry_in_;  ///< by slot
};

template <Geometry G>
Ending SweepLine<G>::run(std::span<const Subcurve> subcurves, const Rule& rule, const Budget& budget,
                         Slab slab) {
  reset(subcurves, rule);
  event_ = 0;
  is_below_slab_ = slab.bottom != no_index;
  is_slab_ = is_below_slab_ || slab.top != no_index;
  if (is_below_slab_) {
    // If it costs more than the slab itself, one thread would do better.
    if (run_until(slab.bottom, {1000 + subcurves.size()}) != Ending::done) return Ending::abandoned;
    enter_slab();
  }
  const Ending ending = run_until(slab.top, budget);
  for (Index slot = line_.next(0); slab.top != no_index && slot != 0; slot = line_.next(slot)) {
    if (at(slot).half_edge != no_index) open.push_back(at(slot).half_edge);
  }
  return ending;
}

}  // namespace perturb::detail
