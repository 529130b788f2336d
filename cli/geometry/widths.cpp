#include "geometry/widths.hpp"

#include <algorithm>

#include "arcs/arc.hpp"

namespace perturb::cli {

using namespace perturb::detail;

namespace {

/// Fills the notch outside the corner at b, between the square ends of two edges.
void add_bevel(const ArcVertex& a, const ArcVertex& b, const Point& c, double width,
               std::vector<ArcRing>& into) {
  if (a.point == b.point || b.point == c || width == 0) return;
  const Vector<double> before = (width / 2) * Arc(a.point, b.point, a.bulge).normal_at(b.point),
                       after = (width / 2) * Arc(b.point, c, b.bulge).normal_at(b.point);
  const double turn = before.cross(after);
  if (turn > 0) into.push_back({{b.point}, {moved(b.point, before)}, {moved(b.point, after)}});
  if (turn < 0) into.push_back({{b.point}, {moved(b.point, -1.0 * after)}, {moved(b.point, -1.0 * before)}});
}

}  // namespace

bool split_by_width(const Polyline& line, std::span<const Widths> widths, std::vector<Polyline>& paths,
                    std::vector<ArcRing>& tapers) {
  const std::size_t size = line.vertices.size(), edges = line.closed ? size : size - 1;
  const auto goes_on = [&](std::size_t i) {
    const Widths &before = widths[(i + size - 1) % size], &after = widths[i % size];
    return before == after && after[0] == after[1];
  };
  const auto stated = [](double width) { return width > 0 ? std::optional(width) : std::nullopt; };
  std::size_t first = 0;
  while (line.closed && first < size && goes_on(first)) ++first;
  if (first == size) paths.push_back({line.vertices, true, stated(widths[0][0])});
  for (std::size_t i = first; first < size && i < first + edges; ++i) {
    const ArcVertex &from = line.vertices[i % size], &to = line.vertices[(i + 1) % size];
    const auto [start, end] = widths[i % size];
    if (const std::size_t last = (i + size - 1) % size; (line.closed || i > 0) && !goes_on(i))
      add_bevel(line.vertices[last], from, to.point, std::min(widths[last][1], start), tapers);
    if (start == end) {
      if (i == first || !goes_on(i)) paths.push_back({{from}, false, stated(start)});
      paths.back().vertices.push_back(to);
    } else if (from.point != to.point) {
      if (from.bulge != 0) return false;
      const Vector<double> step = between(from.point, to.point),
                           left = (0.5 / length(step)) * step.turned_left();
      tapers.push_back({{moved(from.point, -start * left)},
                        {moved(to.point, -end * left)},
                        {moved(to.point, end * left)},
                        {moved(from.point, start * left)}});
    }
  }
  return true;
}

}  // namespace perturb::cli
