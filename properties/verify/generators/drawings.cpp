#include <perturb/verify/generators.hpp>

#include <bit>

#include "generators/rings.hpp"

namespace perturb::gen {
namespace {

constexpr double quarter = 0.41421356237309503;  // tan(pi / 8)

ArcRing disc(double x, double y, double r) { return {{{x + r, y}, 1}, {{x - r, y}, 1}}; }

/// Draws one number, and calls `change` with it on every vertex of the drawing.
Of<Drawing> changed(Of<Drawing> drawing, Of<double> number, void (*change)(double, ArcVertex&)) {
  const auto apply = [=](double parameter, Drawing rings) {
    for (ArcRing& ring : rings) {
      for (ArcVertex& vertex : ring) change(parameter, vertex);
    }
    return rings;
  };
  return map(apply, std::move(number), std::move(drawing));
}

}  // namespace

Of<double> whole_numbers(int most) {
  return [=](Choices& choices) { return choices.between(0, most); };
}

Of<double> fractions(double size, int bytes) {
  return [=](Choices& choices) {
    double fraction = choices.around_zero(127) / 128.0;
    for (int i = 1; i < bytes; ++i) fraction += std::ldexp(choices.below(256), -7 - 8 * i);
    return size * fraction;
  };
}

Of<double> magnitudes(int low, int high) {
  return [=](Choices& choices) {
    const int exponent = high - 1 - choices.below(high - low), digits = choices.below(256);
    return std::ldexp(digits % 2 == 0 ? 1 + digits / 255.0 : -1 - (digits - 1) / 255.0, exponent);
  };
}

Of<double> doubles() {
  return [](Choices& choices) {
    const auto value = std::bit_cast<double>(choices.word());
    return std::isfinite(value) ? value : 0;
  };
}

Of<double> bulges() {
  return one_of<double>({among<double>({0}), among<double>({1, -1, quarter, -quarter, 0.5, 2}),
                         fractions(1.5, 3), magnitudes(-56, 12)});
}

Of<Point> points(Of<double> coordinate) {
  return map([](double x, double y) { return Point{x, y}; }, coordinate, coordinate);
}

Of<ArcRing> scribbles(Of<Point> point, Of<double> bulge) {
  return list(2, 6,
              map([](Point p, double b) { return ArcVertex{p, b}; }, std::move(point), std::move(bulge)));
}

Of<ArcRing> parts(Of<Point> point, Of<double> radius) {
  const auto part = [](double kind, Point p, Point q, double r) -> ArcRing {
    const auto [x0, x1] = std::minmax(p[0], q[0]);
    const auto [y0, y1] = std::minmax(p[1], q[1]);
    if (kind == 0) return disc(p[0], p[1], r);
    if (kind == 1) return {{{x0, y0}}, {{x1, y0}}, {{x1, y1}}, {{x0, y1}}};
    if (kind == 2) return {{{x0, p[1] - r}}, {{x1, p[1] - r}, 1}, {{x1, p[1] + r}}, {{x0, p[1] + r}, 1}};
    return {{{x0, y0 - r}}, {{x1, y0 - r}, quarter}, {{x1 + r, y0}}, {{x1 + r, y1}, quarter},
            {{x1, y1 + r}}, {{x0, y1 + r}, quarter}, {{x0 - r, y1}}, {{x0 - r, y0}, quarter}};
  };
  return map(part, whole_numbers(3), point, point, std::move(radius));
}

Of<ArcRing> mixed_scales() {
  const auto nudge = [](int high) { return one_of<double>({among<double>({0}), magnitudes(-50, high)}); };
  const Of<double> x = map(std::plus(), among<double>({0, 0.5, 1}), nudge(-13)), y = nudge(-36);
  const Of<double> width = magnitudes(-50, -36), small = magnitudes(-40, -13), large = magnitudes(-3, 0);
  const auto lens = [](double out, double back) { return ArcRing{{{0, 0}, out}, {{1, 0}, back}}; };
  const auto strip = [](double v, double w) {
    return ArcRing{{{0, v + w}}, {{1, v + w}}, {{1, v}}, {{0, v}}};
  };
  const auto needle = [](double v0, double v1, double u, double w) {
    return ArcRing{{{0, v0}}, {{1, v1}}, {{u, w}}};
  };
  const auto speck = [](double u, double v, double r) {
    return ArcRing{{{u, v}, 1}, {{u - 2 * r, v + r}, 1}};
  };
  const auto wedge = [](double u, double v, double r) {
    return ArcRing{{{u, v}}, {{u + r, v - r}}, {{u + r, v + r}}};
  };
  const auto tangent = [](double u, double v, double r) { return disc(u, v + r, std::abs(r)); };
  return one_of<ArcRing>({map(lens, magnitudes(-43, -20), nudge(-20)), map(strip, y, width),
                          map(needle, y, y, x, width), map(speck, x, y, small), map(wedge, x, y, small),
                          map(wedge, x, y, large), map(tangent, x, y, large)});
}

Of<Drawing> turned(Of<Drawing> drawing) {
  const Of<double> tangent_of_half = one_of<double>({among<double>({0}), fractions(4, 2)});
  return changed(std::move(drawing), tangent_of_half, [](double t, ArcVertex& vertex) {
    const double cosine = (1 - t * t) / (1 + t * t), sine = 2 * t / (1 + t * t);
    const auto [x, y] = vertex.point;
    vertex.point = {x * cosine - y * sine, x * sine + y * cosine};
  });
}

Of<Drawing> displaced(Of<Drawing> drawing) {
  const Of<Drawing> moved =
      changed(std::move(drawing), among<double>({0, 0, 0, 100, 5e6}), [](double step, ArcVertex& vertex) {
        vertex.point = {vertex.point[0] + step / 10, vertex.point[1] + step};
      });
  return changed(moved, among<double>({1, 1, 1, 1, 1, 25.4, 1e-200, 1e200}),
                 [](double scale, ArcVertex& vertex) {
                   for (double& x : vertex.point) x *= scale;
                 });
}

Of<Drawing> rounded(Of<Drawing> drawing) {
  return changed(std::move(drawing), among<double>({1e4, 1e6, 1e2, 1e9, 1e12}),
                 [](double per_unit, ArcVertex& vertex) {
                   for (double* x : {&vertex.point[0], &vertex.point[1], &vertex.bulge})
                     *x = std::round(*x * per_unit) / per_unit;
                 });
}

Of<Drawing> tiled(int most, Of<Drawing> drawing, Of<double> pitch) {
  const auto tile = [](Point last, double step, const Drawing& motif) {
    Drawing rings;
    for (int row = 0; row <= last[1]; ++row) {
      for (int column = 0; column <= last[0]; ++column) {
        for (const ArcRing& ring : motif) {
          for (auto& [p, bulge] : rings.emplace_back(ring)) p = {p[0] + column * step, p[1] + row * step};
        }
      }
    }
    return rings;
  };
  return map(tile, points(whole_numbers(most - 1)), std::move(pitch), std::move(drawing));
}

Of<Drawing> drawings() {
  const Of<double> radius = among<double>({1, 0.5, 2, 1.5, 0.3, 0.127});
  const auto either_way = [](const Of<ArcRing>& ring) {
    return map([](double kept, const ArcRing& r) { return kept < 3 ? r : detail::reversed(r); },
               whole_numbers(3), ring);
  };
  const Of<ArcRing> part = either_way(parts(points(whole_numbers(4)), radius));
  const auto freehand = with<Of<double>, Drawing>(
      among<Of<double>>({fractions(10, 7), fractions(10, 2), magnitudes(-30, 30), doubles()}),
      [](const Of<double>& coordinate) { return list(1, 4, scribbles(points(coordinate), bulges())); });
  const Of<Drawing> drafted = turned(list(2, 6, part));
  const Of<Drawing> crowd =
      turned(tiled(16, list(1, 2, parts(points(whole_numbers(1)), radius)), among<double>({2, 1, 3, 2.54})));
  const Of<Drawing> usual =
      one_of<Drawing>({turned(list(2, 9, mixed_scales())), turned(list(6, 9, mixed_scales())), freehand,
                       displaced(drafted), displaced(rounded(drafted))});
  const Of<Drawing> large = one_of<Drawing>({displaced(crowd), rounded(crowd)});
  return [=](Choices& choices) { return (choices.one_in(64) ? large : usual)(choices); };
}

}  // namespace perturb::gen
