#include "algorithms/problems.hpp"

namespace perturb::detail {
namespace {

using gen::Drawing;

/// Times 2^exponent, and then to the nearest members of the domain.
Drawing fitted(Task task, const Space& space, Drawing drawing, int exponent) {
  for (ArcRing& ring : drawing) {
    for (auto& [point, bulge] : ring) {
      for (double& x : point) x = space.snap(std::ldexp(Wide{x}, exponent)) + 0.0;
      bulge = task == Task::arcs ? snap_bulge(space, bulge) : 0;
    }
  }
  return drawing;
}

/// An exponent that takes the drawing into the domain: 0 where that does, unless `anywhere`.
int exponent_for(Task task, const Space& space, const Drawing& drawing, Choices& choices, bool anywhere) {
  double largest = 0;
  for (const ArcRing& ring : drawing) {
    for (const auto& [p, bulge] : ring) largest = std::max({largest, std::abs(p[0]), std::abs(p[1])});
  }
  const int top = largest > 0 ? std::ilogb(largest) : 0,
            highest = std::min(space.highest - 1, task == Task::arcs ? 990 : 1023);
  const int lowest = std::min(space.lowest + 3, highest);
  if (!anywhere) return std::clamp(top, lowest, highest) - top;
  return (choices.one_in(4) ? choices.among({lowest, highest}) : choices.between(lowest, highest)) - top;
}

/// Of its polygons, the one with the most vertices.
std::vector<ArcPolygon> largest_of(std::vector<ArcPolygon> polygons) {
  if (polygons.empty()) return polygons;
  return {std::ranges::max(polygons, {}, [](const ArcPolygon& p) { return points_of({.a = {p}}).size(); })};
}

Problem problem_of(Task task, Op op, const Drawing& a, const Drawing& b) {
  if (task == Task::delaunay) return {.a = {{a[0]}}};
  if (task == Task::triangulate) return {.a = largest_of(gen::nested(a))};
  return {op, gen::nested(a), gen::nested(b)};
}

}  // namespace

std::vector<Problem> corpus_problems(Task task, const Space& space) {
  std::vector<Problem> problems;
  Choices unused(0, 0);
  for (const auto& [kind, a, b] : corpus_entries()) {
    if (kind != task && !(kind == Task::polygons && task != Task::delaunay)) continue;
    const int exponent =
        std::min(exponent_for(task, space, a, unused, false), exponent_for(task, space, b, unused, false));
    const Drawing first = fitted(task, space, a, exponent), second = fitted(task, space, b, exponent);
    problems.push_back(problem_of(task, Op::unite, first, second));
    if (task == Task::triangulate) problems.push_back(problem_of(task, Op::unite, second, first));
    if (!is_clipping(task)) continue;
    for (const Op op : {Op::intersect, Op::subtract, Op::exclusive_or})
      problems.push_back({op, problems.back().a, problems.back().b});
  }
  return problems;
}

Problem draw_problem(Task task, const Space& space, Choices& choices) {
  static const gen::Of<Drawing> sets = gen::map([](const Ring& points) { return with_bulges({points}); },
                                                gen::point_sets()),
                                outlines = gen::outlines(false), contours = gen::outlines(true),
                                extremes = gen::list(
                                    2, 6,
                                    gen::scribbles(gen::points(gen::doubles()), gen::among<double>({0})));
  const auto op = static_cast<Op>(choices.below(4));
  const bool wide = space.highest - space.lowest > 64;
  const bool anywhere = choices.one_in(wide || space.domain.integers ? 2 : 8),
             mixed = wide && choices.one_in(8);
  Drawing drawing = (mixed                    ? extremes
                     : task == Task::delaunay ? sets
                     : task == Task::arcs     ? contours
                                              : outlines)(choices);
  const int exponent = mixed ? 0 : exponent_for(task, space, drawing, choices, anywhere);
  drawing = fitted(task, space, std::move(drawing), exponent);

  // In the domain's own steps, which the generators do not know.
  const int rarity = choices.among({0, 0, 0, 0, 0, 2, 8, 16});
  for (ArcRing& ring : drawing) {
    for (std::size_t i = 0; rarity != 0 && i < 2 * ring.size(); ++i) {
      double& x = ring[i / 2].point[i % 2];
      if (choices.one_in(rarity)) x = space.neighbour(x, choices.around_zero(2)) + 0.0;
    }
  }
  Drawing a, b;
  for (const ArcRing& ring : drawing) {
    // Mostly to the operand that has fewer, and now and then to both.
    const int hand = is_clipping(task) ? choices.below(12) : 0;
    const bool second = is_clipping(task) && (a.size() > b.size()) == (hand < 8);
    (second ? b : a).push_back(ring);
    if (hand == 11) (second ? a : b).push_back(ring);
  }
  return problem_of(task, op, a, b);
}

}  // namespace perturb::detail
