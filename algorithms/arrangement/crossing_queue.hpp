#pragma once

#include <algorithm>

#include "arrangement/tickets.hpp"

namespace perturb::detail {

/// The next crossing of each slot of the status line with its right neighbour, lowest first.
///
/// Crossings wait as tickets, ordered by the lower bound on their height. They move to an exactly ordered
/// heap only when they could be next, so that it rarely holds more than one.
template <Geometry G>
class CrossingQueue {
  /// Tells whether a ticket or an event has not been cancelled.
  auto liveness() const {
    return
        [pending = pending_.begin()](const auto& item) { return pending[item.slot].version == item.version; };
  }

 public:
  using Crossing = typename G::Crossing;

  struct Event {
    Crossing crossing;
    Index slot, version;
  };

  explicit CrossingQueue(G& geometry) : later_{&geometry} {}

  void clear() {
    waiting_.clear();
    near_.clear();
  }
  void reserve_slots(Index count) {
    if (pending_.size() < count) pending_.resize(count, {});
  }
  void cancel(Index slot) { ++pending_[slot].version; }

  void add(Index slot, const Crossing& crossing) {
    pending_[slot].crossing = crossing;
    waiting_.push({crossing.height.low, slot, pending_[slot].version}, liveness());
  }

  /// The crossing that was last added for the slot, even if it has been popped.
  const Crossing& of(Index slot) const { return pending_[slot].crossing; }
  bool is_above(double height) const { return near_.empty() && waiting_.are_above(height); }

  /// The lowest crossing, or null. Crossings that are certainly above `ceiling` may be overlooked.
  const Event* peek(double ceiling) {
    const auto is_live = liveness();
    for (;;) {
      while (!near_.empty() && !is_live(near_[0])) pop();
      const double highest = near_.empty() ? ceiling : std::min(ceiling, near_[0].crossing.height.high);
      if (waiting_.are_above(highest)) return near_.empty() ? nullptr : near_.begin();
      const Ticket ticket = waiting_.pop(is_live);
      if (!is_live(ticket)) continue;
      near_.push_back({pending_[ticket.slot].crossing, ticket.slot, ticket.version});
      if (near_.size() > 1) std::push_heap(near_.begin(), near_.end(), later_);
    }
  }

  /// Removes what `peek` returned.
  void pop() {
    if (near_.size() > 1) std::pop_heap(near_.begin(), near_.end(), later_);
    near_.pop_back();
  }

 private:
  struct Pending {
    Crossing crossing;
    Index version = 0;
  };
  struct Later {
    G* geometry;
    bool operator()(const Event& a, const Event& b) const {
      return geometry->compare(a.crossing, b.crossing) > 0;
    }
  };

  Later later_;
  SmallVector<Pending, 16> pending_;
  Tickets waiting_;
  SmallVector<Event, 4> near_;
};

}  // namespace perturb::detail
