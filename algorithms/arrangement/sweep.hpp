// One Bentley-Ottmann sweep finds the crossings, the winding numbers, the boundary and its nesting, in
// O((n + crossings) log n) time, with memory for the input and the boundary alone.
//
// It accepts any degeneracy: many curves through a point, ends on other curves, overlaps and tangency.
// The perturbed answer is this same sweep over a geometry whose predicates are never zero.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "arrangement/boundary.hpp"
#include "arrangement/crossing_queue.hpp"
#include "arrangement/rule.hpp"
#include "arrangement/schedule.hpp"
#include "arrangement/status_line.hpp"

namespace perturb::detail {

template <Geometry G>
class Sweep {
 public:
  using Crossing = typename G::Crossing;

  /// The limit holds for all runs together.
  Sweep(G& geometry, std::uint64_t max_crossings)
      : geometry_(geometry), queue_(geometry), max_crossings_(max_crossings) {}

  /// If set, receives one crossing for each pair of neighbours that meet away from the ends of all subcurves.
  std::vector<Crossing>* witnesses = nullptr;
  /// If set, is told the share of vertices done.
  std::function<void(double)> progress;

  /// The boundary of what `rule` puts inside. The subcurves must form closed contours. Valid until the next
  /// run.
  Boundary& run(std::span<const Subcurve> subcurves, const Rule& rule) {
    return *try_run(subcurves, rule, false);
  }

  /// A run whose crossings will be found again, and count only then.
  Boundary& rehearse(std::span<const Subcurve> subcurves, const Rule& rule) {
    const std::uint64_t before = crossings_;
    run(subcurves, rule);
    crossings_ = before;
    return boundary_;
  }

  /// The least and the greatest winding number, of subcurves in one operand.
  std::pair<int, int> windings_of(std::span<const Subcurve> subcurves) {
    rehearse(subcurves, Rule{});
    return {least_winding_, most_winding_};
  }

  /// May give up, and forget its crossings, if too many lie where an operand winds deeper than the rule can
  /// tell: at a pace of six for each vertex, which is about what uniting by halves costs.
  Boundary* try_run(std::span<const Subcurve> subcurves, const Rule& rule, bool may_give_up) {
    reset(subcurves, rule);
    const std::uint64_t crossings_before = crossings_;
    for (Index event = 0; event < schedule_.events(); ++event) {
      if (arriving_[event] == no_index && schedule_.starts(event).empty()) continue;
      const Index node = schedule_.node(event);
      const double ceiling = geometry_.height(node).high;
      while (const auto* next = queue_.peek(ceiling)) {
        const int order = geometry_.compare(next->crossing, node);
        if (order > 0) break;
        if (order < 0) {
          if (may_give_up && buried_ > 1000 + subcurves.size() / 4 + 6 * std::uint64_t{event}) {
            crossings_ = crossings_before;
            return nullptr;
          }
          cross(*next);
        } else {
          count_crossing();
          queue_.pop();  // The vertex finds everything that passes through it.
        }
        tick(event);
      }
      visit(event);
      tick(event);
    }
    return &boundary_;
  }

 private:
  /// What a slot of the status line holds: one or more overlapping subcurves. `curve` and `top` are those of
  /// the longest.
  struct Entry {
    Index curve = 0, top = 0;
    Winding weight = {};
    Winding lasting = {};  ///< the part of `weight` that goes all the way to `top`
    Index slot = 0;
    Index half_edge = no_index;  ///< its open half-edge, while it bounds the result
    // The gap to its right.
    Winding winding = {};
    Index face = no_index;                          ///< `no_index` outside the result
    bool meets_next = false, touches_next = false;  ///< at the crossing that is being handled
  };

  /// A shorter subcurve that leaves its entry at some event. These form one list per event.
  struct Departure {
    Index entry, next;
    Winding weight;
  };

  void reset(std::span<const Subcurve> subcurves, const Rule& rule) {
    rule_ = rule;
    buried_ = 0;
    least_winding_ = most_winding_ = 0;
    schedule_.build(geometry_, subcurves);
    arriving_.assign(schedule_.events(), no_index);
    first_departure_.assign(schedule_.events(), no_index);
    departures_.clear();
    entries_.assign(1, {});
    spare_entries_.clear();
    line_.clear();
    entry_in_.assign(1, 0);
    queue_.clear();
    queue_.reserve_slots(1);
    boundary_.half_edges.clear();
    boundary_.faces.clear();
  }

  Entry& at(Index slot) { return entries_[entry_in_[slot]]; }

  void tick(Index event) {
    if (++steps_ % 65536 == 0 && progress) progress(static_cast<double>(event) / schedule_.events());
  }

  void count_crossing() {
    if (++crossings_ <= max_crossings_) return;
    throw LimitExceeded("the edges cross more than " + std::to_string(max_crossings_) +
                        " times, which is the limit on crossings");
  }

  /// A point where entries meet and none starts or ends.
  void cross(const typename CrossingQueue<G>::Event& event) {
    const Crossing point = event.crossing;
    Index slot = event.slot;
    const auto* same = &event;
    do {
      count_crossing();
      if (witnesses != nullptr) witnesses->push_back(same->crossing);
      at(same->slot).meets_next = true;
      at(same->slot).touches_next = same->crossing.touches;
      queue_.pop();
      same = queue_.peek(point.height.high);
    } while (same != nullptr && geometry_.compare(same->crossing, point) == 0);

    while (at(line_.previous(slot)).meets_next) slot = line_.previous(slot);
    const Index left = line_.previous(slot);
    buried_ += rule_.buries(at(slot).winding) ? 1 : 0;
    below_.assign(1, entry_in_[slot]);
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

  /// A point where subcurves start or end.
  void visit(Index event) {
    const Index node = schedule_.node(event);
    const auto side = [&](Index slot) {
      return at(slot).top == event ? 0 : geometry_.side(at(slot).curve, node);
    };
    const StatusLine::Found found = arriving_[event] != no_index
                                        ? StatusLine::Found{entries_[arriving_[event]].slot, true}
                                        : line_.search(side);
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
    for (Index d = first_departure_[event]; d != no_index; d = departures_[d].next) {
      entries_[departures_[d].entry].weight += -departures_[d].weight;
    }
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
    for (const auto& start : schedule_.starts(event)) above_.push_back(new_entry(start));
    if (above_.size() > 1) sort_and_merge(schedule_.node(event));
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
      return sign != 0 ? sign < 0 : keyed(entries_[a].slot, a) > keyed(entries_[b].slot, b);
    });
    std::size_t kept = 0;
    for (std::size_t i = 1; i < above_.size(); ++i) {
      if (order(above_[kept], above_[i]) == 0) {
        absorb(above_[kept], above_[i]);
      } else {
        above_[++kept] = above_[i];
      }
    }
    above_.resize(kept + 1);
  }

  Index new_entry(const typename Schedule<G>::Start& start) {
    Index entry = static_cast<Index>(entries_.size());
    if (spare_entries_.empty()) {
      entries_.emplace_back();
    } else {
      entry = spare_entries_.back();
      spare_entries_.pop_back();
    }
    entries_[entry] = {start.curve, start.high, start.weight, start.weight};
    return entry;
  }

  /// Merges an entry of one new subcurve into `host`.
  void absorb(Index host, Index guest) {
    Entry &kept = entries_[host], &added = entries_[guest];
    kept.weight += added.weight;
    if (added.top > kept.top) {
      std::swap(kept.curve, added.curve);
      std::swap(kept.top, added.top);
      std::swap(kept.lasting, added.lasting);
    }
    if (added.top == kept.top) {
      kept.lasting += added.lasting;
    } else {
      departures_.push_back({host, first_departure_[added.top], added.lasting});
      first_departure_[added.top] = static_cast<Index>(departures_.size()) - 1;
      arriving_[added.top] = host;
    }
    spare_entries_.push_back(guest);
  }

  /// Replaces `below_` by `above_` on the line, to the right of slot `left`. `point` is a node or a
  /// crossing.
  template <class Where>
  void advance(Index left, const Where& point) {
    update_boundary(at(left), point);
    queue_.cancel(left);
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
  void look_for_crossing(Index left, Index right, const Where& now) {
    if (left == 0 || right == 0) return;
    const Entry &a = at(left), &b = at(right);
    const Tops tops{schedule_.node(a.top), schedule_.node(b.top), (a.top > b.top) - (a.top < b.top)};
    if (const auto crossing = geometry_.next_crossing(a.curve, b.curve, tops, now))
      queue_.add(left, *crossing);
  }

  /// Labels the gaps above the point, ends the half-edges below it, and starts those above.
  template <class Where>
  void update_boundary(const Entry& left, const Where& point) {
    around_.clear();
    for (const Index entry : below_) {
      if (entries_[entry].half_edge != no_index)
        around_.push_back(std::exchange(entries_[entry].half_edge, no_index));
    }
    const std::size_t ending = around_.size();
    const Index right_face = below_.empty() ? left.face : entries_[below_.back()].face;

    rising_.clear();
    Winding winding = left.winding;
    Index face = left.face;
    for (const Index index : above_) {
      Entry& entry = entries_[index];
      winding += entry.weight;
      least_winding_ = std::min(least_winding_, winding.a + winding.b);
      most_winding_ = std::max(most_winding_, winding.a + winding.b);
      const bool inside = rule_.inside(winding);
      if (inside != (face != no_index)) {
        rising_.push_back({index, face});
        // The rightmost gap goes on from below; any other is a new face until it is found to join one.
        face = !inside ? no_index : index == above_.back() ? right_face : boundary_.faces.add();
      }
      entry.winding = winding;
      entry.face = face;
    }
    if (face != right_face) boundary_.faces.unite(face, right_face);

    if (ending == 1 && rising_.size() == 1) {
      Entry& entry = entries_[rising_[0].entry];
      if (geometry_.continues(boundary_.half_edges[around_[0]].curve, entry.curve)) {
        entry.half_edge = around_[0];
        return;
      }
    }
    if (ending + rising_.size() > 0) add_corner(node_of(point));
  }

  Index node_of(Index node) const { return node; }
  Index node_of(const Crossing& crossing) { return geometry_.keep(crossing); }

  void add_corner(Index node) {
    std::vector<HalfEdge>& half_edges = boundary_.half_edges;
    const std::size_t ending = around_.size();
    for (const Index half_edge : around_) half_edges[half_edge].high = node;
    for (const auto& [index, face_on_left] : rising_) {
      Entry& entry = entries_[index];
      entry.half_edge = static_cast<Index>(half_edges.size());
      const bool descends = face_on_left == no_index;
      half_edges.push_back(
          {entry.curve, node, no_index, descends ? entry.face : face_on_left, no_index, descends});
    }
    // Counterclockwise around the corner. A half-edge that arrives goes on along its clockwise neighbour,
    // which keeps the same wedge of the result on its left.
    for (std::size_t i = 1; i <= rising_.size(); ++i)
      around_.push_back(static_cast<Index>(half_edges.size() - i));
    Index clockwise = around_.back();
    for (std::size_t i = 0; i < around_.size(); clockwise = around_[i++]) {
      if (half_edges[around_[i]].descends == (i >= ending)) half_edges[around_[i]].next = clockwise;
    }
  }

  struct Rising {
    Index entry, face_on_left;
  };

  G& geometry_;
  Rule rule_;
  Schedule<G> schedule_;
  CrossingQueue<G> queue_;
  Boundary boundary_;
  std::uint64_t crossings_ = 0, max_crossings_, buried_ = 0, steps_ = 0;
  int least_winding_ = 0, most_winding_ = 0;

  StatusLine line_;
  std::vector<Index> entry_in_;  ///< by slot
  std::vector<Entry> entries_;   ///< Entry 0 is the sentinel's, with the outside to its right.
  std::vector<Index> spare_entries_;
  std::vector<Index> arriving_;  ///< by event: an entry that passes through it, if one is known
  std::vector<Index> first_departure_;
  std::vector<Departure> departures_;

  // The event at hand.
  std::vector<Index> below_, above_;  ///< entries, from left to right
  std::vector<Index> around_;         ///< half-edges
  std::vector<Rising> rising_;        ///< the entries of `above_` that bound the result
};

}  // namespace perturb::detail
