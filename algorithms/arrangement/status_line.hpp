#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "arrangement/geometry.hpp"

namespace perturb::detail {

/// A linked list of slots that can also be searched in logarithmic time, through a treap. It never compares:
/// the caller says where each slot goes. Slot 0 is a sentinel before the first and after the last.
class Sequence {
 public:
  Sequence() { clear(); }

  void clear() {
    nodes_.assign(1, Node{});
    free_ = 0;
  }
  /// One more than the highest slot so far.
  Index capacity() const { return static_cast<Index>(nodes_.size()); }
  Index next(Index slot) const { return nodes_[slot].next; }
  Index previous(Index slot) const { return nodes_[slot].previous; }

  struct Found {
    Index slot;
    bool exact;
  };

  /// A slot for which `side` is 0, or else the last for which it is positive. `side` must not increase.
  template <class Side>
  Found search(const Side& side) const {
    Index last = 0;
    for (Index slot = nodes_[0].child[1]; slot != 0;) {
      const int sign = side(slot);
      if (sign == 0) return {slot, true};
      last = sign > 0 ? slot : last;
      slot = nodes_[slot].child[sign > 0];
    }
    return {last, false};
  }

  Index insert_after(Index before) {
    Index slot = free_;
    if (slot != 0) {
      free_ = nodes_[slot].next;
    } else {
      slot = capacity();
      nodes_.emplace_back();
    }
    const Index after = next(before);
    random_ = random_ * 6364136223846793005 + 1442695040888963407;
    nodes_[slot] = {before, after, 0, {}, static_cast<Index>(random_ >> 33)};
    nodes_[before].next = nodes_[after].previous = slot;
    // Of two neighbours, one always has a free child on the side that faces the other.
    const bool under_before = nodes_[before].child[1] == 0;
    link(under_before ? before : after, under_before, slot);
    while (nodes_[slot].priority > nodes_[nodes_[slot].parent].priority) rotate_up(slot);
    return slot;
  }

  void erase(Index slot) {
    Node& node = nodes_[slot];
    while (node.child[0] != 0 && node.child[1] != 0) {
      rotate_up(node.child[nodes_[node.child[0]].priority < nodes_[node.child[1]].priority]);
    }
    link(node.parent, is_right_child(slot), node.child[0] | node.child[1]);
    nodes_[node.previous].next = node.next;
    nodes_[node.next].previous = node.previous;
    node.next = free_;
    free_ = slot;
  }

 private:
  struct Node {
    Index previous = 0, next = 0, parent = 0;
    std::array<Index, 2> child = {};
    Index priority = no_index;  ///< The sentinel keeps this highest value, and so stays the root.
  };

  bool is_right_child(Index slot) const { return nodes_[nodes_[slot].parent].child[1] == slot; }

  void link(Index parent, bool right, Index child) {
    nodes_[parent].child[right] = child;
    nodes_[child].parent = parent;
  }

  void rotate_up(Index slot) {
    const Index parent = nodes_[slot].parent;
    const bool right = is_right_child(slot);
    link(nodes_[parent].parent, is_right_child(parent), slot);
    link(parent, right, nodes_[slot].child[!right]);
    link(slot, !right, parent);
  }

  std::vector<Node> nodes_;
  Index free_ = 0;
  std::uint64_t random_ = 0;
};

}  // namespace perturb::detail
