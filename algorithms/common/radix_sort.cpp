#include "common/radix_sort.hpp"

#include <array>
#include <bit>

#include "common/small_vector.hpp"

namespace perturb::detail {
namespace {

using Items = std::span<std::uint64_t>;

constexpr std::size_t few = 16;

/// Takes linear time if no item is more than a few places from its own. `to` may be `from`.
void insertion_sort(Items from, Items to) {
  for (std::size_t i = 0; i < from.size(); ++i) {
    const std::uint64_t item = from[i];
    std::size_t hole = i;
    for (; hole > 0 && to[hole - 1] > item; --hole) to[hole] = to[hole - 1];
    to[hole] = item;
  }
}

/// Puts each of a few distinct items after as many as are less, which has no branch to mispredict.
void sort_by_counting(Items items) {
  std::array<std::uint64_t, few> given;
  for (std::size_t i = 0; i < few; ++i) given[i] = i < items.size() ? items[i] : UINT64_MAX;
  for (const std::uint64_t item : std::span(given).first(items.size())) {
    std::size_t less = 0;
    for (const std::uint64_t other : given) less += other < item ? 1 : 0;
    items[less] = item;
  }
}

/// Deals the items into buckets by their leading bits, then sorts the crowded buckets likewise.
void bucket_sort(Items items, Items spare, const Threads& threads) {
  if (std::ranges::is_sorted(items)) return;
  std::uint64_t least = items[0], most = least;
  for (const std::uint64_t item : items) least = std::min(least, item), most = std::max(most, item);
  // The last level should leave about one item in a bucket, and the first should stay in the cache.
  const auto width = static_cast<int>(std::bit_width(items.size())),
             bits = width <= 12 ? width : std::min(width - 7, 10);
  const int shift = std::max(static_cast<int>(std::bit_width(most - least)) - bits, 0);
  const std::size_t buckets = ((most - least) >> shift) + 1;
  SmallVector<std::uint32_t, 1025> starts(buckets + 1, 0);
  for (const std::uint64_t item : items) ++starts[((item - least) >> shift) + 1];
  std::uint32_t fullest = 0;
  for (std::uint32_t total = 0; std::uint32_t& start : starts) {
    fullest = std::max(fullest, start);
    total += std::exchange(start, total);
  }
  for (const std::uint64_t item : items) spare[starts[((item - least) >> shift) + 1]++] = item;
  threads.for_ranges(items.size(), 1 << 15, [&](std::size_t from, std::size_t to) {
    const auto *first = std::ranges::lower_bound(starts, from), *last = std::ranges::lower_bound(starts, to);
    for (const auto* start = first; fullest > few && start != last; ++start) {
      const std::size_t size = start[1] - start[0];
      if (size > few) bucket_sort(spare.subspan(*start, size), items.subspan(*start, size), {});
    }
    insertion_sort(spare.subspan(*first, *last - *first), items.subspan(*first));
  });
}

}  // namespace

void sort_keyed(Items items, const Threads& threads) {
  if (items.size() < 5) return insertion_sort(items, items);
  if (items.size() <= few) return sort_by_counting(items);
  SmallVector<std::uint64_t, 256> spare(items.size());
  bucket_sort(items, spare, threads);
}

}  // namespace perturb::detail
