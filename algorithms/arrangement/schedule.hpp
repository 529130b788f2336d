// The vertex events of a sweep: the ends of the subcurves, sorted and welded, and the subcurves that start at
// each.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include "arrangement/geometry.hpp"
#include "common/radix_sort.hpp"
#include "common/small_vector.hpp"

namespace perturb::detail {

/// Events are numbered from the bottom up. Can be rebuilt many times, each in time that depends only on its
/// own subcurves.
template <Geometry G>
class Schedule {
 public:
  /// A subcurve whose `high` is an event.
  struct Start {
    Index curve, high;
    Winding weight;
  };

  void build(G& geometry, std::span<const Subcurve> subcurves) {
    for (const std::uint64_t item : items_) event_of_[index_of(item)] = no_index;
    event_of_.resize(geometry.nodes(), no_index);
    items_.resize_for_overwrite(std::min(2 * subcurves.size(), event_of_.size()) + 1);
    std::size_t ends = 0;
    for (const Subcurve& subcurve : subcurves) {
      for (const Index node : {subcurve.low, subcurve.high}) {
        items_[ends] = node;
        ends += std::exchange(event_of_[node], 0) == no_index ? 1 : 0;
      }
    }
    items_.resize_for_overwrite(ends);
    sort_and_weld(geometry);
    bucket(subcurves);
    sum_identical(geometry);
  }

  Index events() const { return static_cast<Index>(nodes_.size()); }
  Index node(Index event) const { return nodes_[event]; }
  std::span<const Start> starts(Index event) const {
    return {starts_.begin() + first_[event], starts_.begin() + first_[event + 1]};
  }

 private:
  /// Replaces the keys of the items by the low ends of their bounds, rounded. Returns by how much the high
  /// ends may exceed those.
  template <class BoundsOf>
  static Index set_keys(std::span<std::uint64_t> items, const BoundsOf& bounds_of) {
    Box range{{Box::infinity, 0}, {-Box::infinity, std::numeric_limits<double>::min()}};  // more than a point
    for (const std::uint64_t item : items) {
      const auto [low, high] = bounds_of(index_of(item));
      range.low[0] = std::min(low, range.low[0]);
      range.high[0] = std::max(high, range.high[0]);
    }
    const Quantizer level(range, 0, 0xffffffff);
    Index widest = 0;
    for (std::uint64_t& item : items) {
      const auto [low, high] = bounds_of(index_of(item));
      item = keyed(level(low), index_of(item));
      if (high != low) widest = std::max(widest, level(high) - key_of(item));
    }
    return widest;
  }

  /// Sorts by rounded height, and asks the geometry only where the rounded ranges may overlap.
  void sort_and_weld(G& geometry) {
    const Index widest = set_keys(items_, [&](Index node) { return geometry.height(node); });
    sort_keyed(items_);
    nodes_.clear();
    nodes_.reserve(items_.size());
    for (auto *first = items_.begin(), *last = first; first != items_.end(); first = last) {
      for (++last; last != items_.end() && key_of(*last) - key_of(last[-1]) <= widest;) ++last;
      const std::span<std::uint64_t> tie(first, last);
      if (tie.size() == 1) {
        event_of_[index_of(*first)] = events();
        nodes_.push_back(index_of(*first));
        continue;
      }
      if (tie.size() > 8) {
        // A row of points. If it is exactly level, this is its order.
        set_keys(tie, [&](Index node) { return geometry.abscissa(node); });
        sort_keyed(tie);
      }
      if (weld(geometry, tie)) continue;
      std::sort(first, last, [&](auto a, auto b) { return geometry.compare(index_of(a), index_of(b)) < 0; });
      weld(geometry, tie);
    }
  }

  /// Appends the events of the items, unless they are out of order.
  bool weld(G& geometry, std::span<const std::uint64_t> items) {
    const std::size_t before = nodes_.size();
    for (const std::uint64_t item : items) {
      const Index node = index_of(item);
      const int order = nodes_.size() == before ? -1 : geometry.compare(nodes_.back(), node);
      if (order > 0) return nodes_.resize_for_overwrite(before), false;
      if (order < 0) nodes_.push_back(node);
      nodes_.back() = std::min(nodes_.back(), node);  // Input vertices have the lowest indices.
      event_of_[node] = events() - 1;
    }
    return true;
  }

  void bucket(std::span<const Subcurve> subcurves) {
    first_.assign(events() + 2, 0);
    for (const Subcurve& subcurve : subcurves) ++first_[event_of_[subcurve.low] + 2];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    starts_.resize_for_overwrite(subcurves.size());
    for (const Subcurve& subcurve : subcurves) {
      starts_[first_[event_of_[subcurve.low] + 1]++] = {subcurve.curve, event_of_[subcurve.high],
                                                        subcurve.weight};
    }
  }

  /// Shared borders cancel here, and copies of a shape become one.
  void sum_identical(G& geometry) {
    Start* kept = starts_.begin();
    for (Index event = 0; event < events(); ++event) {
      Start *const first = starts_.begin() + first_[event], *const last = starts_.begin() + first_[event + 1];
      first_[event] = static_cast<Index>(kept - starts_.begin());
      if (last - first == 1) {
        *kept++ = *first;
        continue;
      }
      const auto key = [](const Start& start) { return keyed(start.high, start.curve); };
      if (last - first > 2) std::ranges::sort(first, last, {}, key);
      for (const Start* next = first; next != last;) {
        Start sum = *next++;
        for (; next != last && next->high == sum.high && geometry.identical(next->curve, sum.curve); ++next) {
          sum.weight += next->weight;
        }
        if (sum.weight != Winding{}) *kept++ = sum;
      }
    }
    first_[events()] = static_cast<Index>(kept - starts_.begin());
  }

  SmallVector<Index, 64> event_of_;  ///< by node; `no_index` unless it is in `items_`
  SmallVector<Index, 32> nodes_, first_;
  SmallVector<std::uint64_t, 32> items_;
  SmallVector<Start, 32> starts_;
};

}  // namespace perturb::detail
