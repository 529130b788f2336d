// The points in insertion order, and the questions that the triangulation asks about them.
#pragma once

#include <atomic>
#include <mutex>
#include <span>
#include <vector>

#include <perturb/delaunay.hpp>
#include <perturb/predicates.hpp>

#include "arrangement/geometry.hpp"
#include "common/indexed_signs.hpp"
#include "delaunay/order.hpp"

namespace perturb::detail {

/// The ids of a, b, c and d, where cd crosses ab from its right to its left.
using CrossingEdges = std::array<Index, 4>;

class Vertices {
 public:
  /// Fills in `vertex_of`. The last points may stand for exact crossings of the perturbed others. These are
  /// inserted last, and so inside the hull. By default the number of zones follows from that of the points.
  Vertices(std::span<const Point> points, const DelaunayOptions& options, std::vector<Index>& vertex_of,
           std::vector<CrossingEdges> crossings = {}, std::size_t zones = 0);

  Index size() const { return static_cast<Index>(order_.ids.size()); }
  Index id(Index v) const { return order_.ids[v]; }
  const Point& point(Index v) const { return points_[v]; }
  const InsertionOrder& order() const { return order_; }
  const Threads& threads() const { return threads_; }
  /// Whether a probe or an exact crossing needs more than the plain predicates.
  bool is_watched() const { return checked_build || is_watched_; }
  bool is_perturbed() const { return is_perturbed_; }

  /// Only crossings can be collinear with others after perturbation, which counts as counterclockwise.
  template <bool MayBeWatched = true>
  PERTURB_INLINE bool counterclockwise(Index a, Index b, Index c) const {
    return perturbed<MayBeWatched>(orient2d, a, b, c) >= 0;
  }
  template <bool MayBeWatched = true>
  PERTURB_INLINE bool in_circle(Index a, Index b, Index c, Index d) const {
    return perturbed<MayBeWatched>(incircle, a, b, c, d) > 0;
  }
  /// The sign of orient2d in the answer that is wanted. Vertices may repeat.
  int turn(Index a, Index b, Index c) const;

 private:
  Site<2> site(Index v) const { return {id(v), points_[v]}; }
  Site<2> position(Index v) const { return {0, points_[v]}; }
  Site<2> shift(Index v) const {
    return {0, {static_cast<double>(shifts_[v][0]), static_cast<double>(shifts_[v][1])}};
  }

  template <bool MayBeWatched = true, class F, class... I>
  PERTURB_INLINE int perturbed(const F& formula, I... v) const {
    using Code = Unrolled<F, planar<I>...>;
    if (MayBeWatched && is_watched()) [[unlikely]]
      return watched<Code>(formula, v...);
    Rough rough{};
    const int sure = Code::filter(Packed(position(v)...).coordinates.data(), rough);
    if (sure != 0) [[likely]]
      return sure;
    return unfiltered<Code>(rough, v...);
  }

  template <class Code, class... I>
  PERTURB_NOINLINE int unfiltered(Rough rough, I... v) const {
    const int settled = with_kept_shifts<Code>(rough, v...);
    return settled != 0 ? settled
                        : descend(Code::program(), Packed(site(v)...), Ties::perturb, nullptr, true);
  }

  template <class Code, class F, class... I>
  PERTURB_NOINLINE int watched(const F& formula, I... v) const {
    if (std::max({v...}) >= size() - crossings_.size()) return with_crossings({v...});
    const int full = sign(probe_, formula, site(v)...);
    if (Rough rough{}; checking(probe_)) {
      Code::filter(Packed(position(v)...).coordinates.data(), rough);
      confirm("the kept perturbation", if_sure(with_kept_shifts<Code>(rough, v...)), full,
              Packed(site(v)...));
    }
    return full;
  }

  /// The perturbed sign from the cached y(1), or 0 if unsure. The ladder would rerun the generator each time.
  template <class Code, class... I>
  PERTURB_INLINE int with_kept_shifts(Rough rough, Index first, I... rest) const {
    const auto shifts = [&] {
      if (!has_shifts_.load(std::memory_order_acquire)) keep_shifts();
      return Packed(shift(first), shift(rest)...).coordinates;
    };
    // Both formulas are homogeneous in differences, so at coincident points f(x + e1 y) = e1^degree f(y).
    if (rough.largest_atom == Code::shape.floor && ((points_[first] == points_[rest]) && ...))
      return Code::filter(shifts().data());
    const auto write_shifts = [&](double* y) { return std::ranges::copy(shifts(), y), true; };
    return settle<Code>(Ties::perturb, rough, Packed(position(first), position(rest)...).coordinates.data(),
                        write_shifts)
        .value_or(0);
  }

  /// orient2d of three vertices, or incircle of four.
  int with_crossings(std::initializer_list<Index> vertices) const;

  void keep_shifts() const;

  Threads threads_;
  InsertionOrder order_;
  SmallVector<Point, 128> points_;
  mutable SmallVector<std::array<std::int32_t, 2>, 1> shifts_;  ///< y(1), cached at the first tie
  mutable std::atomic<bool> has_shifts_ = false;
  mutable std::mutex shifts_mutex_;
  std::vector<CrossingEdges> crossings_;
  std::vector<Point> by_id_;  ///< if there are crossings
  Probe* probe_;
  bool is_perturbed_, is_watched_;
};

}  // namespace perturb::detail
