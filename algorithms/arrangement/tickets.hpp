#pragma once

#include <algorithm>
#include <concepts>
#include <limits>

#include "arrangement/geometry.hpp"
#include "common/small_vector.hpp"

namespace perturb::detail {

struct Ticket {
  double low;
  Index slot, version;
};

/// A priority queue, lowest first. Only the tickets up to a horizon are in a heap. The rest wait unsorted, so
/// the heap is shallow, and most tickets that get cancelled never enter it.
///
/// Moving the horizon reads all n tickets. Before the next move about n / 13 leave, or n / 4 arrive.
class Tickets {
 public:
  void clear() {
    heap_.clear();
    distant_.clear();
    horizon_ = endless;
    crowd_ = few;
  }
  bool are_above(double height) const { return heap_.empty() || heap_[0].low > height; }

  /// Tickets for which `is_live` is false may vanish.
  template <std::predicate<const Ticket&> IsLive>
  void push(const Ticket& ticket, const IsLive& is_live) {
    if (ticket.low > horizon_) return distant_.push_back(ticket);
    heap_.push_back({});
    sift_up(heap_.size() - 1, ticket);
    if (heap_.size() > crowd_) move_horizon(is_live);
  }

  /// Unlike std::pop_heap, descends without a branch to mispredict at each level.
  template <std::predicate<const Ticket&> IsLive>
  Ticket pop(const IsLive& is_live) {
    const Ticket top = heap_[0], last = heap_.back();
    const std::size_t size = heap_.size() - 1;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < size; child = 2 * hole + 1) {
      child += heap_[child + 1].low < heap_[child].low ? 1 : 0;
      if (child == size) break;
      heap_[hole] = heap_[child];
      hole = child;
    }
    sift_up(hole, last);
    heap_.pop_back();
    if (size == 0 && horizon_ != endless) move_horizon(is_live);
    return top;
  }

 private:
  static constexpr double endless = std::numeric_limits<double>::infinity();
  static constexpr std::size_t few = 64;

  void sift_up(std::size_t hole, Ticket ticket) {
    for (; hole > 0 && ticket.low < heap_[(hole - 1) / 2].low; hole = (hole - 1) / 2)
      heap_[hole] = heap_[(hole - 1) / 2];
    heap_[hole] = ticket;
  }

  /// Moves the horizon to the lowest of 12 random tickets, and rebuilds the heap from the live ones up to it.
  template <class IsLive>
  PERTURB_NOINLINE void move_horizon(const IsLive& is_live) {
    for (const Ticket& ticket : heap_) distant_.push_back(ticket);
    for (heap_.clear(); heap_.empty() && !distant_.empty();) {
      double horizon = endless;
      for (int i = 0; i < 12 && distant_.size() > few; ++i) {
        random_ = random_ * 6364136223846793005 + 1442695040888963407;
        horizon = std::min(horizon, distant_[(random_ >> 32) * distant_.size() >> 32].low);
      }
      heap_.resize_for_overwrite(distant_.size());
      Ticket *far = distant_.begin(), *near = heap_.begin();
      for (const Ticket& ticket : distant_) {
        const bool live = is_live(ticket), is_far = ticket.low > horizon;
        *near = ticket, *far = ticket;
        far += live & is_far, near += live & !is_far;
      }
      distant_.resize_for_overwrite(far - distant_.begin());
      heap_.resize_for_overwrite(near - heap_.begin());
      horizon_ = horizon;
    }
    if (distant_.empty()) horizon_ = endless;
    for (std::size_t i = 1; i < heap_.size(); ++i) sift_up(i, heap_[i]);
    crowd_ = few + 2 * heap_.size() + distant_.size() / 4;
  }

  SmallVector<Ticket, 16> heap_;  ///< empty only if `distant_` is too
  SmallVector<Ticket, 1> distant_;
  double horizon_ = endless;
  std::size_t crowd_ = few;  ///< the most that the heap may hold
  std::uint64_t random_ = 0;
};

}  // namespace perturb::detail
