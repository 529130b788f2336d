// The points in insertion order, and the questions that the triangulation asks about them.
#pragma once

#include <span>
#include <vector>

#include <perturb/delaunay.hpp>
#include <perturb/predicates.hpp>

#include "arrangement/geometry.hpp"

namespace perturb::detail {

template <class>
inline constexpr int planar = 2;

/// The ids of a, b, c and d, where cd crosses ab from its right to its left.
using CrossingEdges = std::array<Index, 4>;

class Vertices {
 public:
  /// Fills in `vertex_of`. The last points may stand for exact crossings of the perturbed others. These are
  /// inserted last, and so inside the hull.
  Vertices(std::span<const Point> points, const DelaunayOptions& options, std::vector<Index>& vertex_of,
           std::vector<CrossingEdges> crossings = {});

  Index size() const { return static_cast<Index>(ids_.size()); }
  Index id(Index v) const { return ids_[v]; }
  const Point& point(Index v) const { return points_[v]; }
  bool is_perturbed() const { return is_perturbed_; }

  /// Only crossings can be collinear with others after perturbation, which counts as counterclockwise.
  PERTURB_INLINE bool counterclockwise(Index a, Index b, Index c) const {
    return perturbed(orient2d, a, b, c) >= 0;
  }
  PERTURB_INLINE bool in_circle(Index a, Index b, Index c, Index d) const {
    return perturbed(incircle, a, b, c, d) > 0;
  }
  /// The sign of orient2d in the answer that is wanted. Vertices may repeat.
  int turn(Index a, Index b, Index c) const;

 private:
  Site<2> site(Index v) const { return {ids_[v], points_[v]}; }
  Site<2> shift(Index v) const {
    return {ids_[v], {static_cast<double>(shifts_[v][0]), static_cast<double>(shifts_[v][1])}};
  }

  template <class F, class... I>
  PERTURB_INLINE int perturbed(const F& formula, I... v) const {
    using Code = Unrolled<F, planar<I>...>;
    if (checked_build || is_watched_) [[unlikely]]
      return watched<Code>(formula, v...);
    const int sure = Code::filter(Packed(Site<2>{0, points_[v]}...).coordinates.data());
    if (sure != 0) [[likely]]
      return sure;
    const int settled = with_kept_shifts<Code>(v...);
    return settled != 0 ? settled : sign(formula, site(v)...);
  }

  template <class Code, class F, class... I>
  PERTURB_NOINLINE int watched(const F& formula, I... v) const {
    if (std::max({v...}) >= size() - crossings_.size()) return with_crossings({v...});
    const int full = sign(probe_, formula, site(v)...);
    if (checking(probe_))
      confirm("the kept perturbation", with_kept_shifts<Code>(v...), full, Packed(site(v)...));
    return full;
  }

  /// The sign, or 0 if unsure. The ladder would run the generator again for every call.
  template <class Code, class... I>
  PERTURB_NOINLINE int with_kept_shifts(Index first, I... rest) const {
    const auto shifts = [&] {
      if (shifts_.empty()) keep_shifts();
      return Packed(shift(first), shift(rest)...).coordinates;
    };
    // Both formulas are homogeneous in differences, so at coincident points f(x + e1 y) = e1^degree f(y).
    if (((points_[first] == points_[rest]) && ...)) return Code::filter(shifts().data());
    const auto write_shifts = [&](double* y) { return std::ranges::copy(shifts(), y), true; };
    return settle<Code>(Ties::perturb, Packed(site(first), site(rest)...).coordinates.data(), write_shifts)
        .value_or(0);
  }

  /// orient2d of three vertices, or incircle of four.
  int with_crossings(std::initializer_list<Index> vertices) const;

  void keep_shifts() const {
    shifts_.reserve(ids_.size());
    for (const Index id : ids_) {
      const Words y = generator_of(probe_)(id, 0, 1);
      shifts_.push_back({y[0], y[1]});
    }
  }

  std::vector<Index> ids_;
  std::vector<Point> points_;
  mutable std::vector<std::array<std::int32_t, 2>> shifts_;  ///< y(1), from the first tie on
  std::vector<CrossingEdges> crossings_;
  std::vector<Point> by_id_;  ///< if there are crossings
  Probe* probe_;
  bool is_perturbed_, is_watched_;
};

}  // namespace perturb::detail
