// What the sweep line crosses. Subcurves that overlap share one entry, so copies cost no more than one.
#pragma once

#include <utility>

#include "arrangement/geometry.hpp"
#include "common/small_vector.hpp"

namespace perturb::detail {

class Entries {
 protected:
  /// What a slot of the status line holds: one or more overlapping subcurves. `breadth`, `curve` and `top`
  /// are those of the longest.
  struct Entry {
    Bounds breadth = {};
    Index curve = 0, top = 0;
    Winding weight = {};
    Winding lasting = {};  ///< the part of `weight` that goes all the way to `top`
    Index slot = 0;
    Index half_edge = no_index;  ///< its open half-edge, while it bounds the result
    // The winding numbers and the face of the gap to the entry's right.
    Winding winding = {};
    Index face = no_index;                          ///< `no_index` outside the result
    bool meets_next = false, touches_next = false;  ///< at the crossing that is being handled
  };

  /// A shorter subcurve that leaves its entry at some event. These form one list per event.
  struct Departure {
    Index entry, next;
    Winding weight;
  };

  void reset_entries(Index events) {
    arriving_.assign(events, no_index);
    first_departure_.assign(events, no_index);
    departures_.clear();
    entries_.assign(1, {});
    spare_entries_.clear();
  }

  PERTURB_INLINE Index new_entry(const Entry& content) {
    if (spare_entries_.empty()) {
      entries_.push_back(content);
      return static_cast<Index>(entries_.size()) - 1;
    }
    const Index entry = spare_entries_.back();
    spare_entries_.pop_back();
    entries_[entry] = content;
    return entry;
  }

  /// Merges an entry of one new subcurve into `host`.
  void absorb(Index host, Index guest) {
    Entry &whole = entries_[host], &added = entries_[guest];
    whole.weight += added.weight;
    if (added.top > whole.top) {
      std::swap(whole.breadth, added.breadth);
      std::swap(whole.curve, added.curve);
      std::swap(whole.top, added.top);
      std::swap(whole.lasting, added.lasting);
    }
    if (added.top == whole.top) {
      whole.lasting += added.lasting;
    } else {
      departures_.push_back({host, first_departure_[added.top], added.lasting});
      first_departure_[added.top] = static_cast<Index>(departures_.size()) - 1;
      arriving_[added.top] = host;
    }
    spare_entries_.push_back(guest);
  }

  void shed_departures(Index event) {
    for (Index d = first_departure_[event]; d != no_index; d = departures_[d].next) {
      entries_[departures_[d].entry].weight += -departures_[d].weight;
    }
  }

  SmallVector<Entry, 16> entries_;  ///< Entry 0 is the sentinel's, with the outside to its right.
  SmallVector<Index, 16> spare_entries_;
  SmallVector<Index, 32> arriving_;  ///< by event: an entry that passes through it, if one is known
  SmallVector<Index, 32> first_departure_;
  SmallVector<Departure, 8> departures_;
  SmallVector<Index, 8> below_, above_;  ///< the entries at the point in hand, from left to right
};

}  // namespace perturb::detail
