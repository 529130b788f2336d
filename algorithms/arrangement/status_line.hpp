#pragma once

#include <array>
#include <cstdint>

#include "arrangement/geometry.hpp"
#include "common/small_vector.hpp"

namespace perturb::detail {

/// The status line: a linked list of slots that can also be searched in logarithmic time, through a treap. It
/// never compares: the caller says where each slot goes. Slot 0 is a sentinel before the first and after the
/// last.
class StatusLine {
 public:
  StatusLine() { clear(); }

  void clear() {
    slots_.assign(1, Slot{});
    free_ = 0;
  }
  /// One more than the highest slot so far.
  Index capacity() const { return static_cast<Index>(slots_.size()); }
  Index next(Index slot) const { return slots_[slot].next; }
  Index previous(Index slot) const { return slots_[slot].previous; }

  struct Found {
    Index slot;
    bool exact;
  };

  /// A slot for which `side` is 0, or else the last for which it is positive. `side` must not increase. The
  /// few slots after `finger`, if there is one, are tried first.
  template <class Side>
  Found search(const Side& side, Index finger) const {
    if (finger != no_index && (finger == 0 || side(finger) > 0)) {
      for (int step = 0; step < 8; ++step, finger = next(finger)) {
        const int sign = next(finger) == 0 ? -1 : side(next(finger));
        if (sign <= 0) return {sign == 0 ? next(finger) : finger, sign == 0};
      }
    }
    Index last = 0;
    for (Index slot = slots_[0].child[1]; slot != 0;) {
      const int sign = side(slot);
      if (sign == 0) return {slot, true};
      last = sign > 0 ? slot : last;
      slot = slots_[slot].child[sign > 0];
    }
    return {last, false};
  }

  Index insert_after(Index before) {
    Index slot = free_;
    if (slot != 0) {
      free_ = slots_[slot].next;
    } else {
      slot = capacity();
      slots_.push_back({});
    }
    const Index after = next(before);
    random_ = random_ * 6364136223846793005 + 1442695040888963407;
    slots_[slot] = {before, after, 0, {}, static_cast<Index>(random_ >> 33)};
    slots_[before].next = slots_[after].previous = slot;
    // Of two neighbours, one always has a free child on the side that faces the other.
    const bool under_before = slots_[before].child[1] == 0;
    link(under_before ? before : after, under_before, slot);
    while (slots_[slot].priority > slots_[slots_[slot].parent].priority) rotate_up(slot);
    return slot;
  }

  void erase(Index slot) {
    Slot& links = slots_[slot];
    while (links.child[0] != 0 && links.child[1] != 0) {
      rotate_up(links.child[slots_[links.child[0]].priority < slots_[links.child[1]].priority]);
    }
    link(links.parent, is_right_child(slot), links.child[0] | links.child[1]);
    slots_[links.previous].next = links.next;
    slots_[links.next].previous = links.previous;
    links.next = free_;
    free_ = slot;
  }

 private:
  struct Slot {
    Index previous = 0, next = 0, parent = 0;
    std::array<Index, 2> child = {};
    Index priority = no_index;  ///< The sentinel keeps this highest value, and so stays the root.
  };

  bool is_right_child(Index slot) const { return slots_[slots_[slot].parent].child[1] == slot; }

  void link(Index parent, bool right, Index child) {
    slots_[parent].child[right] = child;
    slots_[child].parent = parent;
  }

  void rotate_up(Index slot) {
    const Index parent = slots_[slot].parent;
    const bool right = is_right_child(slot);
    link(slots_[parent].parent, is_right_child(parent), slot);
    link(parent, right, slots_[slot].child[!right]);
    link(slot, !right, parent);
  }

  SmallVector<Slot, 16> slots_;
  Index free_ = 0;
  std::uint64_t random_ = 0;
};

}  // namespace perturb::detail
