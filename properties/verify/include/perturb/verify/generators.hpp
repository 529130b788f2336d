// Generators of hard geometry, which compose. Each turns choices into a value, so that a seed, a fuzzer's
// bytes and a shrinker all drive the same code. Low bytes give simple values.
//
// They use only operations that IEEE 754 defines exactly, so saved bytes mean the same everywhere. What is
// here is pinned: add a generator instead of changing one.
#pragma once

#include <concepts>
#include <functional>
#include <tuple>
#include <vector>

#include <perturb/shapes.hpp>

#include <perturb/detail/choices.hpp>

namespace perturb::gen {

/// `Choices(seed, stream)` never runs out. `Choices::padded(bytes)` reads a fuzzer's bytes.
using detail::Choices;

/// A generator of values of type T.
template <class T>
using Of = std::function<T(Choices&)>;
/// Loose contours.
using Drawing = std::vector<ArcRing>;

/// One of the values.
template <class T>
Of<T> among(std::vector<T> values) {
  return [=](Choices& choices) { return choices.among(values); };
}

/// A value of one of the generators.
template <class T>
Of<T> one_of(std::vector<Of<T>> generators) {
  return [=](Choices& choices) { return choices.among(generators)(choices); };
}

/// Applies `function` to a value of each generator, drawn in order.
template <class... T, std::invocable<T...> F>
Of<std::invoke_result_t<F, T...>> map(F function, Of<T>... generators) {
  return [=](Choices& choices) { return std::apply(function, std::tuple<T...>{generators(choices)...}); };
}

/// Draws a style, and then a value of the generator for that style, so that parts can share one.
template <class T, class U>
Of<U> with(Of<T> style, std::function<Of<U>(T)> generator_for) {
  return [=](Choices& choices) { return generator_for(style(choices))(choices); };
}

/// A list of `least` to `most` items. It ends early, though not before `least`, if the choices run out.
template <class T>
Of<std::vector<T>> list(int least, int most, Of<T> item) {
  return [=](Choices& choices) {
    std::vector<T> items;
    for (int size = choices.between(least, most); std::ssize(items) < (choices.spent() ? least : size);)
      items.push_back(item(choices));
    return items;
  };
}

/// Whole numbers from 0 to `most`.
Of<double> whole_numbers(int most);
/// Numbers in (-size, size), each made from this many random bytes.
Of<double> fractions(double size, int bytes);
/// Numbers of either sign, spread evenly over the exponents from 2^low to 2^high.
Of<double> magnitudes(int low, int high);
/// Any finite double.
Of<double> doubles();
/// Bulges of edges, from straight ones to nearly whole circles.
Of<double> bulges();

/// Two coordinates, drawn in turn.
Of<Point> points(Of<double> coordinate);

/// Rings of arbitrary vertices, which may cross themselves.
Of<ArcRing> scribbles(Of<Point> point, Of<double> bulge);
/// Discs, rectangles, rounded rectangles and slots, as people draw them.
Of<ArcRing> parts(Of<Point> point, Of<double> radius);
/// Slivers along the unit segment, and small and large shapes at its ends and middle. They meet at every
/// scale down to the accuracy of arcs, and below.
Of<ArcRing> mixed_scales();

/// Turns a drawing about the origin, by any angle or none.
Of<Drawing> turned(Of<Drawing> drawing);
/// Now and then moves a drawing far from the origin, or scales it to a huge or tiny size.
Of<Drawing> displaced(Of<Drawing> drawing);
/// Rounds coordinates and bulges to a few decimals, as files store them.
Of<Drawing> rounded(Of<Drawing> drawing);
/// Repeats a drawing in rows and columns, up to `most` of each.
Of<Drawing> tiled(int most, Of<Drawing> drawing, Of<double> pitch);

/// A mix of all the drawings above. The rings may cross themselves and each other.
Of<Drawing> drawings();

/// Lattices, lines and circles, with repeats: exact, or turned, moved, rounded and disturbed.
Of<std::vector<Point>> point_sets();
/// Rings that are mostly simple, and touch and overlap each other in every way; placed like `point_sets`.
Of<Drawing> outlines(bool arcs);
/// Takes each ring as a shell or as a hole, if that leaves the whole valid in OGC's sense, or else drops it.
std::vector<ArcPolygon> nested(const Drawing& rings);
/// @{
/// `nested` applied to `outlines`. A few of the results are empty.
Of<std::vector<Polygon>> valid_polygons();
Of<std::vector<ArcPolygon>> valid_arc_polygons();
/// @}

}  // namespace perturb::gen
