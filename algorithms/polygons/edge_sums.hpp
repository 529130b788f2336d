// Shared borders cancel, and copies of an edge become one, as they are gathered. The sweep would sum them
// too, but only after storing them all and sorting their ends.
#pragma once

#include <bit>

#include "polygons/segments.hpp"

namespace perturb::detail {

/// A cache remembers the latest subcurve for each hash of the ends, so a copy may be missed.
class EdgeSums {
 public:
  explicit EdgeSums(const Segments& segments)
      : segments_(segments),
        shift_(64 - static_cast<int>(std::bit_width(segments.nodes() / 4 | 15))),
        cache_(std::size_t{1} << (64 - shift_), {0, no_index}) {}

  PERTURB_INLINE void add(const Subcurve& subcurve) {
    if (!segments_.is_vertex(std::max(subcurve.low, subcurve.high))) return sums_.push_back(subcurve);
    const Words low = words_of(subcurve.low), high = words_of(subcurve.high);
    std::uint64_t hash = low[0] + std::rotl(low[1], 32) + std::rotl(high[0], 16) + std::rotl(high[1], 48);
    hash = (hash ^ hash >> 29) * 0x9e3779b97f4a7c15;
    Latest& latest = cache_[hash >> shift_];
    const auto tag = static_cast<Index>(hash >> 16);
    if (latest.tag == tag && latest.place != no_index) {
      Subcurve& sum = sums_[latest.place];
      const Words sum_low = words_of(sum.low), sum_high = words_of(sum.high);
      if (((sum_low[0] ^ low[0]) | (sum_low[1] ^ low[1]) | (sum_high[0] ^ high[0]) |
           (sum_high[1] ^ high[1])) == 0) {
        if ((sum.weight += subcurve.weight) == Winding{})
          sum.curve = std::exchange(vacant_, std::exchange(latest.place, no_index));
        return;
      }
    }
    latest = {tag, vacant_ != no_index ? vacant_ : static_cast<Index>(sums_.size())};
    if (vacant_ == no_index) return sums_.push_back(subcurve);
    vacant_ = std::exchange(sums_[vacant_], subcurve).curve;
  }

  /// They wind as all that were added do.
  Subcurves sums() && {
    const auto is_vacant = [](const Subcurve& sum) { return sum.weight == Winding{}; };
    if (vacant_ != no_index)
      sums_.resize_for_overwrite(std::ranges::remove_if(sums_, is_vacant).begin() - sums_.begin());
    return std::move(sums_);
  }

 private:
  using Words = std::array<std::uint64_t, 2>;
  struct Latest {
    Index tag, place;
  };

  Words words_of(Index vertex) const { return std::bit_cast<Words>(segments_.point(vertex)); }

  const Segments& segments_;
  int shift_;
  SmallVector<Latest, 16> cache_;
  Subcurves sums_;
  Index vacant_ = no_index;  ///< The places of sums that have cancelled form a list, through their `curve`.
};

}  // namespace perturb::detail
