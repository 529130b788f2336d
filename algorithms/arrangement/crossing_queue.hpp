#pragma once

#include <algorithm>

#include "arrangement/geometry.hpp"
#include "common/small_vector.hpp"

namespace perturb::detail {

/// The next crossing of each slot of the status line with its right neighbour, lowest first.
///
/// Crossings wait in a cheap heap, ordered by the lower bound on their height. They move to an exactly
/// ordered heap only when they could be next, so that one rarely holds more than one. Cancelled crossings are
/// dropped when they surface.
template <Geometry G>
class CrossingQueue {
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
    waiting_.push_back({});
    sift_up(waiting_.size() - 1, {crossing.height.low, slot, pending_[slot].version});
  }

  /// The slot's latest, even if it was popped.
  const Crossing& of(Index slot) const { return pending_[slot].crossing; }
  bool is_above(double height) const {
    return near_.empty() && (waiting_.empty() || waiting_[0].low > height);
  }

  /// The lowest crossing, or null. Crossings that are certainly above `ceiling` may be overlooked.
  const Event* peek(double ceiling) {
    for (;;) {
      while (!near_.empty() && !is_live(near_[0])) pop();
      const double highest = near_.empty() ? ceiling : std::min(ceiling, near_[0].crossing.height.high);
      if (waiting_.empty() || waiting_[0].low > highest) return near_.empty() ? nullptr : near_.begin();
      const Ticket ticket = pop_waiting();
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
  struct Ticket {
    double low;
    Index slot, version;
  };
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

  template <class Item>
  bool is_live(const Item& item) const {
    return pending_[item.slot].version == item.version;
  }

  void sift_up(std::size_t hole, const Ticket& ticket) {
    for (; hole > 0 && ticket.low < waiting_[(hole - 1) / 2].low; hole = (hole - 1) / 2) {
      waiting_[hole] = waiting_[(hole - 1) / 2];
    }
    waiting_[hole] = ticket;
  }

  /// Unlike std::pop_heap, descends without a branch to mispredict at each level.
  Ticket pop_waiting() {
    const Ticket top = waiting_[0], last = waiting_.back();
    const std::size_t size = waiting_.size() - 1;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < size; child = 2 * hole + 1) {
      child += waiting_[child + 1].low < waiting_[child].low ? 1 : 0;
      if (child == size) break;
      waiting_[hole] = waiting_[child];
      hole = child;
    }
    sift_up(hole, last);
    waiting_.pop_back();
    return top;
  }

  Later later_;
  SmallVector<Pending, 16> pending_;
  SmallVector<Ticket, 16> waiting_;
  SmallVector<Event, 4> near_;
};

}  // namespace perturb::detail
