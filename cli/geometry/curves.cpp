#include "geometry/curves.hpp"

#include <algorithm>
#include <span>
#include <string>

#include <perturb/error.hpp>

#include "arcs/arc.hpp"

namespace perturb::cli {
namespace {

using namespace perturb::detail;
using Step = Vector<double>;

/// The last knot in [first, last) that is at most t.
std::size_t span_of(const std::vector<double>& knots, std::size_t first, std::size_t last, double t) {
  return std::ranges::upper_bound(std::span(knots).first(last).subspan(first + 1), t) -
         std::span(knots).begin() - 1;
}

/// The bulge of the arc through the ends and middle of this stretch, if it is within the tolerance. The error
/// is smooth, so 16 samples miss its peaks by far less than the fifth of the tolerance kept in reserve.
std::optional<double> bulge_along(const std::function<Point(double)>& at, double from, double to,
                                  double tolerance) {
  const Point start = at(from), end = at(to);
  double bulge = bulge_through(start, at(from + (to - from) / 2), end);
  const double chord = length(between(start, end));
  if (!(std::abs(bulge) * chord > tolerance / 500)) bulge = 0;
  if (!(std::abs(bulge) < 0.5)) return std::nullopt;
  const Arc arc(start, end, bulge);
  Point last = start;
  for (int i = 1; i <= 16; ++i) {
    const Point point = at(from + (to - from) * i / 16);
    const double error = chord > 0 ? arc.distance(point) : length(between(start, point));
    // Extreme weights can crowd the whole curve between two samples.
    if (!(error <= 0.8 * tolerance) ||
        length(between(std::exchange(last, point), point)) > chord / 4 + tolerance)
      return std::nullopt;
  }
  return bulge;
}

}  // namespace

Curve ellipse(const Transform& axes, double start, double sweep) {
  Curve curve{[axes](double degrees) { return axes(direction(degrees)); }, {start}};
  for (int quarter = static_cast<int>(std::floor(start / 90)) + 1; 90 * quarter < start + sweep - 1;
       ++quarter) {
    if (90 * quarter > start + 1) curve.breaks.push_back(90 * quarter);
  }
  curve.breaks.push_back(start + sweep);
  return curve;
}

Curve curve_of(const ArcVertex& from, const Point& to) {
  return {[arc = Arc(from.point, to, from.bulge)](double t) { return t < 1 ? arc.at(t) : arc.to(); },
          {0, 0.5, 1}};
}

Curve b_spline(long long degree, std::vector<double> knots, const Ring& controls,
               std::vector<double> weights) {
  const auto require = [](bool holds, const std::string& otherwise) {
    if (!holds) throw InvalidInput(otherwise);
  };
  require(degree >= 1 && degree <= max_spline_degree,
          "must have a degree from 1 to " + std::to_string(max_spline_degree));
  const std::size_t count = controls.size(), p = degree;
  require(count > p, "needs more control points than its degree");
  for (std::size_t i = 0, missing = knots.empty() ? count + p + 1 : 0; i < missing; ++i)
    knots.push_back(static_cast<double>(std::clamp(i, p, count)));
  if (weights.empty()) weights.assign(count, 1);
  require(knots.size() == count + p + 1,
          "should have " + std::to_string(count + p + 1) + " knots and has " + std::to_string(knots.size()));
  require(std::ranges::is_sorted(knots) && knots[p] < knots[count] && std::isfinite(knots.back() - knots[0]),
          "has knots that do not rise");
  require(weights.size() == count && std::ranges::min(weights) > 0,
          "needs one positive weight for each control point");

  std::vector<double> breaks;
  std::ranges::unique_copy(std::span(knots).first(count + 1).subspan(p), std::back_inserter(breaks));
  const std::size_t last = std::ranges::lower_bound(knots, knots[count]) - knots.begin();
  // De Boor's algorithm. It mixes points rather than weighted ones, so that an end is its control point
  // exactly.
  const auto at = [=](double t) {
    const std::size_t first = span_of(knots, p, last, t) - p;
    std::array<std::array<double, 3>, max_spline_degree + 1> mixed;
    for (std::size_t j = 0; j <= p; ++j)
      mixed[j] = {controls[first + j][0], controls[first + j][1], weights[first + j]};
    for (std::size_t round = 1; round <= p; ++round) {
      for (std::size_t j = p; j >= round; --j) {
        const double low = knots[first + j], share = (t - low) / (knots[first + j + p + 1 - round] - low);
        const auto [x, y, w] = mixed[j - 1];
        const double weight = (1 - share) * w + share * mixed[j][2], pull = share * mixed[j][2] / weight;
        mixed[j] = {(1 - pull) * x + pull * mixed[j][0], (1 - pull) * y + pull * mixed[j][1], weight};
      }
    }
    return Point{mixed[p][0], mixed[p][1]};
  };
  return {at, std::move(breaks)};
}

Curve spline_through(Ring points, bool closed, const Point& first_direction, const Point& last_direction) {
  if (closed) points.push_back(points[0]);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() < 2) return {[point = points[0]](double /*t*/) { return point; }, {0, 1}};
  const std::size_t last = points.size() - 1;
  std::vector<double> chords, breaks{0};
  std::vector<Step> headings, speeds(last + 1, Step{0, 0});
  for (std::size_t i = 0; i < last; ++i) {
    chords.push_back(length(between(points[i], points[i + 1])));
    headings.push_back((1 / chords[i]) * between(points[i], points[i + 1]));
    breaks.push_back(static_cast<double>(i + 1));
  }
  // Equal curvatures at each point give a system whose diagonal is twice the rest of its row, so each sweep
  // of Gauss and Seidel gains a bit.
  for (int sweep = 0; sweep < 60; ++sweep) {
    for (std::size_t i = 0; i <= last; ++i) {
      const std::size_t before = (i + last - 1) % last, after = i % last;
      const double share = closed || after != 0 ? chords[after] / (chords[before] + chords[after])
                           : i == 0             ? 0
                                                : 1;
      speeds[i] = share * (1.5 * headings[before] - 0.5 * speeds[before]) +
                  (1 - share) * (1.5 * headings[after] - 0.5 * speeds[after + 1]);
      const Step given = between({}, i == 0 ? first_direction : last_direction);
      if (after == 0 && length(given) > 0) speeds[i] = (1 / length(given)) * given;
    }
  }
  const auto at = [=](double t) {
    const auto i = static_cast<std::size_t>(t);
    if (i >= last) return points[last];
    const double s = t - static_cast<double>(i), r = 1 - s;
    return moved(points[i],
                 chords[i] * s * (s * (3 - 2 * s) * headings[i] + r * (r * speeds[i] - s * speeds[i + 1])));
  };
  return {at, std::move(breaks)};
}

ArcRing fit_arcs(const Curve& curve, const Transform& transform, std::optional<double> tolerance,
                 std::size_t& budget) {
  const auto at = [&](double t) {
    const Point point = transform(curve.at(t));
    if (!(std::abs(point[0]) < 1e150 && std::abs(point[1]) < 1e150))
      throw InvalidInput("a point is too large for a curve");
    return point;
  };
  Box box;
  for (std::size_t i = 1; i < curve.breaks.size(); ++i) {
    for (const double share : {0.0, 0.3, 0.7, 1.0})
      box.add(at((1 - share) * curve.breaks[i - 1] + share * curve.breaks[i]));
  }
  // Evaluating the curve errs by some units in the last place, so nothing finer can be measured.
  const double finest = std::max(0x1p-44 * box.magnitude(), 1e-12 * box.extent());
  const double within = tolerance.value_or(std::max(box.extent() / 100'000, finest));
  if (within < finest)
    throw LimitExceeded("doubles cannot follow the curve so closely; pass a larger --tolerance");
  std::vector<double> ahead(curve.breaks.rbegin(), curve.breaks.rend() - 1);
  ArcRing path{{at(curve.breaks[0])}};
  for (double from = curve.breaks[0]; !ahead.empty();) {
    const double to = ahead.back(), middle = from + (to - from) / 2;
    const std::optional<double> bulge = bulge_along(at, from, to, within);
    if (!bulge && from < middle && middle < to) {
      ahead.push_back(middle);
      continue;
    }
    if (budget-- == 0) throw LimitExceeded("the curves need too many arcs; pass a larger --tolerance");
    path.back().bulge = bulge.value_or(0);
    path.push_back({at(from = to)});
    ahead.pop_back();
  }
  return path;
}

}  // namespace perturb::cli
