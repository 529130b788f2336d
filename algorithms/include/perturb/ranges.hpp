// The algorithms' plain data, from ranges of a program's own points (see points.hpp).
//
// `projection` is applied to each vertex first, as in std::ranges: a function, or a pointer to a member.
// Coordinates after the second are ignored.
#pragma once

#include <functional>
#include <ranges>
#include <vector>

#include <perturb/points.hpp>
#include <perturb/shapes.hpp>

namespace perturb {
namespace detail {

template <class R, class Projection>
using Projected = std::remove_cvref_t<std::invoke_result_t<Projection&, std::ranges::range_reference_t<R>>>;

template <class V>
concept HasBulge = requires(const V& v) { requires Scalar<decltype(v.bulge)>; } ||
                   requires(const V& v) { requires Scalar<decltype(v.bulge())>; };

template <class Item, class R, class Convert>
std::vector<Item> collect(R&& range, const Convert& convert) {
  std::vector<Item> items;
  if constexpr (std::ranges::sized_range<R>) items.reserve(std::ranges::size(range));
  for (auto&& each : range) items.push_back(convert(each));
  return items;
}

}  // namespace detail

/// A point, or something with a `point`, that also has a member `bulge` or `bulge()`.
template <class V>
concept ArcVertexLike =
    detail::HasBulge<V> && (PointLike<V> || requires(const V& v) { requires PointLike<decltype(v.point)>; });

/// A vertex with a bulge is not taken for a plain point, since that would straighten its arc.
template <class R, class Projection = std::identity>
concept PointRange = std::ranges::input_range<R> && PointLike<detail::Projected<R, Projection>> &&
                     !detail::HasBulge<detail::Projected<R, Projection>>;

/// A range of ranges of points.
template <class R, class Projection = std::identity>
concept RingRange = std::ranges::input_range<R> && PointRange<std::ranges::range_reference_t<R>, Projection>;

/// A range of ranges of vertices with bulges.
template <class R, class Projection = std::identity>
concept ArcRingRange =
    std::ranges::input_range<R> && std::ranges::input_range<std::ranges::range_reference_t<R>> &&
    ArcVertexLike<detail::Projected<std::ranges::range_reference_t<R>, Projection>>;

/// Each polygon is a range of rings with the shell first, as in GeoJSON.
template <class R, class Projection = std::identity>
concept PolygonRange =
    std::ranges::input_range<R> && RingRange<std::ranges::range_reference_t<R>, Projection>;

/// @{
/// An exact copy. Throws as in points.hpp.
template <class Projection = std::identity, PointRange<Projection> R>
std::vector<Point> to_points(R&& points, Projection projection = {}) {
  return detail::collect<Point>(
      points, [&](auto& point) { return make_site<2>(0, std::invoke(projection, point)).coordinates; });
}

template <class Projection = std::identity, RingRange<Projection> R>
std::vector<Ring> to_rings(R&& rings, Projection projection = {}) {
  return detail::collect<Ring>(rings, [&](auto& ring) { return to_points(ring, std::ref(projection)); });
}

template <class Projection = std::identity, PolygonRange<Projection> R>
std::vector<Polygon> to_polygons(R&& polygons, Projection projection = {}) {
  return detail::collect<Polygon>(polygons, [&](auto& polygon) {
    std::vector<Ring> rings = to_rings(polygon, std::ref(projection));
    if (rings.empty()) return Polygon{};
    Ring shell = std::move(rings.front());
    rings.erase(rings.begin());
    return Polygon{std::move(shell), std::move(rings)};
  });
}

template <class Projection = std::identity, ArcRingRange<Projection> R>
std::vector<ArcRing> to_arc_rings(R&& rings, Projection projection = {}) {
  const auto convert = [&](auto& given) {
    const auto& vertex = std::invoke(projection, given);
    ArcVertex result;
    if constexpr (PointLike<decltype(vertex)>) {
      result.point = make_site<2>(0, vertex).coordinates;
    } else {
      result.point = make_site<2>(0, vertex.point).coordinates;
    }
    if constexpr (requires { vertex.bulge(); }) {
      result.bulge = detail::exact_double(vertex.bulge());
    } else {
      result.bulge = detail::exact_double(vertex.bulge);
    }
    return result;
  };
  return detail::collect<ArcRing>(rings,
                                  [&](auto& ring) { return detail::collect<ArcVertex>(ring, convert); });
}
/// @}

namespace detail {

/// The type of a second operand that is given as {}.
template <class A>
using NoRings = std::vector<std::ranges::range_value_t<A>>;

/// Operands that the compiled overloads take as they are.
template <class AnyRing, class A, class B, class Projection>
concept PlainOperands =
    std::convertible_to<A, const std::vector<AnyRing>&> &&
    std::convertible_to<B, const std::vector<AnyRing>&> && std::same_as<Projection, std::identity>;

}  // namespace detail
}  // namespace perturb
