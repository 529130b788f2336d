// The generators of input that any triangulator or clipper should accept.
#include <perturb/verify/generators.hpp>

#include "generators/in_domain.hpp"
#include "generators/shapes.hpp"

namespace perturb::gen {
namespace {

using detail::oriented;
using detail::placed;
using detail::validity;

/// The rational point of the unit circle at which the tangent of half the angle is t.
Point on_circle(double t) { return {(1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)}; }

/// The 36 lattice points at distance 65, or the 12 at distance 5, counterclockwise.
Ring lattice_circle(int radius) {
  Ring points;
  for (int y = 0; y < radius; ++y) {
    const double x = std::sqrt(radius * radius - y * y);
    if (x == std::round(x)) points.push_back({x, 1.0 * y});
  }
  for (std::size_t i = 0, quadrant = points.size(); i < 3 * quadrant; ++i)
    points.push_back({0 - points[i][1], points[i][0]});
  return points;
}

bool is_simple(const ArcRing& ring) {
  std::vector<ArcPolygon> polygons(1);
  polygons[0].shell = oriented(ring, true);
  return !validity(polygons);
}

/// Grows a simple ring by inserting random vertices, and rejecting those that make it cross itself.
ArcRing grown(Choices& choices, int tries, const Of<Point>& point, const Of<double>& bulge) {
  ArcRing ring;
  for (; tries > 0 && (ring.size() < 3 || !choices.spent()); --tries) {
    ArcRing larger = ring;
    const int place = choices.below(ring.size() + 1);
    larger.insert(larger.begin() + place, ArcVertex{point(choices), bulge(choices)});
    if (larger.size() < 3 || is_simple(larger)) ring = std::move(larger);
    if (ring.size() == 2 && ring[0].point == ring[1].point) ring.pop_back();
  }
  return ring;
}

ArcRing box(const Point& p, const Point& q) { return {{p}, {{q[0], p[1]}}, {q}, {{p[0], q[1]}}}; }

/// Bars side by side, with all their corners, so that many are collinear.
ArcRing histogram(Choices& choices, int size) {
  const double base = choices.below(size), bars = choices.between(2, std::max(size, 2));
  ArcRing ring{{{0, base}}, {{bars, base}}};
  for (double x = bars; x > 0; --x) {
    const double top = base + 1 + choices.below(size);
    if (ring.back().point != Point{x, top}) ring.push_back({{x, top}});
    ring.push_back({{x - 1, top}});
  }
  return ring;
}

/// Vertices in order of angle about the centre. The ring is simple unless it skips half of the circle.
ArcRing star(Choices& choices, const Point& centre) {
  const int radius = choices.among({5, 5, 5, 65}), levels = choices.among({1, 2, 4}),
            sparseness = choices.among({2, 8, 100});
  const double unit = choices.among({0.2, 0.25, 0.5, 1.0}) * 5 / radius;
  ArcRing ring;
  for (const auto& [x, y] : lattice_circle(radius)) {
    const double reach = unit * (levels - choices.below(levels)) / levels;
    if (!choices.one_in(sparseness)) ring.push_back({{centre[0] + reach * x, centre[1] + reach * y}});
  }
  return ring;
}

Drawing rings_on_lattice(Choices& choices, bool arcs) {
  const int size = choices.among({3, 2, 4, 4, 6, 6, 10}), style = choices.below(8);
  const Of<Point> node = points(whole_numbers(size));
  const Of<Point> point = style == 7 ? points(fractions(size, 7)) : node;
  const Of<double> none = among<double>({0}), radius = among<double>({1, 0.5, 2, 1.5, 2.5, 0.3});
  const Of<double> bulge = !arcs ? none
                                 : one_of<double>({none, among<double>({1, -1, 0.5, -0.5, 2, 0.25, -0.25}),
                                                   fractions(1.5, 2), magnitudes(-30, -2)});
  Drawing rings;
  // Frames give the other rings a shell to be holes in. Without a margin, those holes may touch it.
  for (int frames = choices.among({0, 0, 0, 1, 1, 2}); frames > 0; --frames) {
    const double margin = choices.among({0.0, 1.0, 0.5});
    rings.push_back(box({0 - margin, 0 - margin}, {size + margin, size + margin}));
  }
  for (int count = choices.between(2, choices.among({2, 4, 4, 6, 10})); count > 0; --count) {
    const Point p = point(choices);
    const int kind = choices.below(arcs ? 16 : 10);
    if (kind < 4) rings.push_back(grown(choices, choices.among({4, 4, 5, 8, 12, 30}), point, bulge));
    if (kind == 4 || kind == 5) rings.push_back(box(p, point(choices)));
    if (kind == 6 || kind == 7) {
      ArcRing& cell = rings.emplace_back(box(p, {p[0] + 1, p[1] + 1}));
      if (const int corner = choices.below(6); corner < 4) cell.erase(cell.begin() + corner);
    }
    if (kind == 8) rings.push_back(histogram(choices, size));
    if (kind == 9) rings.push_back(star(choices, p));
    if (kind >= 10) rings.push_back(parts(point, radius)(choices));
    if (!choices.one_in(8)) continue;
    // Adds a copy of the last ring, shifted by a lattice step or by a tiny amount.
    ArcRing copy = rings.back();
    const Point step = points(one_of<double>({among<double>({1, 0, 0.5}), magnitudes(-44, -8)}))(choices);
    for (auto& [q, unused] : copy) q = {q[0] + step[0], q[1] + step[1]};
    rings.push_back(copy);
  }
  return rings;
}

Ring pattern(Choices& choices) {
  const int count = choices.between(0, choices.one_in(64) ? 120 : choices.among({6, 10, 10, 20, 40})),
            kind = choices.below(8);
  const int size = choices.among({2, 3, 4, 6, 12}), strays = choices.among({0, 0, 1, 3});
  const Of<Point> node = points(whole_numbers(size));
  const Point way = node(choices);
  const Ring circle = lattice_circle(choices.among({5, 25, 65}));
  Ring set;
  for (int i = 0; i < count + strays && (i < 3 || !choices.spent()); ++i) {
    const double step = choices.below(2 * size + 1), row = std::floor(i / (size + 1.0));
    const Point p = i >= count || kind <= 1 ? node(choices)
                    : kind == 2             ? Point{1.0 * (i % (size + 1)), row}
                    : kind == 3             ? Point{step * way[0], step * way[1]}
                    : kind == 4             ? choices.among(circle)
                    : kind == 5             ? on_circle(fractions(4, 2)(choices))
                    : kind == 6             ? Point{step, step * step * way[0] / 1024}
                                            : points(fractions(size, 7))(choices);
    set.insert(set.begin() + (kind == 2 && strays == 0 ? i : choices.below(i + 1)), p);
  }
  return set;
}

/// Moves a few coordinates by small amounts, from 2^-50 to 2^-8.
Of<Drawing> disturbed(Of<Drawing> drawing) {
  return [=, offset = magnitudes(-50, -8)](Choices& choices) {
    const int rarity = choices.among({0, 0, 0, 0, 3, 12});
    Drawing rings = drawing(choices);
    for (ArcRing& ring : rings) {
      for (std::size_t i = 0; rarity != 0 && i < 2 * ring.size(); ++i)
        ring[i / 2].point[i % 2] += choices.one_in(rarity) ? offset(choices) : 0;
    }
    return rings;
  };
}

}  // namespace
}  // namespace perturb::gen

perturb::gen::Of<perturb::gen::Drawing> perturb::detail::placed(const gen::Of<gen::Drawing>& drawing) {
  using namespace gen;
  const auto place = [](double unit, double offset, Drawing rings) {
    for (ArcRing& ring : rings) {
      for (auto& [p, bulge] : ring) p = {p[0] * unit + offset / 10, p[1] * unit + offset};
    }
    return rings;
  };
  const Of<Drawing> moved = map(place, among<double>({1, 0.1, 1, 0.1, 1 / 3.0, 25.4, 1e3, 1e-3}),
                                among<double>({0, 0, 0, 0, -1, 100, 5e6}), turned(disturbed(drawing)));
  return one_of<Drawing>({drawing, drawing, disturbed(drawing), moved, moved, gen::rounded(moved)});
}

namespace perturb::gen {

Of<std::vector<Point>> point_sets() {
  const Of<Drawing> plain = [](Choices& choices) { return detail::with_bulges({pattern(choices)}); };
  return map([](const Drawing& rings) { return detail::without_bulges(rings)[0]; }, placed(plain));
}

Of<Drawing> outlines(bool arcs) {
  return placed([=](Choices& choices) {
    const Drawing rings = rings_on_lattice(choices, arcs);
    return arcs ? rings : detail::with_bulges(detail::without_bulges(rings));
  });
}

std::vector<ArcPolygon> nested(const Drawing& rings) {
  std::vector<ArcPolygon> polygons;
  for (const ArcRing& ring : rings) {
    polygons.push_back({oriented(ring, true)});
    if (!validity(polygons)) continue;
    polygons.pop_back();
    for (ArcPolygon& polygon : polygons) {
      polygon.holes.push_back(oriented(ring, false));
      if (!validity(polygons)) break;
      polygon.holes.pop_back();
    }
  }
  return polygons;
}

Of<std::vector<ArcPolygon>> valid_arc_polygons() { return map(nested, outlines(true)); }
Of<std::vector<Polygon>> valid_polygons() { return map(detail::straight, map(nested, outlines(false))); }

}  // namespace perturb::gen
