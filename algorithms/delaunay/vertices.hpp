// The points in insertion order, and the questions that the triangulation asks about them.
#pragma once

#include <span>
#include <vector>

#include <perturb/predicates.hpp>

namespace perturb::detail {

template <class>
inline constexpr int planar = 2;

class Vertices {
 public:
  Vertices(std::span<const Point> points, std::vector<std::uint32_t> order, Probe* probe)
      : ids_(std::move(order)), probe_(probe) {
    points_.reserve(ids_.size());
    for (const std::uint32_t id : ids_) points_.push_back(points[id]);
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(ids_.size()); }
  std::uint32_t id(std::uint32_t v) const { return ids_[v]; }

  PERTURB_INLINE bool counterclockwise(std::uint32_t a, std::uint32_t b, std::uint32_t c) const {
    return perturbed(orient2d, a, b, c) > 0;
  }
  PERTURB_INLINE bool in_circle(std::uint32_t a, std::uint32_t b, std::uint32_t c, std::uint32_t d) const {
    return perturbed(incircle, a, b, c, d) > 0;
  }
  bool collinear(std::uint32_t a, std::uint32_t b, std::uint32_t c) const {
    return exact_sign(probe_, orient2d, site(a), site(b), site(c)) == 0;
  }

 private:
  Site<2> site(std::uint32_t v) const { return {ids_[v], points_[v]}; }
  Site<2> shift(std::uint32_t v) const {
    return {ids_[v], {static_cast<double>(shifts_[v][0]), static_cast<double>(shifts_[v][1])}};
  }

  template <class F, class... Index>
  PERTURB_INLINE int perturbed(const F& formula, Index... v) const {
    using Code = Unrolled<F, planar<Index>...>;
    if (checked_build || probe_ != nullptr) [[unlikely]]
      return watched<Code>(formula, v...);
    const int sure = Code::filter(Packed(Site<2>{0, points_[v]}...).coordinates.data());
    if (sure != 0) [[likely]]
      return sure;
    const int settled = with_kept_shifts<Code>(v...);
    return settled != 0 ? settled : sign(formula, site(v)...);
  }

  template <class Code, class F, class... Index>
  PERTURB_NOINLINE int watched(const F& formula, Index... v) const {
    const int full = sign(probe_, formula, site(v)...);
    if (checking(probe_))
      confirm("the kept perturbation", with_kept_shifts<Code>(v...), full, Packed(site(v)...));
    return full;
  }

  /// The sign, or 0 if unsure. The ladder would run the generator again for every call.
  template <class Code, class... Index>
  PERTURB_NOINLINE int with_kept_shifts(std::uint32_t first, Index... rest) const {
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

  void keep_shifts() const {
    shifts_.reserve(ids_.size());
    for (const std::uint32_t id : ids_) {
      const Words y = generator_of(probe_)(id, 0, 1);
      shifts_.push_back({y[0], y[1]});
    }
  }

  std::vector<std::uint32_t> ids_;
  std::vector<Point> points_;
  mutable std::vector<std::array<std::int32_t, 2>> shifts_;  ///< y(1), from the first tie on
  Probe* probe_;
};

}  // namespace perturb::detail
