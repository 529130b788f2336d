// The checkers' own Bentley-Ottmann sweep, in the textbook's form: at each event it finds every segment
// through the point, and sorts them afresh. It takes O((n + crossings) log n) time on any input.
#pragma once

#include <algorithm>
#include <concepts>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include <perturb/interval.hpp>

#include "check/verdict.hpp"

namespace perturb::detail::check {

/// Two winding numbers.
struct Windings {
  std::int64_t first = 0, second = 0;

  friend Windings operator+(const Windings& a, const Windings& b) {
    return {a.first + b.first, a.second + b.second};
  }
  friend Windings operator-(const Windings& a) { return {-a.first, -a.second}; }
  friend bool operator==(const Windings&, const Windings&) = default;
};

/// A part of a curve that only moves to the right, between two of a kernel's points.
struct Segment {
  Index curve, left, right;
  int sense;           ///< +1 if the curve's own direction is from left to right here, else -1
  Windings weight;     ///< what the winding numbers gain from below it to above it
  Index label = none;  ///< the caller's; it stays with the segment from event to event
  Windings above = {};

  Windings below() const { return above + -weight; }
  /// For a segment of a boundary, directed to have the inside on its left.
  Index from() const { return weight.first > 0 ? left : right; }
  Index to() const { return weight.first > 0 ? right : left; }
};

/// The exact geometry. It orders its points from left to right, and upward where that ties.
template <class K>
concept Kernel = requires(K& kernel, Index point, const Segment& segment) {
  { kernel.points() } -> std::same_as<Index>;
  { kernel.abscissa(point) } -> std::same_as<Interval>;
  { kernel.compare(point, point) } -> std::same_as<int>;  // negative if the first comes first
  { kernel.side(segment, point) } -> std::same_as<int>;   // positive if the point is above
  // Positive if the second is above the first just after a point on both, and 0 if they overlap.
  { kernel.order(segment, segment, point) } -> std::same_as<int>;
  // A new point where a segment next meets the one above it, between a point and their first end; or `none`.
  { kernel.meeting(segment, segment, point, point) } -> std::same_as<Index>;
  kernel.forget(point);  // such a point is no longer needed
};

struct Event {
  Index point;
  /// The segments through the point, from the bottom up, on each side of it. Overlapping ones have become
  /// one, on the curve of the longest, and those without weight have gone.
  std::span<const Segment> before;
  std::span<Segment> after;
  const Segment* below;  ///< the nearest that passes under the point, if any
  bool overlap;          ///< whether segments overlapped after the point
};

/// What a visitor says of an event. A point that is kept becomes the left end of the segments after it.
enum class Then { keep_point, go_on, stop };

template <Kernel K>
class Sweep {
 public:
  explicit Sweep(K& kernel) : kernel_(kernel), status_(Below{&kernel}) {}

  /// The segments must form closed contours.
  template <std::invocable<const Event&> Visit>
  void run(std::vector<Segment> segments, const Visit& visit) {
    segments_ = std::move(segments);
    schedule();
    for (Index rank = 0; rank < vertices_.size(); ++rank) {
      const Index vertex = vertices_[rank].point;
      while (!meetings_.empty()) {
        const int order = compare(meetings_.front(), vertices_[rank]);
        if (order > 0) break;
        const Queued next = pop();
        while (!meetings_.empty() && compare(meetings_.front(), next) == 0) kernel_.forget(pop().point);
        const Then then = order < 0 ? pass(next.point, none, visit) : Then::go_on;
        if (then == Then::stop) return;
        if (then == Then::go_on) kernel_.forget(next.point);
      }
      if (pass(vertex, rank, visit) == Then::stop) return;
    }
  }

 private:
  struct Queued {
    double low, high;  ///< bounds on the abscissa, or NaN
    Index point;
  };
  struct Slot {
    mutable Segment segment;
  };
  /// All slots are equivalent, so each goes where its hint says. Only points are searched for.
  struct Below {
    using is_transparent = void;
    K* kernel;
    bool operator()(const Slot& /*a*/, const Slot& /*b*/) const { return false; }
    bool operator()(const Slot& slot, Index point) const {
      return slot.segment.right != point && kernel->side(slot.segment, point) > 0;
    }
  };
  using Status = std::multiset<Slot, Below>;

  Queued queued(Index point) const {
    const Interval x = kernel_.abscissa(point);
    return {x.lower(), x.upper(), point};
  }
  int compare(const Queued& a, const Queued& b) const {
    return a.high < b.low ? -1 : b.high < a.low ? 1 : kernel_.compare(a.point, b.point);
  }
  auto later() const {
    return [this](const Queued& a, const Queued& b) { return compare(a, b) > 0; };
  }
  Queued pop() {
    std::pop_heap(meetings_.begin(), meetings_.end(), later());
    const Queued first = meetings_.back();
    meetings_.pop_back();
    return first;
  }

  /// Sorts the ends, names equal ones by their lowest index, and lists the segments that start at each.
  void schedule() {
    status_.clear();
    meetings_.clear();
    vertices_.clear();
    vertices_.reserve(segments_.size());
    rank_.resize(kernel_.points());
    for (const Segment& s : segments_) rank_[s.left] = rank_[s.right] = none;
    for (const Segment& s : segments_) {
      for (const Index end : {s.left, s.right}) {
        if (std::exchange(rank_[end], 0) == none) vertices_.push_back(queued(end));
      }
    }
    std::stable_sort(vertices_.begin(), vertices_.end(),
                     [&](const Queued& a, const Queued& b) { return compare(a, b) < 0; });
    Index count = 0;
    for (const Queued vertex : vertices_) {
      if (count == 0 || compare(vertices_[count - 1], vertex) != 0) vertices_[count++] = vertex;
      if (vertex.point < vertices_[count - 1].point) vertices_[count - 1] = vertex;
      rank_[vertex.point] = count - 1;
    }
    vertices_.resize(count);
    first_start_.assign(count, none);
    arrival_.assign(count, status_.end());
    next_start_.clear();
    for (Segment& s : segments_) enlist(s);
  }

  void enlist(Segment& s) {
    s.left = vertices_[rank_[s.left]].point;
    s.right = vertices_[rank_[s.right]].point;
    next_start_.push_back(std::exchange(first_start_[rank_[s.left]], static_cast<Index>(next_start_.size())));
  }

  /// Sorts `after_`, and merges overlaps. The longest goes on with the whole weight; a shorter one's share is
  /// taken off again by a new segment from its end.
  bool sort_and_merge(Index point) {
    std::sort(after_.begin(), after_.end(),
              [&](const Segment& a, const Segment& b) { return kernel_.order(a, b, point) > 0; });
    std::size_t last = 0;
    for (std::size_t i = 1; i < after_.size(); ++i) {
      Segment &host = after_[last], &guest = after_[i];
      if (kernel_.order(host, guest, point) != 0) {
        after_[++last] = guest;
        continue;
      }
      if (rank_[guest.right] > rank_[host.right]) std::swap(host, guest);
      host.weight = host.weight + guest.weight;
      if (guest.right == host.right) continue;
      enlist(segments_.emplace_back(Segment{host.curve, guest.right, host.right, host.sense, -guest.weight}));
    }
    const bool overlap = last + 1 < after_.size();
    after_.resize(last + 1);
    std::erase_if(after_, [](const Segment& s) { return s.weight == Windings{}; });
    return overlap;
  }

  template <class Visit>
  Then pass(Index point, Index rank, const Visit& visit) {
    const auto holds_point = [&](typename Status::iterator slot) {
      return slot->segment.right == point || kernel_.side(slot->segment, point) == 0;
    };
    auto first = rank != none ? arrival_[rank] : status_.end();
    if (first == status_.end()) {
      first = status_.lower_bound(point);
    } else {
      while (first != status_.begin() && holds_point(std::prev(first))) --first;
    }
    before_.clear();
    after_.clear();
    auto last = first;
    for (; last != status_.end() && holds_point(last); ++last) {
      before_.push_back(last->segment);
      arrival_[rank_[last->segment.right]] = status_.end();
      if (last->segment.right != point) after_.push_back(last->segment);
    }
    for (Index s = rank != none ? first_start_[rank] : none; s != none; s = next_start_[s])
      after_.push_back(segments_[s]);
    const bool overlap = after_.size() > 1 && sort_and_merge(point);

    const Segment* below = first != status_.begin() ? &std::prev(first)->segment : nullptr;
    Windings winding = below != nullptr ? below->above : Windings{};
    for (Segment& s : after_) s.above = winding = winding + s.weight;
    const Then then = visit(Event{point, before_, after_, below, overlap});

    for (Segment& s : after_) {
      if (then == Then::keep_point) s.left = point;
      const auto slot = first != last ? first++ : status_.insert(last, Slot{});
      slot->segment = s;
      arrival_[rank_[s.right]] = slot;
      look_ahead(std::exchange(below, &slot->segment), s, point);
    }
    status_.erase(first, last);
    if (last != status_.end()) look_ahead(below, last->segment, point);
    return then;
  }

  void look_ahead(const Segment* lower, const Segment& upper, Index now) {
    if (lower == nullptr) return;
    const Index end = rank_[lower->right] < rank_[upper.right] ? lower->right : upper.right;
    const Index point = kernel_.meeting(*lower, upper, now, end);
    if (point == none) return;
    meetings_.push_back(queued(point));
    std::push_heap(meetings_.begin(), meetings_.end(), later());
  }

  K& kernel_;
  std::vector<Segment> segments_, before_, after_;
  std::vector<Queued> vertices_, meetings_;
  std::vector<Index> rank_;                      ///< among the vertices, by point
  std::vector<Index> first_start_, next_start_;  ///< lists of segments, one for each vertex
  Status status_;
  std::vector<typename Status::iterator> arrival_;  ///< by vertex: a segment that ends there, if one is known
};

}  // namespace perturb::detail::check
