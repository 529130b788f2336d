// The vertex events of a sweep: the ends of the subcurves, sorted and welded, and the subcurves that start at
// each.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "arrangement/geometry.hpp"
#include "common/radix_sort.hpp"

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
    event_of_.resize(geometry.nodes(), no_index);
    ends_.clear();
    for (const Subcurve& subcurve : subcurves) {
      for (const Index node : {subcurve.low, subcurve.high}) {
        if (std::exchange(event_of_[node], 0) == no_index) ends_.push_back(node);
      }
    }
    sort_and_weld(geometry);
    bucket(subcurves);
    sum_identical(geometry);
    for (const Index node : ends_) event_of_[node] = no_index;
  }

  Index events() const { return static_cast<Index>(nodes_.size()); }
  Index node(Index event) const { return nodes_[event]; }
  std::span<const Start> starts(Index event) const {
    return std::span(starts_).subspan(first_[event], first_[event + 1] - first_[event]);
  }

 private:
  /// Sorts by rounded height, and asks the geometry only where the rounded ranges overlap.
  void sort_and_weld(G& geometry) {
    Box range;
    for (const Index node : ends_) {
      const Bounds height = geometry.height(node);
      range.add({height.low, 0});
      range.add({height.high, 0});
    }
    range.high[1] = std::numeric_limits<double>::denorm_min();  // so that it is more than a point
    const Quantizer level(range, 0, 0xffffffff);
    items_.resize(ends_.size());
    for (Index i = 0; i < ends_.size(); ++i)
      items_[i] = keyed(level(geometry.height(ends_[i]).low), ends_[i]);
    sort_keyed(items_);

    const auto compare = [&](std::uint64_t a, std::uint64_t b) {
      return geometry.compare(index_of(a), index_of(b));
    };
    nodes_.clear();
    for (auto first = items_.begin(), last = first; first != items_.end(); first = last) {
      for (Index highest = key_of(*first); last != items_.end() && key_of(*last) <= highest; ++last) {
        const Bounds height = geometry.height(index_of(*last));
        if (height.high != height.low) highest = std::max(highest, level(height.high));
      }
      if (last - first > 1) std::sort(first, last, [&](auto a, auto b) { return compare(a, b) < 0; });
      for (auto item = first; item != last; ++item) {
        if (item == first || compare(item[-1], *item) != 0) nodes_.push_back(index_of(*item));
        nodes_.back() = std::min(nodes_.back(), index_of(*item));  // Input vertices have the lowest indices.
        event_of_[index_of(*item)] = events() - 1;
      }
    }
  }

  void bucket(std::span<const Subcurve> subcurves) {
    first_.assign(events() + 2, 0);
    for (const Subcurve& subcurve : subcurves) ++first_[event_of_[subcurve.low] + 2];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    starts_.resize(subcurves.size());
    for (const Subcurve& subcurve : subcurves) {
      starts_[first_[event_of_[subcurve.low] + 1]++] = {subcurve.curve, event_of_[subcurve.high],
                                                        subcurve.weight};
    }
  }

  /// Shared borders cancel here, and copies of a shape become one.
  void sum_identical(G& geometry) {
    auto kept = starts_.begin();
    for (Index event = 0; event < events(); ++event) {
      const auto first = starts_.begin() + first_[event], last = starts_.begin() + first_[event + 1];
      first_[event] = static_cast<Index>(kept - starts_.begin());
      if (last - first > 2) {
        std::sort(first, last, [](const Start& a, const Start& b) {
          return keyed(a.high, a.curve) < keyed(b.high, b.curve);
        });
      }
      for (auto next = first; next != last;) {
        Start sum = *next++;
        for (; next != last && next->high == sum.high && geometry.identical(next->curve, sum.curve); ++next) {
          sum.weight += next->weight;
        }
        if (sum.weight != Winding{}) *kept++ = sum;
      }
    }
    first_[events()] = static_cast<Index>(kept - starts_.begin());
  }

  std::vector<Index> event_of_;  ///< by node; `no_index` between builds
  std::vector<Index> ends_, nodes_, first_;
  std::vector<std::uint64_t> items_;
  std::vector<Start> starts_;
};

}  // namespace perturb::detail
