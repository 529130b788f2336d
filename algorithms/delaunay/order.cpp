#include "delaunay/order.hpp"

#include <bit>

#include <perturb/generator.hpp>

#include "common/hilbert.hpp"

namespace perturb::detail {
namespace {

/// Coincident points are spread out by the first level of the perturbation.
void sort_by_perturbation(std::span<std::uint64_t> items) {
  for (std::uint64_t& item : items) {
    const Words y = threefry(index_of(item), 0, 1);
    const auto cell = [](std::int32_t word) { return static_cast<std::uint32_t>((word >> 16) + 32768); };
    item = keyed(hilbert_key(cell(y[0]), cell(y[1])), index_of(item));
  }
  sort_keyed(items);
}

/// The last round gets 7/8 of the points, the one before it 7/8 of the rest, and so on.
int round_of(std::uint32_t index) {
  std::uint64_t hash = (index + std::uint64_t{1}) * 0x9e3779b97f4a7c15;
  hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93;
  return InsertionOrder::rounds - 1 - std::countl_zero(hash | std::uint64_t{1} << 32) / 3;
}

}  // namespace

InsertionOrder::InsertionOrder(std::span<const Point> points, bool keep_duplicates,
                               std::vector<std::uint32_t>& vertex_of, const Threads& threads,
                               std::size_t zone_count) {
  SmallVector<std::uint64_t, 128> items(points.size());
  for (std::uint32_t i = 0; i < items.size(); ++i) items[i] = i;
  constexpr std::uint32_t dropped = 0xffffffff;
  if (items.size() > 1) {
    hilbert_sort([&](std::uint32_t i) { return points[i]; }, items, threads,
                 [&](std::span<std::uint64_t> same) {
                   if (keep_duplicates) return sort_by_perturbation(same);
                   for (std::uint64_t& item : same.subspan(1)) {
                     vertex_of[index_of(item)] = index_of(same[0]);
                     item = dropped;
                   }
                 });
  }
  items.resize_for_overwrite(std::remove(items.begin(), items.end(), dropped) - items.begin());

  for (std::uint64_t& item : items) {
    item = keyed(round_of(index_of(item)), index_of(item));
    ++round_ends[key_of(item)];
  }
  for (std::uint32_t total = 0; std::uint32_t& start : round_ends) total += std::exchange(start, total);
  ids.resize_for_overwrite(items.size());
  zones.resize_for_overwrite(zone_count > 1 ? items.size() : 0);
  for (std::size_t zone = 0, i = 0; zone < zone_count; ++zone) {
    for (const std::size_t end = items.size() * (zone + 1) / zone_count; i < end; ++i) {
      const std::uint32_t place = round_ends[key_of(items[i])]++;
      ids[place] = index_of(items[i]);
      if (zone_count > 1) zones[place] = static_cast<std::uint8_t>(zone);
    }
  }
}

}  // namespace perturb::detail
