// The laws of offset.hpp. The result must lie between the true offsets by two distances.
//
// A true offset is a union of plain pieces: a strip for each edge and, where distance alone defines it, a
// whole disc for each vertex. Their vertices are computed to 128 bits and rounded, so the pieces are within
// one unit in the last place of the true ones. The two distances are that much nearer to the given one than
// the law says.
#include <perturb/offset.hpp>

#include "check/arc_result.hpp"
#include "check/measure.hpp"
#include "check/truth.hpp"

namespace perturb::detail::check {
namespace {

struct Course {
  std::vector<Arc> edges;  ///< of a point, one without length
  bool closed;
  double distance;
};

Course course_of(const ArcRing& vertices, bool closed, double distance) {
  Course course{{}, closed, distance};
  for (std::size_t i = closed ? 0 : 1; i < vertices.size(); ++i) {
    const ArcVertex& from = vertices[(i > 0 ? i : vertices.size()) - 1];
    if (from.point != vertices[i].point)
      course.edges.push_back({position_of(from.point), position_of(vertices[i].point), Exact(from.bulge)});
  }
  if (course.edges.empty() && !vertices.empty())
    return {{{position_of(vertices[0].point), position_of(vertices[0].point)}}, false, distance};
  return course;
}

/// Counterclockwise contours.
class Pieces {
 public:
  Pieces(const OffsetOptions& options, bool has_discs, double miter_limit)
      : by_distance(has_discs), options_(options), miter_limit_(miter_limit) {}

  /// Those on the right of the course, or on the right of its reverse.
  void add(const Course& course, bool backwards, const Exact& distance) {
    distance_ = distance;
    const std::size_t n = course.edges.size();
    const auto edge = [&](std::size_t i) {
      return backwards ? course.edges[n - 1 - i].reversed() : course.edges[i];
    };
    for (std::size_t i = 0; i < n; ++i) {
      const Arc arc = edge(i);
      const Position last = normal(arc, arc.to, backwards);
      add_strip(arc, normal(arc, arc.from, backwards), last);
      if (by_distance) {
        contour({{arc.to + Position{distance, 0}, 1}, {arc.to - Position{distance, 0}, 1}});
      } else if (i + 1 < n || course.closed) {
        add_join(arc.to, last, normal(edge((i + 1) % n), arc.to, backwards));
      } else {
        add_cap(arc.to, last);
      }
    }
  }

  const bool by_distance;
  std::vector<ArcRing> contours;

 private:
  void contour(std::initializer_list<std::pair<Position, Exact>> vertices) {
    contours.emplace_back();
    for (const auto& [point, bulge] : vertices)
      contours.back().push_back({point_of(point), bulge.to_double()});
  }

  /// As long as the distance.
  Position normal(const Arc& arc, const Position& point, bool backwards) const {
    const Position gradient =
        arc.is_point() ? Position{0, backwards ? 1 : -1} : arc.equation().gradient(point);
    const Exact size = length(gradient);
    return {over(distance_ * gradient.x, size), over(distance_ * gradient.y, size)};
  }

  void add_strip(const Arc& arc, const Position& first, const Position& last) {
    if (arc.is_major()) {
      const Arc half = arc.first_half();
      const Position middle = normal(arc, half.to, false);
      add_sector(arc, half, first, middle);
      add_sector(arc, {half.to, arc.to, half.bulge}, middle, last);
      // What lies between the edge and its rounded halves.
      const ArcRing sliver{{point_of(arc.from), half.bulge.to_double()},
                           {point_of(half.to), half.bulge.to_double()},
                           {point_of(arc.to), -arc.bulge.to_double()}};
      contours.push_back(sliver);
    } else if (!arc.is_point()) {
      add_sector(arc, arc, first, last);
    }
  }

  void add_sector(const Arc& whole, const Arc& part, const Position& first, const Position& last) {
    const Position p = part.from + first, q = part.to + last;
    const Equation<Exact> circle = whole.equation();
    if (!at_most(length(circle.g), -2 * circle.k * distance_))
      return contour({{part.from, 0}, {p, part.bulge}, {q, 0}, {part.to, -part.bulge}});
    const Position centre = whole.from - over(Exact(0.5), circle.k) * circle.g;
    contour({{part.from, 0}, {centre, 0}, {part.to, -part.bulge}});
    contour({{centre, 0}, {q, -part.bulge}, {p, 0}});
  }

  void add_join(const Position& vertex, const Position& a, const Position& b) {
    const Exact square = distance_ * distance_;
    if (!at_most(-two_to(-100) * square, a.cross(b))) return;
    const Exact sum = length(a + b);
    if (options_.join == Join::miter && at_most(2 * distance_, miter_limit_ * sum))
      return contour({{vertex, 0},
                      {vertex + a, 0},
                      {vertex + over(2 * square, sum * sum) * (a + b), 0},
                      {vertex + b, 0}});
    const Exact bulge = options_.join == Join::round ? over(length(a - b), 2 * distance_ + sum) : 0;
    contour({{vertex, 0}, {vertex + a, bulge}, {vertex + b, 0}});
  }

  void add_cap(const Position& end, const Position& a) {
    if (options_.cap == Cap::round) contour({{end, 0}, {end + a, 1}, {end - a, 0}});
    if (options_.cap == Cap::square)
      contour({{end, 0}, {end + a, 0}, {end + a + a.left(), 0}, {end - a + a.left(), 0}, {end - a, 0}});
  }

  const OffsetOptions& options_;
  Exact miter_limit_, distance_;
};

/// `side` is +1 if the result must lie inside the truth, and -1 if it must cover it.
Verdict compare(const ArcResult& result, const std::vector<ArcRing>& region, const Pieces& pieces, Op op,
                int side, const Exact& excuse) {
  Curves curves(result.frame);
  std::vector<Segment> segments;
  for (const ArcRing& ring : region) curves.add(ring, {1, 0}, segments);
  for (const ArcRing& ring : pieces.contours) curves.add(ring, {0, 1}, segments);
  Sweep sweep(curves);
  std::vector<Segment> truth = true_boundary(curves, sweep, segments, {op, Fill::positive});
  std::vector<Cover::Edge> contours;
  for (Index i = 0; i < truth.size(); ++i)
    contours.push_back({result.frame.shortened(curves.precise(truth[i])), side, i});
  for (Index e = 0; e < result.edges.size(); ++e) contours.push_back({result.arc(e), -side});
  if (!pieces.by_distance) truth.insert(truth.end(), segments.begin(), segments.end());
  Cover cover(result.frame, Metric::round, excuse,
              {static_cast<Index>(truth.size()), [&](Index i) { return curves.box(truth[i]); },
               [&](Index i) { return curves.precise(truth[i]); }});
  const auto stray = cover.find_stray(contours, 1);
  if (!stray) return std::nullopt;
  return fault_at(side < 0 ? "the result lacks points that should be inside"
                           : "the result covers points that should be outside",
                  stray->point);
}

/// `outlines` hold the edges, and are the region unless this is a stroke.
Verdict check(const std::vector<ArcRing>& outlines, const std::vector<Course>& courses, bool is_stroke,
              const std::vector<ArcPolygon>& polygons, const OffsetOptions& options) {
  if (!(options.miter_limit >= 1 && options.miter_limit <= 1000 && options.snap >= 0 &&
        is_finite(options.snap)))
    throw InvalidInput(
        "a result cannot be checked unless the miter limit is from 1 to 1000, and snap is 0 or more");
  Bounds bounds = bounds_of(outlines, {});
  const Exact own_accuracy = arc_accuracy_in(bounds);
  double farthest = 0;
  for (const Course& course : courses) farthest = std::max(farthest, std::abs(course.distance));
  farthest *=
      std::max(options.join == Join::miter ? options.miter_limit : 1, options.cap == Cap::square ? 1.5 : 1);
  if (!(bounds.largest() + farthest + 4 * options.miter_limit * options.snap < 0x1p1022))
    throw InvalidInput("the offset leaves the range of doubles");
  bounds.add({bounds.low[0] - farthest, bounds.low[1] - farthest});
  bounds.add({bounds.high[0] + farthest, bounds.high[1] + farthest});
  const Exact fifth = greater(over(2 * arc_accuracy_in(bounds), 5), 2 * Exact(options.snap));

  if (Verdict fault = find_malformed(polygons, 2)) return fault;
  ArcResult result(polygons, Frame(bounds), own_accuracy, options.snap);
  const Verdict sliver = result.find_sliver();
  if (Verdict fault = sliver ? sliver : arc_validity(polygons)) return fault;
  const bool by_distance = options.join == Join::round && (!is_stroke || options.cap == Cap::round);
  for (const int side : {-1, 1}) {
    const Exact shift = side * (fifth - Exact(last_place(bounds.largest())));
    const bool grows = is_stroke || courses.empty() || (Exact(courses[0].distance) + shift).sign() > 0;
    // A corner that is at the miter limit, but for rounding, may go either way.
    Pieces pieces(options, by_distance, options.miter_limit * (1 + (grows ? side : -side) * 0x1p-40));
    for (const Course& course : courses) {
      const Exact distance = Exact(course.distance) + shift;
      if (distance.sign() > 0) pieces.add(course, false, distance);
      if (distance.sign() == (is_stroke ? 1 : -1)) pieces.add(course, true, magnitude(distance));
    }
    if (Verdict fault = compare(result, is_stroke ? std::vector<ArcRing>() : outlines, pieces,
                                grows ? Op::unite : Op::subtract, side, 4 * fifth))
      return fault;
  }
  return result.find_needless_vertex();
}

}  // namespace
}  // namespace perturb::detail::check

namespace perturb {

std::optional<Fault> check_offset(const std::vector<ArcPolygon>& region, double distance,
                                  const std::vector<ArcPolygon>& result, const OffsetOptions& options) {
  namespace check = detail::check;
  const detail::DefaultFloatingPoint mode;
  if (!detail::is_finite(distance)) throw InvalidInput("the distance of an offset must be finite");
  if (const auto fault =
          check::find_malformed(region, 2) ? check::find_malformed(region, 2) : check::arc_validity(region))
    throw InvalidInput("the region of an offset must be valid to be checked, but " + fault->message);
  std::vector<ArcRing> rings;
  std::vector<check::Course> courses;
  for (const auto& entry : check::Nesting(region).rings)
    courses.push_back(check::course_of(rings.emplace_back(*entry.ring), true, distance));
  return check::check(rings, courses, false, result, options);
}

std::optional<Fault> check_offset(const std::vector<Polygon>& region, double distance,
                                  const std::vector<ArcPolygon>& result, const OffsetOptions& options) {
  return check_offset(detail::check::as_arcs(region), distance, result, options);
}

std::optional<Fault> check_stroke(const std::vector<Polyline>& paths, double width,
                                  const std::vector<ArcPolygon>& result, const OffsetOptions& options) {
  const detail::DefaultFloatingPoint mode;
  std::vector<ArcRing> rings;
  std::vector<detail::check::Course> courses;
  for (const Polyline& path : paths) {
    ArcRing& ring = rings.emplace_back(path.vertices);
    if (!path.closed && !ring.empty()) ring.back().bulge = 0;
    const double own = path.width.value_or(width);
    if (!(own >= 0 && detail::is_finite(own)))
      throw InvalidInput("the width of a stroke must be finite, and 0 or more");
    for (std::uint64_t id = 0; const auto& [p, bulge] : ring)
      detail::check::require_finite(id++, std::array{p[0], p[1], bulge});
    courses.push_back(detail::check::course_of(ring, path.closed, own / 2));
  }
  return detail::check::check(rings, courses, true, result, options);
}

}  // namespace perturb
